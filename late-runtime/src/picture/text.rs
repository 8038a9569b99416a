//! Labels, and lines that are measured in columns.

use crate::base::escape::{Printable, Quoted};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// `text` made printable, in quotes if white space would hide its extent.
pub fn label(text: &str) -> String {
    if text.contains(char::is_whitespace) {
        Quoted(text).to_string()
    } else {
        Printable(text).to_string()
    }
}

/// The start of `text`, with `…` if it needs more than `columns`.
pub fn clipped(mut text: String, columns: usize) -> String {
    let mut used = 0;
    let overflows = |&(_, c): &(usize, char)| {
        used += c.width().unwrap_or(0);
        used > columns
    };
    if let Some((cut, _)) = text.char_indices().find(overflows) {
        text.truncate(cut);
        text.push('…');
    }
    text
}

/// A line of a drawing, from pieces that do not overlap, each with its first column.
pub fn line(mut pieces: Vec<(usize, String)>) -> String {
    pieces.sort_by_key(|piece| piece.0);
    let (mut line, mut reached) = (String::new(), 0);
    for (column, text) in pieces {
        line.extend(std::iter::repeat_n(' ', column.saturating_sub(reached)));
        line += &text;
        reached = column + text.width();
    }
    line
}
