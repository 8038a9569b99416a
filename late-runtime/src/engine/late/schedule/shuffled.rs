//! LATE with its seams anywhere and its work in a random order, to test that neither matters.

use super::{Grid, Run, lock};
use crate::base::{Meter, Position, Random};
use crate::engine::late::Late;
use crate::engine::late::open::{Context, Open};
use crate::engine::late::storage::Mask;
use crate::engine::recognizer::Recognizer;
use late_grammar::tables::{Class, Tables};

impl Late {
    /// Takes all of `classes`, picking at random the seams, the tile, the completion and its origins.
    pub fn push_shuffled(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        random: &mut Random,
        meter: &mut Meter,
    ) {
        let odds = 1 + random.below(1 + classes.len() / 2);
        let cut = |at| (random.below(odds) == 0).then(|| (Position::new(at), random.below(4) > 0));
        let cuts = (0..classes.len()).filter_map(cut).collect();
        let run =
            &Run::new(tables, self, classes, Grid::with_cuts(self.position, classes.len(), cuts));
        run.strips.iter().for_each(|strip| lock(strip).shuffle = Some(Random(random.next())));
        let mut ready = Vec::from_iter(run.grid.first_tiles());
        while !ready.is_empty() {
            let tile = ready.swap_remove(random.below(ready.len()));
            assert!(run.fill(tile, meter));
            ready.extend(run.handshake.finish(&run.grid, tile));
        }
        self.take_over(run, meter).unwrap();
        // One thread may finish, but must not make up for strips that have lost anything.
        let joined = self.position;
        self.push_all(tables, classes, 1, meter).unwrap();
        assert!(self.position.since(joined) <= 1, "only {joined:?} of {:?}", self.position);
    }
}

impl Open {
    pub(super) fn work_shuffled(&mut self, cx: &Context<'_>, random: &mut Random) {
        while self.has_work() {
            let table = &mut self.completed;
            let place = table.agenda.swap_remove(random.below(table.agenda.len()));
            let some = Mask::from_word((random.next() | random.next()) as usize);
            let (completed, more) = table.nonterminals.take(place, some);
            table.agenda.extend(more.then_some(place));
            self.reply(cx, completed);
        }
    }
}
