//! Where one skip ends inside another. The tables do not keep this, and only a warning needs it.

use super::network::{Network, Owner};

/// A state in which two skip patterns match, and only one of them can match more.
#[derive(Clone, Copy)]
pub struct SkipOverlap {
    pub state: usize,
    /// The skips, by index.
    pub ended: u32,
    pub going: u32,
}

/// The overlaps in the states that have these `subsets`, leaving out those that an opener settles.
pub fn find(network: &Network, subsets: &[Vec<u32>]) -> Vec<SkipOverlap> {
    let overlap = |(state, subset): (usize, &Vec<u32>)| {
        let (mut ended, mut going) = (None, None);
        for node in subset.iter().map(|&node| &network.nodes[node as usize]) {
            match node.owner {
                Owner::Skip(index) if node.matches && node.moves.is_empty() => ended = Some(index),
                Owner::Skip(index) if node.matches => going = Some(index),
                Owner::Opener { .. } if node.matches => return None,
                Owner::PastOpener => return None,
                _ => {}
            }
        }
        Some(SkipOverlap { state, ended: ended?, going: going? })
    };
    subsets.iter().enumerate().filter_map(overlap).collect()
}
