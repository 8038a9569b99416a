//! What errors, tokens, trees and incremental inputs tell of themselves.

use crate::grammar;
use late::{ErrorKind, Generator, Grammar, Parser, Tokens};
use std::borrow::Cow;
use std::error::Error;

const SUMS: &str = r##"skip " +"; token N = "[0-9]+"; token HEX = "[0-9a-f]+"; sum = term ("+" term)*; term = N | "#" HEX;"##;

#[test]
fn a_rejection_has_a_span_and_symbols() {
    let sums = grammar(SUMS);
    let error = Parser::new(&sums).parse("1 + ff + 2").unwrap_err();
    assert_eq!(error.span(), Some(4..6));
    assert_eq!(error.expected_symbols(), ["#", "N"].map(|name| sums.terminal(name).unwrap()));
    assert_eq!(error.within(3, 100).span(), Some(104..106));
    assert_eq!(Parser::new(&sums).parse("1 + ").unwrap_err().span(), Some(4..4));
    assert_eq!("s = ;;".parse::<Grammar>().unwrap_err().span(), None);
}

#[test]
fn tokens_have_their_texts_and_terminals() {
    let sums = grammar(SUMS);
    let tokens = Parser::new(&sums).tokenize("12 + #a").unwrap();
    let describe = |token: late::Token<'_, '_>| {
        let names = Vec::from_iter(token.terminals().map(|terminal| sums.name(terminal)));
        format!("{} {:?} {}", token.text(), token.span(), names.join("/"))
    };
    let wanted = ["12 0..2 N/HEX", "+ 3..4 +", "# 5..6 #", "a 6..7 HEX"];
    assert_eq!(Vec::from_iter(tokens.iter().map(describe)), wanted);
    assert_eq!((&tokens).into_iter().next_back().map(describe), tokens.get(3).map(describe));
    assert!(tokens.get(4).is_none());
}

#[test]
fn children_come_from_either_end_in_any_order() {
    let mut parser = Parser::new(&grammar(SUMS));
    for terms in 1..40 {
        let text = Vec::from_iter((0..terms).map(|term| term.to_string())).join("+");
        let tree = parser.parse(&text).unwrap().tree().unwrap();
        let (mut children, mut wanted) = (tree.root().children(), 0..2 * terms - 1);
        for turn in 0..2 * terms + 1 {
            assert_eq!(children.len(), wanted.len());
            let (child, token) = match (turn * terms) % 5 {
                0 | 3 => (children.next_back(), wanted.next_back()),
                _ => (children.next(), wanted.next()),
            };
            assert_eq!(child.map(|child| child.tokens().start), token);
        }
    }
}

#[test]
fn a_node_leads_up_and_down_and_its_text_outlives_the_tree() {
    let (text, borrowed, copied);
    text = "1 + #ff".to_owned();
    {
        let tree = Parser::new(&grammar(SUMS)).parse(&text).unwrap().tree().unwrap();
        let hex = tree.root().child(2).unwrap().child(1).unwrap();
        assert_eq!(hex.parent().unwrap().text(), "#ff");
        assert!(tree.root().parent().is_none() && tree.root().child(3).is_none());
        assert!(hex.child(0).is_none() && hex.child(usize::MAX).is_none());
        borrowed = tree.text_of(hex);
        let owned = tree.into_owned();
        copied = owned.text_of(owned.root().child(2).unwrap());
    }
    assert!(matches!(borrowed, Cow::Borrowed("ff")));
    assert_eq!(copied, "#ff");
}

#[test]
fn a_clone_of_an_incremental_input_goes_its_own_way() {
    let mut input = Parser::new(&grammar(SUMS)).incremental().unwrap();
    input.feed("1 + ").unwrap();
    let checkpoint = input.checkpoint();
    input.feed("2").unwrap();
    let mut clone = input.clone();
    input.feed("3").unwrap();
    clone.feed(" + ").unwrap();
    assert!(input.is_complete().unwrap() && !clone.is_complete().unwrap());
    clone.rewind(checkpoint).unwrap();
    clone.feed("#f").unwrap();
    let trees = [input, clone].map(|mut it| it.parse().unwrap().tree().unwrap().to_string());
    assert_eq!(trees, ["(sum (term 1) + (term 23))", "(sum (term 1) + (term # f))"]);
}

#[test]
fn a_symbol_of_another_grammar_is_refused() {
    let (ours, other) = (grammar(r#"s = "a" "b";"#), grammar(r#"s = "b" "a";"#));
    let (start, terminal) = (other.start(), other.terminal("b").unwrap());
    assert_eq!(start.index(), ours.start().index());
    let errors = [
        Parser::new(&ours).start(start).parse("ab").err(),
        Parser::new(&ours).start(start).find("ab").err(),
        Parser::new(&ours).start(start).incremental().err(),
        Parser::new(&ours).incremental().unwrap().feed_token(terminal, "a").err(),
        Tokens::from_symbols(&ours, [terminal]).err(),
        Generator::new(&ours).start(start).sentence().err(),
    ];
    assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::Usage); 6]);
    let twin = grammar(r#"s = "a" "b";"#);
    Parser::new(&ours).start(twin.start()).recognize("ab").unwrap();
}

late::grammar! {
    grammar Bytes;
    token DIGITS = "[0-9]+";
    byte -> u8 = digits:DIGITS {? digits.parse() };
}

#[test]
fn a_chain_of_errors_gives_the_cause_once() {
    let (action, file) = (Bytes::parse("256").unwrap_err(), Grammar::load("none.gr").unwrap_err());
    assert_eq!(action.span(), Some(0..3));
    assert_eq!(action.to_string(), "line 1, column 1: invalid `byte`");
    for error in [action, file] {
        let cause = error.source().unwrap().to_string();
        for shown in [format!("{error}: {cause}"), format!("{error:#}"), format!("{error:?}")] {
            assert_eq!(shown.matches(&cause).count(), 1, "{shown}");
        }
    }
}
