//! The search for inputs with two trees.
//!
//! Candidates come from the stretches where a race's runs met, from random sentences, and from all
//! short inputs in turn. None is trusted: the `judge` writes each out as text and parses it, and only
//! one that the parser finds ambiguous is shrunk and kept.

mod cause;
mod contexts;
mod draft;
mod judge;
mod shrink;
mod vocabulary;

pub use judge::Example;

use super::Effort;
use super::proof::{Piece, Stretch};
use crate::base::{Grammar, Random};
use crate::generate::Shortest;
use crate::parser::Probe;
use contexts::Contexts;
use judge::{Judge, Sentence};
use late_grammar::lr::{Budget, OutOfSteps};
use late_grammar::tables::{Class, Symbol};
use std::collections::VecDeque;

/// In how many contexts a stretch is tried, if guards or `#[prefer]` may rule some out.
const CONTEXTS: usize = 6;
/// Random sentences take these many tokens more than the shortest, in turn.
const SPARE_TOKENS: [usize; 6] = [2, 4, 8, 16, 32, 64];
/// The steps that a random sentence is charged, even if it cannot be derived.
const SENTENCE_STEPS: usize = 100;
/// The most steps for shrinking one example, as a part of the whole budget.
const SHRINKING_PARTS: u64 = 8;

pub struct Search<'a> {
    judge: Judge<'a>,
    starts: &'a [Symbol],
    shortest: Shortest,
    contexts: Contexts,
    random: Random,
    shrinking_steps: u64,
    /// One for each cause.
    pub examples: Vec<Example>,
}

impl<'a> Search<'a> {
    pub fn new(
        grammar: &'a Grammar,
        starts: &'a [Symbol],
        effort: &Effort,
    ) -> Result<Self, OutOfSteps> {
        let (tables, shrinking_steps) = (grammar.tables(), effort.parses / SHRINKING_PARTS);
        let judge = Judge::new(grammar, &mut Budget(effort.automaton))?;
        let shortest =
            Shortest::new(tables, |it| !judge.vocabulary.classes_of(tables, it).is_empty());
        let contexts = Contexts::new(tables, starts, &shortest);
        Ok(Self {
            judge,
            starts,
            shortest,
            contexts,
            random: Random(0),
            shrinking_steps,
            examples: Vec::new(),
        })
    }

    /// Looks for an ambiguous input around `stretch`, and says whether there is one.
    pub fn try_stretch(
        &mut self,
        stretch: &Stretch,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        for detours in 0..CONTEXTS {
            if let Some(sentence) = self.embed(stretch, detours, budget)?
                && let Some(example) = self.judge.confirm(&sentence, budget)?
            {
                self.keep(example, budget);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries random sentences, until one is ambiguous.
    pub fn try_random(&mut self, budget: &mut Budget) -> Result<(), OutOfSteps> {
        for spare in SPARE_TOKENS.into_iter().cycle() {
            budget.spend(SENTENCE_STEPS)?;
            let start = self.starts[self.random.below(self.starts.len())];
            if let Some(tokens) = self.derive(&[Piece::Symbol(start)], spare, budget)?
                && let Some(example) = self.judge.confirm(&Sentence { start, tokens }, budget)?
            {
                self.keep(example, budget);
                break;
            }
        }
        Ok(())
    }

    /// Tries every input, from the shortest up, until one is ambiguous.
    pub fn try_all(&mut self, budget: &mut Budget) -> Result<(), OutOfSteps> {
        let tables = self.judge.grammar.tables();
        let mut classes = self.judge.vocabulary.classes.clone();
        // A gap only takes trees away, but it may take away a preferred one that was hiding two.
        let gapless = classes.len();
        if tables.has_tight_rules() && !tables.restrictions.preferred.is_empty() {
            classes.extend(classes.clone().into_iter().map(|class| tables.after_gap(class)));
        }
        let empty = |&start| Sentence { start, tokens: Vec::new() };
        let mut viable = VecDeque::new();
        let mut next: Vec<_> = self.starts.iter().map(empty).collect();
        loop {
            for sentence in next {
                match self.judge.probe(&sentence, budget)? {
                    Probe::Refused => continue,
                    Probe::Unfinished | Probe::OneTree => {}
                    Probe::Ambiguous(_) => {
                        if let Some(example) = self.judge.spell(&sentence, budget)? {
                            self.keep(example, budget);
                            return Ok(());
                        }
                    }
                }
                viable.push_back(sentence);
            }
            let Some(Sentence { start, tokens }) = viable.pop_front() else { return Ok(()) };
            let longer = |&class| Sentence { start, tokens: [&tokens[..], &[class]].concat() };
            let count = if tokens.is_empty() { gapless } else { classes.len() };
            next = classes[..count].iter().map(longer).collect();
        }
    }

    /// Shrinks `example` and keeps it, unless its cause is known.
    fn keep(&mut self, mut example: Example, budget: &mut Budget) {
        if self.is_new(&example) {
            // The first example is worth shrinking even if finding it took the last step.
            let steps = self.shrinking_steps;
            let mut own = Budget(steps);
            let budget = if self.examples.is_empty() { &mut own } else { budget };
            budget.part(steps, |budget| while let Ok(true) = self.shrink(&mut example, budget) {});
            if self.is_new(&example) {
                self.examples.push(example);
            }
        }
    }

    fn is_new(&self, example: &Example) -> bool {
        !self.examples.iter().any(|known| cause::is_shared(known, example))
    }

    /// A sentence with `stretch` in it: the shortest, or one with some random `detours`.
    fn embed(
        &mut self,
        stretch: &Stretch,
        detours: usize,
        budget: &mut Budget,
    ) -> Result<Option<Sentence>, OutOfSteps> {
        let tables = self.judge.grammar.tables();
        let Some(whole) =
            self.contexts.embed(tables, stretch, detours / 2, &mut self.random, budget)?
        else {
            return Ok(None);
        };
        let tokens = self.derive(&whole.pieces, detours.div_ceil(2), budget)?;
        Ok(tokens.map(|tokens| Sentence { start: whole.symbol, tokens }))
    }

    /// Tokens for `pieces`, where each symbol may take `spare` more than its fewest. `None` if one has
    /// no text.
    fn derive(
        &mut self,
        pieces: &[Piece],
        spare: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Class>>, OutOfSteps> {
        let (tables, vocabulary) = (self.judge.grammar.tables(), &self.judge.vocabulary);
        let (shortest, random, mut tokens) = (&self.shortest, &mut self.random, Vec::new());
        for &piece in pieces {
            let terminals = match piece {
                Piece::Token(class) if vocabulary.has(class) => {
                    tokens.push(class);
                    continue;
                }
                Piece::Token(class) => vec![tables.classes.get(class.index())[0]],
                Piece::Symbol(symbol) if tables.is_terminal(symbol) => vec![symbol],
                Piece::Symbol(symbol) if shortest.of(symbol).is_none() => return Ok(None),
                Piece::Symbol(symbol) => {
                    let derive =
                        |meter: &mut _| shortest.derive(tables, symbol, spare, random, meter);
                    judge::metered(budget, derive)?.iter().map(|token| token.terminal).collect()
                }
            };
            for terminal in terminals {
                tokens.push(match vocabulary.classes_of(tables, terminal) {
                    [] => return Ok(None),
                    [plainest, ..] if spare == 0 => *plainest,
                    classes => classes[random.below(classes.len())],
                });
            }
        }
        Ok(Some(tokens))
    }
}
