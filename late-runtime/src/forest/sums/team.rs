//! One sum on threads.
//!
//! Each *member* of a team has a [`Sums`] of its own. They work out values ahead of need, and pass them on. One
//! that a member lacks it works out itself, and a node's value is the same whoever does. So what is shared out
//! can change the time, but no bit of the result.
//!
//! A long input has many short nodes below a few long ones, and the short ones are shared out by position. A dense
//! chart goes in a [`wave`].

use super::candidates::Candidates;
use super::{Semiring, Sums, wave};
use crate::base::relay::lock;
use crate::base::{Limit, Limited, Meter, Position};
use crate::engine::{Threads, Tuning, View};
use crate::forest::choices::{Choices, Node, Notes};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::sync::Mutex;

/// Values on their way to other members.
pub(super) type Found<S> = Vec<(Node, <S as Semiring>::Shared)>;

/// What a member's [`Choices`] borrow, on cache lines of its own.
#[repr(align(128))]
struct Desk(Notes, Meter);

/// See the module.
pub(in crate::forest) struct Team<'a, S: Semiring> {
    members: Vec<Sums<'a, S>>,
    division: Division,
}

/// Who has worked out which nodes.
enum Division {
    Alone,
    /// By origin: the member that has the nodes that are shorter than `long`. The leader has all others.
    Stretches {
        owners: Vec<u16>,
        long: usize,
    },
    Wave,
}

/// How a sum is shared out.
enum Plan {
    /// These nodes, by ascending origin, are all the children of long ones that are shorter than `long`.
    Stretches {
        nodes: Vec<Node>,
        long: usize,
    },
    Wave(Candidates),
}

impl Choices<'_> {
    /// Sums `root`, with `threads` if they pay, and hands its value to `then`.
    pub(in crate::forest) fn sum<S: Semiring, R>(
        self,
        root: Node,
        threads: Option<&Threads>,
        then: impl FnOnce(Team<'_, S>, S::Value) -> Limited<R>,
    ) -> Limited<R> {
        let (held, leader) = (self.meter.held(), Sums::<S>::new(self));
        let mut desks = Vec::new();
        let mut team = Team { members: vec![leader], division: Division::Alone };
        if let Some(threads) = threads {
            match team.work_ahead(root, threads, &mut desks) {
                // Members keep copies of values, so one alone may yet have room.
                Err(Limit::Memory) => team = team.disband(held),
                outcome => outcome?,
            }
        }
        let value = team.leader().value(root)?;
        then(team, value)
    }

    /// The children of the nodes of `long` tokens or more, that are shorter. `None` if there are over `most`.
    fn short_nodes(&mut self, root: Node, long: usize, most: usize) -> Limited<Option<Vec<Node>>> {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![root]);
        let (mut short, mut ways) = (Vec::new(), Vec::new());
        while let Some(node) = stack.pop() {
            self.ways(node, false, &mut ways)?;
            let children = ways.iter().flat_map(|way| way.children.into_iter().flatten());
            for child in children.filter(|&child| seen.insert(child)) {
                if child.len() < long { &mut short } else { &mut stack }.push(child);
                self.meter.spend(4, 3 * size_of::<Node>())?;
            }
            if seen.len() > most {
                return Ok(None);
            }
        }
        short.sort_unstable_by_key(|node| (node.origin, node.end));
        Ok(Some(short))
    }
}

impl<S: Semiring> Sums<'_, S> {
    /// How to share out the sum of `root` among so many `threads`, if that pays. To find out it may begin the
    /// sum, or even end it.
    fn plan(&mut self, root: Node, threads: usize) -> Limited<Option<Plan>> {
        let (tuning, tokens) = (self.choices.tuning, root.len());
        if tokens >= tuning.long_input {
            let long = tuning.piece_len(tokens, threads);
            let nodes = self.choices.short_nodes(root, long, tuning.most_shared_nodes(tokens))?;
            return Ok(nodes.map(|nodes| Plan::Stretches { nodes, long }));
        }
        let steps = tuning.steps_before_wave(tokens, self.choices.tables.nonterminals as usize);
        if tokens < 2 || self.ends_within(root, steps)? {
            return Ok(None);
        }
        // Every member would replay each abridged position, which is then most of the work.
        let abridged = (1..=tokens).filter(|&end| self.choices.view.abridged(Position::new(end)));
        if abridged.count() > tokens / tuning.tokens_per_replay {
            return Ok(None);
        }
        Ok(Some(Plan::Wave(self.choices.candidates(root)?)))
    }

    /// Works out `node`, for others too.
    pub(super) fn offer(&mut self, node: Node, found: &mut Found<S>) -> Limited<()> {
        let value = self.value(node)?;
        found.extend(self.semiring.export(value).map(|shared| (node, shared)));
        Ok(())
    }

    pub(super) fn adopt(&mut self, found: &Found<S>) -> Limited<()> {
        for (node, shared) in found {
            let value = self.semiring.import(shared, self.choices.meter)?;
            self.memo.insert(*node, value, &mut self.choices)?;
        }
        Ok(())
    }
}

