//! An ambiguity as one reading above its text and the other below.
//!
//! ```text
//! 1: VP -> V NP
//!    ┌─────────── VP ───────────┐
//!    ┌V┐ ┌───────── NP ─────────┐
//!    saw the man with a telescope
//!    └── VP ───┘ └───── PP ─────┘
//!    └─────────── VP ───────────┘
//! 2: VP -> VP PP
//! ```

mod bars;

use super::text::{clipped, label, line};
use crate::parser::Ambiguity;
use crate::tree::{Node, Tree};
use bars::{Bar, Place, Slot, bars};
use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The most columns of text kept at each end of a stretch that no bar divides.
const END_COLUMNS: usize = 14;
const RULE_COLUMNS: usize = 96;
const INDENT: usize = 3;

impl fmt::Display for Ambiguity<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = self.readings();
        let above = bars(first, second);
        let below = if first == second { Vec::new() } else { bars(second, first) };
        let columns = Columns::new(first, &Vec::from_iter(above.iter().chain(&below)));

        let mut lines = vec![format!("1: {}", rule(first))];
        lines.extend(columns.rows(&above, ['┌', '┐']).rev());
        lines.push(columns.text());
        lines.extend(columns.rows(&below, ['└', '┘']));
        lines.push(if first == second {
            "2: the same nodes, shared out differently among the rule's options and repetitions"
                .into()
        } else {
            format!("2: {}", rule(second))
        });
        f.write_str(&lines.join("\n"))
    }
}

fn rule(reading: &Tree<'_>) -> String {
    let rule = reading.root().rule().map(|rule| rule.to_string());
    clipped(rule.unwrap_or_default(), RULE_COLUMNS)
}

/// A stretch of text between the ends of bars, or the place of an empty node.
struct Column {
    place: Place,
    text: String,
    width: usize,
}

struct Columns(Vec<Column>);

impl Columns {
    fn new(reading: &Tree<'_>, bars: &[&Bar]) -> Self {
        let whole = reading.root().tokens();
        let tokens: Vec<_> = reading.nodes().filter(|node| node.is_token()).collect();
        let ends = bars.iter().flat_map(|bar| [bar.tokens.start, bar.tokens.end]);
        let ends = Vec::from_iter(BTreeSet::from_iter(ends));
        let texts = ends.windows(2).map(|pair| {
            (Place::text(pair[0]), stretch(&tokens[pair[0] - whole.start..pair[1] - whole.start]))
        });
        let empties = bars.iter().map(|bar| bar.places.start).filter(|at| at.slot != Slot::Text);
        let empties = BTreeSet::from_iter(empties).into_iter().map(|place| (place, "ε".to_owned()));
        let column = |(place, text): (_, String)| Column { place, width: text.width(), text };
        let mut columns = Self(texts.chain(empties).map(column).collect());
        columns.0.sort_by_key(|column| column.place);

        for bar in bars {
            let lacking = (bar.label.width() + 2).saturating_sub(columns.extent(bar).len());
            let inside = columns.inside(bar);
            let count = inside.len();
            for (index, column) in columns.0[inside].iter_mut().enumerate() {
                column.width += (lacking + index) / count;
            }
        }
        columns
    }

    /// Which columns lie under `bar`.
    fn inside(&self, bar: &Bar) -> Range<usize> {
        let index = |place| self.0.partition_point(|column| column.place < place);
        index(bar.places.start)..index(bar.places.end)
    }

    fn left(&self, index: usize) -> usize {
        INDENT + self.0[..index].iter().map(|column| column.width + 1).sum::<usize>()
    }

    fn extent(&self, bar: &Bar) -> Range<usize> {
        let inside = self.inside(bar);
        self.left(inside.start)..self.left(inside.end) - 1
    }

    fn text(&self) -> String {
        let centred = |(index, column): (_, &Column)| {
            (self.left(index) + (column.width - column.text.width()) / 2, column.text.clone())
        };
        line(self.0.iter().enumerate().map(centred).collect())
    }

    /// The lines of `bars`, from the text outwards.
    fn rows(&self, bars: &[Bar], corners: [char; 2]) -> impl DoubleEndedIterator<Item = String> {
        let draw = move |bar: &Bar| {
            let extent = self.extent(bar);
            let spare = extent.len() - 2 - bar.label.width();
            let gap = if spare >= 4 { " " } else { "" };
            let [left, right] = [spare / 2, spare.div_ceil(2)].map(|n| "─".repeat(n - gap.len()));
            let [open, close] = corners;
            (extent.start, format!("{open}{left}{gap}{}{gap}{right}{close}", bar.label))
        };
        let rows = 0..bars.last().map_or(0, |root| root.row + 1);
        rows.map(move |row| line(bars.iter().filter(|bar| bar.row == row).map(draw).collect()))
    }
}

/// The text of `tokens`, without its middle if it is long.
fn stretch(tokens: &[Node<'_>]) -> String {
    let shown = |token: &Node<'_>| clipped(label(token.label()), 2 * END_COLUMNS);
    let touches =
        |a: &Node<'_>, b: &Node<'_>| a.span().end == b.span().start && !b.text().is_empty();
    let joined = |tokens: &[Node<'_>]| {
        let runs = tokens.chunk_by(touches).map(|run| run.iter().map(shown).collect::<String>());
        runs.collect::<Vec<_>>().join(" ")
    };
    let fitting = |tokens: &mut dyn Iterator<Item = &Node<'_>>| {
        let mut used = 0;
        let fits = |token: &&Node<'_>| {
            used += shown(token).width() + 1;
            used <= END_COLUMNS
        };
        tokens.take_while(fits).count().max(1)
    };
    let (head, tail) = (fitting(&mut tokens.iter()), fitting(&mut tokens.iter().rev()));
    if head + tail + 1 >= tokens.len() {
        return joined(tokens);
    }
    format!("{} … {}", joined(&tokens[..head]), joined(&tokens[tokens.len() - tail..]))
}
