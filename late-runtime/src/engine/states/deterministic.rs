//! One token in the common case, in registers: a single group has arrived, it leads to one other, and
//! so on until one takes the token. That is an LR parser's reductions and its shift.

use super::States;
use super::stack::{FrameId, Group};
use crate::engine::Purpose;
use crate::engine::cache::{NonterminalsId, State, Transition};
use late_grammar::tables::{Class, Tables};

impl States {
    /// Takes a token of `class`, as [`push_general`](Self::push_general) would. In any case but the
    /// common one it changes nothing but the cache and its count of look-ups, and returns `false`.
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
            let transition = self.cache.transition(tables, state, frame.predicted, class);
            self.lookups += 1;
            if purpose.keeps_sets() {
                self.chart.add(frame.position, transition.contents);
            }

            // The one group, if any, that this transition's completions advance.
            let mut next = Group::default();
            if transition.completed != NonterminalsId::EMPTY {
                for group in self.stack.waiting(frame) {
                    let advanced = self.cache.advance(tables, group.state, transition.completed);
                    if advanced != State::EMPTY {
                        if next.state != State::EMPTY {
                            break 'chain;
                        }
                        next = Group { origin: group.origin, state: advanced };
                    }
                }
            }
            if next.state != State::EMPTY {
                if !transition.lives() {
                    if purpose.notes_replies() && next.origin == FrameId::FIRST {
                        self.note_reply(frame, transition.completed);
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
                let rival = self.cache.transition(tables, next.state, predicted, class);
                if rival.lives() || rival.completed != NonterminalsId::EMPTY {
                    break;
                }
            }
            if self.shift(origin, transition) {
                self.commit(purpose, transition.predicted);
                return true;
            }
            break;
        }
        if purpose.keeps_sets() {
            self.chart.forget_items();
        }
        if purpose.notes_replies() {
            self.replies.truncate(replies);
        }
        false
    }

    /// Makes what the only living `transition` scans the beginning of the next set. Returns `false`
    /// if it scans nothing, or predicts only what cannot scan the token.
    #[inline(always)]
    fn shift(&mut self, origin: FrameId, transition: Transition) -> bool {
        if transition.waiting == State::EMPTY {
            if transition.scanned == State::EMPTY {
                return false;
            }
            self.scanned[0] = Group { origin, state: transition.scanned };
            return true;
        }
        if transition.begun == State::EMPTY {
            return false;
        }
        self.stack.truncate(origin);
        let waiting = [Group { origin, state: transition.waiting }];
        let here = self.stack.push(self.position, transition.predicted, &waiting);
        if transition.scanned == State::EMPTY {
            self.scanned[0] = Group { origin: here, state: transition.begun };
        } else {
            self.scanned[0] = Group { origin, state: transition.scanned };
            self.scanned.push(Group { origin: here, state: transition.begun });
        }
        true
    }
}
