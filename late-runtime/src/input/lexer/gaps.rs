//! Where text may be skipped, in a grammar with tight rules: only where something, or the end of the
//! input, can come after a gap.
//!
//! Asking the parser that at every skip would be slow. So a skip is passed on trust, which the next
//! token nearly always repays. If instead it turns out that nothing can come, the gap is taken back.
//! No text is passed on trust twice, so lexing stays linear.

use super::automaton::Automaton;
use super::scan::{Outcome, Scan};
use super::{Cursor, Lexer};
use crate::base::{Expected, Limited};

impl Lexer<'_> {
    /// Whether a skip at the cursor can be passed without asking the parser.
    #[inline(always)]
    pub(super) fn trusts_skip(&self, cursor: &Cursor) -> bool {
        !self.tables.has_tight_rules()
            || self.list.spans.is_empty()
            || self.list.is_after_gap(cursor.offset)
            || (cursor.offset >= cursor.doubted && !self.is_searching())
    }

    /// Whether a gap may begin at the cursor, right after a token.
    pub(super) fn allows_gap(&mut self, cursor: &mut Cursor) -> Limited<bool> {
        let after_gap = self.expected(true)?;
        if !self.is_searching() {
            return Ok(is_hopeful(&after_gap));
        }
        // A match may begin after any gap. One that is under way in a tight rule has the first claim.
        let mut only_tight = self.expected(false)?;
        only_tight.terminals.retain(|&terminal| !after_gap.has(terminal));
        if only_tight.terminals.is_empty() {
            return Ok(true);
        }
        let mut scan = Scan::new(self.tables, only_tight, false);
        Ok(!matches!(self.read(&mut scan, cursor)?, Outcome::Settled) || scan.has_no_reading())
    }

    /// The scan for what stands at the cursor, which goes back if the gap before it cannot be.
    pub(super) fn begin_scan(&mut self, cursor: &mut Cursor) -> Limited<Scan> {
        let tables = self.tables;
        if !tables.has_tight_rules() || self.list.spans.is_empty() {
            return Ok(Scan::new(tables, self.expected(false)?, true));
        }
        let allows_skips = if self.list.is_after_gap(cursor.offset) {
            let expected = self.expected(true)?;
            if !self.take_back_gap(&expected, cursor) {
                return Ok(Scan::new(tables, expected, true));
            }
            false
        } else {
            Automaton::new(tables).may_begin_skip(self.text.as_bytes()[cursor.offset])
                && self.allows_gap(cursor)?
        };
        Ok(Scan::new(tables, self.expected(false)?, allows_skips))
    }

    /// Takes back the gap that the text ends with, if it cannot be, and says whether it did.
    pub(super) fn take_back_last_gap(&mut self, cursor: &mut Cursor) -> Limited<bool> {
        if !self.tables.has_tight_rules() || !self.list.is_after_gap(cursor.offset) {
            return Ok(false);
        }
        let expected = self.expected(true)?;
        Ok(self.take_back_gap(&expected, cursor))
    }

    /// The same for the gap before the cursor, after which `expected` may come. A gap before a
    /// line's first token has been measured as indentation, and stays.
    fn take_back_gap(&self, expected: &Expected, cursor: &mut Cursor) -> bool {
        let start = self.last_end();
        let is_margin = self.tables.lexer.layout.is_some() && !cursor.lines.is_among_tokens(start);
        if is_hopeful(expected) || is_margin || self.is_searching() {
            return false;
        }
        (cursor.doubted, cursor.offset) = (cursor.doubted.max(cursor.offset), start);
        true
    }
}

fn is_hopeful(expected: &Expected) -> bool {
    expected.end || !expected.terminals.is_empty()
}
