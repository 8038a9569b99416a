//! A few tokens that stand for the beginning of a long input: exactly the same can follow both.
//!
//! After `a = 1; b = f(2); c = (`, a parser is where it is after `c = (`. The states engine shows that
//! by having the same [`Signature`]. So signatures are sampled at even strides, the shortest known route
//! to each is kept, and a digest is the tokens along a route. Where states give up, the tokens stay.

use super::recognizer::{Recognizer, Stop, Stoppable};
use super::states::{Signature, Signatures, States};
use super::{Job, Purpose, Tuning};
use crate::base::{Limited, Meter};
use late_grammar::tables::{Class, Symbol, Tables};
use rustc_hash::FxHashMap;

/// Makes digests of inputs that begin alike. It has a cache of its own, so that a digest does not
/// depend on what a parser has read before.
#[derive(Clone)]
pub(crate) struct Digester {
    start: Symbol,
    stride: usize,
    /// `None` once it has passed its budget.
    states: Option<Box<States>>,
    signatures: Signatures,
    /// The input so far, in whole strides, and the route to the end of each.
    classes: Vec<Class>,
    samples: Vec<RouteId>,
    routes: Vec<Route>,
    by_signature: FxHashMap<Signature, RouteId>,
    /// By route: the tokens of its last stride.
    strides: Vec<Class>,
    /// The bytes that a meter has been told of, without the engine's.
    charged: usize,
}

#[derive(Clone, Copy)]
struct RouteId(u32);

#[derive(Clone, Copy)]
struct Route {
    /// All but its last stride.
    before: Option<RouteId>,
    /// At least the number of its strides.
    len: u32,
}

impl Digester {
    /// For inputs of `start`, with a sample after every `stride` tokens.
    pub fn new(start: Symbol, stride: usize) -> Self {
        let (signatures, classes, samples, routes, by_signature, strides) = Default::default();
        let (states, charged) = (Some(Box::default()), 0);
        Self {
            start,
            stride,
            states,
            signatures,
            classes,
            samples,
            routes,
            by_signature,
            strides,
            charged,
        }
    }

    /// The digest of `classes`, which an engine has taken before. It is no longer than they are.
    pub fn digest(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        meter: &mut Meter,
    ) -> Limited<Vec<Class>> {
        let pairs = self.classes.chunks(self.stride).zip(classes.chunks_exact(self.stride));
        let mut known = pairs.take_while(|(old, new)| old == new).count();
        meter.work(known)?;
        if known < classes.len() / self.stride
            && let Some(mut states) = self.states.take().filter(|_| States::can_run(tables))
        {
            match self.read(&mut states, tables, classes, known, meter) {
                Ok(()) => self.states = Some(states).filter(|it| it.will_keep_cache()),
                Err(Stop::OverBudget(_)) => {}
                Err(Stop::Limit(limit)) => return Err(limit),
            }
            known = self.samples.len();
        }
        let mut digest = self.tokens_to(self.samples[..known].last().copied());
        digest.extend(&classes[known * self.stride..]);
        Ok(digest)
    }

    /// Samples `classes`, after the strides that are `known`.
    fn read(
        &mut self,
        states: &mut States,
        tables: &Tables,
        classes: &[Class],
        known: usize,
        meter: &mut Meter,
    ) -> Stoppable<()> {
        self.samples.truncate(known);
        self.classes.truncate(known * self.stride);
        let tuning = Tuning { free_misses: Tuning::DIGEST_MISSES, ..Tuning::DEFAULT };
        let (start, tokens) = (self.start, classes.len() - self.classes.len());
        states.begin(
            tables,
            Job { purpose: Purpose::Verdict, start, tokens, tuning, ..Job::default() },
        );
        self.signatures.forget_frames();
        states.push_all(tables, &self.tokens_to(self.samples.last().copied()), 1, meter)?;
        for stride in classes.chunks_exact(self.stride).skip(known) {
            for &class in stride {
                let is_taken = states.push(tables, class, meter)?;
                debug_assert!(is_taken);
            }
            let (signature, steps) = self.signatures.of(states);
            self.sample(signature, stride);
            let bytes = self.bytes().max(self.charged);
            meter.spend(steps, bytes - std::mem::replace(&mut self.charged, bytes))?;
        }
        Ok(())
    }

    /// Notes that one more `stride` has led to `signature`.
    fn sample(&mut self, signature: Signature, stride: &[Class]) {
        let before = self.samples.last().copied();
        let route =
            Route { before, len: before.map_or(0, |it| self.routes[it.0 as usize].len) + 1 };
        let id = *self.by_signature.entry(signature).or_insert(RouteId(self.routes.len() as u32));
        match self.routes.get_mut(id.0 as usize) {
            Some(known) if known.len <= route.len => {}
            Some(known) => {
                *known = route;
                self.strides[id.0 as usize * self.stride..][..self.stride].copy_from_slice(stride);
            }
            None => {
                self.routes.push(route);
                self.strides.extend(stride);
            }
        }
        self.samples.push(id);
        self.classes.extend(stride);
    }

    fn tokens_to(&self, end: Option<RouteId>) -> Vec<Class> {
        let ids = std::iter::successors(end, |id| self.routes[id.0 as usize].before);
        let strides = ids.map(|id| &self.strides[id.0 as usize * self.stride..][..self.stride]);
        let mut strides: Vec<_> = strides.collect();
        strides.reverse();
        strides.concat()
    }

    pub fn bytes(&self) -> usize {
        let tokens = (self.classes.len() + self.strides.len()) * size_of::<Class>();
        tokens + size_of_val(&self.samples[..]) + 32 * self.routes.len() + self.signatures.bytes()
    }
}
