//! LATE with its work taken in a random order, to test that the order does not matter.

use super::window::{Closed, Window};
use crate::base::{Meter, Position, Random};
use crate::engine::late::Late;
use crate::engine::late::storage::Mask;
use late_grammar::tables::{Class, Tables};

impl Late {
    /// Takes all of `classes`, picking at random the column, the completion and its origins, and
    /// whether to listen or publish.
    pub fn push_shuffled(
        &mut self,
        tables: &Tables,
        classes: &[Class],
        random: &mut Random,
        meter: &mut Meter,
    ) {
        if classes.is_empty() {
            return;
        }
        self.columns.resize(Position::new(classes.len()));
        let width = 1 + random.below(classes.len().min(24));
        let window = Window::new(tables, self, classes, width);
        let mut tasks: Vec<_> = (0..width).map(|index| window.task(index)).collect();
        let reached = loop {
            let index = random.below(tasks.len());
            let task = &mut tasks[index];
            let heard_all = random.below(2) == 0 && window.listen(task);
            for _ in 0..random.below(8) {
                if !task.open.has_work() {
                    break;
                }
                let table = &mut task.open.completed;
                let place = table.agenda.swap_remove(random.below(table.agenda.len()));
                let some = Mask::from_word((random.next() | random.next()) as usize);
                let (completed, more) = table.nonterminals.take(place, some);
                table.agenda.extend(more.then_some(place));
                let cx = window.context(task);
                task.open.reply(&cx, completed);
            }
            let is_done = heard_all && !task.open.has_work();
            if is_done || random.below(2) == 0 {
                window.publish(task);
            }
            if is_done {
                match window.close(task, meter).unwrap() {
                    Closed::Reopened => {}
                    Closed::Retired => drop(tasks.swap_remove(index)),
                    Closed::Last(reached) => break reached,
                }
            }
        };
        self.resume_after(tables, &classes[..reached.index()]);
    }
}
