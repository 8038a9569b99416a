//! Random texts that a pattern matches, by walking the lexer's automaton.

use crate::base::{Limited, Meter, Random};
use late_grammar::tables::{LexerTables, Symbol, Tables};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The most bytes of a walk before it heads for the nearest match.
const WANDER: usize = 8;
/// A pattern that can go on with more bytes beyond ASCII than this takes whole scripts, rather than
/// naming characters, so they are used only where nothing else will do.
const NAMED_BYTES: usize = 8;

/// The part of the automaton that leads to one pattern's matches. State 0 is the start.
#[derive(Clone)]
pub struct Pattern {
    /// By state: each byte that can lead to a match, and the state after it.
    moves: Vec<Vec<(u8, u32)>>,
    /// By state: the fewest bytes to a match.
    distances: Vec<u32>,
}

impl Pattern {
    /// The pattern of a `token`, if it has one that matches anything allowed.
    pub fn token(
        tables: &Tables,
        terminal: Symbol,
        is_printable: bool,
        meter: &mut Meter,
    ) -> Limited<Option<Self>> {
        let matches = |state: usize| {
            tables.classes.get(tables.lexer.states[state].patterns.index()).contains(&terminal)
        };
        let is_live = |state| tables.lexer.live.get(state).binary_search(&terminal).is_ok();
        let start = tables.lexer.start_of(terminal).unwrap_or(LexerTables::START);
        Self::new(tables, start, matches, is_live, is_printable, meter)
    }

    /// The `skip` patterns, likewise.
    pub fn skip(tables: &Tables, is_printable: bool, meter: &mut Meter) -> Limited<Option<Self>> {
        let matches = |state: usize| tables.lexer.states[state].skip != 0;
        let is_live = |state: usize| tables.lexer.states[state].may_skip != 0;
        Self::new(tables, LexerTables::START, matches, is_live, is_printable, meter)
    }

    /// The opener of the block with this index, likewise.
    pub fn opener(
        tables: &Tables,
        block: u32,
        is_printable: bool,
        meter: &mut Meter,
    ) -> Limited<Option<Self>> {
        let matches = |state: usize| tables.lexer.openers.get(state).contains(&block);
        let is_live = |state: usize| tables.lexer.states[state].may_open != 0;
        Self::new(tables, LexerTables::START, matches, is_live, is_printable, meter)
    }

    fn new(
        tables: &Tables,
        start: usize,
        matches: impl Fn(usize) -> bool,
        is_live: impl Fn(usize) -> bool,
        is_printable: bool,
        meter: &mut Meter,
    ) -> Limited<Option<Self>> {
        let (mut states, mut numbers) = (vec![start], FxHashMap::from_iter([(start, 0)]));
        let (mut moves, mut sources) = (Vec::<Vec<_>>::new(), vec![Vec::new()]);
        while let Some(&state) = states.get(moves.len()) {
            let mut here = Vec::new();
            for byte in (0..=u8::MAX).filter(|byte| !(is_printable && byte.is_ascii_control())) {
                let next = tables.lexer.step(state, byte);
                if matches(next) || is_live(next) {
                    let number = *numbers.entry(next).or_insert_with(|| {
                        states.push(next);
                        sources.push(Vec::new());
                        states.len() as u32 - 1
                    });
                    here.push((byte, number));
                    sources[number as usize].push(moves.len() as u32);
                }
            }
            meter.spend(1024, 64 + 12 * here.len())?;
            moves.push(here);
        }

        let mut distances: Vec<_> =
            states.iter().map(|&state| if matches(state) { 0 } else { u32::MAX }).collect();
        let mut queue: VecDeque<_> = (0..states.len()).filter(|&at| distances[at] == 0).collect();
        while let Some(state) = queue.pop_front() {
            for source in sources[state].iter().map(|&source| source as usize) {
                if distances[source] == u32::MAX {
                    distances[source] = distances[state] + 1;
                    queue.push_back(source);
                }
            }
        }
        for here in &mut moves {
            here.retain(|&(_, next)| distances[next as usize] != u32::MAX);
        }
        Ok((distances[0] != u32::MAX).then_some(Self { moves, distances }))
    }

    /// A random match.
    pub fn sample(&self, random: &mut Random) -> String {
        self.walk(Vec::new(), 0, random.below(WANDER) + 1, random)
    }

    /// Whether `byte` alone is a match.
    pub fn matches_byte(&self, byte: u8) -> bool {
        self.moves[0]
            .iter()
            .any(|&(first, next)| first == byte && self.distances[next as usize] == 0)
    }

    /// For each kind of byte that a match can begin with, a shortest such match. The plainest come
    /// first.
    pub fn short_texts(&self, tables: &Tables) -> impl Iterator<Item = String> {
        let (mut firsts, mut is_taken) = (self.moves[0].clone(), [false; 256]);
        firsts
            .sort_by_key(|(byte, _)| (!byte.is_ascii_lowercase(), !byte.is_ascii_graphic(), *byte));
        firsts.retain(|&(byte, _)| {
            let column = usize::from(tables.lexer.columns[usize::from(byte)]);
            !std::mem::replace(&mut is_taken[column], true)
        });
        let finish = |(byte, state)| self.walk(vec![byte], state as usize, 0, &mut Random(0));
        firsts.into_iter().map(finish)
    }

    /// Goes on from the `bytes` that have led to `state`.
    fn walk(
        &self,
        mut bytes: Vec<u8>,
        mut state: usize,
        wander: usize,
        random: &mut Random,
    ) -> String {
        loop {
            let is_open = |&&(_, next): &&(u8, u32)| {
                bytes.len() < wander || self.distances[next as usize] < self.distances[state]
            };
            let open = self.moves[state].iter().filter(is_open);
            let beyond_ascii = open.clone().filter(|(byte, _)| !byte.is_ascii()).count();
            let weight = |byte: u8| match byte {
                b'a'..=b'z' | b'0'..=b'9' => 8.0,
                128.. if beyond_ascii > NAMED_BYTES => 1e-6,
                128.. => 8.0,
                _ => 1.0,
            };
            let Some((byte, next)) = random.pick(open.map(|&step| (step, weight(step.0)))) else {
                return String::from_utf8_lossy(&bytes).into_owned();
            };
            bytes.push(byte);
            state = next as usize;
        }
    }
}
