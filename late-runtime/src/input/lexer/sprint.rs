//! Many tokens in one loop with the parser's, for as long as each is the longest match of all.
//!
//! This is [`guided`](super::guided)'s first case again, with the meter and all else left until the end.

use super::automaton::Automaton;
use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use crate::engine::Sprint;
use crate::input::{Span, TokenList};

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn may_sprint(&self) -> bool {
        self.is_whole
            && !self.tables.has_tight_rules()
            && self.guide.as_ref().is_some_and(|guide| guide.may_sprint())
    }

    /// Passes as much as a sprint can, and then one token or skip in the ordinary way.
    #[inline(always)]
    pub(super) fn next_in_sprint(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        if self.may_sprint() {
            cursor.offset = self.sprint(cursor.offset)?;
        }
        if cursor.offset < self.text.len() { self.next_guided(cursor) } else { Ok(Next::Passed(0)) }
    }

    /// Returns the byte that it reached from `start`.
    #[inline(never)]
    fn sprint(&mut self, start: usize) -> Limited<usize> {
        let (tables, bytes, list) = (self.tables, self.text.as_bytes(), &mut *self.list);
        let Some(guide) = &mut self.guide else { return Ok(start) };
        let (automaton, empty) = (Automaton::new(tables), tables.empty_class());
        let (most, tokens) = (guide.job().tuning.unguided_bytes, list.classes.len());
        let mut reached = start;
        guide.sprint(tables, self.meter, |parser| {
            let mut at = start;
            for _ in 0..Sprint::TOKENS {
                let (end, state, read) = automaton.run(&bytes[..bytes.len().min(at + most)], at);
                let matched = &automaton.states[automaton.index(state)];
                if read == at + most || matched.has_opener != 0 {
                    break;
                }
                let class =
                    if matched.literals == empty { matched.patterns } else { matched.literals };
                if class != empty {
                    if !parser.push(class) {
                        break;
                    }
                    list.classes.push(class);
                    // A whole text's length has been checked.
                    list.spans.push(Span { start: at as u32, end: end as u32 });
                } else if matched.skip == 0 {
                    break;
                }
                at = end;
            }
            reached = at;
        })?;
        let tokens = list.classes.len() - tokens;
        self.meter.spend(reached - start + tokens, tokens * TokenList::TOKEN_BYTES)?;
        Ok(reached)
    }
}
