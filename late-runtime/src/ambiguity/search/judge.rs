//! Has the parser decide whether a candidate is ambiguous, first as tokens and then as text.

use super::draft::Draft;
use super::vocabulary::Vocabulary;
use crate::base::{Grammar, Limits, Meter};
use crate::generate::{Spellings, write};
use crate::input::{Input, Span, TokenList, Tokens};
use crate::parser::{Ambiguity, Parser, Probe, Readings};
use crate::tree::Tree;
use late_grammar::lr::{Budget, OutOfSteps};
use late_grammar::tables::{Class, Reading, Symbol, Tables};
use std::collections::VecDeque;

/// The steps that a parse is charged for setting out, and for each token.
const PARSE_STEPS: usize = 400;
const TOKEN_STEPS: usize = 40;
/// The most bytes that one parse or one sentence may hold.
const MEMORY: u64 = 64 << 20;

/// A candidate.
#[derive(Clone)]
pub struct Sentence {
    pub start: Symbol,
    pub tokens: Vec<Class>,
}

/// An input that has two trees.
pub struct Example {
    pub text: String,
    /// Whether that is the names of its terminals, since only the user's code can read one of them.
    pub is_named: bool,
    pub ambiguity: Ambiguity<'static>,
    /// Its first tree.
    pub tree: Tree<'static>,
    pub(super) sentence: Sentence,
}

pub struct Judge<'a> {
    pub grammar: &'a Grammar,
    pub vocabulary: Vocabulary,
    spellings: Spellings,
    parser: Parser,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Grammar, budget: &mut Budget) -> Result<Self, OutOfSteps> {
        let tables = grammar.tables();
        let spellings = metered(budget, |meter| Spellings::new(tables, false, meter))?;
        let vocabulary = metered(budget, |meter| Vocabulary::new(tables, &spellings, meter))?;
        Ok(Self { grammar, vocabulary, spellings, parser: Parser::new(grammar).threads(1) })
    }

    /// The example that `sentence` makes, if it is ambiguous.
    pub fn confirm(
        &mut self,
        sentence: &Sentence,
        budget: &mut Budget,
    ) -> Result<Option<Example>, OutOfSteps> {
        match self.probe(sentence, budget)? {
            Probe::Ambiguous(_) => self.spell(sentence, budget),
            _ => Ok(None),
        }
    }

    /// Parses `sentence` as tokens without a text.
    pub fn probe(
        &mut self,
        sentence: &Sentence,
        budget: &mut Budget,
    ) -> Result<Probe<'static>, OutOfSteps> {
        let spans = vec![Span::default(); sentence.tokens.len()];
        let list = TokenList { classes: sentence.tokens.clone(), spans };
        let tokens = Tokens::from_list(self.grammar, "", list);
        Ok(parse(&mut self.parser, sentence, tokens.into(), budget)?.0)
    }

    /// Looks for a text of `sentence`, whose tokens are ambiguous, that is ambiguous too.
    ///
    /// It begins with the plainest. Where the lexer first reads something else, the gaps on both sides
    /// of that token are rewritten, and a draft that is read further is the next to be mended.
    pub fn spell(
        &mut self,
        sentence: &Sentence,
        budget: &mut Budget,
    ) -> Result<Option<Example>, OutOfSteps> {
        let (tables, classes) = (self.grammar.tables(), &sentence.tokens);
        if classes.iter().any(|&it| self.vocabulary.texts(without_gap(tables, it)).is_empty()) {
            return self.name(sentence, budget);
        }
        let gaps = self.gaps(sentence, budget)?;
        let Self { vocabulary, spellings, parser, .. } = self;
        let plainest = Draft::new(tables, vocabulary, &spellings.separators, classes, &gaps);
        let (mut drafts, mut best) = (VecDeque::from([plainest]), None);
        while let Some(draft) = drafts.pop_front() {
            let text = metered(budget, |meter| write(tables, spellings, &draft.tokens, meter))?;
            let (probe, read) = parse(parser, sentence, (&text).into(), budget)?;
            if let Some(example) = example(sentence.start, probe) {
                return Ok(Some(example));
            }
            let misread = draft.agreement(&read);
            if best.is_none_or(|best| misread > best) {
                best = Some(misread);
                drafts = draft.rewrites(misread, budget)?.into();
                drafts.extend(draft.rewrites(misread + 1, budget)?);
            }
        }
        Ok(None)
    }

    /// Before which tokens of the ambiguous `sentence` there may be skipped text.
    fn gaps(&mut self, sentence: &Sentence, budget: &mut Budget) -> Result<Vec<bool>, OutOfSteps> {
        let tables = self.grammar.tables();
        let mut gaps = vec![true; sentence.tokens.len()];
        if tables.has_tight_rules() && tables.reading == Reading::Lexed {
            let mut spaced = sentence.clone();
            for (index, &class) in sentence.tokens.iter().enumerate().skip(1) {
                spaced.tokens[index] = tables.after_gap(class);
                if !matches!(self.probe(&spaced, budget)?, Probe::Ambiguous(_)) {
                    (spaced.tokens[index], gaps[index]) = (class, false);
                }
            }
        }
        Ok(gaps)
    }

    /// The example of a sentence with a token that only the user's own code can read.
    fn name(
        &mut self,
        sentence: &Sentence,
        budget: &mut Budget,
    ) -> Result<Option<Example>, OutOfSteps> {
        let (tables, mut text, mut spans) = (self.grammar.tables(), String::new(), Vec::new());
        for class in &sentence.tokens {
            let [terminal] = tables.classes.get(class.index()) else { return Ok(None) };
            text += if spans.is_empty() { "" } else { " " };
            let start = text.len() as u32;
            text += tables.name(*terminal);
            spans.push(Span { start, end: text.len() as u32 });
        }
        let list = TokenList { classes: sentence.tokens.clone(), spans };
        let tokens = Tokens::from_list(self.grammar, text.as_str(), list);
        let (probe, _) = parse(&mut self.parser, sentence, tokens.into(), budget)?;
        Ok(example(sentence.start, probe).map(|example| Example { is_named: true, ..example }))
    }
}