impl<'a, S: Semiring> Team<'a, S> {
    /// The member that has summed the root.
    pub fn leader(&mut self) -> &mut Sums<'a, S> {
        &mut self.members[0]
    }

    /// The member that is most likely to have the value of `node`.
    #[inline]
    pub fn owner(&mut self, node: Node) -> &mut Sums<'a, S> {
        let owner = match &self.division {
            Division::Stretches { owners, long } if node.len() < *long => {
                owners[node.origin.index()].into()
            }
            Division::Wave => wave::owner(node.origin.index(), self.members.len()),
            _ => 0,
        };
        &mut self.members[owner]
    }

    /// Adds members, at `desks`, and has them work out what `root` will need, if that pays.
    fn work_ahead(
        &mut self,
        root: Node,
        threads: &Threads,
        desks: &'a mut Vec<Desk>,
    ) -> Limited<()> {
        let Some(plan) = self.leader().plan(root, threads.count())? else { return Ok(()) };
        let count = match &plan {
            Plan::Stretches { .. } => threads.count(),
            Plan::Wave(symbols) => {
                let nodes = symbols.iter().map(Vec::len).sum();
                Tuning::wave_members(root.len(), nodes).min(threads.count())
            }
        };
        desks.resize_with(count - 1, || Desk(Notes::default(), self.leader().choices.meter.fork()));
        for Desk(notes, meter) in desks {
            let choices = self.leader().choices.with(notes, meter);
            self.members.push(Sums::new(choices));
        }
        let outcome = threads.share(|_| match plan {
            Plan::Stretches { nodes, long } => self.sum_stretches(&nodes, long, root.end),
            Plan::Wave(symbols) => self.sum_in_wave(symbols),
        });
        outcome.unwrap_or(Ok(()))
    }

    /// The leader alone, as it was when the call `held` so many bytes.
    fn disband(mut self, held: usize) -> Self {
        self.members.iter_mut().for_each(|member| *member.choices.notes = Notes::default());
        let Sums { choices, .. } = self.members.swap_remove(0);
        choices.meter.release(choices.meter.held().saturating_sub(held));
        Self { members: vec![Sums::new(choices)], division: Division::Alone }
    }

    /// Works out the short `nodes` side by side, and gives the leader their values. The input goes to `end`.
    fn sum_stretches(&mut self, nodes: &[Node], long: usize, end: Position) -> Limited<()> {
        let stretch = |node: &Node| node.origin.index() / long;
        let pieces = Vec::from_iter(nodes.chunk_by(|a, b| stretch(a) == stretch(b)));
        // Each thread has its own member, so no lock is contended.
        let members = Vec::from_iter(self.members.iter_mut().map(Mutex::new));
        let sum = |piece: &&[Node]| {
            let owner = rayon::current_thread_index().unwrap_or(0) % members.len();
            let (mut member, mut found) = (lock(&members[owner]), Vec::new());
            piece.iter().try_for_each(|&node| member.offer(node, &mut found))?;
            Ok((owner, found))
        };
        let results: Vec<_> =
            pieces.par_iter().with_max_len(1).panic_fuse().map(sum).collect::<Limited<_>>()?;

        let mut owners = vec![0; end.index() + 1];
        for (piece, (owner, found)) in pieces.into_iter().zip(results) {
            // What lies below a node begins within it.
            piece
                .iter()
                .for_each(|it| owners[it.origin.index()..it.end.index()].fill(owner as u16));
            if owner != 0 {
                self.leader().adopt(&found)?;
            }
        }
        self.division = Division::Stretches { owners, long };
        Ok(())
    }

    fn sum_in_wave(&mut self, symbols: Candidates) -> Limited<()> {
        self.division = Division::Wave;
        wave::sum(&mut self.members, symbols)
    }
}
