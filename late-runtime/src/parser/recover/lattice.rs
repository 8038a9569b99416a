//! The input near an error, as a graph: places, and the pieces that lead from one to another.
//!
//! Ready tokens make a straight line. A text branches where it can be cut in several ways, and where
//! an inserted bracket changes which line ends are tokens. The graph is made as a search reaches it.

use crate::base::{Limited, Meter};
use crate::input::{Piece, Reader, Span, Spot};
use late_grammar::tables::{Class, Symbol};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PlaceId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EdgeId(pub u32);

pub(super) struct Place {
    pub spot: Spot,
    /// The number of tokens before it, from the first place.
    pub ordinal: u32,
    /// Its edges, and whether the input may end, once they are known.
    onward: Option<(Range<u32>, bool)>,
}

pub(super) struct Edge {
    pub piece: Piece,
    /// Whether the guided lexer read it so, before it failed.
    pub is_original: bool,
    pub taken: PlaceId,
    pub dropped: PlaceId,
}

pub(super) struct Lattice<'a, 'r> {
    pub reader: &'a mut Reader<'r>,
    /// The tokens that the guided lexer read from the first place on.
    original: (&'a [Class], &'a [Span]),
    places: Vec<Place>,
    edges: Vec<Edge>,
    ids: FxHashMap<Spot, PlaceId>,
}

impl<'a, 'r> Lattice<'a, 'r> {
    pub const FIRST: PlaceId = PlaceId(0);

    pub fn new(
        reader: &'a mut Reader<'r>,
        first: Spot,
        original: (&'a [Class], &'a [Span]),
    ) -> Self {
        let (places, edges, ids) = Default::default();
        let mut lattice = Self { reader, original, places, edges, ids };
        lattice.intern(first, 0);
        lattice
    }

    pub fn place(&self, id: PlaceId) -> &Place {
        &self.places[id.0 as usize]
    }

    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id.0 as usize]
    }

    /// The edges from `place`, and whether the input may end there.
    pub fn onward(
        &mut self,
        place: PlaceId,
        meter: &mut Meter,
    ) -> Limited<(impl Iterator<Item = EdgeId> + use<>, bool)> {
        let Place { spot, ordinal, onward } = &self.places[place.0 as usize];
        let (edges, may_end) = match onward {
            Some(known) => known.clone(),
            None => {
                let (onward, next) = (self.reader.onward(spot, meter)?, ordinal + 1);
                let first = self.edges.len() as u32;
                for piece in onward.pieces {
                    let is_original = self.is_original(&piece);
                    let taken = self.intern(piece.taken.clone(), next);
                    let dropped = self.intern(piece.dropped.clone(), next);
                    self.edges.push(Edge { piece, is_original, taken, dropped });
                }
                let known = (first..self.edges.len() as u32, onward.may_end);
                self.places[place.0 as usize].onward.insert(known).clone()
            }
        };
        Ok((edges.map(EdgeId), may_end))
    }

    /// The place once a token of `terminal` has been made up at `place`.
    pub fn after_inventing(&mut self, place: PlaceId, terminal: Symbol) -> PlaceId {
        let Place { spot, ordinal, .. } = self.place(place);
        let ordinal = *ordinal;
        self.reader.after_inventing(spot, terminal).map_or(place, |spot| self.intern(spot, ordinal))
    }

    fn is_original(&self, piece: &Piece) -> bool {
        let (classes, spans) = self.original;
        let index = spans.partition_point(|it| it.end <= piece.span.start);
        self.reader.ready.is_some()
            || piece.span.start == piece.span.end
            || spans.get(index) == Some(&piece.span) && {
                // The first token of all has no gap before it, whatever is skipped there.
                let with_gap = |class| self.reader.tables.after_gap(class);
                with_gap(classes[index]) == with_gap(piece.class)
            }
    }

    fn intern(&mut self, spot: Spot, ordinal: u32) -> PlaceId {
        *self.ids.entry(spot).or_insert_with_key(|spot| {
            self.places.push(Place { spot: spot.clone(), ordinal, onward: None });
            PlaceId(self.places.len() as u32 - 1)
        })
    }
}