/// Parses `input`, which stands for `sentence`. It also gives the tokens that were read.
fn parse<'t>(
    parser: &mut Parser,
    sentence: &Sentence,
    input: Input<'t>,
    budget: &mut Budget,
) -> Result<(Probe<'t>, Vec<Class>), OutOfSteps> {
    // The meter does not see a node's rules being looked through, and there may be very many.
    let token_steps = TOKEN_STEPS + parser.grammar().rules().len() / 16;
    budget.spend(token_steps.saturating_mul(sentence.tokens.len()).saturating_add(PARSE_STEPS))?;
    parser.start = parser.grammar().handle(sentence.start);
    metered(budget, |meter| parser.probe(input, meter))
}

fn example(start: Symbol, probe: Probe<'_>) -> Option<Example> {
    let Probe::Ambiguous(readings) = probe else { return None };
    let Readings { tokens, tree, ambiguity } = *readings;
    Some(Example {
        text: tokens.text().to_owned(),
        is_named: false,
        ambiguity: ambiguity.into_owned(),
        tree: tree.into_owned(),
        sentence: Sentence { start, tokens: tokens.list.classes.clone() },
    })
}

/// The class that [`Tables::after_gap`] made `class` from, or else itself.
pub fn without_gap(tables: &Tables, class: Class) -> Class {
    let has_gap = tables.outlook(class).is_after_gap();
    Class(class.0 - if has_gap { tables.classes.count() as u32 / 2 } else { 0 })
}

/// Runs `work` under a meter that draws on `budget`.
pub fn metered<T, E>(
    budget: &mut Budget,
    work: impl FnOnce(&mut Meter) -> Result<T, E>,
) -> Result<T, OutOfSteps> {
    let limits = Limits::new().work(budget.0).memory(MEMORY);
    let mut meter = Meter::start(&limits, 0).map_err(|_| OutOfSteps)?;
    let result = work(&mut meter);
    budget.spend(meter.steps())?;
    result.map_err(|_| OutOfSteps)
}
