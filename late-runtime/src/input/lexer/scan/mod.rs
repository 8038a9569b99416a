//! The lexer's rules in full: of the terminals that the parser can accept here, the longest match
//! wins, unless an opener has matched.

mod contest;
mod trails;
mod wanted;

pub(super) use trails::Trails;
pub(super) use wanted::Wanted;

use super::automaton::Automaton;
use super::body::Body;
use super::unclosed::Unclosed;
use crate::base::{Expected, Limited, Limits, Meter};
use crate::input::Cause;
use late_grammar::tables::{BlockEnding, Class, Product, Rest, Scanned, Symbol, Tables};
use std::cell::Cell;
use trails::Trail;

/// Every so many bytes, a scan asks whether reading on could change anything.
const STRIDE: usize = 16;

/// A stretch at the start of the remaining text. Of two, the greater wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lexeme {
    pub len: usize,
    pub meaning: Meaning,
}

/// What a stretch can be read as, in the order that settles a tie: the last wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Meaning {
    /// A pattern takes it, but may not yield it.
    Barred {
        is_reserved: bool,
    },
    /// Text for the skip with this index.
    Skip(u32),
    Patterns(Class),
    /// A token that is a whole block.
    Block(Class),
    /// The opener of this block, whose end is still to be found.
    Opener(u32),
    Literals(Class),
}

/// How a scan has come out.
pub(super) enum Outcome {
    /// [`Scan::best`] holds, whatever text may follow.
    Settled,
    Undecided,
    /// The first bytes, this many, are at fault.
    Failed(usize, Cause),
}

/// An acceptable match that nothing longer has beaten yet.
#[derive(Clone, Copy)]
struct Candidate {
    lexeme: Lexeme,
    /// The patterns that make it a keyword, and so rule it out by matching more.
    rivals: Class,
}

/// The search for one token under a known expected set. It can wait for more text.
#[derive(Clone)]
pub(super) struct Scan {
    wanted: Wanted,
    allows_skips: bool,
    state: u32,
    /// The bytes read, and the longest match among them, acceptable or not.
    len: usize,
    longest: usize,
    /// Whether the automaton has had its last word, whatever text may follow.
    is_settled: bool,
    /// The best is last.
    candidates: Vec<Candidate>,
    /// Whether an acceptable opener has matched. Only a literal or another opener can beat it.
    is_opened: bool,
    /// The acceptable blocks with a function whose opener has matched, each with the opener's length.
    functions: Vec<(u32, usize)>,
    /// The search for the end of the block that has won.
    body: Option<Body>,
}

/// The length and the index of the skip that `rest` begins with, if any.
pub(crate) fn skip_at(tables: &Tables, rest: Rest<'_>) -> Option<(usize, u32)> {
    let mut scan = Scan::new(tables, Wanted::Nothing, true);
    let meter = &mut Meter::start(&Limits::default(), 0).ok()?;
    let outcome =
        scan.read(tables, rest, &mut Unclosed::default(), &mut Trails::default(), meter).ok()?;
    match (outcome, scan.best().next()?) {
        (Outcome::Settled, Lexeme { len, meaning: Meaning::Skip(index) }) => Some((len, index)),
        _ => None,
    }
}

impl Scan {
    pub fn new(tables: &Tables, wanted: Wanted, allows_skips: bool) -> Self {
        Self {
            wanted,
            allows_skips,
            state: Automaton::new(tables).start(),
            len: 0,
            longest: 0,
            is_settled: false,
            candidates: Vec::new(),
            is_opened: false,
            functions: Vec::new(),
            body: None,
        }
    }

