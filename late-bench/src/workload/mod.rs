//! Grammars with inputs whose verdicts are known.

pub mod antlr;
#[path = "../../../examples/arithmetic/generator.rs"]
mod arithmetic;
mod catalog;
#[path = "../../../examples/english/generator.rs"]
mod english;
pub mod files;
#[path = "../../../examples/java/generator.rs"]
mod java;
mod lua;
mod rules;
mod shapes;

use anyhow::Result;
use serde::{Deserialize, Serialize};

pub use catalog::{
    ABNF, COMPARED, Catalog, JSON_TEXTS, PAPER, REPETITIVE, VARIED, replicated_arithmetic,
};
pub use rules::Rules;
pub use shapes::SHAPES;

use crate::measure::Task;

#[derive(Clone, Serialize, Deserialize)]
pub struct Workload {
    pub name: String,
    pub grammar: String,
    pub notation: Notation,
    pub inputs: Vec<Input>,
    /// Takes the place of `grammar`.
    pub antlr: Option<antlr::AntlrGrammar>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Notation {
    Gr,
    Nltk,
    Late,
    Abnf,
}

/// A text, and what is known to be right for it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Input {
    pub text: String,
    pub verdict: Verdict,
    /// The published answer to one task.
    pub answer: Option<(Task, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    Accepted,
    Rejected,
    /// The beginning of an accepted input: no error before its end.
    Prefix,
}

impl Workload {
    /// Texts for contenders that bring their own grammar.
    pub fn texts(name: &str, texts: impl IntoIterator<Item = String>) -> Self {
        Self::new(name, Notation::Late, "", texts)
    }

    pub fn new(
        name: &str,
        notation: Notation,
        grammar: impl Into<String>,
        accepted: impl IntoIterator<Item = String>,
    ) -> Self {
        let inputs = accepted.into_iter().map(|text| Input::new(text, Verdict::Accepted));
        Self {
            name: name.to_owned(),
            grammar: grammar.into(),
            notation,
            inputs: inputs.collect(),
            antlr: None,
        }
    }

    pub fn tokens(&self) -> usize {
        let tokens = |input: &Input| match self.notation {
            Notation::Abnf => input.text.chars().count(),
            _ => input.text.split_whitespace().count(),
        };
        self.inputs.iter().map(tokens).sum()
    }

    /// None unless every input has an answer to this task.
    pub fn known_answers(&self, task: Task) -> Option<Vec<f64>> {
        let answer = |input: &Input| input.answer.filter(|known| known.0 == task);
        self.inputs.iter().map(|input| Some(answer(input)?.1)).collect()
    }

    pub fn bytes(&self) -> usize {
        self.inputs.iter().map(|input| input.text.len()).sum()
    }

    pub fn rules(&self) -> Result<Rules> {
        Rules::read(&self.grammar, self.notation)
    }

    /// The first `tokens` tokens of the first input.
    pub fn prefix(&self, tokens: usize) -> Self {
        let words: Vec<_> = self.inputs[0].text.split_whitespace().take(tokens).collect();
        Self {
            name: format!("{} (first {} tokens)", self.name, words.len()),
            inputs: vec![Input::new(words.join(" "), Verdict::Prefix)],
            ..self.clone()
        }
    }

    /// Rules for the same language.
    pub fn rules_without_unit_cycles(&self) -> Result<Rules> {
        let rules = self.rules()?;
        match rules.without_unit_cycles() {
            // Reading them again sorts them, and drops the symbols that were merged away.
            Some(merged) => Rules::read(&merged.to_nltk(), Notation::Nltk),
            None => Ok(rules),
        }
    }
}

impl Input {
    fn new(text: String, verdict: Verdict) -> Self {
        Self { text, verdict, answer: None }
    }
}

impl From<Notation> for late::Format {
    fn from(notation: Notation) -> Self {
        match notation {
            Notation::Gr => Self::Gr,
            Notation::Nltk => Self::Nltk,
            Notation::Late => Self::Late,
            Notation::Abnf => Self::Abnf,
        }
    }
}
