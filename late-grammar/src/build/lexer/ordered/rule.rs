//! From one rule's program to nodes of the network. Each node is a list of the program's paths.

use crate::build::lexer::network::{Network, Owner};
use crate::build::lexer::pattern::Fault;
use crate::tables::{Instruction, Path, Paths, Program};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// What following one path counts against the limit, which so bounds the time too.
const STEP_BYTES: usize = 4;

/// Adds the rules of one program to a network.
pub struct Determiniser<'a> {
    program: &'a Program,
    /// By some sets: the groups of their characters that none of them tells apart.
    partitions: FxHashMap<Vec<u32>, Vec<ClassUnicode>>,
    /// The nodes that match by a `\z`.
    pub ending: FxHashSet<u32>,
}

/// What [`Determiniser::add`] has made.
pub struct Added {
    pub start: u32,
    pub matches_empty: bool,
}

impl<'a> Determiniser<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, partitions: FxHashMap::default(), ending: FxHashSet::default() }
    }

    pub fn add(&mut self, network: &mut Network, rule: u32) -> Result<Added, Fault> {
        let (program, owner) = (self.program, Owner::Ordered(rule));
        let mut paths = Paths::new(program, &[rule]).map_err(|_| Fault::TooLarge)?;
        network.spend(STEP_BYTES * paths.steps());
        let matches_empty = paths.matched.is_some();
        // The start does not match, so no text leads back to it.
        let start = network.add_node(owner, false, Vec::new());
        let (mut pending, mut nodes) = (vec![(start, paths.waiting.clone())], FxHashMap::default());
        while let Some((node, waiting)) = pending.pop() {
            let step = |network: &mut Network, paths: &mut Paths, character| {
                paths.waiting.clone_from(&waiting);
                paths.step(program, character).map_err(|_| Fault::TooLarge)?;
                network.spend(waiting.len() + STEP_BYTES * paths.steps());
                if network.is_full() { Err(Fault::TooLarge) } else { Ok(()) }
            };
            step(network, &mut paths, None)?;
            self.ending.extend(paths.matched.map(|_| node));

            let mut by_target = BTreeMap::new();
            for group in self.partition(network, &waiting) {
                step(network, &mut paths, Some(group.ranges()[0].start().into()))?;
                let matches = paths.matched.is_some();
                network.spend(paths.waiting.iter().map(|&path| paths.calls(path).count()).sum());
                if paths.waiting.is_empty() && !matches {
                    continue;
                }
                let key = (!is_deep(program, &paths)).then(|| (paths.waiting.clone(), matches));
                let target = *nodes.entry(key).or_insert_with_key(|key| match key {
                    None => network.add_node(Owner::Deep, true, Vec::new()),
                    Some((waiting, _)) => {
                        network.spend(size_of_val(&waiting[..]));
                        let node = network.add_node(owner, matches, Vec::new());
                        pending.push((node, waiting.clone()));
                        node
                    }
                });
                by_target.entry(target).or_insert_with(ClassUnicode::empty).union(group);
            }
            for (target, class) in by_target {
                let moves = network.moves_on(owner, &class, target);
                network.spend(size_of_val(&moves[..]));
                network.nodes[node as usize].moves.extend(moves);
            }
        }
        Ok(Added { start, matches_empty })
    }

    /// The characters that `waiting` can take, in groups that it takes alike.
    fn partition(&mut self, network: &mut Network, waiting: &[Path]) -> &[ClassUnicode] {
        let program = self.program;
        let instructions = waiting.iter().map(|path| program.instructions[path.at as usize]);
        let takers = instructions.filter(|it| it.kind == Instruction::CHARACTER);
        let mut sets: Vec<_> = takers.map(|it| it.operand).collect();
        sets.sort_unstable();
        sets.dedup();
        self.partitions.entry(sets).or_insert_with_key(|sets| {
            let ranges = sets.iter().flat_map(|&set| program.sets.get(set as usize));
            let mut bounds: Vec<_> = ranges.flat_map(|&[first, last]| [first, last + 1]).collect();
            bounds.sort_unstable();
            bounds.dedup();
            network.spend(bounds.len() * sets.len() / 4);
            if network.is_full() {
                return Vec::new();
            }
            let mut groups = BTreeMap::<Vec<u32>, Vec<_>>::new();
            for pair in bounds.windows(2) {
                let holding = sets.iter().copied().filter(|&set| program.has(set, pair[0]));
                groups.entry(holding.collect()).or_default().extend(range(pair[0], pair[1] - 1));
            }
            groups.retain(|holding, ranges| !holding.is_empty() && !ranges.is_empty());
            groups.into_values().map(ClassUnicode::new).collect()
        })
    }
}

/// The characters among the code points from `first` to `last`, if there are any.
pub fn range(first: u32, last: u32) -> Option<ClassUnicodeRange> {
    let first = char::from_u32(first).unwrap_or('\u{e000}');
    let last = char::from_u32(last).unwrap_or('\u{d7ff}');
    (first <= last).then(|| ClassUnicodeRange::new(first, last))
}

/// Whether some path is inside two calls of one pattern. The automaton stops there.
fn is_deep(program: &Program, paths: &Paths) -> bool {
    let mut callees = FxHashSet::default();
    paths.waiting.iter().any(|&path| {
        callees.clear();
        paths.calls(path).any(|call| !callees.insert(program.instructions[call as usize].operand))
    })
}