    /// Reads on in `rest`, which begins where the token does.
    pub fn read(
        &mut self,
        tables: &Tables,
        rest: Rest<'_>,
        unclosed: &mut Unclosed,
        trails: &mut Trails,
        meter: &mut Meter,
    ) -> Limited<Outcome> {
        self.run_automaton(tables, rest, trails, meter)?;
        if !self.is_settled && !rest.is_whole() {
            return Ok(Outcome::Undecided);
        }
        let Some(Lexeme { len, meaning: Meaning::Opener(index) }) = self.best().next() else {
            return self.call_functions(tables, rest, meter);
        };
        let block = &tables.lexer.blocks[index as usize];
        let body = match &mut self.body {
            Some(body) => body,
            none => none.insert(Body::new(&block.ending, &rest.text()[..len], meter)?),
        };
        let at = rest.before().len();
        if rest.is_whole() && unclosed.has(index, rest.text(), at..at + len, body, meter)? {
            return Ok(Outcome::Failed(len, Cause::Unclosed(index)));
        }
        Ok(match body.read(&block.ending, rest.text().as_bytes(), rest.is_whole(), meter)? {
            Some(end) => {
                self.add(tables, block.product, end);
                Outcome::Settled
            }
            None if rest.is_whole() => {
                unclosed.add(index, at, len, body, meter)?;
                Outcome::Failed(len, Cause::Unclosed(index))
            }
            None => Outcome::Undecided,
        })
    }

    /// The longest readings of what has been read, the preferred first.
    pub fn best(&self) -> impl Iterator<Item = Lexeme> {
        let longest = self.best_len();
        self.candidates.iter().rev().map(|it| it.lexeme).take_while(move |it| it.len == longest)
    }

    /// Whether nothing could be made of the text if it ended here.
    pub fn has_no_reading(&self) -> bool {
        self.candidates.is_empty() && self.functions.is_empty()
    }

    /// The acceptable terminals that more text could make of what has been read.
    pub fn completions(&self, tables: &Tables, meter: &mut Meter) -> Limited<Vec<Symbol>> {
        let opened = self.candidates.iter().filter_map(|it| match it.lexeme.meaning {
            Meaning::Opener(block) => Some(block),
            _ => None,
        });
        let blocks = opened.chain(self.functions.iter().map(|&(block, _)| block));
        let tokens = blocks.filter_map(|block| match tables.lexer.blocks[block as usize].product {
            Product::Token(terminal) => Some(terminal),
            Product::Skip(_) => None,
        });
        let steps = Cell::new(0);
        let terminals = self.growing(tables, &steps).chain(tokens).collect();
        meter.work(steps.get())?;
        Ok(Expected::new(terminals, false).terminals)
    }

    /// Whether skips compete.
    pub fn allows_skips(&self) -> bool {
        self.allows_skips
    }

    /// Reads on regardless of what is expected, for an error to show what stands here. Returns the
    /// length of the longest match of anything, or else of one character.
    pub fn stray(
        mut self,
        tables: &Tables,
        rest: Rest<'_>,
        trails: &mut Trails,
        meter: &mut Meter,
    ) -> Limited<usize> {
        let (automaton, at, text) = (Automaton::new(tables), rest.before().len(), rest.text());
        if tables.lexer.loose_terminals.is_empty() {
            while self.len < text.len() && self.state != Automaton::DEAD {
                match trails.get(at + self.len, self.state) {
                    Some(trail) => self.follow(trail, at),
                    None => {
                        _ = self.step(
                            automaton,
                            text.as_bytes(),
                            trails.distance(at + self.len),
                            meter,
                        )?
                    }
                }
            }
            trails.note(automaton, (at, &text.as_bytes()[..self.len]), self.longest, meter)?;
        } else {
            // The body of a string matches nearly anything, and would hide it from a search.
            let mut loose = Self::new(tables, Wanted::Loose, true);
            loose.run_automaton(tables, rest, trails, meter)?;
            self.longest = loose.best_len();
        }
        Ok(self.longest.max(text.chars().next().map_or(0, char::len_utf8)))
    }

    fn best_len(&self) -> usize {
        self.candidates.last().map_or(0, |last| last.lexeme.len)
    }

