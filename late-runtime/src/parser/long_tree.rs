//! The first tree of a long input, on threads: each piece is derived and built by whichever is free.

use super::Parse;
use crate::base::relay::{lock, relay};
use crate::base::{Limited, Meter, Position};
use crate::forest::{Deriver, Notes, Outline, Outliner, Reduction};
use crate::tree::{Builder, Piece, Tree};
use late_grammar::tables::Rule;
use std::sync::Mutex;

/// What a thread keeps from one piece to the next.
struct Scratch {
    notes: Notes,
    deriver: Deriver<()>,
}

impl<'t> Parse<'t> {
    /// The call is made in a rayon pool of so many `threads`.
    pub(super) fn tree_in_pieces(&self, threads: usize, meter: &mut Meter) -> Limited<Tree<'t>> {
        let len = self.job.tuning.piece_len(self.tokens.len(), threads);
        let scratch = || Scratch { notes: Notes::default(), deriver: Deriver::new(len) };
        let (mut own, mut outliner) = (scratch(), Outliner::new(len));
        let derivation = match &self.only {
            Some(only) => only,
            None => &self.choices(&mut own.notes, meter)?.derive(self.root(), &mut outliner)?,
        };
        let outline = Outline::new(derivation, &outliner.missing, len);

        let (spare, shared) = (Mutex::new(Vec::new()), meter.fork());
        let prepare = |index| {
            let (taken, meter) = (lock(&spare).pop(), &mut shared.fork());
            let mut scratch = taken.unwrap_or_else(scratch);
            let reductions = self.piece(&outline, index, &mut scratch, meter)?;
            let piece = Piece::new(&self.tokens, outline.start(index), reductions, meter)?;
            lock(&spare).push(scratch);
            meter.settle().map(|()| piece)
        };
        let mut builder = Builder::new(&self.tokens, Position::FIRST, 2 * self.tokens.len(), meter);
        let take = |index, piece: Option<Piece>| {
            builder.touch_room((index, outline.pieces()));
            match piece {
                Some(piece) => builder.join(&piece)?,
                None => {
                    let reductions = self.piece(&outline, index, &mut own, builder.meter)?;
                    builder.extend(reductions)?;
                }
            }
            Ok(true)
        };
        relay((threads, self.job.tuning.prepares_all), outline.pieces(), prepare, take)?;
        builder.finish(&self.tokens, Position::FIRST)
    }

    /// The reductions of the `index`-th piece, and their chains.
    fn piece<'a>(
        &self,
        outline: &Outline<'a>,
        index: usize,
        Scratch { notes, deriver }: &'a mut Scratch,
        meter: &mut Meter,
    ) -> Limited<(&'a [Reduction], &'a [Vec<Rule>])> {
        if self.only.is_some() {
            return Ok((outline.whole_piece(index), &[]));
        }
        outline.fill_in(index, &mut self.choices(notes, meter)?, deriver)?;
        Ok((&deriver.derivation.reductions, &deriver.derivation.chains))
    }
}
