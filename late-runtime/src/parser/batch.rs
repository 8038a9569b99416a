//! Many inputs, across threads.

use super::Parser;
use crate::base::relay::lock;
use std::sync::Mutex;

impl Parser {
    /// Calls `work` on each of `inputs` across threads, and yields the results in order.
    ///
    /// `work` is given a one-threaded parser with the options of this one. Inputs are taken a few
    /// hundred for each thread at a time, so memory stays bounded however many there are. The threads
    /// are those of [`threads`](Self::threads), which is 0 if it is not called.
    ///
    /// # Panics
    ///
    /// A panic in `work` reaches the caller once the other threads have stopped.
    pub fn batch<I, R>(
        &mut self,
        inputs: impl IntoIterator<Item = I>,
        work: impl Fn(&mut Parser, I) -> R + Sync,
    ) -> impl Iterator<Item = R>
    where
        I: Send,
        R: Send,
    {
        const INPUTS_PER_THREAD: usize = 256;

        let (mut inputs, threads) = (inputs.into_iter().fuse(), self.threads.clone());
        let count = threads.install(|count| count);
        while self.crew.len() < count {
            self.crew.push(self.clone().threads(1));
        }
        let rounds = std::iter::from_fn(move || {
            let round: Vec<_> = inputs.by_ref().take(count * INPUTS_PER_THREAD).collect();
            let crew = &mut self.crew[..count.min(round.len())];
            let (first, others) = crew.split_first_mut()?;
            let mut results: Vec<Option<R>> = round.iter().map(|_| None).collect();
            let queue = Mutex::new(round.into_iter().zip(&mut results));
            let next = || lock(&queue).next();
            let drain = |parser: &mut Parser| {
                while let Some((input, result)) = next() {
                    *result = Some(work(parser, input));
                }
            };
            if others.is_empty() {
                drain(first);
            } else {
                threads.install(|_| {
                    rayon::in_place_scope(|scope| {
                        others.iter_mut().for_each(|parser| scope.spawn(|_| drain(parser)));
                        drain(first);
                    });
                });
            }
            Some(results)
        });
        rounds.flatten().flatten()
    }
}
