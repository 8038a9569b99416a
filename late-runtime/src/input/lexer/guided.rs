//! The next token of a grammar with patterns, which depends on what the parser can accept.
//!
//! The longest match of all is nearly always acceptable, so it is offered to the parser first. Only
//! when the parser refuses it is the expected set worked out, and a [`Scan`] guided by it.

use super::automaton::Automaton;
use super::scan::{Lexeme, Meaning, Outcome, Scan, Trails};
use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use crate::engine::{Acceptable, Auto};
use crate::input::Cause;
use late_grammar::tables::{LexerState, Rest};

const GUIDED: &str = "a grammar with patterns is lexed with a guide";

impl<'a> Lexer<'a> {
    #[inline(always)]
    pub(super) fn next_guided(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        if cursor.scan.is_none()
            && let Some(len) = self.pass_longest(cursor)?
        {
            return Ok(Next::Passed(len));
        }
        self.next_scanned(cursor)
    }

    /// The longest match of all at the byte `at`, if it is near and no opener or later text could
    /// beat it.
    #[inline(always)]
    pub(super) fn longest(&self, at: usize) -> Option<(usize, &'a LexerState)> {
        let most = self.guide.as_deref().map(Auto::job).expect(GUIDED).tuning.unguided_bytes;
        let rest = &self.text.as_bytes()[at..];
        let (longest, read) = Automaton::new(self.tables).longest(&rest[..rest.len().min(most)]);
        let is_cut_short = read == most || (read == rest.len() && !self.is_whole);
        longest.filter(|(_, matched)| !is_cut_short && matched.has_opener == 0)
    }

    /// Takes or skips the longest match at the cursor, if that is sure to be right.
    #[inline(always)]
    fn pass_longest(&mut self, cursor: &Cursor) -> Limited<Option<usize>> {
        let at = cursor.offset;
        let Some((len, matched)) = self.longest(at) else { return Ok(None) };
        self.meter.work(len)?;
        for class in [matched.literals, matched.patterns] {
            if class != self.tables.empty_class() && self.offer(class, at..at + len)? {
                return Ok(Some(len));
            }
        }
        Ok((matched.skip != 0 && self.trusts_skip(cursor)).then_some(len))
    }

    #[inline(never)]
    fn next_scanned(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        let mut scan = match cursor.scan.take() {
            Some(scan) => scan,
            None => self.begin_scan(cursor)?,
        };
        match self.read(&mut scan, cursor)? {
            Outcome::Settled => self.take_best(scan, cursor),
            Outcome::Failed(len, cause) => Ok(Next::Refused(len, cause)),
            Outcome::Undecided => {
                cursor.scan = Some(scan);
                Ok(Next::Undecided)
            }
        }
    }

    pub(super) fn acceptable(&mut self, is_after_gap: bool) -> Limited<Acceptable> {
        let guide = self.guide.as_mut().expect(GUIDED);
        guide.acceptable(self.tables, &self.list.classes, is_after_gap, self.meter)
    }

    /// Has `scan` read on in the pending text.
    pub(super) fn read(&mut self, scan: &mut Scan, cursor: &mut Cursor) -> Limited<Outcome> {
        let (rest, trails) = (self.rest(cursor.offset), self.spaced(&mut cursor.trails));
        scan.read(self.tables, rest, &mut cursor.unclosed, trails, self.meter)
    }

    /// The length of what stands at the byte `at`, where `scan` began and has found no reading.
    pub(super) fn stray(&mut self, scan: Scan, at: usize, trails: &mut Trails) -> Limited<usize> {
        scan.stray(self.tables, self.rest(at), self.spaced(trails), self.meter)
    }

    fn rest(&self, at: usize) -> Rest<'a> {
        let (before, text) = self.text.split_at(at);
        Rest::new(before, text, self.is_whole)
    }

    fn spaced<'t>(&self, trails: &'t mut Trails) -> &'t mut Trails {
        // Laying a trail reads the pending text again, which one chunk must not have to pay for.
        let spacing = self.guide.as_deref().expect(GUIDED).job().tuning.trail_spacing;
        trails.with_spacing(if self.is_whole { spacing } else { 0 })
    }

    /// Takes the first of the longest readings that no guard refuses.
    fn take_best(&mut self, scan: Scan, cursor: &mut Cursor) -> Limited<Next> {
        let at = cursor.offset;
        for Lexeme { len, meaning } in scan.best() {
            match meaning {
                Meaning::Literals(class) | Meaning::Patterns(class) | Meaning::Block(class) => {
                    if self.offer(class, at..at + len)? {
                        return Ok(Next::Passed(len));
                    }
                }
                Meaning::Skip(_) => return Ok(Next::Passed(len)),
                Meaning::Barred { is_reserved: true } => {
                    return Ok(Next::Refused(len, Cause::Reserved));
                }
                Meaning::Barred { is_reserved: false } => {
                    return Ok(Next::Refused(len, Cause::RunsOn));
                }
                Meaning::Opener(_) => {}
            }
        }
        if let Some(best) = scan.best().next() {
            return Ok(Next::Refused(best.len, Cause::Guarded));
        }
        let (rest, allows_skips) = (&self.text[at..], scan.allows_skips());
        let len = self.stray(scan, at, &mut cursor.trails)?;
        let is_gap = !allows_skips
            && Automaton::new(self.tables)
                .longest(&rest.as_bytes()[..len])
                .0
                .is_some_and(|(_, matched)| matched.skip != 0);
        Ok(Next::Refused(len, if is_gap { Cause::Gap } else { Cause::Unexpected }))
    }
}
