//! A sentence as text, and the other ways to write it where the lexer misreads that.

use super::judge::without_gap;
use super::vocabulary::{MOST_ENDINGS, Vocabulary};
use crate::generate::{Separators, Spelt, keeps_apart};
use late_grammar::lr::{Budget, OutOfSteps};
use late_grammar::tables::{Class, Symbol, Tables};

/// The most ways to rewrite one gap and the tokens beside it that are tried.
const MOST_REWRITES: usize = 16;
/// The steps that looking at one such way is charged.
const REWRITE_STEPS: usize = 16;

#[derive(Clone)]
pub struct Draft<'a> {
    tables: &'a Tables,
    vocabulary: &'a Vocabulary,
    separators: &'a Separators,
    /// What the lexer is meant to read.
    classes: &'a [Class],
    pub tokens: Vec<Spelt<'a>>,
}

impl<'a> Draft<'a> {
    /// The plainest text of `classes`, which all have one. `gaps` says before which a skip may stand.
    pub fn new(
        tables: &'a Tables,
        vocabulary: &'a Vocabulary,
        separators: &'a Separators,
        classes: &'a [Class],
        gaps: &[bool],
    ) -> Self {
        let mut draft = Self { tables, vocabulary, separators, classes, tokens: Vec::new() };
        for (index, &has_gap) in gaps.iter().enumerate() {
            let (terminal, text) = (draft.terminals(index)[0], &*draft.texts(index)[0]);
            let separator = draft.tokens.last().filter(|_| has_gap).map(|previous| {
                separators.between(tables, draft.terminals(index - 1), [previous.text, text], 0)
            });
            draft.tokens.push(Spelt { terminal, separator, text });
        }
        draft
    }

    /// How many of the tokens that the lexer has `read` are as they were meant, before one that is not.
    pub fn agreement(&self, read: &[Class]) -> usize {
        let agrees = |&(&meant, &read): &(&Class, &Class)| {
            read == meant || read == self.tables.after_gap(meant)
        };
        self.classes.iter().zip(read).take_while(agrees).count()
    }

    /// Drafts that differ in the token at `index`, the one before it, or the gap between them. The
    /// plainest come first, and none in which those two are sure to run together.
    pub fn rewrites(&self, index: usize, budget: &mut Budget) -> Result<Vec<Self>, OutOfSteps> {
        let Some(token) = self.tokens.get(index) else { return Ok(Vec::new()) };
        let separators: Vec<_> = match token.separator {
            Some(_) => self.separators.0.iter().map(|it| Some(it.as_str())).collect(),
            None => vec![None],
        };
        let previous = index.checked_sub(1);
        let befores: Vec<_> = match previous {
            Some(at) => self.texts(at).iter().take(MOST_ENDINGS).map(|it| Some((at, it))).collect(),
            None => vec![None],
        };

        let mut ways = Vec::new();
        for (text_rank, text) in self.texts(index).iter().enumerate() {
            for (before_rank, &before) in befores.iter().enumerate() {
                budget.spend(REWRITE_STEPS * separators.len())?;
                for (separator_rank, &separator) in separators.iter().enumerate() {
                    let fits = |(at, before): (_, &String)| {
                        let texts = [before, separator.unwrap_or_default(), text];
                        keeps_apart(self.tables, self.terminals(at), texts)
                    };
                    if before.is_none_or(fits) {
                        let rank = text_rank + before_rank + separator_rank;
                        ways.push((rank, before, Spelt { separator, text, ..*token }));
                    }
                }
            }
        }
        ways.sort_by_key(|&(rank, ..)| rank);
        budget.spend(ways.len().min(MOST_REWRITES) * self.tokens.len())?;
        let rewrite = |(_, before, token): (_, Option<(usize, &'a String)>, _)| {
            let mut draft = self.clone();
            draft.tokens[index] = token;
            before.into_iter().for_each(|(at, text)| draft.tokens[at].text = text);
            (draft.tokens != self.tokens).then_some(draft)
        };
        Ok(ways.into_iter().filter_map(rewrite).take(MOST_REWRITES).collect())
    }

    fn terminals(&self, index: usize) -> &'a [Symbol] {
        self.tables.classes.get(self.classes[index].index())
    }

    fn texts(&self, index: usize) -> &'a [String] {
        self.vocabulary.texts(without_gap(self.tables, self.classes[index]))
    }
}
