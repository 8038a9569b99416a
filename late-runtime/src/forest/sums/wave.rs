//! A dense chart's sums on threads: a wave from the shortest stretches up.
//!
//! A *cell* is the symbols of one stretch. It comes after the two that are a token shorter, and so after all
//! that lie within it. Each member of the team has its own origins, so prefixes stay with it, and only the
//! values of symbols are passed on. One with no ready cell is *parked*, which frees its thread.

use super::candidates::Candidates;
use super::team::Found;
use super::{Semiring, Sums};
use crate::base::relay::lock;
use crate::base::{Limit, Limited, Position};
use crate::forest::choices::Node;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

/// Which of so many `members` has `origin`. Steps of the golden ratio deal evenly, even from an input that
/// repeats itself.
pub(super) fn owner(origin: usize, members: usize) -> usize {
    let fraction = (origin as u32).wrapping_mul(0x9E37_79B9);
    ((u64::from(fraction) * members as u64) >> u32::BITS) as usize
}

struct Wave<'m, 'a, S: Semiring> {
    symbols: Candidates,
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
    /// The origins and lengths of its cells that can begin.
    ready: VecDeque<(usize, usize)>,
    mail: Vec<Arc<Found<S>>>,
    /// What it has sent, until all have read it. An allocator slows down if one thread frees what another made.
    sent: VecDeque<Arc<Found<S>>>,
    parked: Option<&'m mut Sums<'a, S>>,
}

/// Has the `members` work out the `symbols`, each its own share. The call is made in a rayon pool.
pub(super) fn sum<S: Semiring>(members: &mut [Sums<'_, S>], symbols: Candidates) -> Limited<()> {
    let post = |sums| Post {
        ready: VecDeque::new(),
        mail: Vec::new(),
        sent: VecDeque::new(),
        parked: Some(sums),
    };
    let posts = members.iter_mut().map(post).collect();
    let mut board = Board { finished: vec![0; symbols.len()], posts, failure: None };
    (0..symbols.len()).for_each(|origin| board.free(origin, 1));
    let wave = &Wave { symbols, board: Mutex::new(board) };
    rayon::scope(|scope| wave.wake(scope, &mut lock(&wave.board)));
    lock(&wave.board).failure.map_or(Ok(()), Err)
}

impl<'m, 'a, S: Semiring> Wave<'m, 'a, S> {
    /// Sets going each parked member that has a ready cell.
    fn wake<'s>(&'s self, scope: &rayon::Scope<'s>, board: &mut Board<'m, 'a, S>) {
        for (member, post) in board.posts.iter_mut().enumerate() {
            if let Some(sums) = post.parked.take_if(|_| !post.ready.is_empty()) {
                scope.spawn(move |scope| self.work(scope, member, sums));
            }
        }
    }

    /// Has `member` fill its cells until none is ready. If it panics, the others soon have none.
    fn work<'s>(&'s self, scope: &rayon::Scope<'s>, member: usize, sums: &'m mut Sums<'a, S>) {
        let (mut board, mut mail, mut cells) = (lock(&self.board), Vec::new(), Vec::new());
        while board.failure.is_none() && !board.posts[member].ready.is_empty() {
            // Several at a time spare the lock, but the others must not have to wait for them.
            let post = &mut board.posts[member];
            cells.extend(post.ready.drain(..post.ready.len().div_ceil(4)));
            std::mem::swap(&mut mail, &mut post.mail);
            drop(board);
            let read = mail.drain(..).try_for_each(|found| sums.adopt(&found));
            let found = read.and_then(|()| self.fill(sums, &cells));
            board = lock(&self.board);
            match found {
                Ok(found) => board.send(member, found),
                Err(limit) => return board.failure = Some(limit),
            }
            cells.drain(..).for_each(|(origin, len)| board.finish(origin, len));
            self.wake(scope, &mut board);
        }
        board.posts[member].parked = board.failure.is_none().then_some(sums);
    }

    fn fill(&self, sums: &mut Sums<'a, S>, cells: &[(usize, usize)]) -> Limited<Found<S>> {
        let mut found = Vec::new();
        for &(origin, len) in cells {
            let (symbols, end) = (&self.symbols[origin], Position::new(origin + len));
            let from_here = &symbols[symbols.partition_point(|it| it.0 < end)..];
            for &(_, symbol) in from_here.iter().take_while(|it| it.0 == end) {
                sums.offer(Node::symbol(symbol, Position::new(origin), end), &mut found)?;
            }
        }
        sums.choices.meter.work(2 * cells.len()).map(|()| found)
    }
}

impl<S: Semiring> Board<'_, '_, S> {
    /// Gives all the others what `member` has `found`.
    fn send(&mut self, member: usize, found: Found<S>) {
        let found = Arc::new(found);
        let others = (0..self.posts.len()).filter(|&other| other != member && !found.is_empty());
        others.for_each(|other| self.posts[other].mail.push(Arc::clone(&found)));
        let sent = &mut self.posts[member].sent;
        sent.push_back(found);
        while sent.pop_front_if(|found| Arc::strong_count(found) == 1).is_some() {}
    }

    /// Notes that a cell is finished, and frees those that waited only for it.
    fn finish(&mut self, origin: usize, len: usize) {
        self.finished[origin] = len;
        if self.finished.get(origin + 1).is_some_and(|&next| next >= len) {
            self.free(origin, len + 1);
        }
        if origin > 0 && self.finished[origin - 1] == len {
            self.free(origin - 1, len + 1);
        }
    }

    fn free(&mut self, origin: usize, len: usize) {
        let member = owner(origin, self.posts.len());
        self.posts[member].ready.push_back((origin, len));
    }
}