    fn run_automaton(
        &mut self,
        tables: &Tables,
        rest: Rest<'_>,
        trails: &mut Trails,
        meter: &mut Meter,
    ) -> Limited<()> {
        if self.is_settled {
            return Ok(());
        }
        let (automaton, steps) = (Automaton::new(tables), &Cell::new(0));
        let (at, bytes) = (rest.before().len(), rest.text().as_bytes());
        while self.len < bytes.len() && !self.is_settled {
            if let Some(trail) = trails.get(at + self.len, self.state)
                && !(trail.matches_after(at + self.len))
                    .any(|(_, state)| self.may_note(tables, automaton.index(state), steps))
            {
                self.follow(trail, at);
            } else if self.step(automaton, bytes, trails.distance(at + self.len), meter)? {
                self.note(tables, automaton.index(self.state), steps);
            }
            self.is_settled = self.state == Automaton::DEAD;
            if !self.is_settled && (self.len.is_multiple_of(STRIDE) || self.len == bytes.len()) {
                self.is_settled = !self.can_change(tables, steps);
                meter.work(steps.take())?;
            }
        }
        if self.is_settled || rest.is_whole() {
            trails.note(automaton, (at, &bytes[..self.len]), self.best_len(), meter)?;
        }
        meter.work(steps.get())
    }

    /// Goes to the end of `trail`, in a scan that began at the byte `at`.
    fn follow(&mut self, trail: &Trail, at: usize) {
        if let Some((last, _)) = trail.matches_after(at + self.len).next() {
            self.longest = last - at;
        }
        (self.len, self.state) = (trail.end.0 - at, trail.end.1);
    }

    /// Reads one byte, or up to `most` within the stride if they all leave the state as it is. Says
    /// whether anything matches.
    #[inline(always)]
    fn step(
        &mut self,
        automaton: Automaton<'_>,
        bytes: &[u8],
        most: usize,
        meter: &mut Meter,
    ) -> Limited<bool> {
        let (state, mut len) = (automaton.step(self.state, bytes[self.len]), 1);
        if state == self.state {
            let rest = bytes[self.len..].iter().take(most.min(STRIDE - self.len % STRIDE));
            len = rest.take_while(|&&byte| automaton.step(state, byte) == state).count();
        }
        (self.state, self.len) = (state, self.len + len);
        let matches = state >= automaton.first_match;
        self.longest = if matches { self.len } else { self.longest };
        meter.work(len).map(|()| matches)
    }

    fn call_functions(
        &mut self,
        tables: &Tables,
        rest: Rest<'_>,
        meter: &mut Meter,
    ) -> Limited<Outcome> {
        let mut matches = Vec::new();
        for &(index, opener) in &self.functions {
            let block = &tables.lexer.blocks[index as usize];
            let BlockEnding::Function(function) = block.ending else { continue };
            match tables.lexer.functions[function as usize](rest) {
                Scanned::Match(len) if len > 0 && rest.text().is_char_boundary(len) => {
                    meter.work(len)?;
                    matches.push((block.product, len));
                }
                Scanned::Match(len) => {
                    return Ok(Outcome::Failed(opener, Cause::BadLength { block: index, len }));
                }
                Scanned::NeedMore => {
                    meter.work(rest.text().len())?;
                    if !rest.is_whole() {
                        return Ok(Outcome::Undecided);
                    }
                }
                _ => {}
            }
        }
        matches.into_iter().for_each(|(product, len)| self.add(tables, product, len));
        Ok(Outcome::Settled)
    }

    /// Adds a whole block to the candidates, in place of any opener.
    fn add(&mut self, tables: &Tables, product: Product, len: usize) {
        let meaning = match product {
            Product::Token(terminal) => Meaning::Block(tables.class_of(terminal)),
            Product::Skip(index) => Meaning::Skip(index),
        };
        let lexeme = Lexeme { len, meaning };
        self.candidates.retain(|old| !matches!(old.lexeme.meaning, Meaning::Opener(_)));
        let place = self.candidates.partition_point(|old| old.lexeme < lexeme);
        self.candidates.insert(place, Candidate { lexeme, rivals: tables.empty_class() });
    }
}
