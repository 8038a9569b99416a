//! The loop of recovery: take tokens up to an error, find a repair, apply it.

use super::advance::Failure;
use super::costs::Penalties;
use super::lattice::Lattice;
use super::search::{Bounds, Extent, HORIZON, Path, search};
use crate::base::{Content, Error, ErrorKind, Grammar, Limited, Location, Meter, Position, Text};
use crate::engine::{Auto, Job, Past};
use crate::input::{Cursor, Marks, Reader, Rejection, Spot, TokenList, Tokens};
use late_grammar::tables::Tables;
use std::collections::VecDeque;
use std::sync::Arc;

/// The last error takes the rest of the input with it.
const MOST_ERRORS: usize = 100;

/// The most tokens before an error that a repair can change.
pub(super) const MOST_BACK: usize = 256;

/// One search for a repair.
#[derive(Clone, Copy)]
struct Attempt {
    /// How many tokens before the error it begins.
    back: usize,
    edits: u32,
    /// Where this is short of [`HORIZON`], the rest of the way is only parsed, which is quicker.
    horizon: u32,
    /// How far its path must go to be taken.
    extent: Extent,
}

/// They are tried in turn. The first is nearly always right.
const ATTEMPTS: [Attempt; 5] = [
    Attempt { back: 4, edits: 1, horizon: 6, extent: Extent::Horizon },
    Attempt { back: 4, edits: 1, horizon: HORIZON, extent: Extent::Horizon },
    Attempt { back: MOST_BACK, edits: 1, horizon: HORIZON, extent: Extent::Enough },
    Attempt { back: 24, edits: u32::MAX, horizon: HORIZON, extent: Extent::Short },
    Attempt { back: 1, edits: u32::MAX, horizon: HORIZON, extent: Extent::Short },
];

/// A long file is parsed again and again as it is edited, and may have many errors. So from this many
/// tokens on, searches stay nearer, and do not take many times as long as the parse.
const LONG_INPUT: usize = 4000;
const ATTEMPTS_IN_LONG_INPUT: [Attempt; 5] = [
    ATTEMPTS[0],
    ATTEMPTS[1],
    Attempt { back: 64, ..ATTEMPTS[2] },
    Attempt { back: 8, edits: 2, horizon: HORIZON, extent: Extent::Enough },
    ATTEMPTS[4],
];

/// The steps that the searches of one input share, of which one may take a third.
const SHARED_STEPS: usize = 3_000_000;

/// What a search has when those are spent, besides some for each dotted rule.
const FEWEST_STEPS: usize = 10_000;

/// So many tokens in a row end an error. Later edits belong to another.
const TOKENS_BETWEEN_ERRORS: usize = 3;

/// A place that a repair can begin at.
#[derive(Clone, Default)]
pub(super) struct Waypoint {
    /// How many repaired tokens come before it.
    pub tokens: usize,
    pub spot: Spot,
}

/// A path, and where it begins.
pub(super) struct Repair {
    pub from: Waypoint,
    pub path: Path,
}

pub(super) struct Mender<'a, 't> {
    pub grammar: &'a Grammar,
    pub tables: &'a Tables,
    pub text: Content<'t>,
    pub reader: Reader<'a>,
    pub past: Past,
    pub meter: &'a mut Meter,
    pub engine: &'a mut Auto,
    pub job: Job,
    pub cursor: Cursor,

    /// The repaired tokens so far.
    pub list: TokenList,
    pub marks: Marks,
    /// How many of the input's tokens have been taken out.
    pub dropped: usize,
    /// Just after the last edit. No repair goes back further.
    pub floor: Waypoint,
    /// Where lines matter: the latest waypoints after that, which the tokens alone would not tell.
    pub waypoints: VecDeque<Waypoint>,
    /// A location that no later error comes before.
    pub known: Location,

    /// What is left of the budgets, in steps.
    search_steps: usize,
    pub skip_steps: usize,
}

