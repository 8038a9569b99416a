//! Ways to run the engines that no user can ask for, for the property tests.

use super::late::Late;
use super::recognizer::Recognizer;
use super::states::States;
use super::{Chart, Job};
use crate::base::{Meter, Position, Random};
use late_grammar::tables::{Class, Tables};

/// The chart from LATE in a random order, the position reached, and whether that is a whole input.
pub(crate) fn shuffled(
    tables: &Tables,
    job: Job,
    prunes: bool,
    classes: &[Class],
    random: &mut Random,
    meter: &mut Meter,
) -> (Chart, Position, bool) {
    let mut late = Late::default();
    late.prunes = prunes;
    late.begin(tables, job);
    late.push_shuffled(tables, classes, random, meter);
    let is_complete = late.finish(tables, meter).unwrap();
    (Chart::Late(late.take_chart()), late.position(), is_complete)
}

/// The verdict of speculation alone, with blocks that begin at `edges`, shared by two followers.
pub(crate) fn in_blocks(
    tables: &Tables,
    job: Job,
    classes: &[Class],
    edges: &[usize],
    random: &mut Random,
    meter: &mut Meter,
) -> bool {
    let mut leader = States::default();
    leader.begin(tables, job);
    let mut followers: Vec<_> = (0..2).map(|_| leader.follower(tables, classes.len())).collect();
    let mut end = classes.len();
    for &start in edges.iter().rev() {
        let (engine, blocks) = &mut followers[random.below(2)];
        let Some(block) = engine.speculate(tables, classes, start..end, || true, meter) else {
            return false;
        };
        blocks.push(block);
        end = start;
    }
    leader.push_all(tables, &classes[..end], 1, meter).unwrap();
    leader.position().index() == end && leader.stitch(tables, classes, followers, meter).unwrap()
}
