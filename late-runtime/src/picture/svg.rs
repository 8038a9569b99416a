//! A tree as SVG, in a fixed-width font so that its labels can be measured.

use super::layout::{Cell, Layout};
use crate::tree::Node;
use std::fmt::{self, Write};
use unicode_width::UnicodeWidthStr;

// In pixels.
const FONT: usize = 15;
const COLUMN: usize = 9;
const LEVEL: usize = 48;
const MARGIN: usize = 16;

pub struct Svg<'a>(pub Node<'a>);

impl fmt::Display for Svg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = Layout::new(self.0);
        let width = layout.width() * COLUMN + 2 * MARGIN;
        let height = layout.depth() * LEVEL + FONT + 2 * MARGIN;
        let baseline = |cell: &Cell| MARGIN + cell.depth * LEVEL + FONT;
        let middle = |cell: &Cell| MARGIN + (2 * cell.left() + cell.label.width()) * COLUMN / 2;
        // Labels of odd and even width are half a column apart, which would tilt a lone edge.
        let mut places: Vec<_> = layout.cells.iter().map(middle).collect();
        for (index, cell) in layout.cells.iter().enumerate() {
            if let Some(parent) = cell.parent.filter(|&p| layout.cells[p].centre == cell.centre) {
                places[index] = places[parent];
            }
        }

        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        write!(f, r#"viewBox="0 0 {width} {height}" font-family="monospace" font-size="{FONT}" "#)?;
        writeln!(f, r#"text-anchor="middle">"#)?;
        writeln!(f, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        for (cell, x) in layout.cells.iter().zip(&places) {
            let y = baseline(cell);
            if let Some(parent) = cell.parent {
                let (from, top, bottom) = (places[parent], y - LEVEL + 6, y - FONT);
                writeln!(f, r#"<path d="M{from} {top}L{x} {bottom}" stroke="gray"/>"#)?;
            }
            let style = if cell.is_token { r#"fill="darkgreen""# } else { r#"font-weight="bold""# };
            writeln!(f, r#"<text x="{x}" y="{y}" {style}>{}</text>"#, Text(&cell.label))?;
        }
        f.write_str("</svg>")
    }
}

/// A printable label as character data.
struct Text<'a>(&'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            // XML has no way to write these.
            '\u{fffe}' | '\u{ffff}' => write!(f, "{}", c.escape_default()),
            _ => f.write_char(c),
        })
    }
}
