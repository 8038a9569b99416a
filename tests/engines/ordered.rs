//! `lexer ordered` and `ambiguity greedy` in the notation, and what they cost.

use crate::{grammar, parsers};
use late::{Generator, Grammar, Limits, Loader, Parser};

fn tree(notation: &str, input: &str) -> String {
    let grammar = grammar(notation);
    let first = |mut parser: Parser| parser.parse(input).unwrap().tree().unwrap().to_string();
    let mut trees: Vec<_> = parsers(&grammar).map(first).collect();
    trees.dedup();
    assert_eq!(trees.len(), 1, "{trees:?}");
    trees.remove(0)
}

#[test]
fn every_repetition_is_greedy() {
    let rest = r#"ambiguity greedy; a = "x"; b = "x" | "," | ; c = "x" | ",";"#;
    for (rule, input, wanted) in [
        ("s = a[1..=3] c*;", "xxxx", "(s (a x) (a x) (a x) (c x))"),
        ("s = a[2..] c*;", "xxx", "(s (a x) (a x) (a x))"),
        (r#"s = a* % "," c*;"#, "x,x,", "(s (a x) , (a x) (c ,))"),
        (r#"s = a+ %% "," c*;"#, "x,x", "(s (a x) , (a x))"),
        (r#"s = a+ %% "," c*;"#, "x,x,", "(s (a x) , (a x) ,)"),
        ("s = b?;", "", "(s (b))"),
        ("s = s s | a;", "xxx", "(s (s (a x)) (s (s (a x)) (s (a x))))"),
        (
            r#"left "+"; s = e c*; e = e "+" e | e "," | a;"#,
            "x+x,",
            "(s (e (e (a x)) + (e (e (a x)) ,)))",
        ),
    ] {
        assert_eq!(tree(&format!("{rule} {rest}"), input), wanted, "{rule}");
    }
}

const STRINGS: &str = r#"
    lexer ordered;
    fragment LETTER = "[a-z]";
    #[mode(default, hole)] skip " ";
    #[mode(default, hole)] token NAME = "(?&LETTER)+";
    #[mode(default, hole)] #[push(string)] token OPEN = "'";
    #[mode(string)] #[pop] token CLOSE = "'";
    #[mode(string)] #[push(hole)] token ENTER = r"\{";
    #[mode(string)] token TEXT = "[^'{]+";
    #[mode(hole)] #[pop] token LEAVE = r"\}";
    e = NAME | "let" NAME | OPEN (TEXT | ENTER e LEAVE)* CLOSE;
"#;

#[test]
fn modes_nest() {
    assert_eq!(
        tree(STRINGS, "'let{ '{let}' }'").replace(['"', ' ', '\\'], ""),
        "(e'let{(e'{(elet)}')}')"
    );
    let grammar = grammar(STRINGS);
    let mut parser = Parser::new(&grammar);
    assert_eq!(parser.parse("let let").unwrap_err().position().unwrap().offset(), 4);
    let mut generator = Generator::new(&grammar).seed(1);
    let sentences = Vec::from_iter((0..50).map(|_| generator.sentence().unwrap()));
    assert!(sentences.iter().all(|it| parser.recognize(it).is_ok()));
    assert!(sentences.iter().any(|it| it.contains('{')));

    let mut input = parser.incremental().unwrap();
    input.feed("le").unwrap();
    let names = Vec::from_iter(input.completions().unwrap().into_iter().map(|it| grammar.name(it)));
    assert_eq!(names, ["NAME", "let"]);
}

#[test]
fn empty_matches_and_pops_come_to_an_end() {
    let rules = r##"lexer ordered; #[push(digits)] token HASH = "#"; #[mode(digits)] token DIGIT = "[0-9]";
        token A = "a"; s = (HASH | DIGIT | A)*;"##;
    assert_eq!(
        tree(&format!(r#"{rules} #[mode(digits)] #[pop] skip "";"#), "#1a#a"),
        "(s # 1 a # a)"
    );
    for (more, input, offset) in [
        (r#"#[mode(digits)] #[push(digits)] skip "";"#, "#1a", 2),
        (r#"#[mode(digits)] #[push(digits)] more "";"#, "#1a", 2),
        (r#"#[pop] skip "!";"#, "a!", 1),
    ] {
        let error = Parser::new(&grammar(&format!("{rules} {more}"))).parse(input).unwrap_err();
        assert_eq!(error.position().unwrap().offset(), offset);
    }
}

#[test]
fn each_lexer_refuses_what_only_the_other_has() {
    for (statement, wanted) in [
        (r#"#[push(a)] token A = "a";"#, "a mode needs `lexer ordered;`"),
        (r#"more "a";"#, "`more` needs `lexer ordered;`"),
        (r#"token A = "(?&A)";"#, "a call of another pattern needs `lexer ordered;`"),
        (r#"lexer ordered; skip nested "(" ")";"#, "a block does not work with `lexer ordered`"),
        ("lexer ordered; token N = newline;", "`newline` does not work with `lexer ordered`"),
        (r#"lexer ordered; reserved "a";"#, "`reserved` does not work with `lexer ordered`"),
        (
            r#"lexer ordered; skip "(?&B)";"#,
            "this pattern calls `B`, which no fragment, token or skip is named",
        ),
        (
            "ambiguity greedy; ambiguity none;",
            "a grammar cannot say both `ambiguity greedy` and `ambiguity none`",
        ),
    ] {
        let error = format!(r#"{statement} s = "x";"#).parse::<Grammar>().unwrap_err();
        assert_eq!(error.diagnostics()[0].message(), wanted);
    }
    let hidden = r#"lexer ordered; token A = "[a-z]+"; token B = "if"; s = A B;"#;
    let (_, warnings) = Loader::new().read(hidden).unwrap();
    assert_eq!(warnings[0].message(), "`B` never comes: earlier rules match all that it does");
}

#[test]
fn long_and_deep_input_takes_linear_work() {
    const LEN: usize = 20_000;
    let comments = r#"lexer ordered; skip r"(?s)/\*.*?\*/"; s = ("/" | "*" | "a")*;"#;
    let brackets = r#"lexer ordered; token A = r"\((?&A)?\)"; s = A;"#;
    let items = r#"ambiguity greedy; s = item*; item = "a" "b"? | "b";"#;
    let nested = r#"ambiguity greedy; s = t "b"?; t = "(" s ")" "b"? | "a";"#;
    for (notation, input) in [
        (comments, "/*a".repeat(LEN)),
        (brackets, "(".repeat(LEN) + &")".repeat(LEN)),
        (items, "ab".repeat(LEN)),
        (nested, "(".repeat(LEN) + "a" + &")b".repeat(LEN)),
    ] {
        let mut parser =
            Parser::new(&grammar(notation)).limits(Limits::new().work(1000 * LEN as u64));
        assert_eq!(parser.parse(&input).unwrap().tree().unwrap().root().span(), 0..input.len());
    }
}
