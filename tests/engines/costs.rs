//! Inputs that invite quadratic work or worse, held to linear bounds on steps and bytes.

use crate::grammar;
use late::{ErrorKind, Format, Grammar, Limit, Limits, Parser};

/// A parser that may take this many steps for each byte of `text`.
fn linear(grammar: &Grammar, text: &str, steps: u64) -> Parser {
    Parser::new(grammar).threads(1).limits(Limits::new().work(steps * text.len() as u64))
}

/// A choice of 10,000 literals.
fn dictionary() -> String {
    Vec::from_iter((0..10_000).map(|index| format!(r#""w{index}""#))).join(" | ")
}

#[test]
fn a_search_does_not_list_a_dictionary_for_each_unknown_word() {
    let text = "no such word w17 ".repeat(500);
    for rules in [
        "s = word;",
        r#"s = word !"such";"#,
        r#"token C = "[^#]"; s = word | t; #[tight] t = "n" "o" word | "x" C;"#,
    ] {
        let grammar = grammar(&format!("skip ' '; {rules} word = {};", dictionary()));
        assert_eq!(linear(&grammar, &text, 100).find(&text).unwrap().len(), 500, "{rules}");
    }
}

#[test]
fn listing_an_expected_set_is_work() {
    let grammar = grammar(&format!("skip ' '; s = {};", dictionary()));
    let limits = Limits::new().work(5000);
    let mut parser = Parser::new(&grammar).limits(limits);
    parser.recognize("w17").unwrap();
    assert_eq!(parser.recognize("?").unwrap_err().kind(), ErrorKind::Limit(Limit::Work));
}

#[test]
fn a_pattern_that_fails_far_ahead_is_followed_there_once() {
    let text = "x < y ".repeat(5000);
    let search = grammar(r#"skip " "; token S = "<[^>]*>"; s = "a" S;"#);
    assert!(linear(&search, &text, 100).find(&text).unwrap().is_empty());

    for rules in [
        r#"token S = "<[^>]*>"; s = (word | S)*;"#,
        r#"skip "<[^>]*>"; s = word*;"#,
        // On the way, something matches that cannot come.
        r#"token S = "<[^>]*>", T = "<[^>]*y"; s = (word | S | "a" T)*;"#,
        r#"token S = "<[^>]*>", C = "[^']"; s = (word | S | t)*; #[tight] t = "'" C "'";"#,
    ] {
        let grammar = grammar(&format!("skip ' '; {rules} word = 'x' | '<' | 'y';"));
        let mut parser = linear(&grammar, &text, 100);
        parser.recognize(&text).unwrap();
        let mut input = parser.incremental().unwrap();
        input.feed(&text).unwrap();
        input.parse().unwrap();
    }
}

#[test]
fn many_small_ambiguities_are_counted_in_linear_memory() {
    const STATEMENTS: usize = 40_000;
    let text = "x + x + x ; ".repeat(STATEMENTS);
    // Keeping the count of each prefix of the list would take 100 MB.
    let limits = Limits::new().memory(1000 * STATEMENTS as u64);
    for list in [r#"s = (e ";")*;"#, r#"s = e ";" s | ;"#] {
        let grammar = grammar(&format!(r#"words; {list} e = e "+" e | "x";"#));
        let parse = Parser::new(&grammar).threads(1).limits(limits.clone()).parse(&text).unwrap();
        let mut power = vec![0; STATEMENTS / 8];
        power.push(1);
        assert_eq!(parse.forest().count().unwrap().to_bytes_le(), Some(power), "{list}");
    }
}

#[test]
fn sums_do_not_store_the_forest() {
    let grammar = grammar(r#"s = s s @ 0.5 | "a" @ 0.5;"#);
    let text = "a".repeat(150);
    let mut parser = Parser::new(&grammar).limits(Limits::new().memory(3 << 20));
    let forest = parser.parse(&text).unwrap().forest();
    assert!(!forest.count().unwrap().is_infinite());
    assert_eq!(forest.best(1).unwrap()[0].log2_probability(), -299.0);
    assert!(forest.log2_probability().unwrap() > -299.0);
    assert_eq!(forest.best(2).unwrap_err().kind(), ErrorKind::Limit(Limit::Memory));
}

#[test]
fn the_longest_match_of_a_long_list_is_linear() {
    let text = ["1"; 5000].join(" + ") + " ;";
    for rules in [
        "e = e '+' N | N;",
        "e = N '+' e | N;",
        "s = e; e = N '+' e | N;",
        "s = N+ % '+';",
        "left '+'; left '*'; e = e '+' e | e '*' e | '(' e ')' | N;",
        "right '+'; e = e '+' e | N;",
        // Until the very end there is no match, and so no start is beaten.
        "s = e ';'; e = e '+' N | N;",
        "s = e ';'; e = N '+' e | N;",
    ] {
        let grammar = grammar(&format!(r#"skip ' '; token N = "[0-9]+"; {rules}"#));
        let found = linear(&grammar, &text, 150).find_longest(&text).expect(rules);
        assert!(found.len() == 1 && found[0].tokens().len() >= 9999, "{rules}");
    }
}

#[test]
fn a_verdict_does_not_follow_each_way_to_split_a_run() {
    let spaces = format!("[{}]", " ".repeat(20_000));
    let words = format!("[{}]", "some words ".repeat(2000));
    for (rules, text) in [
        ("s = open close\nopen = ws \"[\" ws\nclose = ws \"]\" ws\nws = *SP\n", &spaces),
        ("s = \"[\" ws ws ws \"]\"\nws = *SP\n", &spaces),
        ("s = \"[\" *(*SP) \"]\"\n", &spaces),
        ("s = \"[\" 1*word \"]\"\nword = [gap] 1*ALPHA [gap]\ngap = 1*SP\n", &words),
        ("s = \"[\" *(*(ALPHA *SP) / 1*SP) \"]\"\n", &words),
    ] {
        let grammar = Grammar::from_text(rules, Format::Abnf).unwrap();
        let mut parser = linear(&grammar, text, 400);
        parser.recognize(text).expect(rules);
        let unclosed = parser.recognize(&text[..text.len() - 1]).unwrap_err();
        assert_eq!(unclosed.position().expect(rules).token(), text.len() - 1);
        parser.incremental().unwrap().feed(text).expect(rules);
    }
}

#[test]
fn a_bounded_repeat_takes_no_memory_for_the_counts_that_it_is_not_at() {
    let text = "x ".repeat(18_000);
    for rules in ["s = 'x'[..=20000];", "s = item[1..=20000]; item = 'y'? ('x' | 'z');"] {
        let limits = Limits::new().memory(12 << 20).work(100 * text.len() as u64);
        let mut parser = Parser::new(&grammar(&format!("words; {rules}"))).limits(limits);
        parser.recognize(&text).expect(rules);
        let tree = parser.parse(&text).expect(rules).tree().unwrap();
        assert_eq!(tree.root().children().count(), 18_000);
        assert_eq!(
            parser.recognize(&text.repeat(2)).unwrap_err().position().unwrap().token(),
            20_000
        );
    }
}

#[test]
fn a_bounded_pattern_of_unicode_compiles_among_other_tokens() {
    let grammar = grammar(
        r#"skip r"\s+"; token N = r"\w{1,255}", Q = "'[^']*'";
           s = ("the quick brown fox jumps over lazy dogs!?" | "if" | "été" | "(" | ")" | Q | N)*;"#,
    );
    let mut parser = Parser::new(&grammar);
    for letter in ["a", "é", "語", "𝐀"] {
        let text = format!("if (été '€'\u{2003}{})", letter.repeat(256));
        let tokens = parser.tokenize(&text).unwrap();
        let lengths = Vec::from_iter(tokens.iter().map(|token| token.text().chars().count()));
        assert_eq!(lengths, [2, 1, 3, 3, 255, 1, 1]);
    }
    assert_eq!(parser.recognize("é€").unwrap_err().position().unwrap().token(), 1);
}
