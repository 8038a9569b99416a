//! The text between tokens, on request.

use crate::grammar;
use late::{Parser, SkippedIter, Tokens, Tree};

/// Checks that the tokens and the pieces around them are the whole text, and that a tree agrees.
pub fn assert_rebuilds(tokens: &Tokens<'_>, tree: &Tree<'_>) {
    let mut text = String::new();
    for (token, node) in tokens.iter().zip(tree.nodes().filter(|node| node.is_token())) {
        assert!(token.skipped_before().eq(node.skipped_before()));
        assert!(token.skipped_after().eq(node.skipped_after()));
        for piece in token.skipped_before() {
            assert_eq!(piece.span().start, text.len());
            assert!(piece.skip().is_some() || piece.text().trim().is_empty(), "{piece:?}");
            text += piece.text();
        }
        text += token.text();
    }
    assert!(tokens.skipped_at_end().eq(tree.skipped_at_end()));
    text.extend(tokens.skipped_at_end().map(|piece| piece.text()));
    assert_eq!(text, tokens.text());
}

fn pieces<'t>(pieces: SkippedIter<'_, 't>) -> Vec<(&'t str, Option<usize>)> {
    pieces.map(|piece| (piece.text(), piece.skip())).collect()
}

#[test]
fn each_piece_knows_its_skip() {
    let grammar = grammar(
        r#"skip r"\s+"; skip LINE = r"--[^\n]*"; skip LONG = from r"--\[(=*)\[" to "]$1]";
           s = "a" p; p = e "b" "c"; e = ;"#,
    );
    let tree = Parser::new(&grammar).parse(" a--[[x]] --y\nbc --z").unwrap().tree().unwrap();
    let p = tree.root().children().next_back().unwrap();
    let before = [("--[[x]]", Some(2)), (" ", Some(0)), ("--y", Some(1)), ("\n", Some(0))];
    assert_eq!(pieces(p.skipped_before()), before);
    assert_eq!(p.skipped_after().map(|it| it.name()).collect::<Vec<_>>(), [None, Some("LINE")]);
    assert_eq!(p.children().next().unwrap().skipped_before().count(), 0);

    let owned = tree.into_owned();
    let p = owned.root().children().next_back().unwrap();
    assert_eq!(pieces(p.skipped_before()), before);
    assert_eq!(p.skipped_before().next().unwrap().span(), 2..9);
    assert_eq!(owned.root().skipped_before().chain(owned.skipped_at_end()).count(), 0);
}

#[test]
fn some_pieces_are_of_no_skip() {
    let lines = grammar(
        r##"skip " +"; skip "#.*"; token NL = newline, IN = indent, OUT = dedent; s = "a" NL IN "b" NL OUT;"##,
    );
    let tokens = Parser::new(&lines).tokenize("a\n\t# c\n\r\n  b").unwrap();
    let before = [("\t", None), ("# c", Some(1)), ("\n", None), ("\r\n", None), ("  ", None)];
    assert_eq!(pieces(tokens.get(1).unwrap().skipped_after()), before);

    let words = grammar(r#"words; s = "a"*;"#);
    assert_eq!(
        pieces(Parser::new(&words).tokenize(" \n").unwrap().skipped_at_end()),
        [(" \n", None)]
    );

    let own = Tokens::new(&lines, " ? a", [(lines.terminal("a").unwrap(), 3..4)]).unwrap();
    assert_eq!(pieces(own.get(0).unwrap().skipped_before()), [(" ", None), ("? ", None)]);
}
