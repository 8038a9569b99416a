#![no_main]

use late::{Format, Grammar, Limits, Parser};

// The grammar, and after a form feed an input for it.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, input) = text.split_once('\u{c}').unwrap_or((text, ""));
    if !late_fuzz::compile(text, Format::Antlr) {
        return;
    }
    let grammar = Grammar::from_text(text, Format::Antlr).expect("it compiled under lower limits");
    let mut parser = Parser::new(&grammar).threads(1).limits(Limits::new().work(200_000));
    let recovery = parser.recover(input);
    if let Ok(tree) = recovery.as_ref().map_err(drop).and_then(|it| it.tree().map_err(drop)) {
        let mut covered = String::new();
        for token in tree.nodes().filter(|node| node.is_token()) {
            covered.extend(token.skipped_before().map(|piece| piece.text()));
            covered += token.text();
        }
        covered.extend(tree.skipped_at_end().map(|piece| piece.text()));
        assert_eq!(covered, input);
    }
});
