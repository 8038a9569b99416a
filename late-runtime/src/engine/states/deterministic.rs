//! One token in the common case, in registers: a single group has arrived, it leads to one other, and
//! so on until one takes the token. That is an LR parser's reductions and its shift.

use super::States;
use super::cache::{SetId, State, Step};
use super::stack::{FrameId, Group};
use crate::engine::Purpose;
use late_grammar::tables::{Class, Tables};

impl States {
    /// Takes a token of `class`, as [`push_general`](Self::push_general) would. In any case but the
    /// common one it changes nothing, and returns `false`.
    #[inline(always)]
    pub(super) fn push_deterministic(
        &mut self,
        purpose: Purpose,
        tables: &Tables,
        class: Class,
    ) -> bool {
        let [Group { mut origin, mut state }] = self.scanned[..] else { return false };
        let replies = self.replies.len();
        'chain: for _ in 0..self.job.tuning.chain_depth {
            let frame = self.stack.frame(origin);
            let step = self.cache.step(tables, state, frame.predicted, class);
            self.lookups += 1;
            if purpose == Purpose::Forest {
                self.sets.add(frame.position, step.contents);
            }

            // The one group, if any, that this step's completions advance.
            let mut next = Group::default();
            if step.completed != SetId::EMPTY {
                for group in self.stack.waiting(frame) {
                    let advanced = self.cache.advance(tables, group.state, step.completed);
                    if advanced != State::EMPTY {
                        if next.state != State::EMPTY {
                            break 'chain;
                        }
                        next = Group { origin: group.origin, state: advanced };
                    }
                }
            }
            if next.state != State::EMPTY {
                if !step.lives() {
                    if purpose == Purpose::Replies && next.origin == FrameId::FIRST {
                        self.note_reply(frame, step.completed);
                    }
                    (origin, state) = (next.origin, next.state);
                    continue;
                }
                // This group goes on, and `next` is its rival. In `a + b * c`, `b` goes on to `*`, and
                // also finishes the sum `a + b`. The rival may be dropped if, before this token, none
                // of its items waits or scans, and it completes nothing that the token can follow.
                // Those are the only ways for an item to lead anywhere, so none of its items is in a
                // parse, and a chart need not have them.
                let predicted = self.stack.frame(next.origin).predicted;
                let rival = self.cache.step(tables, next.state, predicted, class);
                if rival.lives() || rival.completed != SetId::EMPTY {
                    break;
                }
            }
            if self.shift(origin, step) {
                self.commit(purpose, step.predicted);
                return true;
            }
            break;
        }
        match purpose {
            Purpose::Forest => self.sets.forget_items(),
            Purpose::Replies => self.replies.truncate(replies),
            _ => {}
        }
        false
    }

    /// Makes what the only living `step` scans the beginning of the next set, unless that is nothing
    /// or the step waits in vain.
    #[inline(always)]
    fn shift(&mut self, origin: FrameId, step: Step) -> bool {
        if step.waiting == State::EMPTY {
            if step.scanned == State::EMPTY {
                return false;
            }
            self.scanned[0] = Group { origin, state: step.scanned };
            return true;
        }
        if step.begun == State::EMPTY {
            return false;
        }
        self.stack.truncate(origin);
        let waiting = [Group { origin, state: step.waiting }];
        let here = self.stack.push(self.position, step.predicted, &waiting);
        if step.scanned == State::EMPTY {
            self.scanned[0] = Group { origin: here, state: step.begun };
        } else {
            self.scanned[0] = Group { origin, state: step.scanned };
            self.scanned.push(Group { origin: here, state: step.begun });
        }
        true
    }
}
