//! The next token of a grammar with patterns, which depends on what the parser can accept.
//!
//! The longest match of all is nearly always acceptable, so it is offered to the parser first. Only
//! when the parser refuses it is the expected set worked out, and a [`Scan`] guided by it.

use super::automaton::Automaton;
use super::scan::{Lexeme, Scan};
use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use crate::engine::Auto;

const GUIDED: &str = "a grammar with patterns is lexed with a guide";

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn next_guided(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        if cursor.scan.is_none()
            && let Some(len) = self.pass_longest(cursor.offset)?
        {
            return Ok(Next::Passed(len));
        }
        self.next_scanned(cursor)
    }

    /// Takes or skips the longest match at the byte `at`, if that is sure to be right.
    #[inline(always)]
    fn pass_longest(&mut self, at: usize) -> Limited<Option<usize>> {
        let most = self.guide.as_deref().map(Auto::job).expect(GUIDED).tuning.unguided_bytes;
        let rest = &self.text.as_bytes()[at..];
        let (longest, read) = Automaton::new(self.tables).longest(&rest[..rest.len().min(most)]);
        let is_cut_short = read == most || (read == rest.len() && !self.is_whole);
        let Some((len, matched)) = longest.filter(|_| !is_cut_short) else { return Ok(None) };
        self.meter.work(len)?;
        for class in [matched.literals, matched.patterns] {
            if class != self.tables.empty_class() && self.offer(class, at..at + len)? {
                return Ok(Some(len));
            }
        }
        Ok((matched.skips != 0).then_some(len))
    }

    #[inline(never)]
    fn next_scanned(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        let (tables, at) = (self.tables, cursor.offset);
        let mut scan = match cursor.scan.take() {
            Some(scan) => scan,
            None => {
                let guide = self.guide.as_mut().expect(GUIDED);
                Scan::new(tables, guide.expected(tables, &self.list.classes, false, self.meter)?)
            }
        };
        if !scan.read(tables, &self.text.as_bytes()[at..], self.meter)? && !self.is_whole {
            cursor.scan = Some(scan);
            return Ok(Next::Undecided);
        }
        Ok(match scan.best() {
            Some(Lexeme { len, class: None }) => Next::Passed(len),
            Some(Lexeme { len, class: Some(class) }) => self.take(class, at, len)?,
            None => {
                // What an error shows: the longest match of any terminal, or else one character.
                let rest = &self.text[at..];
                let longest = scan.longest(tables, rest.as_bytes(), self.meter)?;
                Next::Refused(longest.max(rest.chars().next().map_or(0, char::len_utf8)))
            }
        })
    }
}
