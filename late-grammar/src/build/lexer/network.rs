//! A nondeterministic automaton over bytes, without empty moves or dead ends.

use crate::tables::{Product, Symbol};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// What a node helps to match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Literal(Symbol),
    Pattern(Symbol),
    /// A pattern, and then what may not follow it.
    Barred(Symbol),
    Reserved,
    Skip(u32),
    Opener {
        block: u32,
        product: Product,
    },
    /// Nothing: it marks the subsets that an opener has matched on the way to.
    PastOpener,
    /// The rule of an ordered lexer with this index.
    Ordered(u32),
    /// Such a rule, once its calls nest too deep. The automaton has no moves from there.
    Deep,
}

impl Owner {
    pub fn ordered_rule(self) -> Option<u32> {
        if let Self::Ordered(rule) = self { Some(rule) } else { None }
    }
}

/// A move on an inclusive range of bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub first: u8,
    pub last: u8,
    pub target: u32,
}

pub struct Node {
    pub owner: Owner,
    pub matches: bool,
    pub moves: Vec<Move>,
}

impl Node {
    /// Where `byte` leads.
    pub fn step(&self, byte: u8) -> Option<u32> {
        self.moves.iter().find(|it| (it.first..=it.last).contains(&byte)).map(|it| it.target)
    }
}

pub struct Network {
    pub nodes: Vec<Node>,
    pub starts: Vec<u32>,
    /// The nodes inside characters, by their moves, so that equal tails are shared.
    tails: FxHashMap<Vec<Move>, u32>,
    /// Bytes left.
    room: usize,
}

impl Network {
    pub fn new(room: usize) -> Self {
        Self { nodes: Vec::new(), starts: Vec::new(), tails: FxHashMap::default(), room }
    }

    pub fn is_full(&self) -> bool {
        self.room == 0
    }

    pub fn spend(&mut self, bytes: usize) {
        self.room = self.room.saturating_sub(bytes);
    }

    /// Whether the pattern that begins at the node `start` matches `text`.
    pub fn matches(&self, start: u32, text: &str) -> bool {
        let end = text.bytes().try_fold(start, |node, byte| self.nodes[node as usize].step(byte));
        end.is_some_and(|node| self.nodes[node as usize].matches)
    }

    /// The owners of the nodes of `subset` that match.
    pub fn matching(&self, subset: &[u32]) -> impl Iterator<Item = Owner> {
        let nodes = subset.iter().map(|&node| &self.nodes[node as usize]);
        nodes.filter(|node| node.matches).map(|node| node.owner)
    }

    /// The owners of the nodes of `subset` that can match after more text.
    pub fn growing(&self, subset: &[u32]) -> impl Iterator<Item = Owner> {
        let nodes = subset.iter().map(|&node| &self.nodes[node as usize]);
        nodes.filter(|node| !node.moves.is_empty()).map(|node| node.owner)
    }

    pub fn add_node(&mut self, owner: Owner, matches: bool, moves: Vec<Move>) -> u32 {
        self.spend(size_of::<Node>() + size_of_val(&moves[..]));
        self.nodes.push(Node { owner, matches, moves });
        self.nodes.len() as u32 - 1
    }

    /// Adds `text` as written, and with its accents composed and decomposed.
    pub fn add_literal(&mut self, owner: Owner, text: &str, ignore_case: bool) {
        let mut spellings = vec![text.to_owned(), text.nfc().collect(), text.nfd().collect()];
        spellings.sort_unstable();
        spellings.dedup();
        for spelling in spellings {
            let mut next = self.add_node(owner, true, Vec::new());
            for character in spelling.chars().rev() {
                let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
                if ignore_case {
                    class.case_fold_simple();
                }
                let moves = self.moves_on(owner, &class, next);
                next = self.add_node(owner, false, moves);
                if self.is_full() {
                    return;
                }
            }
            self.starts.push(next);
        }
    }

    /// The first moves of paths that spell each character of `class` and end at `target`.
    pub fn moves_on(&mut self, owner: Owner, class: &ClassUnicode, target: u32) -> Vec<Move> {
        let sequences =
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
        self.moves_from(owner, &sequences.collect::<Vec<_>>(), 0, target)
    }

    /// `sequences` are sorted, and agree before `depth`, which is below 4.
    fn moves_from(
        &mut self,
        owner: Owner,
        sequences: &[Utf8Sequence],
        depth: usize,
        end: u32,
    ) -> Vec<Move> {
        let mut moves = Vec::new();
        for alike in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let mut target = end;
            if alike[0].len() > depth + 1 {
                let tail = self.moves_from(owner, alike, depth + 1, end);
                target = self.tails.get(&tail).copied().unwrap_or_else(|| {
                    let node = self.add_node(owner, false, tail.clone());
                    self.tails.insert(tail, node);
                    node
                });
            }
            let bytes = alike[0].as_slice()[depth];
            moves.push(Move { first: bytes.start, last: bytes.end, target });
        }
        moves
    }
}
