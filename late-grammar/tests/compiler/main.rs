//! The compiler from text to tables and diagnostics.

mod attributes;
mod checks;
mod decoding;
mod guards;
mod habits;
mod lexer;
mod lexicon;
mod precedence;
mod readers;
mod sources;
mod templates;
mod traps;

use late_grammar::bnf::Bnf;
use late_grammar::compile::Compiled;
use late_grammar::limits::GrammarLimits;
use late_grammar::source::{Format, Source};
use late_grammar::tables::{Rule, Symbol, Tables};

fn compile(text: &str, format: Format) -> Compiled {
    Source::new("test", text, format).compile(&GrammarLimits::default())
}

#[track_caller]
fn bnf(text: &str) -> Bnf {
    let Compiled { output, diagnostics } = compile(text, Format::Late);
    output.unwrap_or_else(|| panic!("{diagnostics:?}")).0.bnf
}

#[track_caller]
fn tables(text: &str, format: Format) -> Tables {
    let Compiled { output, diagnostics } = compile(text, format);
    output.unwrap_or_else(|| panic!("{diagnostics:?}")).1
}

/// Each diagnostic as `line:column message (help)`.
fn messages(text: &str, format: Format) -> Vec<String> {
    let source = Source::new("test", text, format);
    let diagnostics = source.compile(&GrammarLimits::default()).diagnostics;
    let show = |found| {
        let (line, column) = source.position(found);
        let help = found.help.as_ref().map(|help| format!(" ({help})")).unwrap_or_default();
        format!("{line}:{column} {}{help}", found.message)
    };
    diagnostics.iter().map(show).collect()
}

/// Asserts that `text` does not compile, and has one diagnostic, which begins with `expected`.
#[track_caller]
fn assert_error(text: &str, format: Format, expected: &str) {
    let found = messages(text, format);
    assert!(matches!(&found[..], [only] if only.starts_with(expected)), "{text:.80}: {found:?}");
    assert!(compile(text, format).output.is_none());
}

/// The rules, with terminals in angle brackets.
#[track_caller]
fn rules(text: &str, format: Format) -> Vec<String> {
    let tables = tables(text, format);
    let symbol = |symbol: Symbol| match tables.is_terminal(symbol) {
        true => format!(" <{}>", tables.name(symbol)),
        false => format!(" {}", tables.name(symbol)),
    };
    let rule = |rule: Rule| {
        let rhs: String = tables.rhs(rule).map(symbol).collect();
        format!("{} ->{rhs}", tables.name(tables.rules[rule.index()].lhs))
    };
    (0..tables.rules.len() as u32).map(Rule).map(rule).collect()
}