impl<'a, 't: 'a> Mender<'a, 't> {
    pub fn new(
        grammar: &'a Grammar,
        text: Content<'t>,
        ready: Option<&'a TokenList>,
        engine: &'a mut Auto,
        job: Job,
        meter: &'a mut Meter,
    ) -> Self {
        let tables = grammar.tables();
        Self {
            grammar,
            tables,
            text,
            reader: Reader::new(tables, text.lexed(), ready),
            past: Past::new(tables, job),
            meter,
            engine,
            job,
            cursor: Cursor::default(),
            list: TokenList::with_room(job.tokens),
            marks: Marks::default(),
            dropped: 0,
            floor: Waypoint::default(),
            waypoints: VecDeque::new(),
            known: Location::START,
            search_steps: SHARED_STEPS,
            skip_steps: SHARED_STEPS + 64 * job.tokens,
        }
    }

    /// The repaired tokens, and the errors.
    pub fn run(mut self) -> Result<(Tokens<'t>, Vec<Error>), Error> {
        let (mut errors, mut spot) = (Vec::<Error>::new(), Spot::default());
        while let Some(failure) = self.advance(&spot)? {
            let (offset, is_last) = (failure.offset, errors.len() + 1 == MOST_ERRORS);
            let mut error = self.error(failure)?;
            if error.kind() != ErrorKind::Rejected {
                return Err(error);
            }
            let mut repair = if is_last { None } else { self.search(offset)? };
            if repair.is_none() {
                repair = self.skip(!is_last)?;
            }
            if repair.is_none() {
                // The earlier repairs lead nowhere, so they are undone, and their errors with them.
                error = errors.drain(..).next().unwrap_or(error);
                (self.marks, self.dropped, self.floor) = Default::default();
                self.list.truncate(0);
                repair = self.skip(false)?;
            }
            let Some(Repair { from, path }) = repair else { return Err(error) };
            let edits = self.apply(from, &path.steps)?;
            errors.push(error.with_edits(edits));
            match path.steps.last().filter(|_| path.extent != Extent::Whole) {
                Some(last) => spot = last.after.clone(),
                None => break,
            }
        }
        let tokens = Tokens::from_list(self.grammar, self.text, self.list);
        Ok((Tokens { marks: Some(Arc::new(self.marks)), ..tokens }, errors))
    }

    fn error(&mut self, Failure { refused, class, expected, .. }: Failure) -> Limited<Error> {
        let awaited = match self.tables.has_labelled_rules() {
            true => self.past.awaited(self.tables, &self.list.classes, self.meter)?,
            false => Vec::new(),
        };
        let position = Position::new(self.input_tokens());
        let rejection = Rejection {
            text: Text { all: self.text, known: self.known },
            position,
            tokens: self.reader.ready.map_or(position.index(), |ready| ready.classes.len()),
            before: &self.list.spans,
            refused,
            class,
            expected,
            awaited,
        };
        Ok(rejection.into_error(self.grammar))
    }

    /// How many of the input's own tokens have been passed.
    pub fn input_tokens(&self) -> usize {
        self.list.classes.len() - self.marks.missing.len() + self.dropped
    }

    /// The waypoint about `back` tokens before the last, with [`Self::past`] at it.
    pub fn go_back(&mut self, back: usize) -> Limited<Waypoint> {
        let (floor, tokens) = (&self.floor, self.list.classes.len().saturating_sub(back));
        let at = |offset| Waypoint { tokens, spot: Spot::at(offset) };
        let Waypoint { tokens, spot } = if tokens <= floor.tokens {
            floor.clone()
        } else if self.reader.ready.is_some() {
            at(floor.spot.offset + tokens - floor.tokens)
        } else if self.tables.lexer.layout.is_none() {
            at(self.list.spans[tokens - 1].end as usize)
        } else {
            self.waypoints.iter().rfind(|it| it.tokens <= tokens).unwrap_or(floor).clone()
        };
        self.past.go_to(self.tables, &self.list.classes[..tokens], self.meter)?;
        Ok(Waypoint { tokens, spot: self.reader.settle(spot, self.meter)? })
    }

    /// The best small repair of the failure at `offset`, as far as it belongs to that error.
    fn search(&mut self, offset: usize) -> Limited<Option<Repair>> {
        let penalties = Penalties::new(self.tables, self.text, &self.list.classes);
        let mut doubtful = None;
        let attempts = if self.job.tokens < LONG_INPUT { ATTEMPTS } else { ATTEMPTS_IN_LONG_INPUT };
        for Attempt { back, edits, horizon, extent } in attempts {
            let from = self.go_back(back)?;
            let original = (&self.list.classes[from.tokens..], &self.list.spans[from.tokens..]);
            let lattice = &mut Lattice::new(&mut self.reader, from.spot.clone(), original);
            let steps = (self.search_steps / 3).max(FEWEST_STEPS + 8 * self.tables.dotted.len());
            let bounds = Bounds { edits, steps, horizon, may_be_whole: false };
            let (path, spent) = search(&self.past, lattice, &penalties, bounds, self.meter)?;
            self.search_steps = self.search_steps.saturating_sub(spent);
            if let Some(path) = path.as_ref().filter(|it| it.extent == Extent::Horizon)
                && horizon < HORIZON
                && !self.goes_on(&from, &path.steps, (HORIZON - horizon) as usize)?
            {
                continue;
            }
            let repair =
                path.and_then(|it| first_error(it, offset)).map(|path| Repair { from, path });
            match repair {
                Some(repair) if repair.path.extent >= extent => return Ok(Some(repair)),
                _ => doubtful = repair.or(doubtful),
            }
        }
        Ok(doubtful)
    }
}

/// As much of `path` as it takes to get clear of the failure at `offset`, if it does.
fn first_error(mut path: Path, offset: usize) -> Option<Path> {
    // How many tokens have been read since the last edit.
    let mut run = None;
    let last = path.steps.iter().position(|step| {
        run = if step.edit.is_some() { Some(0) } else { run.map(|run| run + 1) };
        run >= Some(TOKENS_BETWEEN_ERRORS)
            && step.after.offset > offset
            && !step.after.is_in_margin()
    });
    if let Some(last) = last {
        path.steps.truncate(last + 1);
        path.extent = path.extent.min(Extent::Horizon);
    }
    (last.is_some() || path.extent == Extent::Whole).then_some(path)
}
