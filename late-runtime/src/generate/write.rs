//! Terminals → a sentence: what goes between the tokens.

use super::{Derived, Spellings};
use crate::base::{Limited, Meter, Random};
use late_grammar::tables::Tables;

/// One level of indentation.
const INDENT: &str = "    ";

/// Spaces go between all the tokens, and other separators nowhere. Later attempts try the opposite,
/// and then a mixture. Nothing goes in a tight rule's gaps. A token has a random text, unless one is
/// `given` at its index.
pub fn write(
    tables: &Tables,
    spellings: &Spellings,
    tokens: &[Derived],
    given: &[Option<&str>],
    attempt: usize,
    random: &mut Random,
    meter: &mut Meter,
) -> Limited<String> {
    let (separator, layout) = (&spellings.separator, tables.lexer.layout.as_ref());
    let (mut text, mut levels) = (String::new(), 0_usize);
    // The token before, unless a line has just begun.
    let mut previous = None;
    for (index, &Derived { terminal, is_tight }) in tokens.iter().enumerate() {
        let before = text.len();
        let separates = match attempt % 4 {
            0 | 1 => separator == " ",
            2 => separator != " ",
            _ => random.below(2) == 0,
        };
        match layout.map(|layout| (layout.newline, layout.indents)) {
            Some((_, Some([indent, _]))) if terminal == indent => levels += 1,
            Some((_, Some([_, dedent]))) if terminal == dedent => levels = levels.saturating_sub(1),
            Some((newline, _)) if terminal == newline => {
                text.push('\n');
                previous = None;
            }
            _ => {
                match previous.replace(terminal) {
                    None => text += &INDENT.repeat(levels),
                    Some(_) if is_tight => {}
                    Some(previous)
                        if spellings.ends_line(tables, previous)
                            && (spellings.skips_line_ends || layout.is_some()) =>
                    {
                        text.push('\n');
                    }
                    Some(previous) if separates && !spellings.ends_line(tables, previous) => {
                        text += separator
                    }
                    Some(_) => {}
                }
                match given.get(index) {
                    Some(Some(given)) => text += given,
                    _ => spellings.write(tables, terminal, random, &mut text, meter)?,
                }
            }
        }
        meter.spend(text.len() - before, text.len() - before)?;
    }
    Ok(text)
}
