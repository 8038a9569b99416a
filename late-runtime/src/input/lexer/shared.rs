//! A long text on threads: the others make [`Draft`]s ahead of the one that has the parser.

use super::draft::Draft;
use super::{Cursor, Lexer, Next};
use crate::base::Limited;
use crate::base::relay::{relay, touch};
use crate::engine::{Sprint, Tuning};
use crate::input::{Refusal, TokenList};
use late_grammar::tables::Tables;
use std::ops::Range;

/// A draft that the lexer has not met after this many steps of its own began on a wrong guess.
const PATIENCE: usize = 16;

impl Lexer<'_> {
    /// Whether drafts serve this grammar: neither lines nor gaps matter. And it has no scanner of the user's,
    /// which may expect the calling thread.
    pub fn can_share(tables: &Tables) -> bool {
        let lexer = &tables.lexer;
        lexer.layout.is_none() && !tables.has_tight_rules() && lexer.functions.is_empty()
    }

    /// Does what [`Self::run`] does, for a whole text and no search. The call is made in a rayon pool of so
    /// many `threads`.
    pub fn run_shared(
        &mut self,
        cursor: &mut Cursor,
        threads: usize,
        tuning: &Tuning,
    ) -> Limited<Option<Refusal>> {
        debug_assert!(self.is_whole && !self.is_searching() && Self::can_share(self.tables));
        let (tables, text, len) = (self.tables, self.text, tuning.draft_bytes);
        let bytes = |piece: usize| piece * len..text.len().min((piece + 1) * len);
        let (prepare, mut refusal) = (|piece| Ok(Draft::new(tables, text, bytes(piece))), None);
        let pieces = text.len().div_ceil(len);
        relay((threads, tuning.prepares_all), pieces, prepare, |piece, draft| {
            self.touch_room((piece, pieces));
            refusal = self.follow(draft, bytes(piece).end, cursor)?;
            Ok(refusal.is_none())
        })?;
        Ok(refusal)
    }

    /// See [`touch`].
    fn touch_room(&mut self, progress: (usize, usize)) {
        touch(&mut self.list.classes, progress);
        touch(&mut self.list.spans, progress);
        let guide = self.guide.as_mut().filter(|guide| guide.may_sprint());
        if let Some((_, log)) = guide.and_then(|guide| guide.sprint(self.tables)) {
            touch(&mut log.reductions, progress);
        }
    }

    /// Reads up to the byte `end` or beyond, from another thread's `draft` where that serves.
    fn follow(
        &mut self,
        draft: Option<Draft>,
        end: usize,
        cursor: &mut Cursor,
    ) -> Limited<Option<Refusal>> {
        let (tables, text) = (self.tables, self.text);
        let own = |cursor: &Cursor| Draft::new(tables, text, cursor.offset..end);
        let mut patience = draft.is_some().then_some(PATIENCE);
        let mut draft = draft.unwrap_or_else(|| own(cursor));
        while cursor.offset < end {
            let ready = if cursor.modes.is_plain() { draft.after(cursor.offset) } else { 0..0 };
            if self.take_ready(&draft.list, ready, cursor)? {
                patience = patience.map(|_| PATIENCE);
            } else if patience == Some(0) {
                (draft, patience) = (own(cursor), None);
            } else {
                patience = patience.map(|steps| steps - 1);
            }
            if cursor.offset < end {
                match self.next(cursor)? {
                    Next::Passed(len) => cursor.offset += len,
                    Next::Refused(len, cause) => {
                        let span = cursor.offset..cursor.offset + len;
                        return Ok(Some(Refusal { span, cause }));
                    }
                    Next::Undecided => unreachable!("no more text will come"),
                }
            }
        }
        Ok(None)
    }

    /// Takes the `ready` tokens of `draft`, up to one that the parser refuses. Says whether it took any.
    fn take_ready(
        &mut self,
        draft: &TokenList,
        mut ready: Range<usize>,
        cursor: &mut Cursor,
    ) -> Limited<bool> {
        let (tables, first) = (self.tables, ready.start);
        while !ready.is_empty() {
            let classes = &draft.classes[ready.clone()];
            let taken = match &mut self.guide {
                None => classes.len(),
                Some(guide) if guide.may_sprint() => {
                    let taken = guide.sprint(tables).map_or(0, |(mut parser, log)| {
                        let classes = classes.iter().take(Sprint::TOKENS);
                        classes.take_while(|&&class| parser.push(class, log)).count()
                    });
                    guide.settle_sprint(self.meter)?;
                    taken
                }
                Some(_) => 0,
            };
            self.list.classes.extend_from_slice(&classes[..taken]);
            self.list.spans.extend_from_slice(&draft.spans[ready.start..][..taken]);
            self.meter.spend(taken, taken * TokenList::TOKEN_BYTES)?;
            if taken == 0 && !self.offer(classes[0], draft.spans[ready.start].range())? {
                break;
            }
            ready.start += taken.max(1);
        }
        let Some(last) = draft.spans[first..ready.start].last() else { return Ok(false) };
        let start = std::mem::replace(&mut cursor.offset, last.end as usize);
        self.meter.work(cursor.offset - start).map(|()| true)
    }

    /// What stands at the cursor, in the ordinary way.
    fn next(&mut self, cursor: &mut Cursor) -> Limited<Next> {
        use late_grammar::tables::Reading::{Characters, Lexed, Words};
        match (self.tables.reading, &self.tables.lexer.ordered) {
            (_, Some(ordered)) => self.next_ordered(ordered, cursor),
            (Lexed, None) => self.next_guided(cursor),
            (Words, None) => self.next_word(cursor),
            (Characters, None) => self.next_character(cursor),
        }
    }
}
