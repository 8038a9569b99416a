//! Makes the steps of a repair part of the repaired input.

use super::advice::Wording;
use super::mender::{Mender, Waypoint};
use super::search::Step;
use crate::base::{Edit, EditKind, Limited, Text, meter};
use crate::input::{Span, Stray};
use late_grammar::tables::{Class, DottedRule};

impl<'a, 't: 'a> Mender<'a, 't> {
    /// Replaces the tokens after `from` by those of `steps`, and returns the edits among them.
    pub(super) fn apply(&mut self, from: Waypoint, steps: &[Step]) -> Limited<Vec<Edit>> {
        self.list.truncate(from.tokens);
        self.waypoints.clear();
        let (mut edits, mut spot) = (Vec::new(), &from.spot);
        for (index, step) in steps.iter().enumerate() {
            let next = steps.get(index + 1).filter(|it| it.edit.is_none()).and_then(|it| it.passed);
            let next = next.filter(|_| step.taken.is_some_and(|class| self.only_begins(class)));
            let last_end = self.list.spans.last().map_or(0, |last| last.end);
            let empty_at = |at: u32| Span { start: at.max(last_end), end: at.max(last_end) };
            let span = match (step.passed, next) {
                (Some((class, _)), _) if step.edit.is_none() && self.is_dedent(class) => {
                    empty_at(0)
                }
                (Some((_, span)), _) => span,
                (None, Some((_, next))) => empty_at(next.start),
                (None, None) => empty_at(self.reader.byte(spot) as u32),
            };
            let tokens = meter::index(self.list.classes.len())?;
            if let Some(kind) = step.edit {
                edits.push(self.edit(kind, step, span, next));
                let stray = step.passed.map(|(class, span)| Stray { before: tokens, class, span });
                self.marks.strays.extend(stray);
                self.marks.missing.extend(step.taken.map(|_| tokens));
                self.dropped += step.tokens;
                self.meter.spend(32, 2 * size_of::<Edit>())?;
            }
            if let Some(class) = step.taken {
                let span = if step.edit.is_some() { empty_at(span.end) } else { span };
                self.list.push(class, span.range(), self.meter)?;
            }
            let waypoint = Waypoint { tokens: self.list.classes.len(), spot: step.after.clone() };
            if step.edit.is_some() {
                self.floor = waypoint;
                self.waypoints.clear();
            } else {
                self.waypoints.push_back(waypoint);
            }
            spot = &step.after;
        }
        Ok(edits)
    }

    /// The edit that `step` makes at `span`. An insertion is told by the `next` token, if given one.
    fn edit(
        &mut self,
        kind: EditKind,
        step: &Step,
        span: Span,
        next: Option<(Class, Span)>,
    ) -> Edit {
        let text = Text { all: self.text, known: self.known };
        self.known = text.locate(self.input_tokens(), span.start as usize);
        let terminal = step.taken.map(|class| self.tables.classes.get(class.index())[0]);
        let last = self.list.classes.len().checked_sub(1);
        let last = last.filter(|&last| self.marks.missing.last() != Some(&(last as u32)));
        let before = last.map(|last| (self.list.classes[last], self.list.spans[last]));
        let wording = Wording { tables: self.tables, text: self.text };
        let (action, place) = wording.edit(kind, terminal, step.passed, before, next);
        Edit {
            kind,
            location: self.known,
            len: span.range().len(),
            inserted: terminal.map(|it| (self.grammar.handle(it), self.tables.name(it).to_owned())),
            action,
            place,
        }
    }

    fn is_dedent(&self, class: Class) -> bool {
        let indents = self.tables.lexer.layout.as_ref().and_then(|layout| layout.indents);
        self.reader.ready.is_none()
            && indents.is_some_and(|[_, dedent]| self.tables.class_of(dedent) == class)
    }

    /// Whether a token of `class` only ever begins a rule, and so belongs beside the token after it.
    fn only_begins(&self, class: Class) -> bool {
        let (tables, terminal) = (self.tables, self.tables.classes.get(class.index())[0]);
        let mut uses = tables.waiting_for(terminal).map(|it| tables.dotted[it as usize]);
        !tables.has_tight_rules()
            && uses.all(|it| it.previous == DottedRule::NONE && !tables.is_finished(it.advanced))
    }
}
