//! A dense chart's sums on threads: a wave from the shortest stretches up.
//!
//! A *cell* is the symbols of one stretch. It comes after the two that are a token shorter, and so after all
//! that lie within it. Each member of the team has its own origins throughout, so prefixes stay with it, and
//! only the values of symbols are passed on. A member with no ready cell is *parked*, which frees its thread.

use super::team::Found;
use super::{Semiring, Sums};
use crate::base::relay::lock;
use crate::base::{Limit, Limited, Position};
use crate::engine::View;
use crate::forest::choices::{Choices, Node};
use late_grammar::tables::Symbol;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

struct Wave<'m, 'a, S: Semiring> {
    /// By origin: the ends and the symbols of what the chart has from there, in a parse or not, ascending.
    symbols: Vec<Vec<(Position, Symbol)>>,
    board: Mutex<Board<'m, 'a, S>>,
}

/// All that the members share.
struct Board<'m, 'a, S: Semiring> {
    /// By origin: the length of its longest finished cell.
    finished: Vec<usize>,
    posts: Vec<Post<'m, 'a, S>>,
    failure: Option<Limit>,
}

/// What awaits one member.
struct Post<'m, 'a, S: Semiring> {
    /// Its origins whose next cell can begin.
    ready: VecDeque<usize>,
    mail: Vec<Arc<Found<S>>>,
    /// What it has sent, until all have read it. An allocator slows down if one thread frees what another made.
    sent: VecDeque<Arc<Found<S>>>,
    parked: Option<&'m mut Sums<'a, S>>,
}

/// Which of so many `members` has `origin`.
pub(super) fn owner(origin: usize, members: usize) -> usize {
    origin % members
}

/// Tells all the `members` of the symbols in an input of so many `tokens`. The call is made in a rayon pool.
pub(super) fn sum<S: Semiring>(members: &mut [Sums<'_, S>], tokens: usize) -> Limited<()> {
    let (symbols, count) = (members[0].choices.symbols_by_origin(tokens)?, members.len());
    let post = |member| {
        let ready = (0..tokens).filter(|&origin| owner(origin, count) == member).collect();
        Post { ready, mail: Vec::new(), sent: VecDeque::new(), parked: None }
    };
    let board =
        Board { finished: vec![0; tokens], posts: (0..count).map(post).collect(), failure: None };
    let wave = &Wave { symbols, board: Mutex::new(board) };
    rayon::scope(|scope| {
        for (member, sums) in members.iter_mut().enumerate() {
            scope.spawn(move |scope| wave.work(scope, member, sums));
        }
    });
    lock(&wave.board).failure.map_or(Ok(()), Err)
}

impl<'m, 'a, S: Semiring> Wave<'m, 'a, S> {
    /// Has `member` fill its cells until none is ready. If it fails or panics, the others soon have none.
    fn work<'s>(&'s self, scope: &rayon::Scope<'s>, member: usize, sums: &'m mut Sums<'a, S>) {
        let (mut board, mut mail) = (lock(&self.board), Vec::new());
        while let Some(origin) = board.posts[member].ready.pop_front() {
            std::mem::swap(&mut mail, &mut board.posts[member].mail);
            let end = Position::new(origin + board.finished[origin] + 1);
            drop(board);
            let read = mail.drain(..).try_for_each(|found| sums.adopt(&found));
            let found = read.and_then(|()| self.fill(sums, Position::new(origin), end));
            board = lock(&self.board);
            match found {
                Ok(found) if board.failure.is_none() => board.finish(origin, found),
                Ok(_) => return,
                Err(limit) => return board.failure = Some(limit),
            }
            // Of other members' cells, only one from the origin before can have become ready.
            let other = owner(origin.saturating_sub(1), board.posts.len());
            let post = &mut board.posts[other];
            if let Some(sums) = post.parked.take_if(|_| !post.ready.is_empty()) {
                scope.spawn(move |scope| self.work(scope, other, sums));
            }
        }
        board.posts[member].parked = Some(sums);
    }

    fn fill(&self, sums: &mut Sums<'a, S>, origin: Position, end: Position) -> Limited<Found<S>> {
        let (symbols, mut found) = (&self.symbols[origin.index()], Vec::new());
        let from_here = &symbols[symbols.partition_point(|it| it.0 < end)..];
        for &(_, symbol) in from_here.iter().take_while(|it| it.0 == end) {
            sums.offer(Node::symbol(symbol, origin, end), &mut found)?;
        }
        sums.choices.meter.work(4).map(|()| found)
    }
}

impl<S: Semiring> Board<'_, '_, S> {
    /// Notes that the next cell of `origin` is finished, with the values `found`.
    fn finish(&mut self, origin: usize, found: Found<S>) {
        let Self { finished, posts, .. } = self;
        let (members, found) = (posts.len(), Arc::new(found));
        let others = (0..members).filter(|&it| it != owner(origin, members) && !found.is_empty());
        others.for_each(|other| posts[other].mail.push(Arc::clone(&found)));
        let sent = &mut posts[owner(origin, members)].sent;
        sent.push_back(found);
        while sent.pop_front_if(|found| Arc::strong_count(found) == 1).is_some() {}

        finished[origin] += 1;
        let len = finished[origin];
        if finished.get(origin + 1).is_some_and(|&next| next >= len) {
            posts[owner(origin, members)].ready.push_back(origin);
        }
        if let Some(before) = origin.checked_sub(1).filter(|&before| finished[before] == len) {
            posts[owner(before, members)].ready.push_back(before);
        }
    }
}

impl Choices<'_> {
    /// See [`Wave::symbols`]. Those that are empty are left out.
    fn symbols_by_origin(&mut self, tokens: usize) -> Limited<Vec<Vec<(Position, Symbol)>>> {
        let (mut by_origin, mut origins) = (vec![Vec::new(); tokens], Vec::new());
        for end in (1..=tokens).map(Position::new) {
            for symbol in (0..self.tables.nonterminals).map(Symbol) {
                self.view.origins(self.tables, symbol, Position::FIRST, end, &mut origins);
                self.meter.spend(1 + origins.len(), origins.len() * size_of_val(&(end, symbol)))?;
                for origin in origins.drain(..).filter(|&origin| origin < end) {
                    by_origin[origin.index()].push((end, symbol));
                }
            }
        }
        Ok(by_origin)
    }
}
