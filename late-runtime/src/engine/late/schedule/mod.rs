//! LATE with several positions open at once.
//!
//! A task is a position, not an item, since a step costs less than handing it to another core. An open
//! position publishes its requests in batches, and later positions start on them at once; there is no
//! barrier. [`window`] has the tasks, [`threaded`] runs them, and [`handshake`] is how they talk.

mod handshake;
#[cfg(test)]
mod shuffled;
mod threaded;
mod window;
