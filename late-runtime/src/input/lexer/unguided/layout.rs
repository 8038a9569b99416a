//! The pieces that are made from lines, as [`lines`](crate::input::lexer::lines) makes its tokens.
//!
//! An edit of an indent or a dedent moves lines, so it needs no second edit where the block ends. A deleted
//! indent, or an inserted dedent, leaves a *silent* level, which no dedent ends. An inserted indent, or a
//! deleted dedent, leaves a level that is one column deeper than its line.

use super::text::Skip;
use super::{Onward, Piece, Reader, Spot};
use crate::base::{Limited, Meter};
use crate::input::Span;
use crate::input::lexer::levels::{Change, Margin};
use crate::input::lexer::lines::{Place, ends_line, line_end};
use late_grammar::tables::{Class, Layout, Symbol};

impl<'a> Reader<'a> {
    /// The tokens that are made from lines, unless the tokens are ready.
    fn layout(&self) -> Option<&'a Layout> {
        self.tables.lexer.layout.as_ref().filter(|_| self.ready.is_none())
    }

    /// The spot once a token of `terminal` has been made up at `spot`, if that is another. The token
    /// takes over any gap there.
    pub fn after_inventing(&self, spot: &Spot, terminal: Symbol) -> Option<Spot> {
        let step =
            self.layout().map_or(0, |it| it.brackets[self.tables.class_of(terminal).index()]);
        let indents = self.layout().and_then(|it| it.indents).filter(|it| it.contains(&terminal));
        if step == 0 && indents.is_none() && !spot.has_gap {
            return None;
        }
        let mut spot = Spot { has_gap: false, ..spot.clone() };
        spot.lines.depth = spot.lines.depth.saturating_add_signed(step.into());
        match indents {
            Some([indent, _]) if terminal == indent => spot.lines.levels.deepen(),
            Some(_) => spot.lines.levels.silence(),
            None => {}
        }
        Some(spot)
    }

    /// Moves a `spot` at the start of a line to the next token, and measures that token's margin.
    pub fn settle(&mut self, mut spot: Spot, meter: &mut Meter) -> Limited<Spot> {
        let Some(layout) = self.layout() else { return Ok(spot) };
        if !matches!(spot.lines.place, Place::Tokens(_)) {
            let (at, margin) = self.first_token(spot.offset, meter)?;
            spot.has_gap |= at > spot.offset && self.tables.has_tight_rules();
            spot.offset = at;
            if at == self.text.len() {
                return Ok(spot);
            }
            if layout.indents.is_some() {
                // A line between two levels is at fault, and then belongs to the nearer.
                let falls_short = spot.lines.levels.widen(margin);
                let Change { dedents, is_indent, fault } = spot.lines.levels.enter(margin);
                if is_indent && fault.is_some() {
                    spot.lines.levels.silence();
                }
                (spot.dedents, spot.has_fault) = (dedents, fault.is_some() || falls_short);
                spot.has_indent = is_indent && fault.is_none();
            }
        }
        // Spots that differ only in how their line began are the same.
        (spot.lines.place, spot.lines.margin) = (Place::Tokens(0), Margin::default());
        Ok(spot)
    }

    /// Where the first token from the line start `at` on begins, and the margin of its line.
    fn first_token(&mut self, mut at: usize, meter: &mut Meter) -> Limited<(usize, Margin)> {
        'lines: loop {
            let mut margin = Margin::default();
            at += margin.extend(&self.text[at..]);
            loop {
                meter.work(4)?;
                if let Some(len) = line_end(&self.text[at..]) {
                    at += len;
                    continue 'lines;
                }
                let Skip::Of(len) = self.skip(at, meter)? else { return Ok((at, margin)) };
                if self.has_longer_token(at, len) {
                    return Ok((at, margin));
                }
                at += len;
                if ends_line(&self.text[..at]) && margin == Margin::default() {
                    continue 'lines;
                }
            }
        }
    }

    /// The piece that comes before the first token of a line, if any is still to come.
    pub(super) fn margin_piece(&self, spot: &Spot) -> Option<Piece> {
        let [indent, dedent] = self.tables.lexer.layout.as_ref()?.indents?;
        let mut taken = spot.clone();
        if spot.dedents > 0 {
            taken.dedents -= 1;
            let mut piece = empty_piece(self.tables.class_of(dedent), spot.offset, taken);
            piece.dropped.lines.levels.deepen();
            return Some(piece);
        } else if spot.has_fault {
            taken.has_fault = false;
            return Some(empty_piece(self.tables.empty_class(), spot.offset, taken));
        } else if !spot.has_indent {
            return None;
        }
        (taken.has_indent, taken.has_gap) = (false, false);
        let class = self.tables.class_of(indent);
        let class = if spot.has_gap { self.tables.after_gap(class) } else { class };
        let mut piece = empty_piece(class, spot.offset, taken);
        piece.dropped.lines.levels.silence();
        Some(piece)
    }

    /// Adds what the end of the text makes after `spot`: the last line's end, or a dedent.
    pub(super) fn close_lines(&self, layout: &Layout, spot: &Spot, onward: &mut Onward) {
        let end = self.text.len();
        let mut taken = Spot::in_lines(end, &spot.lines);
        let terminal = if matches!(spot.lines.place, Place::Tokens(_)) {
            taken.lines.begin_line();
            let is_continued = spot.lines.depth > 0 || ends_line(&self.text[spot.offset..]);
            (!is_continued).then_some(layout.newline)
        } else {
            layout.indents.filter(|_| taken.lines.levels.leave()).map(|[_, dedent]| dedent)
        };
        onward.pieces.extend(terminal.map(|it| empty_piece(self.tables.class_of(it), end, taken)));
    }
}

fn empty_piece(class: Class, at: usize, taken: Spot) -> Piece {
    let span = Span { start: at as u32, end: at as u32 };
    Piece { class, span, meant: None, is_whole: true, dropped: taken.clone(), taken }
}
