//! Long and deep inputs: linear work, and no recursion. Work is bounded in steps, not seconds.

use crate::{grammar, parsers};
use late::{Engine, Format, Grammar, Limits, Parser};

/// Parses `text` to its one tree, within a fixed number of steps and bytes for each byte of it.
fn linear(notation: &str, text: &str) {
    let bound = 400 * text.len() as u64;
    let mut parser =
        Parser::new(&grammar(notation)).limits(Limits::new().work(bound).memory(2 * bound));
    let parse = parser.parse(text).unwrap_or_else(|error| panic!("{notation}: {error}"));
    let tokens = parse.tokens().len();
    let tree = parse.tree().unwrap_or_else(|error| panic!("{notation}: {error}"));
    assert_eq!(tree.nodes().filter(|node| node.is_token()).count(), tokens);
    drop(parse);

    // Fed in pieces, the same input runs on rows rather than on states.
    let mut input = parser.incremental().unwrap();
    input.feed(text).unwrap_or_else(|error| panic!("{notation}: {error}"));
    assert!(input.is_complete().unwrap());
}

#[test]
fn right_recursion_is_linear() {
    linear(r#"P = "s" "." P | "s";"#, &("s.".repeat(100_000) + "s"));
    let text = "s".repeat(30_000);
    linear(r#"P = "s" P | ;"#, &text);
    linear(r#"P = "s" P E | "s"; E = ;"#, &text);
    // One token of lookahead cannot tell that these lists go on.
    linear(r#"S = P "s" "s"; P = "s" P | "s";"#, &text);
    linear(r#"S = P "s"; P = "s" Q E | ; Q = P; E = ;"#, &text);
    linear(r#"S = P "s" "!"; P = I P | I; I = "s" | "(" P ")";"#, &("s(ss)".repeat(8_000) + "s!"));
}

#[test]
fn operator_chains_are_linear() {
    let notation = r#"left "+"; left "*"; right "^"; prefix "-"; E = E "+" E | E "*" E | E "^" E | "-" E | "1";"#;
    linear(notation, &("1+1*-1^".repeat(33_333) + "1"));
    linear(notation, &("1^".repeat(50_000) + "1"));
}

#[test]
fn a_pattern_that_is_not_acceptable_is_not_followed_to_the_end() {
    linear(r#"token A = "a"; token REST = "[ab]*!"; S = A* | "?" REST;"#, &"a".repeat(30_000));
}

#[test]
fn right_recursion_has_one_tree_on_every_engine() {
    // The textbook chart of this input is quadratic, so only `auto` is given it whole.
    let grammar = grammar(r#"P = "s" "." P | "s";"#);
    let all = parsers(&grammar).map(|parser| (parser, 300));
    for (mut parser, len) in all.chain([(Parser::new(&grammar), 100_000)]) {
        let text = "s.".repeat(len) + "s";
        assert_eq!(parser.parse(&text).unwrap().forest().count().unwrap(), 1);
    }
}

late::grammar! {
    grammar Nest;
    O -> u32 = "[" depth:O "]" { depth + 1 } | "c" { 0 };
}

fn nest(mut parser: Parser, depth: usize) {
    let text = "[".repeat(depth) + "c" + &"]".repeat(depth);
    let parse = parser.parse(&text).unwrap();
    let tree = parse.tree().unwrap();
    assert_eq!(Nest::evaluate(parse).unwrap() as usize, depth);
    assert_eq!(tree.to_string().len(), "(O [  ])".len() * depth + "(O c)".len());
    let forest = parser.parse(&text).unwrap().forest();
    assert_eq!(forest.count().unwrap(), 1);
    assert!(forest.best(2).unwrap() == [tree]);
}

#[test]
fn deep_nesting_fits_a_small_stack() {
    let work = || {
        for engine in [Engine::Auto, Engine::Late, Engine::Earley] {
            nest(
                Nest::parser().engine(engine),
                if cfg!(debug_assertions) { 100_000 } else { 1_000_000 },
            );
        }
        parsers(Nest::grammar()).for_each(|parser| nest(parser, 5_000));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_search_is_linear_in_a_right_recursive_match() {
    let text = "[".to_owned() + &"a,".repeat(20_000) + "a]";
    let limits = Limits::new().work(400 * text.len() as u64);
    let mut parser = Parser::new(&grammar(r#"S = "[" L "]"; L = "a" | "a" "," L;"#)).limits(limits);
    assert_eq!(parser.find(&text).unwrap().len(), 1);
}

#[test]
fn questions_do_not_read_a_long_pending_token_again() {
    let grammar = grammar(r#"token TEXT = "'[a-z]*'"; S = TEXT;"#);
    let mut input = Parser::new(&grammar).limits(Limits::new().work(10_000)).incremental().unwrap();
    input.feed("'").unwrap();
    for _ in 0..50 {
        input.feed("x".repeat(1_000)).unwrap();
        let checkpoint = input.checkpoint();
        assert_eq!(input.feed("?").unwrap_err().kind(), late::ErrorKind::Rejected);
        input.rewind(checkpoint).unwrap();
        assert_eq!(input.expected().unwrap(), [grammar.terminal("TEXT").unwrap()]);
    }
}

#[test]
fn one_wide_position_does_not_make_the_others_costly() {
    let wide: String = (0..5_000).map(|rule| format!("W x y t{rule}\n")).collect();
    let grammar =
        Grammar::from_text(&format!("S L\nS L W\nL L a\nL a\n{wide}"), Format::Gr).unwrap();
    let text = "a ".repeat(50_000) + "x y t1";
    let mut parser =
        Parser::new(&grammar).engine(Engine::Late).limits(Limits::new().memory(16 << 20));
    for _ in 0..2 {
        assert_eq!(parser.parse(&text).unwrap().tokens().len(), 50_003);
    }
}

#[test]
fn a_long_run_of_nullable_symbols_is_passed_once() {
    let grammar =
        Grammar::from_text(&format!("S{}\nA a\nA\n", " A".repeat(3_000)), Format::Gr).unwrap();
    let mut parser = Parser::new(&grammar).limits(Limits::new().memory(12 << 20));
    parser.recognize(&"a ".repeat(40)).unwrap();
}

#[test]
fn a_chain_of_unit_rules_costs_a_tree_no_more_than_one_rule() {
    let levels: String = (0..20).map(|level| format!("e{level} = e{};", level + 1)).collect();
    // The two ways to read `y` keep `lr` from it.
    let grammar = grammar(&format!(r#"words; s = (e0 | "y" | "y"+ "y")*; {levels} e20 = "x";"#));
    let text = format!("y y y {}", "x ".repeat(10_000));
    let mut parser = Parser::new(&grammar).limits(Limits::new().memory(150 * 10_000));
    let tree = parser.parse(&text).unwrap().tree().unwrap();
    assert_eq!(tree.nodes().len(), 1 + 3 + 22 * 10_000);
}

#[test]
fn a_chain_of_any_length_unfolds() {
    let levels: String = (0..100).map(|level| format!("e{level} = e{};", level + 1)).collect();
    let grammar = grammar(&format!(r#"words; s = e0*; {levels} e100 = "x";"#));
    let text = "x ".repeat(50);
    let tree = Parser::new(&grammar).parse(&text).unwrap().tree().unwrap();
    let token = tree.nodes().rfind(|node| node.is_token()).unwrap();
    let above = std::iter::successors(token.parent(), |node| node.parent()).map(|it| it.name());
    assert!(above.eq((0..=100).rev().map(|level| format!("e{level}")).chain(["s".into()])));
}
