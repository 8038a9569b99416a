//! Limits, and how diagnostics look.

use crate::tables;
use late_grammar::limits::GrammarLimits;
use late_grammar::source::Format::{self, Abnf, Gr, Late, Nltk};
use late_grammar::source::Source;

fn rendered(text: &str, format: Format) -> String {
    let source = Source::new("g", text, format);
    source.render(&source.compile(&GrammarLimits::default()).diagnostics[0])
}

#[test]
fn passing_a_limit_is_an_error_that_names_it() {
    let usual = GrammarLimits::default();
    let nested = format!("a = {}\"x\"{};", "(".repeat(200_000), ")".repeat(200_000));
    let ranges = "a = %x1-9 / %x2-9 / %x3-9 / %x4-9 / %x5-9 / %x6-9";
    for (text, format, limits, name) in [
        (nested.as_str(), Abnf, usual, "`nesting`"),
        (&nested, Late, usual, "`nesting`"),
        ("a = 99999999999999999999\"x\"", Abnf, usual, "`repeat`"),
        ("a = \"x\"[4000000];", Late, usual, "`repeat`"),
        ("S a b c", Gr, GrammarLimits { size: 3, ..usual }, "`size`"),
        (ranges, Abnf, GrammarLimits { size: 15, ..usual }, "`size`"),
        ("S a b c", Gr, GrammarLimits { text_bytes: 6, ..usual }, "`text_bytes`"),
        ("a = \"abcdefgh\";", Late, GrammarLimits { lexer_bytes: 100, ..usual }, "`lexer_bytes`"),
        ("a = \"abcdefgh\";", Late, GrammarLimits { lexer_bytes: 600, ..usual }, "`lexer_bytes`"),
    ] {
        let found = Source::new("g", text, format).compile(&limits).diagnostics;
        assert!(found[0].is_limit && found[0].message.contains(name), "{text:.40}: {found:?}");
    }
}

#[test]
fn the_deepest_nesting_allowed_fits_the_stack() {
    let depth = GrammarLimits::default().nesting;
    let text = format!("a = {}\"x\"{}", "2[".repeat(depth), "]".repeat(depth));
    assert!(tables(&text, Abnf).rules.len() > depth);
}

#[test]
fn a_lexicon_shares_its_lookahead() {
    let words: String = (0..5000).map(|word| format!("T{} w{word}\n", word % 3)).collect();
    let tables = tables(&format!("S T0 T1 T2\n{words}"), Gr);
    assert_eq!(tables.lookahead_sets.len(), 2 * 4);
}

#[test]
fn a_diagnostic_shows_file_line_and_snippet() {
    let expected = "\
error: `bee` is not defined
 --> g:2:9
  |
2 | b = \"é\" bee;
  |         ^^^";
    assert_eq!(rendered("a = b;\rb = \"é\" bee;\r\n", Late), expected);
}

#[test]
fn control_characters_are_never_shown_raw() {
    let shown = rendered("S -> \x1b[2J \u{9b} \u{202e}", Nltk);
    assert!(shown.contains("found `\\u{1b}`"), "{shown}");
    assert!(!shown.contains(['\x1b', '\u{9b}', '\u{202e}']), "{shown}");
}

#[test]
fn huge_lines_and_names_are_cut() {
    let (spaces, name) = (" ".repeat(100_000), "n".repeat(100_000));
    let shown = rendered(&format!("a = \"é\"{spaces}{name};"), Late);
    assert!(shown.contains("g:1:100008") && shown.len() < 1000, "{shown:.2000}");
    assert!(shown.contains("` is not defined"));
}
