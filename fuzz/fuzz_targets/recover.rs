//! Any input is repaired into one that parses, under a tree that covers it, whatever the engine.

#![no_main]

use late::{Engine, Error, ErrorKind, Grammar, Limits, Parser};
use late_fuzz::generate::{grammar, input};
use late_fuzz::is_limit;
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use std::sync::LazyLock;

/// Strings with holes, nested comments, a broad pattern, a guard and labels, among lines.
const ODD: &str = r#"
    skip " +"; skip nested "(*" "*)"; skip r"/\*([^*]|\*+[^*/])*\*+/";
    token NL = newline, IN = indent, OUT = dedent; brackets "(" ")";
    token NAME = "[a-z]+", CHARS = r"[^'$]+", REST = r"[^\n]+"; reserved "if";
    file = line*;
    #[label("a line")] line = value NL | "if" value ":" NL IN line+ OUT | "--" REST NL;
    #[label("a value")] value = NAME !"(" | string | "(" value ")" | value ("=" | "==" | "/" | shift) NAME;
    #[tight] shift = ">" ">";
    #[tight] string = "'" (CHARS | hole)* "'";
    hole = "${" value "}";
"#;

static GRAMMARS: LazyLock<[Grammar; 3]> = LazyLock::new(|| {
    let python = include_str!("../../examples/python/python.late");
    [include_str!("../../examples/lua/lua.late"), python, ODD].map(|text| text.parse().unwrap())
});

#[rustfmt::skip]
const PIECES: [&str; 40] = [
    "x", "x", " ", " ", "\n", "\n  ", "\n    ", "\n\t", "\r\n", "\r", "(", ")", "[", "]", "{", "}",
    "=", "==", ",", ":", ".", ">", "1", "\"", "'", "\"\"\"", "\\", "--", "[[", "#", "${", "(*", "*)",
    "/*", "if ", " then ", " end ", "def ", "return ", "é",
];

fn case(bytes: &mut Unstructured) -> Result<Option<(Grammar, String)>> {
    if let Some(grammar) = GRAMMARS.get(bytes.int_in_range(0..=5)?) {
        let mut text = String::new();
        while !bytes.is_empty() {
            match PIECES.get(bytes.int_in_range(0..=PIECES.len())?) {
                Some(piece) => text += piece,
                None => text.push(bytes.arbitrary()?),
            }
        }
        return Ok(Some((grammar.clone(), text)));
    }
    let text = grammar(bytes)?;
    let input = input(bytes, if text.starts_with("words") { " " } else { "" })?;
    Ok(text.parse().ok().map(|grammar| (grammar, input)))
}

/// Checks the recovery of `text`, and returns all that must not depend on the engine.
fn results(parser: &mut Parser, text: &str) -> Result<String, Error> {
    let first = match parser.recognize(text) {
        Err(error) if error.kind() != ErrorKind::Rejected => return Err(error),
        verdict => verdict.err(),
    };
    let recovery = parser.recover(text)?;
    let (errors, tree) = (recovery.errors(), recovery.tree()?);
    let facts = |it: &Error| (it.position(), it.to_string(), it.expected().to_vec());
    assert_eq!(errors.first().map(facts), first.as_ref().map(facts), "{text:?}");
    assert!(errors.len() <= 100 && errors.iter().all(|it| !it.edits().is_empty()), "{text:?}");
    let mut end = 0;
    for edit in errors.iter().flat_map(Error::edits) {
        assert!(end <= edit.span().start && text.get(edit.span()).is_some(), "{text:?}");
        end = edit.span().end;
    }
    let mut covered = String::new();
    for leaf in tree.nodes().filter(|node| node.is_token()) {
        assert!(!leaf.is_missing() || leaf.text().is_empty(), "{text:?}");
        covered.extend(leaf.skipped_before().map(|it| it.text()).chain([leaf.text()]));
    }
    covered.extend(tree.skipped_at_end().map(|it| it.text()));
    assert_eq!(covered, text);
    Ok(format!("{errors:?} {tree} {} {}", tree.clone().into_owned().json(), tree.drawing()))
}

fuzz_target!(|bytes: &[u8]| {
    let Ok(Some((grammar, text))) = case(&mut Unstructured::new(bytes)) else { return };
    let run = |engine| {
        let limits = Limits::new().work(1_000_000);
        let mut parser = Parser::new(&grammar).engine(engine).threads(1).limits(limits);
        let unless_excused = |error: Error| {
            // Guards can leave a generated grammar without any input.
            let is_empty = error.kind() == ErrorKind::Rejected && !GRAMMARS.contains(&grammar);
            assert!(is_empty || is_limit(&error), "{error}\n{text:?}");
        };
        results(&mut parser, &text).map_err(unless_excused).ok()
    };
    if let Some(expected) = run(Engine::Auto)
        && let Some(found) = run(Engine::Earley)
    {
        assert_eq!(found, expected, "{text:?}");
    }
});
