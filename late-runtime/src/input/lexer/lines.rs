//! Tokens that are made from lines: newline, indent and dedent.
//!
//! The automaton matches the newline like a literal. This module keeps from it the line ends that
//! make no token, and puts indents and dedents before a line's first token. Both are empty: an indent
//! lies where that token begins, and a dedent where the token before ends, so that a block's span
//! has none of the comments after it.

use super::automaton::Automaton;
use super::levels::{Change, Levels, Margin};
use super::scan::{Lexeme, Meaning, Outcome, Scan, Trails, Wanted};
use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use crate::input::Cause;
use late_grammar::tables::{Class, Layout, Symbol, Tables};

/// Where the cursor is among lines and brackets.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Lines {
    pub place: Place,
    pub margin: Margin,
    pub levels: Levels,
    /// How many brackets are open.
    pub depth: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// In the blanks that begin a line.
    #[default]
    Margin,
    /// After them, on a line that may yet turn out to have no token.
    Blank,
    /// At or after the line's first token, which begins at this byte.
    Tokens(usize),
}

impl Lines {
    pub fn begin_line(&mut self) {
        (self.place, self.margin) = (Place::Margin, Margin::default());
    }

    /// Whether the byte `at` is on the cursor's line, and not before its first token.
    pub fn is_among_tokens(&self, at: usize) -> bool {
        matches!(self.place, Place::Tokens(first) if first <= at)
    }

    /// Takes account of a token that the parser has taken.
    #[inline]
    pub fn note(&mut self, tables: &Tables, layout: &Layout, class: Class) {
        let terminals = tables.classes.get(class.index());
        if terminals.contains(&layout.newline) {
            return self.begin_line();
        }
        // A token that may be something else too is no bracket.
        let mut steps = terminals.iter().map(|&it| layout.brackets[tables.class_of(it).index()]);
        if let Some(step) = steps.next().filter(|&step| step != 0 && steps.all(|it| it == step)) {
            self.depth = self.depth.saturating_add_signed(step.into());
        }
    }
}

/// The length of the line end that `text` begins with, if any.
pub(super) fn line_end(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => Some(2),
        [b'\r' | b'\n', ..] => Some(1),
        _ => None,
    }
}

/// The length of the line end or the indentation that `gap` begins with, which no skip has made.
pub(crate) fn line_piece(layout: &Layout, before: &str, gap: &str) -> Option<usize> {
    let is_margin = layout.indents.is_some() && (before.is_empty() || ends_line(before));
    line_end(gap)
        .or_else(|| is_margin.then(|| Margin::default().extend(gap)).filter(|&len| len > 0))
}

pub(super) fn ends_line(text: &str) -> bool {
    text.ends_with(['\n', '\r'])
}

