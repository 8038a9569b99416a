//! One token in the general case: its Earley set is filled from the latest origin to the earliest.
//!
//! A completion advances only items with an earlier origin, once those with its own have been closed
//! over inside the cached transition. So when an origin's turn comes, all its items have arrived, and one
//! look-up deals with them.

use super::States;
use super::jump::Reply;
use super::stack::{Frame, FrameId, Group};
use crate::base::{Meter, Position};
use crate::engine::Purpose;
use crate::engine::cache::{NonterminalsId, State, Transition};
use crate::engine::recognizer::Stoppable;
use late_grammar::tables::{Class, Tables};

impl States {
    /// Takes a token of `class`, if anything can scan it.
    #[inline(never)]
    pub(super) fn push_general(
        &mut self,
        tables: &Tables,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<bool> {
        self.fill(tables, class, meter)?;
        let begun = if self.predicted == NonterminalsId::EMPTY {
            State::EMPTY
        } else {
            self.cache.scan(tables, self.predicted, class)
        };
        if begun == State::EMPTY && self.scanning.is_empty() {
            self.chart.abandon();
            return Ok(false);
        }
        self.carry_scanning();
        if begun != State::EMPTY {
            // Items begin here, so this position needs a frame.
            let latest = |groups: &[Group]| groups.first().map(|group| group.origin);
            if let Some(latest) = latest(&self.waiting).max(latest(&self.scanning)) {
                self.stack.truncate(latest);
            }
            let origin = self.stack.push(self.position, self.predicted, &self.waiting);
            self.scanned.push(Group { origin, state: begun });
        }
        self.commit(self.job.purpose, self.predicted);
        Ok(true)
    }

    /// Makes what scans this token the beginning of the next set.
    #[inline(always)]
    pub(super) fn carry_scanning(&mut self) {
        self.scanned.clear();
        // Field by field, here and below, for the reason in `Stack::push`.
        for &Group { origin, state } in self.scanning.iter().rev() {
            self.scanned.push(Group { origin, state });
        }
    }

    /// Works out the next set, for a token of `class`.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        tables: &Tables,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        self.begin_set(tables, class);
        self.finish_set(tables, class, meter)
    }

    /// Starts the set with what the last token advanced.
    #[inline(always)]
    pub(super) fn begin_set(&mut self, tables: &Tables, class: Class) {
        self.predicted = match self.position {
            Position::FIRST => self.cache.predictions(tables, self.job.start, class),
            _ => NonterminalsId::EMPTY,
        };
        self.from_first = None;
        self.scanning.clear();
        self.waiting.clear();
        self.pending.clear();
        for &Group { origin, state } in &self.scanned {
            self.pending.push(Group { origin, state });
        }
    }

    /// Takes the transition for each pending group, and for those that they lead to.
    #[inline(always)]
    pub(super) fn finish_set(
        &mut self,
        tables: &Tables,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        // A remembered chain would skip replies.
        let most =
            if self.job.purpose.notes_replies() { u32::MAX } else { self.job.tuning.chain_depth };
        for _ in 0..most {
            let Some(group) = self.pending.pop() else { return Ok(()) };
            self.visit(tables, group, class, meter)?;
        }
        self.finish_chain(tables, class, meter)
    }

    /// Goes on with a set that has many origins.
    #[inline(never)]
    fn finish_chain(&mut self, tables: &Tables, class: Class, meter: &mut Meter) -> Stoppable<()> {
        let mut depth = 0;
        while let Some(&group) = self.pending.last() {
            if let Some(transitions) = self.chains.recall(class, &self.pending, &self.stack, depth)
            {
                for index in transitions {
                    let (origin, transition) = self.chains.transition(index);
                    self.record(origin, transition);
                    self.chains.note(origin, transition);
                }
                if self.job.purpose.keeps_sets() {
                    self.chart.mark_abridged();
                }
                break;
            }
            self.pending.pop();
            let transition = self.visit(tables, group, class, meter)?;
            self.chains.note(group.origin, transition);
            depth += 1;
        }
        Ok(meter.spend(0, self.chains.finish())?)
    }

    /// Takes the transition for one origin, and advances what waited there for its completions.
    #[inline(always)]
    fn visit(
        &mut self,
        tables: &Tables,
        group: Group,
        class: Class,
        meter: &mut Meter,
    ) -> Stoppable<Transition> {
        debug_assert!(
            self.pending.last().is_none_or(|next| next.origin < group.origin),
            "latest first"
        );
        let frame = self.stack.frame(group.origin);
        let transition = self.cache.transition(tables, group.state, frame.predicted, class);
        self.record(group.origin, transition);
        if transition.completed != NonterminalsId::EMPTY {
            for index in 0..self.stack.waiting(frame).len() {
                let group = self.stack.waiting(frame)[index];
                if self.advance(tables, group, transition.completed)
                    && self.job.purpose.notes_replies()
                    && group.origin == FrameId::FIRST
                {
                    self.note_reply(frame, transition.completed);
                }
            }
        }
        self.audit_if_due(meter)?;
        Ok(transition)
    }

    /// Adds what `transition` leaves at this position to the set.
    #[inline(always)]
    fn record(&mut self, origin: FrameId, transition: Transition) {
        self.lookups += 1;
        if self.job.purpose.keeps_sets() {
            self.chart.add(self.stack.frame(origin).position, transition.contents);
        }
        if origin == FrameId::FIRST {
            self.from_first = Some(transition.contents);
        }
        if transition.waiting != State::EMPTY {
            self.waiting.push(Group { origin, state: transition.waiting });
            self.predicted = self.cache.unite_nonterminals(self.predicted, transition.predicted);
        }
        if transition.scanned != State::EMPTY {
            self.scanning.push(Group { origin, state: transition.scanned });
        }
    }

    /// Adds to `pending` the items of `waiting` that `completed` advances, and says if there are any.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        tables: &Tables,
        waiting: Group,
        completed: NonterminalsId,
    ) -> bool {
        self.lookups += 1;
        let (origin, state) =
            (waiting.origin, self.cache.advance(tables, waiting.state, completed));
        if state == State::EMPTY {
            return false;
        }
        let mut at = self.pending.len();
        while at > 0 && self.pending[at - 1].origin > origin {
            at -= 1;
            self.lookups += 1;
        }
        if at > 0 && self.pending[at - 1].origin == origin {
            let known = &mut self.pending[at - 1].state;
            *known = self.cache.unite_states(*known, state);
        } else if at == self.pending.len() {
            self.pending.push(Group { origin, state });
        } else {
            self.pending.insert(at, Group { origin, state });
        }
        true
    }

    /// Notes that `completed` derive the tokens from `frame` to here, for items before the block.
    pub(super) fn note_reply(&mut self, frame: Frame, completed: NonterminalsId) {
        self.replies.push(Reply { origin: frame.position, end: self.position, completed });
    }

    /// Ends the set being filled, whose token has been taken.
    #[inline(always)]
    pub(super) fn commit(&mut self, purpose: Purpose, predicted: NonterminalsId) {
        debug_assert!(self.scanned.iter().all(|group| self.stack.has(group.origin)), "live frames");
        self.position = self.position.next();
        if purpose.keeps_sets() {
            self.chart.commit(predicted);
        }
    }
}
