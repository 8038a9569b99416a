//! Grammars with inputs whose verdicts are known.

#[path = "../../../examples/arithmetic/generator.rs"]
mod arithmetic;
mod catalog;
#[path = "../../../examples/english/generator.rs"]
mod english;
#[path = "../../../examples/java/generator.rs"]
mod java;
mod rules;
mod shapes;

use anyhow::Result;
use serde::{Deserialize, Serialize};

pub use catalog::{Catalog, JSON_TEXTS, NAMES, PAPER, replicated_arithmetic};
pub use rules::{Rule, Rules};
pub use shapes::SHAPES;

#[derive(Clone, Serialize, Deserialize)]
pub struct Workload {
    pub name: String,
    pub grammar: String,
    pub notation: Notation,
    pub inputs: Vec<Input>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Notation {
    Gr,
    Nltk,
    Late,
}

/// Tokens with white space between them, and the right verdict.
#[derive(Clone, Serialize, Deserialize)]
pub struct Input {
    pub text: String,
    pub verdict: Verdict,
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
        let inputs = accepted.into_iter().map(|text| Input { text, verdict: Verdict::Accepted });
        Self { name: name.to_owned(), grammar: grammar.into(), notation, inputs: inputs.collect() }
    }

    pub fn tokens(&self) -> usize {
        self.inputs.iter().map(Input::tokens).sum()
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
            inputs: vec![Input { text: words.join(" "), verdict: Verdict::Prefix }],
            ..self.clone()
        }
    }

    /// The same language without cycles of unit rules, if the grammar has any.
    pub fn without_unit_cycles(&self) -> Result<Option<Self>> {
        Ok(self.rules()?.without_unit_cycles().map(|rules| Self {
            name: format!("{} (no unit cycles)", self.name),
            grammar: rules.to_nltk(),
            notation: Notation::Nltk,
            inputs: self.inputs.clone(),
        }))
    }
}

impl Input {
    pub fn tokens(&self) -> usize {
        self.text.split_whitespace().count()
    }
}

impl From<Notation> for late::Format {
    fn from(notation: Notation) -> Self {
        match notation {
            Notation::Gr => Self::Gr,
            Notation::Nltk => Self::Nltk,
            Notation::Late => Self::Late,
        }
    }
}
