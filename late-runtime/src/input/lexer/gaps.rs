//! Where text may be skipped, in a grammar with tight rules: only where something, or the end of the
//! input, can come after a gap.
//!
//! Asking the parser that at every skip would be slow. So a skip is passed on trust, which the next
//! token nearly always repays. If instead it turns out that nothing can come, the gap is taken back.
//! No text is passed on trust twice, so lexing stays linear.

use super::automaton::Automaton;
use super::scan::{Outcome, Scan, Wanted};
use super::{Cursor, Lexer};
use crate::base::Limited;
use crate::engine::Acceptable;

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
        let after_gap = self.acceptable(true)?;
        if !self.is_searching() {
            return Ok(!after_gap.is_empty(self.tables, self.meter)?);
        }
        // A match may begin after any gap. One that is under way in a tight rule has the first claim.
        let here = self.acceptable(false)?;
        if here == after_gap {
            return Ok(true);
        }
        let mut scan =
            Scan::new(self.tables, Wanted::OnlyTight(Box::new([here, after_gap])), false);
        Ok(!matches!(self.read(&mut scan, cursor)?, Outcome::Settled) || scan.has_no_reading())
    }

    /// The scan for what stands at the cursor, which goes back if the gap before it cannot be.
    pub(super) fn begin_scan(&mut self, cursor: &mut Cursor) -> Limited<Scan> {
        let tables = self.tables;
        if !tables.has_tight_rules() || self.list.spans.is_empty() {
            return Ok(Scan::new(tables, Wanted::Acceptable(self.acceptable(false)?), true));
        }
        let allows_skips = if self.list.is_after_gap(cursor.offset) {
            let after_gap = self.acceptable(true)?;
            if !self.take_back_gap(&after_gap, cursor)? {
                return Ok(Scan::new(tables, Wanted::Acceptable(after_gap), true));
            }
            false
        } else {
            Automaton::new(tables).may_begin_skip(self.text.as_bytes()[cursor.offset])
                && self.allows_gap(cursor)?
        };
        Ok(Scan::new(tables, Wanted::Acceptable(self.acceptable(false)?), allows_skips))
    }

    /// Takes back the gap that the text ends with, if it cannot be, and says whether it did.
    pub(super) fn take_back_last_gap(&mut self, cursor: &mut Cursor) -> Limited<bool> {
        if !self.tables.has_tight_rules() || !self.list.is_after_gap(cursor.offset) {
            return Ok(false);
        }
        let after_gap = self.acceptable(true)?;
        self.take_back_gap(&after_gap, cursor)
    }

    /// The same for the gap before the cursor, after which `next` may come. A gap before a
    /// line's first token has been measured as indentation, and stays.
    fn take_back_gap(&mut self, next: &Acceptable, cursor: &mut Cursor) -> Limited<bool> {
        let start = self.last_end();
        let is_margin = self.tables.lexer.layout.is_some() && !cursor.lines.is_among_tokens(start);
        if is_margin || self.is_searching() || !next.is_empty(self.tables, self.meter)? {
            return Ok(false);
        }
        (cursor.doubted, cursor.offset) = (cursor.doubted.max(cursor.offset), start);
        Ok(true)
    }
}
