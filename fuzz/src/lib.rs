//! What the targets share.

pub mod generate;

use late::{Error, ErrorKind};
use late_grammar::diagnostic::Diagnostic;
use late_grammar::escape::is_unprintable;
use late_grammar::limits::GrammarLimits;
use late_grammar::source::{Format, Source};

/// Low, so that a run reaches them often and soon.
const LIMITS: GrammarLimits = GrammarLimits {
    text_bytes: 1 << 16,
    size: 5000,
    nesting: 20,
    repeat: 300,
    lexer_bytes: 1 << 19,
};

/// Compiles `text`, which must give either tables or errors that can be shown safely. Says whether it
/// gave tables.
pub fn compile(text: &str, format: Format) -> bool {
    let source = Source::new("fuzz", text, format);
    let compiled = source.compile(&LIMITS);
    assert_eq!(compiled.output.is_none(), compiled.diagnostics.iter().any(Diagnostic::is_error));
    for diagnostic in compiled.diagnostics.iter().take(4) {
        let span = diagnostic.span.start as usize..diagnostic.span.end as usize;
        assert!(source.text().get(span).is_some(), "{diagnostic:?} is out of place");
        let shown = source.render(diagnostic);
        assert!(!shown.chars().any(|it| it != '\n' && is_unprintable(it)), "{shown:?}");
    }
    compiled.output.is_some()
}

/// Engines reach a limit at different points, so such an error leaves nothing to compare.
pub fn is_limit(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Limit(_))
}
