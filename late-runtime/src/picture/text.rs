//! Labels, and lines that are measured in columns.

use crate::base::escape::{Printable, Quoted};
use crate::tree::{Node, Shown};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The most that a drawing shows of one stray text.
const STRAY_COLUMNS: usize = 40;

/// `text` made printable, in quotes if white space would hide its extent.
pub fn label(text: &str) -> String {
    if text.contains(char::is_whitespace) {
        Quoted(text).to_string()
    } else {
        Printable(text).to_string()
    }
}

/// A step through a tree, for a drawing. Stray text is a token there.
pub enum Drawn {
    Enter { label: String, is_token: bool },
    Leave,
}

/// Entering and leaving all that is drawn of `root`.
pub fn drawn(root: Node<'_>) -> impl Iterator<Item = Drawn> {
    let token = |label| Drawn::Enter { label, is_token: true };
    root.walk_with_strays().flat_map(move |shown| {
        let (first, second) = match shown {
            Shown::Enter(node) if node.is_missing() => {
                (token(format!("<missing {}>", label(node.name()))), None)
            }
            Shown::Enter(node) => {
                (Drawn::Enter { label: label(node.label()), is_token: node.is_token() }, None)
            }
            Shown::Leave(_) => (Drawn::Leave, None),
            Shown::Stray(stray) => {
                let text = clipped(label(&stray.label()), STRAY_COLUMNS);
                (token(format!("<stray {text}>")), Some(Drawn::Leave))
            }
        };
        std::iter::once(first).chain(second)
    })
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
