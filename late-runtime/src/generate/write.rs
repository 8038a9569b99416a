//! Spelt tokens → a sentence, laid out in lines if the grammar has them.

use super::Spellings;
use crate::base::{Limited, Meter};
use late_grammar::tables::{Symbol, Tables};

/// One level of indentation.
const INDENT: &str = "    ";

/// A token with its text.
#[derive(Clone, Copy, PartialEq)]
pub struct Spelt<'a> {
    pub terminal: Symbol,
    /// What goes before it, unless it begins a line. `None` in a tight rule's gap.
    pub separator: Option<&'a str>,
    pub text: &'a str,
}

pub fn write(
    tables: &Tables,
    spellings: &Spellings,
    tokens: &[Spelt<'_>],
    meter: &mut Meter,
) -> Limited<String> {
    let layout = tables.lexer.layout.as_ref();
    let (mut text, mut levels) = (String::new(), 0_usize);
    // The token before, unless a line has just begun.
    let mut previous = None;
    for token @ &Spelt { terminal, .. } in tokens {
        let before = text.len();
        match layout.map(|layout| (layout.newline, layout.indents)) {
            Some((_, Some([indent, _]))) if terminal == indent => levels += 1,
            Some((_, Some([_, dedent]))) if terminal == dedent => levels = levels.saturating_sub(1),
            Some((newline, _)) if terminal == newline => {
                text.push('\n');
                previous = None;
            }
            _ => {
                match (previous.replace(terminal), token.separator) {
                    (None, _) => text += &INDENT.repeat(levels),
                    (Some(_), None) => {}
                    (Some(previous), Some(_)) if spellings.ends_line(tables, previous) => {
                        if spellings.separators.has_line_end() || layout.is_some() {
                            text.push('\n');
                        }
                    }
                    (Some(_), Some(separator)) => text += separator,
                }
                text += token.text;
            }
        }
        meter.spend(text.len() - before, text.len() - before)?;
    }
    Ok(text)
}