impl Lexer<'_> {
    #[inline(never)]
    pub(super) fn next_in_lines(&mut self, layout: &Layout, cursor: &mut Cursor) -> Limited<Next> {
        if !matches!(cursor.lines.place, Place::Tokens(_)) {
            return self.next_before_tokens(layout, cursor);
        }
        if cursor.lines.depth > 0
            && cursor.scan.is_none()
            && let Some(len) = line_end(&self.text[cursor.offset..])
            && (self.trusts_skip(cursor) || self.allows_gap(cursor)?)
        {
            self.meter.work(len)?;
            return Ok(Next::Passed(len));
        }
        let tokens = self.list.classes.len();
        let next = self.next_guided(cursor)?;
        if let Some(&class) = self.list.classes.get(tokens) {
            cursor.lines.note(self.tables, layout, class);
        } else if let Next::Refused(len, _) = next {
            // Only a search goes on from here, and no match holds the brackets that were open.
            cursor.lines.depth = 0;
            if ends_line(&self.text[..cursor.offset + len]) {
                cursor.lines.begin_line();
            }
        }
        Ok(next)
    }

    fn next_before_tokens(&mut self, layout: &Layout, cursor: &mut Cursor) -> Limited<Next> {
        let (rest, lines) = (&self.text[cursor.offset..], &mut cursor.lines);
        if lines.place == Place::Margin && layout.indents.is_some() {
            let len = lines.margin.extend(rest);
            if len > 0 {
                self.meter.work(len)?;
                return Ok(Next::Passed(len));
            }
        }
        lines.place = Place::Blank;
        if let Some(len) = line_end(rest) {
            lines.begin_line();
            self.meter.work(len)?;
            return Ok(Next::Passed(len));
        }
        let Some(next) = self.skip_before_tokens(cursor)? else {
            return self.indent(layout, cursor);
        };
        // A line that is continued from its very start has the margin of the next.
        if matches!(next, Next::Passed(len) if ends_line(&rest[..len]))
            && cursor.lines.margin == Margin::default()
        {
            cursor.lines.begin_line();
        }
        Ok(next)
    }

    /// What comes next, unless it is the line's first token. What the parser will expect depends on
    /// the indents, so here a skip competes with every terminal that can begin a line.
    fn skip_before_tokens(&mut self, cursor: &mut Cursor) -> Limited<Option<Next>> {
        let (tables, at) = (self.tables, cursor.offset);
        if !Automaton::new(tables).may_begin_skip(self.text.as_bytes()[at]) {
            return Ok(None);
        }
        if cursor.scan.is_none()
            && let Some((len, matched)) = self.longest(at)
            && matched.skip != 0
            && [matched.literals, matched.patterns] == [tables.empty_class(); 2]
        {
            self.meter.work(len)?;
            return Ok(Some(Next::Passed(len)));
        }
        let mut scan =
            cursor.scan.take().unwrap_or_else(|| Scan::new(tables, Wanted::LineStarters, true));
        Ok(match self.read(&mut scan, cursor)? {
            Outcome::Settled => match scan.best().next() {
                Some(Lexeme { len, meaning: Meaning::Skip(_) }) => Some(Next::Passed(len)),
                _ => None,
            },
            Outcome::Failed(len, cause) => Some(Next::Refused(len, cause)),
            Outcome::Undecided => {
                cursor.scan = Some(scan);
                Some(Next::Undecided)
            }
        })
    }

    /// Offers the indent or the dedents that go before a token at the cursor, if it is the first of
    /// its line. No text is passed.
    pub(super) fn indent(&mut self, layout: &Layout, cursor: &mut Cursor) -> Limited<Next> {
        let (at, lines) = (cursor.offset, &mut cursor.lines);
        if matches!(lines.place, Place::Tokens(_)) {
            return Ok(Next::Passed(0));
        }
        lines.place = Place::Tokens(at);
        let Some([indent, dedent]) = layout.indents else { return Ok(Next::Passed(0)) };
        let Change { dedents, is_indent, fault } = lines.levels.enter(lines.margin);
        if let Some(cause) = fault.filter(|_| !self.is_searching()) {
            return self.refuse_line(at, cause);
        }
        let dedents = std::iter::repeat_n((dedent, self.last_end(), Cause::Dedent), dedents);
        for (terminal, place, cause) in
            dedents.chain(is_indent.then_some((indent, at, Cause::Indent)))
        {
            if self.offer_empty(terminal, place)? {
                continue;
            } else if !self.is_searching() {
                return self.refuse_line(at, cause);
            }
            self.push_stray(place..place)?;
        }
        Ok(Next::Passed(0))
    }

    /// At the end of the input, ends the last line and every level, as far as the parser takes that.
    /// It is for the parser to say whether what it took is a whole input.
    pub(super) fn close_lines(&mut self, layout: &Layout, lines: &Lines) -> Limited<()> {
        if matches!(lines.place, Place::Tokens(_)) {
            let end = self.text.len();
            let is_continued = lines.depth > 0 || ends_line(&self.text[self.last_end()..]);
            if is_continued || !self.offer_empty(layout.newline, end)? {
                return Ok(());
            }
        }
        let Some([_, dedent]) = layout.indents else { return Ok(()) };
        for _ in 0..lines.levels.count() {
            if !self.offer_empty(dedent, self.last_end())? {
                break;
            }
        }
        Ok(())
    }

    /// Lays a fault of indentation on the line's first token, which is at the byte `at`.
    fn refuse_line(&mut self, at: usize, cause: Cause) -> Limited<Next> {
        let scan = Scan::new(self.tables, Wanted::Nothing, false);
        Ok(Next::Refused(self.stray(scan, at, &mut Trails::default())?, cause))
    }

    fn offer_empty(&mut self, terminal: Symbol, at: usize) -> Limited<bool> {
        self.offer(self.tables.class_of(terminal), at..at)
    }
}
