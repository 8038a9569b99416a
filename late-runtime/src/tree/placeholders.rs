//! Which actions run on a repaired input, and where placeholders stand in for them.
//!
//! A rule is *broken* if its action would read text that a repair has changed, or would make a value of
//! missing tokens alone, which no placeholders stand for. So is each rule above it, up to one whose
//! nonterminal has a placeholder. That placeholder is the value, and no action below it runs.

use super::{Plan, Read, Reductions};
use crate::base::{Error, ErrorKind, Position};
use crate::forest::{Derivation, Reduction};
use crate::input::{Marks, Span, Tokens};
use late_grammar::tables::Tables;

/// What the macro knows of a grammar's actions.
#[derive(Clone, Copy, Debug)]
pub struct Actions {
    /// Sorted pairs of a rule and the index of a symbol in it whose text the rule's value needs.
    /// The rule's length plus `n` stands for all its text from the `n`-th symbol on.
    pub reads: &'static [[u32; 2]],
    /// The written nonterminals that have a type, sorted.
    pub typed: &'static [u32],
    /// Those that have a placeholder, sorted.
    pub placeholders: &'static [u32],
}

/// A symbol that awaits its parent.
#[derive(Clone, Copy)]
struct Open {
    start: Position,
    /// How many words had been kept when it began.
    words: usize,
    is_broken: bool,
    /// How many of its tokens placeholders stand for.
    replaced: usize,
}

impl Actions {
    /// For an input that is known not to be repaired.
    pub const NONE: Self = Self { reads: &[], typed: &[], placeholders: &[] };

    /// The reductions for a `derivation` of all the `tokens`. The `n`-th placeholder counts as the `n`-th
    /// rule after the last, and has its plan there.
    pub(crate) fn reductions<'t>(
        &self,
        tokens: &Tokens<'t>,
        derivation: &Derivation,
        plans: &[Plan<'_>],
    ) -> Result<Reductions<'t>, Error> {
        let (mut all, tables) =
            (Reductions::new(tokens, derivation, plans), tokens.grammar.tables());
        let Some(marks) = tokens.marks.as_deref() else { return Ok(all) };
        let (mut words, mut stack) = (Vec::new(), Vec::<Open>::new());
        let (mut reached, mut fault) = (Position::FIRST, None);
        for Reduction { rule, end } in derivation.in_order(tables) {
            let open = |start| Open { start, words: words.len(), is_broken: false, replaced: 0 };
            stack.extend(std::mem::replace(&mut reached, end).up_to(end).map(open));
            let (info, plan) = (tables.rules[rule.index()], plans[rule.index()]);
            let base = stack.len() - info.len as usize;
            let mut node = stack.get(base).copied().unwrap_or(open(end));
            node.is_broken = stack[base..].iter().any(|child| child.is_broken);
            node.replaced = stack[base..].iter().map(|child| child.replaced).sum();
            if !node.is_broken && self.is_broken(tables, marks, rule.0, &stack[base..], end) {
                node.is_broken = true;
                fault = Some((node.start, end));
            }
            let reads = plan.reads.iter().map(|read| if let Read::Position = read { 1 } else { 2 });
            let len = plan.words as usize + reads.sum::<usize>();
            words.extend(std::iter::from_fn(|| all.next_rule()).take(len));
            let owner = tables.shown_as[info.lhs.index()].0;
            if node.is_broken
                && let Ok(index) = self.placeholders.binary_search(&owner)
            {
                let (number, bytes) =
                    (tables.rules.len() + index, bytes(tokens, marks, node.start, end));
                words.truncate(node.words);
                words.push(number as u32);
                for read in plans[number].reads {
                    match read {
                        Read::Bytes(..) => words.extend([bytes.start, bytes.end]),
                        Read::Position => words.push(node.start.index() as u32),
                    }
                }
                (node.is_broken, node.replaced) = (false, end.since(node.start));
            }
            stack.truncate(base);
            stack.push(node);
        }
        let Some((start, end)) = fault.filter(|_| stack.iter().any(|root| root.is_broken)) else {
            return Ok(Reductions::of_words(tokens.text.lexed(), words));
        };
        let message = "a repair has left no value: a rule needs a `#[broken]` alternative";
        let span = bytes(tokens, marks, start, end).range();
        Err(Error::new(ErrorKind::Rejected, message).at(tokens.text, start.index(), span))
    }

    /// Whether `rule` is broken by its own `children`, the last of which has its `end` there.
    fn is_broken(
        &self,
        tables: &Tables,
        marks: &Marks,
        rule: u32,
        children: &[Open],
        end: Position,
    ) -> bool {
        let start_of = |index: usize| children.get(index).map_or(end, |it| it.start).index();
        let (start, end) = (start_of(0), end.index());
        let missing = marks.count_missing(start, end);
        if missing == 0 && marks.strays_before(start + 1, end).is_empty() {
            return false;
        }
        let owner = tables.shown_as[tables.rules[rule as usize].lhs.index()].0;
        let reads = &self.reads[self.reads.partition_point(|it| it[0] < rule)..];
        let mut reads = reads.iter().take_while(|it| it[0] == rule).map(|it| it[1] as usize);
        let replaced: usize = children.iter().map(|child| child.replaced).sum();
        (missing == end - start && replaced < missing && self.typed.binary_search(&owner).is_ok())
            || reads.any(|child| {
                let (from, to) = match child.checked_sub(children.len()) {
                    Some(first) => (start_of(first), end),
                    None => (start_of(child), start_of(child + 1)),
                };
                marks.count_missing(from, to) > 0 || !marks.strays_before(from + 1, to).is_empty()
            })
    }
}

/// The bytes of the tokens `start..end`, with the text that the first has replaced, if any.
fn bytes(tokens: &Tokens<'_>, marks: &Marks, start: Position, end: Position) -> Span {
    let (span, first) = (tokens.span(start, end), start.index());
    let is_missing = start < end && marks.count_missing(first, first + 1) == 1;
    let stray = marks.strays_before(first, first + 1).last();
    let replaced = stray.filter(|it| is_missing && it.span.end == span.start);
    replaced.map_or(span, |it| Span { start: it.span.start, ..span })
}
