//! The next token of an ordered lexer: the longest match in the mode, and of those the first rule's. It
//! does not depend on the parser, and text that nothing matches is a token of no terminal.

use super::automaton::Automaton;
use super::scan::Trails;
use super::{Cursor, Lexer, Next};
use crate::base::meter::Peak;
use crate::base::{Limit, Limited, Limits, Meter};
use crate::engine::Tuning;
use late_grammar::tables::{LexerTables, Ordered, Paths, Product, Switch, Symbol, Tables, Winners};

/// What an ordered lexer remembers between tokens, and inside one that awaits more text.
#[derive(Clone, Default)]
pub(super) struct Modes {
    mode: u32,
    saved: Vec<u32>,
    /// The bytes of the pending text that `more` has matched.
    kept: usize,
    /// The search for the match after those.
    attempt: Option<Attempt>,
    /// How many more empty matches there may be at this byte, once there has been one. Rules that only
    /// switch modes could go round for ever.
    empties: Option<usize>,
}

/// The search for one match. It can wait for more text.
#[derive(Clone)]
struct Attempt {
    state: u32,
    /// The bytes read.
    len: usize,
    /// The length and the rule of the longest match so far.
    best: Option<(usize, u32)>,
    /// The run of the program, if it has taken over from the automaton.
    paths: Option<Box<Paths>>,
}

/// What some text begins with.
enum Cut {
    Made(usize, Product),
    /// So many bytes, of which nothing can be made.
    Stray(usize),
    Undecided,
}

/// A text, and what reads it.
struct Stage<'a> {
    tables: &'a Tables,
    ordered: &'a Ordered,
    text: &'a str,
    is_whole: bool,
    trails: &'a mut Trails,
    meter: &'a mut Meter,
}

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn next_ordered(&mut self, ordered: &Ordered, cursor: &mut Cursor) -> Limited<Next> {
        let (at, modes) = (cursor.offset, &mut cursor.modes);
        let automaton = Automaton::new(self.tables).from(ordered.modes[modes.mode as usize].start);
        let near =
            &self.text.as_bytes()[..self.text.len().min(at + Tuning::DEFAULT.unguided_bytes)];
        if modes.is_between_tokens() {
            let (end, class) =
                automaton.plain(automaton.step(automaton.start(), near[at]), near, at);
            if end < near.len() && class != LexerTables::HARD {
                self.meter.work(end - at)?;
                return match class {
                    LexerTables::SKIP => Ok(Next::Passed(end - at)),
                    _ => self.take(class, at, end - at),
                };
            }
        }
        // Laying a trail reads the pending text again, which one chunk must not have to pay for.
        let spacing = if self.is_whole { Tuning::DEFAULT.trail_spacing } else { 0 };
        let Self { tables, text, is_whole, .. } = *self;
        let (trails, meter) = (cursor.trails.with_spacing(spacing), &mut *self.meter);
        match modes.cut(&mut Stage { tables, ordered, text, is_whole, trails, meter }, at)? {
            Cut::Made(len, Product::Token(terminal)) => {
                self.take(tables.class_of(terminal), at, len)
            }
            Cut::Made(len, Product::Skip(_)) => Ok(Next::Passed(len)),
            Cut::Stray(len) => self.take(tables.empty_class(), at, len),
            Cut::Undecided => Ok(Next::Undecided),
        }
    }
}

/// The length and the index of the skip that `gap` begins with. The mode there is not on record, so it is
/// taken to be the first that gives the longest skip.
pub(crate) fn ordered_skip_at(
    tables: &Tables,
    ordered: &Ordered,
    gap: &str,
) -> Option<(usize, u32)> {
    let (trails, meter) = (&mut Trails::default(), &mut Meter::start(&Limits::default(), 0).ok()?);
    let stage = &mut Stage { tables, ordered, text: gap, is_whole: true, trails, meter };
    let skip = |mode| match (Modes { mode, saved: vec![0], ..Modes::default() }).cut(stage, 0) {
        Ok(Cut::Made(len @ 1.., Product::Skip(index))) => Some((len, index)),
        _ => None,
    };
    (0..ordered.modes.len() as u32).rev().filter_map(skip).max_by_key(|&(len, _)| len)
}

impl Modes {
    /// Whether the next match is made as at the start of a text.
    pub fn is_plain(&self) -> bool {
        self.mode == 0 && self.is_between_tokens()
    }

    #[inline(always)]
    fn is_between_tokens(&self) -> bool {
        self.kept == 0 && self.attempt.is_none() && self.empties.is_none()
    }

