//! From one repair to the next error, on an ordinary engine.

use super::mender::{MOST_BACK, Mender, Waypoint};
use super::search::Step;
use crate::base::{Expected, Limited};
use crate::engine::{Engine, Threads};
use crate::input::{Cause, Cursor, Lexer, Refusal, Spot, TokenList};
use late_grammar::tables::Class;

/// Where the engine has stopped: after the last repaired token.
pub(super) struct Failure {
    /// What stands there; `None` at the end of the input.
    pub refused: Option<Refusal>,
    pub class: Option<Class>,
    pub expected: Expected,
    /// The same place, as a [`Spot::offset`].
    pub offset: usize,
}

impl<'a, 't: 'a> Mender<'a, 't> {
    /// Adds the tokens from `spot` on, for as long as the engine takes them.
    pub(super) fn advance(&mut self, spot: &Spot) -> Limited<Option<Failure>> {
        // The quick engines cannot go back, so they start again, on a digest of the tokens so far. Of
        // its spans, the lexer looks only at the last.
        let tables = self.tables;
        let classes = self.past.digest(tables, &self.list.classes, self.meter)?;
        let (held, known) = (self.meter.held(), classes.len());
        let spans = self.list.spans[self.list.spans.len() - known..].to_vec();
        let list = &mut TokenList { classes, spans };
        self.engine.begin(tables, Engine::Auto, self.job);
        let (refused, class, offset) = match self.reader.ready {
            Some(ready) => self.advance_in_tokens(list, ready, spot.offset)?,
            None => {
                let refused = self.advance_in_text(list, spot)?;
                let offset = refused.as_ref().map_or(self.text.len(), |it| it.span.start);
                (refused, None, offset)
            }
        };
        let is_whole =
            refused.is_none() && self.engine.finish(tables, &list.classes, self.meter)?;
        let is_after_gap = match class {
            Some(class) => tables.outlook(class).is_after_gap(),
            None if self.reader.ready.is_some() => list.is_after_gap(self.text.len()),
            None => list.is_after_gap(offset),
        };
        let expected = (!is_whole)
            .then(|| self.engine.expected(tables, &list.classes, is_after_gap, self.meter))
            .transpose()?;
        self.engine.release();
        self.meter.release(self.meter.held().saturating_sub(held));
        self.meter.spend(0, (list.classes.len() - known) * TokenList::TOKEN_BYTES)?;
        self.list.classes.extend(&list.classes[known..]);
        self.list.spans.extend(&list.spans[known..]);
        Ok(expected.map(|expected| Failure { refused, class, expected, offset }))
    }

    /// Whether the engine takes over so many `tokens` after `steps`, which begin at `from`.
    pub(super) fn goes_on(
        &mut self,
        from: &Waypoint,
        steps: &[Step],
        tokens: usize,
    ) -> Limited<bool> {
        let Some(Step { passed: Some((_, span)), after, .. }) = steps.last() else {
            return Ok(false);
        };
        let tables = self.tables;
        let mut classes =
            self.past.digest(tables, &self.list.classes[..from.tokens], self.meter)?;
        classes.extend(steps.iter().filter_map(|step| step.taken));
        let (held, goal) = (self.meter.held(), classes.len() + tokens);
        classes.extend(
            self.reader.ready.iter().flat_map(|it| &it.classes[after.offset..]).take(tokens + 1),
        );
        self.engine.begin(tables, Engine::Auto, self.job);
        let mut taken =
            self.engine.push_all(tables, &classes, &Threads::new(1), self.meter)?.index();
        if self.reader.ready.is_none() && !after.is_in_margin() {
            let (list, cursor) =
                (&mut TokenList { classes, spans: vec![*span; taken] }, &mut Cursor::default());
            cursor.resume(after);
            // The lexer gets more and more of the text, as if it were being fed.
            let (mut end, mut is_refused) = (after.offset, false);
            while taken <= goal && end < self.text.len() && !is_refused {
                end = self.text.lexed().ceil_char_boundary(2 * end - after.offset + 4 * tokens);
                let (text, guide, meter) =
                    (&self.text.lexed()[..end], Some(&mut *self.engine), &mut *self.meter);
                is_refused = Lexer { tables, text, is_whole: false, list, guide, meter }
                    .run(cursor)?
                    .is_some();
                taken = list.classes.len();
            }
        }
        self.engine.release();
        self.meter.release(self.meter.held().saturating_sub(held));
        Ok(taken > goal)
    }

    fn advance_in_tokens(
        &mut self,
        list: &mut TokenList,
        ready: &TokenList,
        next: usize,
    ) -> Limited<(Option<Refusal>, Option<Class>, usize)> {
        let (classes, len) = (&mut list.classes, list.spans.len());
        classes.extend(&ready.classes[next..]);
        let reached = self.engine.push_all(self.tables, classes, &Threads::new(1), self.meter)?;
        classes.truncate(reached.index());
        let end = next + reached.index() - len;
        list.spans.extend(&ready.spans[next..end]);
        let refused =
            ready.spans.get(end).map(|it| Refusal { span: it.range(), cause: Cause::Unexpected });
        Ok((refused, ready.classes.get(end).copied(), end))
    }

    fn advance_in_text(&mut self, list: &mut TokenList, spot: &Spot) -> Limited<Option<Refusal>> {
        let left_out = self.list.classes.len() - list.classes.len();
        let Self { tables, text, meter, engine, cursor, waypoints, .. } = self;
        engine.push_all(tables, &list.classes, &Threads::new(1), meter)?;
        let mut lexer =
            Lexer { tables, text: text.lexed(), is_whole: true, list, guide: Some(engine), meter };
        cursor.resume(spot);
        let refused = lexer.run_noting(cursor, |tokens, spot| {
            if waypoints.len() > MOST_BACK {
                waypoints.pop_front();
            }
            waypoints.push_back(Waypoint { tokens: left_out + tokens, spot });
        })?;
        if refused.is_none() {
            lexer.end(cursor)?;
        }
        Ok(refused)
    }
}
