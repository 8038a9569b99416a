//! The last resort: close some of what is open, and skip to where a few tokens in a row can be taken.

use super::costs::Penalties;
use super::lattice::Lattice;
use super::mender::{Mender, Repair};
use super::search::{Bounds, Extent, HORIZON, Path, Step, search};
use crate::base::{EditKind, Limited};
use crate::input::{Piece, Reader, Span, Spot, TokenList};
use late_grammar::tables::Class;
use rustc_hash::FxHashMap;

/// Parsing resumes where this many tokens in a row can be taken.
const TOKENS_TO_RESUME: usize = 6;

/// The most tokens that are inserted to resume. A set of such numbers is the bits of a `u32`.
const MOST_CLOSERS: usize = 31;

/// The steps for finding how to close all that is open, and as many again as so many of the heaviest
/// tokens took. That is enough for thousands of brackets.
const CLOSING_STEPS: usize = 1_000_000;
const CLOSING_TOKENS: usize = 256;

/// What it takes to make a whole input of some tokens.
enum Closers {
    Found(Vec<Class>),
    /// Guards, or rules that derive nothing, let no input begin so.
    Impossible,
    /// The search has passed its budget.
    TooMany,
}

impl<'a, 't: 'a> Mender<'a, 't> {
    /// A repair that skips ahead: to the end, unless it `may_resume`. Where the tokens so far
    /// cannot be closed, it skips from further back. `None` if not even those up to the last edit can.
    pub(super) fn skip(&mut self, may_resume: bool) -> Limited<Option<Repair>> {
        let mut back = 0;
        loop {
            let (from, started) = (self.go_back(back)?, self.meter.steps());
            let (mut spot, mut steps) = (from.spot.clone(), Vec::new());
            // The dedents before a line at fault are not to blame.
            while back == 0
                && spot.is_in_margin()
                && let Some(step) = self.read(&spot)?
            {
                spot = step.after.clone();
                steps.push(step);
            }
            back = match self.closers()? {
                Closers::Found(closers) => {
                    let budget = if may_resume && back == 0 { self.skip_steps } else { 0 };
                    let deadline = self.meter.steps() + budget;
                    let extent = self.skip_from(spot, &closers, deadline, &mut steps)?;
                    self.skip_steps = self.skip_steps.saturating_sub(self.meter.steps() - started);
                    return Ok(Some(Repair { from, path: Path { steps, extent } }));
                }
                _ if from.tokens == self.floor.tokens && steps.is_empty() => return Ok(None),
                Closers::Impossible => 2 * back + 1,
                // A quarter of the tokens since the last edit stay.
                Closers::TooMany => back + 1 + (from.tokens - self.floor.tokens) / 4 * 3,
            };
        }
    }

    /// The fewest tokens that make a whole input of those in the past.
    fn closers(&mut self) -> Limited<Closers> {
        let nothing = TokenList::default();
        let reader = &mut Reader::new(self.tables, "", Some(&nothing));
        let lattice = &mut Lattice::new(reader, Spot::default(), (&[], &[]));
        let penalties = Penalties::new(self.tables, "".into(), &self.list.classes);
        let budget = CLOSING_STEPS + CLOSING_TOKENS.saturating_mul(self.past.heaviest);
        // With no token to give up, only the user's limits can stop it.
        let steps = if self.past.len() == 0 { usize::MAX } else { budget };
        let bounds = Bounds { edits: u32::MAX, steps, horizon: HORIZON, may_be_whole: true };
        let (path, spent) = search(&self.past, lattice, &penalties, bounds, self.meter)?;
        Ok(match path {
            Some(path) => Closers::Found(path.steps.iter().filter_map(|step| step.taken).collect()),
            None if spent > steps => Closers::TooMany,
            None => Closers::Impossible,
        })
    }

    /// Adds to `steps` those that skip from `start`, until the meter reads `deadline`.
    fn skip_from(
        &mut self,
        start: Spot,
        closers: &[Class],
        deadline: usize,
        steps: &mut Vec<Step>,
    ) -> Limited<Extent> {
        let few = &closers[..closers.len().min(MOST_CLOSERS)];
        // By class: after how many of the closers such a token can come.
        let mut fits = FxHashMap::default();
        let (mut spot, mut skipped) = (start.clone(), None::<(Span, usize)>);
        let mut is_one_piece = false;
        let (closed, reads) = loop {
            let pieces = self.reader.onward(&spot, self.meter)?.pieces;
            let Some(next) = pieces.iter().find(|it| it.is_whole).or(pieces.first()) else {
                break (closers.len(), None);
            };
            if self.meter.steps() > deadline {
                let (end, rest) = self.reader.rest(&spot);
                is_one_piece = skipped.is_none() && end <= next.span.end;
                let (first, count) = skipped.unwrap_or((next.span, 0));
                skipped = Some((Span { end: end.max(next.span.end), ..first }, count + rest));
                break (closers.len(), None);
            }
            let mut counts = 0;
            for piece in &pieces {
                counts |= match fits.get(&piece.class) {
                    Some(&known) => known,
                    None => *fits.entry(piece.class).insert_entry(self.fit(few, piece)?).get(),
                };
            }
            // Without a closer or a skip, this would be no repair.
            counts &= !u32::from(skipped.is_none());
            if let Some((closed, reads)) = self.resume(&spot, few, counts)? {
                break (closed, Some(reads));
            }
            is_one_piece = skipped.is_none();
            let (first, count) = skipped.unwrap_or((next.span, 0));
            skipped = Some((
                Span { end: next.span.end, ..first },
                count + self.reader.tokens_in(next.class),
            ));
            spot = next.dropped.clone();
            self.meter.work(32)?;
        };
        steps.extend(closers[..closed].iter().map(|&class| Step {
            taken: Some(class),
            passed: None,
            edit: Some(EditKind::Insert),
            tokens: 0,
            after: self.closed(&start, &few[..closed.min(few.len())]),
        }));
        steps.extend(skipped.map(|(span, tokens)| Step {
            taken: None,
            passed: Some((self.tables.empty_class(), span)),
            edit: Some(if is_one_piece { EditKind::Delete } else { EditKind::Skip }),
            tokens,
            after: self.closed(&spot, &few[..closed.min(few.len())]),
        }));
        let extent = if reads.is_none() { Extent::Whole } else { Extent::Short };
        steps.extend(reads.into_iter().flatten());
        Ok(extent)
    }

    /// `spot`, once `closers` have been inserted there.
    fn closed(&self, spot: &Spot, closers: &[Class]) -> Spot {
        let terminals = closers.iter().map(|class| self.tables.classes.get(class.index())[0]);
        terminals
            .fold(spot.clone(), |spot, it| self.reader.after_inventing(&spot, it).unwrap_or(spot))
    }

    /// The numbers of `closers` after which `piece` can come.
    fn fit(&mut self, closers: &[Class], piece: &Piece) -> Limited<u32> {
        let mut counts = 0;
        self.after_each(closers, u32::MAX, |this, count| {
            counts |= u32::from(this.past.push(this.tables, piece.class, this.meter)?) << count;
            Ok(None::<()>)
        })?;
        Ok(counts)
    }

    /// The least of the `counts` of `closers` after which parsing can resume at `spot`, and the tokens
    /// that show it.
    fn resume(
        &mut self,
        spot: &Spot,
        closers: &[Class],
        counts: u32,
    ) -> Limited<Option<(usize, Vec<Step>)>> {
        self.after_each(closers, counts, |this, count| {
            let (mut spot, mut reads) = (this.closed(spot, &closers[..count]), Vec::new());
            while reads.len() < TOKENS_TO_RESUME || spot.is_in_margin() {
                let Some(step) = this.read(&spot)? else {
                    let is_end = this.reader.onward(&spot, this.meter)?.may_end;
                    return Ok((is_end && !reads.is_empty()).then_some((count, reads)));
                };
                spot = step.after.clone();
                reads.push(step);
            }
            Ok(Some((count, reads)))
        })
    }

    /// Calls `attempt` with each of the `counts` of `closers` added to the past, until it succeeds.
    fn after_each<T>(
        &mut self,
        closers: &[Class],
        counts: u32,
        mut attempt: impl FnMut(&mut Self, usize) -> Limited<Option<T>>,
    ) -> Limited<Option<T>> {
        let (tables, base, mut found) = (self.tables, self.past.len(), None);
        for count in (0..=closers.len()).take_while(|count| counts >> count != 0) {
            if let Some(last) = count.checked_sub(1) {
                self.past.push(tables, closers[last], self.meter)?;
            }
            if counts >> count & 1 == 1 {
                found = attempt(self, count)?;
                self.past.truncate(tables, base + count, self.meter);
                if found.is_some() {
                    break;
                }
            }
        }
        self.past.truncate(tables, base, self.meter);
        Ok(found)
    }

    /// Adds to the past the likeliest piece at `spot` that can come there.
    fn read(&mut self, spot: &Spot) -> Limited<Option<Step>> {
        for Piece { class, span, taken, .. } in self.reader.onward(spot, self.meter)?.pieces {
            self.meter.work(64)?;
            if self.past.push(self.tables, class, self.meter)? {
                let (passed, after) = (Some((class, span)), taken);
                return Ok(Some(Step { taken: Some(class), passed, edit: None, tokens: 1, after }));
            }
        }
        Ok(None)
    }
}
