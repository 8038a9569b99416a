//! Many tokens in one loop with the parser's, for as long as each is the longest match of all.
//!
//! This is [`guided`](super::guided)'s first case again, with the meter and all else left until the end.

use super::automaton::Automaton;
use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use crate::engine::{Sprint, Tuning};
use crate::input::{Span, TokenList};
use late_grammar::tables::{Class, LexerTables, Tables};

/// Cuts a whole text in laps. Each may read twice as far as the one before, so what is read in vain
/// before a hard token is in proportion to what has been gained since the last.
pub(crate) struct Laps {
    /// The byte reached.
    pub offset: usize,
    /// The bytes that the next lap may read.
    reach: usize,
}

impl Laps {
    /// Whether a text of this grammar can be cut so: neither lines nor gaps matter.
    #[inline]
    pub fn suit(tables: &Tables) -> bool {
        tables.is_guided() && tables.lexer.layout.is_none() && !tables.has_tight_rules()
    }

    /// From the byte `offset` on.
    #[inline]
    pub fn new(offset: usize, tuning: &Tuning) -> Self {
        Self { offset, reach: tuning.unguided_bytes }
    }

    /// The most bytes of `text` that the next lap will read.
    #[inline]
    pub fn reach(&self, text: &str) -> usize {
        self.reach.min(text.len() - self.offset)
    }

    /// Offers tokens to `take`, for one lap. Says whether another could go on: not at the end of the
    /// text, nor before a token that is refused or hard.
    #[inline(always)]
    pub fn run(
        &mut self,
        tables: &Tables,
        text: &str,
        mut take: impl FnMut(Class, Span) -> bool,
    ) -> bool {
        let automaton = Automaton::new(tables);
        let bytes = &text.as_bytes()[..self.offset + self.reach(text)];
        // A token that ends here might go on.
        let (brink, mut at) =
            (if bytes.len() < text.len() { bytes.len() } else { usize::MAX }, self.offset);
        let is_cut_short = loop {
            let state;
            (at, state) = automaton.pass_spaces(bytes, at);
            let (end, class) = automaton.plain(state, bytes, at);
            if end == brink {
                break true;
            }
            // A whole text's length has been checked.
            let span = Span { start: at as u32, end: end as u32 };
            if !(if class < LexerTables::HARD {
                take(class, span)
            } else {
                class == LexerTables::SKIP
            }) {
                break false;
            }
            at = end;
        };
        let has_gained = std::mem::replace(&mut self.offset, at) < at;
        self.reach = Sprint::TOKENS.min(2 * self.reach);
        is_cut_short && has_gained
    }
}

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn may_sprint(&self) -> bool {
        self.is_whole
            && self.guide.as_ref().is_some_and(|guide| guide.may_sprint())
            && Laps::suit(self.tables)
    }

    /// Passes as much as a sprint can, and then one token or skip in the ordinary way.
    #[inline(always)]
    pub(super) fn next_in_sprint(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        if self.may_sprint() {
            cursor.offset = self.sprint(cursor.offset)?;
        }
        if cursor.offset < self.text.len() { self.next_guided(cursor) } else { Ok(Next::Passed(0)) }
    }

    /// Passes one token or skip in the ordinary way, and says whether there was one that could come.
    pub fn pass_one(&mut self, cursor: &mut Cursor) -> Limited<bool> {
        let Next::Passed(len) = self.next_guided(cursor)? else { return Ok(false) };
        cursor.offset += len;
        Ok(true)
    }

    /// Returns the byte that it reached from `start`.
    #[inline(never)]
    fn sprint(&mut self, start: usize) -> Limited<usize> {
        let (tables, list) = (self.tables, &mut *self.list);
        let Some(guide) = &mut self.guide else { return Ok(start) };
        let mut laps = Laps::new(start, &guide.job().tuning);
        loop {
            let (start, tokens) = (laps.offset, list.classes.len());
            let goes_on = guide.sprint(tables).is_some_and(|(mut parser, log)| {
                laps.run(tables, self.text, |class, span| {
                    let is_taken = parser.push(class, log);
                    if is_taken {
                        list.classes.push(class);
                        list.spans.push(span);
                    }
                    is_taken
                })
            });
            guide.settle_sprint(self.meter)?;
            let tokens = list.classes.len() - tokens;
            self.meter.spend(laps.offset - start + tokens, tokens * TokenList::TOKEN_BYTES)?;
            if !goes_on {
                return Ok(laps.offset);
            }
        }
    }
}
