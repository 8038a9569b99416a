//! From one regular expression to nodes of the network.

use super::alphabet::Alphabet;
use super::network::{Move, Network, Owner};
use crate::graph::group;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{ClassUnicode, Hir, HirKind};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// What can be wrong with a pattern.
#[derive(PartialEq, Eq)]
pub enum Fault {
    Syntax(String),
    Assertion,
    MatchesEmpty,
    MatchesNothing,
    LazyBeforeFollower,
    /// It calls this name, which no pattern has.
    Undefined(String),
    LeftRecursive,
    TooLarge,
}

/// A state of one pattern's automaton. State 0 is the start.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    matches: bool,
    moves: Vec<Move>,
}

pub fn parse(pattern: &str) -> Result<Hir, Fault> {
    let hir = regex_syntax::parse(pattern).map_err(|error| syntax(&error, pattern))?;
    if hir.properties().look_set().is_empty() { Ok(hir) } else { Err(Fault::Assertion) }
}

/// The pattern for a match of `first` and then one of `follower`.
pub fn followed_by(first: Hir, follower: &str) -> Result<Hir, Fault> {
    let follower = parse(follower)?;
    if follower.properties().minimum_len() == Some(0) {
        Err(Fault::MatchesEmpty)
    } else if is_lazy(&first) {
        // It would go on past its own end, in search of a follower.
        Err(Fault::LazyBeforeFollower)
    } else {
        Ok(Hir::concat(vec![first, follower]))
    }
}

pub fn add(network: &mut Network, owner: Owner, hir: &Hir, bytes: usize) -> Result<(), Fault> {
    // Where a lazy quantifier stops is a matter of preference, which "all matches" ignores.
    let kind = if is_lazy(hir) { MatchKind::LeftmostFirst } else { MatchKind::All };
    let alphabet = Alphabet::of(hir);
    let rewritten = alphabet.as_ref().map(|alphabet| alphabet.rewrite(hir));
    let (states, cost) =
        determinise(rewritten.as_ref().unwrap_or(hir), kind, bytes).ok_or(Fault::TooLarge)?;
    // Even a faulty pattern pays, which bounds the time of them all.
    network.spend(cost);
    if network.is_full() {
        return Err(Fault::TooLarge);
    }
    let useful = useful(&states);
    if states[0].matches {
        return Err(Fault::MatchesEmpty);
    } else if !useful[0] {
        return Err(Fault::MatchesNothing);
    }

    // States that differ only in what came before them share a node.
    let mut shared = FxHashMap::default();
    let mut node_of = vec![None; states.len()];
    for (index, state) in states.iter().enumerate().filter(|&(index, _)| useful[index]) {
        let new = || network.add_node(owner, state.matches, Vec::new());
        node_of[index] = Some(*shared.entry(state).or_insert_with(new));
    }
    network.starts.extend(node_of[0]);
    for state in &states {
        let Some(node) = shared.remove(state) else { continue };
        let moves = state.moves.iter();
        let moves =
            moves.filter_map(|it| Some(Move { target: node_of[it.target as usize]?, ..*it }));
        network.nodes[node as usize].moves = match &alphabet {
            Some(alphabet) => spell_out(network, owner, alphabet, moves),
            None => moves.collect(),
        };
        if network.is_full() {
            return Err(Fault::TooLarge);
        }
    }
    Ok(())
}

pub fn syntax(error: &regex_syntax::Error, pattern: &str) -> Fault {
    let (cause, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        other => return Fault::Syntax(other.to_string()),
    };
    let place = pattern[..span.start.offset].chars().count() + 1;
    Fault::Syntax(format!("{cause}, at its character {place}"))
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

/// The states of an anchored automaton for `hir` and the bytes they took, unless that is too many.
fn determinise(hir: &Hir, kind: MatchKind, bytes: usize) -> Option<(Vec<State>, usize)> {
    // Working memory bounds the time, and so gets a smaller share than the result.
    let scratch = Some(bytes / 8);
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(scratch);
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(hir).ok()?;
    let config = dense::Config::new()
        .match_kind(kind)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(bytes))
        .determinize_size_limit(scratch);
    let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;

    let bytes = Vec::from_iter(0..=u8::MAX);
    let class = |&byte: &u8| dfa.byte_classes().get(byte);
    let runs: Vec<_> = bytes.chunk_by(|a, b| class(a) == class(b)).collect();
    let mut ids = vec![dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?];
    let mut numbers = FxHashMap::from_iter([(ids[0], 0)]);
    let mut states = Vec::new();
    while let Some(&id) = ids.get(states.len()) {
        let mut moves = Vec::new();
        for run in &runs {
            let next = dfa.next_state(id, run[0]);
            if !dfa.is_dead_state(next) {
                let target = *numbers.entry(next).or_insert_with(|| {
                    ids.push(next);
                    ids.len() as u32 - 1
                });
                moves.push(Move { first: run[0], last: run[run.len() - 1], target });
            }
        }
        // This automaton reports a match one step late.
        states.push(State { matches: dfa.is_match_state(dfa.next_eoi_state(id)), moves });
    }
    Some((states, nfa.memory_usage() + dfa.memory_usage()))
}

/// By state: whether a match is at hand or can be reached.
fn useful(states: &[State]) -> Vec<bool> {
    let mut back = Vec::new();
    for (source, state) in states.iter().enumerate() {
        back.extend(state.moves.iter().map(|step| (step.target, source)));
    }
    let sources = group(states.len(), &back);
    let mut useful: Vec<_> = states.iter().map(|state| state.matches).collect();
    let mut pending: Vec<_> = (0..states.len()).filter(|&state| useful[state]).collect();
    while let Some(state) = pending.pop() {
        for &source in sources.get(state) {
            if !std::mem::replace(&mut useful[source], true) {
                pending.push(source);
            }
        }
    }
    useful
}

/// Turns `moves` on the bytes of `alphabet` into moves on UTF-8.
fn spell_out(
    network: &mut Network,
    owner: Owner,
    alphabet: &Alphabet,
    moves: impl Iterator<Item = Move>,
) -> Vec<Move> {
    let mut spelled = Vec::new();
    let mut by_target = BTreeMap::new();
    for step in moves {
        if step.first.is_ascii() {
            spelled.push(Move { last: step.last.min(0x7f), ..step });
        }
        for characters in (step.first..=step.last).filter_map(|byte| alphabet.characters(byte)) {
            by_target.entry(step.target).or_insert_with(ClassUnicode::empty).union(characters);
        }
    }
    for (target, class) in by_target {
        spelled.extend(network.moves_on(owner, &class, target));
    }
    spelled
}