    /// The terminals that more text could make of the pending text, if there is any and the automaton knows.
    pub fn growing<'a>(&self, tables: &'a Tables) -> Option<&'a [Symbol]> {
        let attempt = self.attempt.as_ref().filter(|it| it.paths.is_none())?;
        Some(tables.lexer.live.get(Automaton::new(tables).index(attempt.state)))
    }

    /// Reads on in the pending text, which begins at the byte `at`.
    #[inline(never)]
    fn cut(&mut self, stage: &mut Stage<'_>, at: usize) -> Limited<Cut> {
        let ordered = stage.ordered;
        loop {
            let (from, mode) = (at + self.kept, ordered.modes[self.mode as usize]);
            let state = Automaton::new(stage.tables).from(mode.start).start();
            let new = || Attempt { state, len: 0, best: None, paths: None };
            let mut attempt = self.attempt.take().unwrap_or_else(new);
            if !attempt.read(stage, from, self.mode)? {
                self.attempt = Some(attempt);
                return Ok(Cut::Undecided);
            }
            let fallback = (mode.fallback != Winners::NONE).then_some((0, mode.fallback));
            let best = attempt.best.or(fallback);
            let best = best.filter(|&(len, rule)| self.pass(ordered, len, rule));
            stage
                .meter
                .spend(1, best.map_or(0, |it| size_of_val(ordered.switches.get(it.1 as usize))))?;
            let Some((len, rule)) = best else {
                let first = stage.text[from..].chars().next().map_or(0, char::len_utf8);
                let len = attempt.best.map_or(0, |it| it.0).max(first);
                self.empties = None;
                return Ok(Cut::Stray(std::mem::take(&mut self.kept) + len));
            };
            self.kept += len;
            if let Some(product) = ordered.yields[rule as usize].product() {
                return Ok(Cut::Made(std::mem::take(&mut self.kept), product));
            }
        }
    }

    /// Makes the switches for a match of `rule` with `len` bytes, and says whether that could be done.
    fn pass(&mut self, ordered: &Ordered, len: usize, rule: u32) -> bool {
        let empties = self.empties.take().unwrap_or(self.saved.len() + 2 * ordered.modes.len());
        if len == 0 {
            let Some(fewer) = empties.checked_sub(1) else { return false };
            self.empties = Some(fewer);
        }
        for &switch in ordered.switches.get(rule as usize) {
            match switch {
                Switch::SAVE => self.saved.push(self.mode),
                Switch::RESTORE => match self.saved.pop() {
                    Some(mode) => self.mode = mode,
                    None => return false,
                },
                Switch(mode) => self.mode = mode,
            }
        }
        true
    }
}

impl Attempt {
    /// Reads on in the text from the byte `from`, and says whether [`Self::best`] is final.
    fn read(&mut self, stage: &mut Stage<'_>, from: usize, mode: u32) -> Limited<bool> {
        let (ordered, bytes) = (stage.ordered, &stage.text.as_bytes()[from..]);
        let automaton = Automaton::new(stage.tables).from(ordered.modes[mode as usize].start);
        let (earlier, winners) = (self.len, |state| ordered.winners[automaton.index(state)]);
        while self.paths.is_none() && self.state != Automaton::DEAD && self.len < bytes.len() {
            if stage.trails.has(from + self.len, self.state) {
                // An earlier search came this way, and found nothing.
                self.state = Automaton::DEAD;
                break;
            }
            (self.state, self.len) = (automaton.step(self.state, bytes[self.len]), self.len + 1);
            if self.state >= automaton.first_match {
                self.best = Some((self.len, winners(self.state).anywhere));
            }
            if let Some((_, Winners::DEEP)) = self.best {
                let paths = Paths::new(&ordered.program, ordered.rules.get(mode as usize));
                let paths = paths.map_err(|_| Limit::Memory)?;
                *self = Self { len: 0, best: None, paths: Some(Box::new(paths)), ..*self };
            }
        }
        stage.meter.work(self.len.saturating_sub(earlier))?;
        if self.paths.is_some() {
            return self.run_program(stage, from);
        }
        let at_end = winners(self.state).at_end;
        if at_end != Winners::NONE && stage.is_whole {
            self.best = Some((self.len, at_end));
        }
        let used = self.best.map_or(0, |it| it.0);
        stage.trails.note(automaton, (from, &bytes[..self.len]), used, stage.meter)?;
        let is_final = automaton.is_final(self.state) && at_end == Winners::NONE;
        Ok(stage.is_whole || self.state == Automaton::DEAD || is_final)
    }

    #[cold]
    fn run_program(&mut self, stage: &mut Stage<'_>, from: usize) -> Limited<bool> {
        let (program, mut peak) = (&stage.ordered.program, Peak::default());
        let Some(paths) = &mut self.paths else { return Ok(true) };
        let (characters, mut held) = (stage.text[from + self.len..].chars().map(Some), 0);
        for character in characters.chain(stage.is_whole.then_some(None)) {
            if paths.waiting.is_empty() {
                break;
            }
            paths.step(program, character.map(u32::from)).map_err(|_| Limit::Memory)?;
            self.len += character.map_or(0, char::len_utf8);
            self.best = paths.matched.map(|rule| (self.len, rule)).or(self.best);
            let rise = peak.rise_to(paths.bytes());
            held += rise;
            stage.meter.spend(8 * paths.steps(), rise)?;
        }
        stage.meter.release(held);
        Ok(stage.is_whole || paths.waiting.is_empty())
    }
}
