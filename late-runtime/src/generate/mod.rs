//! Random sentences: derive a sequence of terminals, then spell each.

mod block;
mod derive;
mod pattern;
mod separators;
mod spell;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use derive::Shortest;
#[cfg(any(test, feature = "load"))]
pub(crate) use separators::{Separators, keeps_apart};
pub(crate) use spell::Spellings;
pub(crate) use write::{Spelt, write};

use crate::base::escape::Printable;
use crate::base::{Error, ErrorKind, Grammar, Limited, Limits, Meter, Random, Symbol};
use crate::parser::Parser;
use derive::Derived;
use late_grammar::tables::{BlockEnding, Product, Reading, Tables};
use std::fmt;

/// How often a sentence is tried, since its tokens may run together, or a guard rule it out.
const ATTEMPTS: usize = 512;
/// After this many failures the next sentences are half as long, and so likelier to hold.
const ATTEMPTS_PER_LENGTH: usize = 32;

/// Makes random sentences that a grammar accepts.
///
/// Of a nonterminal's rules that still fit in the length, each is chosen in proportion to its weight.
/// One release gives the same sentences for the same grammar and options on every platform.
#[derive(Clone)]
pub struct Generator {
    parser: Parser,
    random: Random,
    max_tokens: usize,
    is_printable: bool,
    plan: Option<Plan>,
}

/// What is worked out once, for the first sentence.
#[derive(Clone)]
struct Plan {
    spellings: Spellings,
    shortest: Shortest,
}

impl Generator {
    /// A generator with the seed 0, for sentences of the default start symbol of up to 50 tokens.
    pub fn new(grammar: &Grammar) -> Self {
        let parser = Parser::new(grammar).threads(1);
        Self { parser, random: Random(0), max_tokens: 50, is_printable: false, plan: None }
    }

    /// Chooses the sequence of sentences.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { random: Random(seed), ..self }
    }

    /// Makes sentences of `start`, which may be any nonterminal of the grammar.
    #[must_use]
    pub fn start(self, start: Symbol) -> Self {
        Self { parser: self.parser.start(start), ..self }
    }

    /// Bounds the tokens of a sentence.
    #[must_use]
    pub fn max_tokens(self, max_tokens: usize) -> Self {
        Self { max_tokens, ..self }
    }

    /// Whether to make only sentences without line ends, tabs or other control characters.
    #[must_use]
    pub fn printable(self, is_printable: bool) -> Self {
        Self { is_printable, plan: None, ..self }
    }

    /// Bounds each call of [`sentence`](Self::sentence).
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { parser: self.parser.limits(limits), ..self }
    }

    /// The next sentence.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Usage`] if no sentence fits the options, or none is found that the lexer reads
    /// back. Otherwise, only if a limit is reached.
    pub fn sentence(&mut self) -> Result<String, Error> {
        let (grammar, start) = (self.parser.grammar().clone(), self.parser.start);
        let (tables, meter) = (grammar.tables(), &mut self.parser.meter()?);
        let plan = match &mut self.plan {
            Some(plan) => plan,
            none => {
                let spellings = Spellings::new(tables, self.is_printable, meter)?;
                let shortest = Shortest::new(tables, |terminal| spellings.has(tables, terminal));
                none.insert(Plan { spellings, shortest })
            }
        };

        let refuse = |fault: &str| {
            let (start, remark) = (Printable(grammar.name(start)), function_remark(tables));
            Error::usage(format!("`{start}` has no sentence {fault}{remark}"))
        };
        let least = plan.shortest.of(start.id).ok_or_else(|| {
            refuse(if self.is_printable {
                "of printable text"
            } else {
                "that can be written as text"
            })
        })?;
        let mut spare = self.max_tokens.checked_sub(least).ok_or_else(|| {
            refuse(&format!(
                "of length {} or less; its shortest has length {least}",
                self.max_tokens
            ))
        })?;

        for attempt in 0..ATTEMPTS {
            let random = &mut self.random;
            let tokens = plan.shortest.derive(tables, start.id, spare, random, meter)?;
            let text = spell(tables, &plan.spellings, &tokens, attempt, random, meter)?;
            if (tables.reading != Reading::Lexed && !tables.has_guards())
                || text.chars().all(|c| plan.spellings.allows(c))
                    && reads_back(&mut self.parser, &text, self.max_tokens)?
            {
                return Ok(text);
            }
            if (attempt + 1).is_multiple_of(ATTEMPTS_PER_LENGTH) {
                spare /= 2;
            }
        }
        let fault = match (tables.reading, tables.has_guards()) {
            (Reading::Lexed, false) => "whose tokens the lexer keeps apart",
            (Reading::Lexed, true) => "whose tokens the lexer keeps apart and no `!` rules out",
            _ => "that no `!` rules out",
        };
        Err(refuse(&format!("in {ATTEMPTS} attempts {fault}")))
    }
}

/// A random text of `tokens`. The first attempts prefer the plainest separator, and later ones take
/// turns with the next plainest and with a mixture.
fn spell(
    tables: &Tables,
    spellings: &Spellings,
    tokens: &[Derived],
    attempt: usize,
    random: &mut Random,
    meter: &mut Meter,
) -> Limited<String> {
    // A literal reads best as it is written, so other cases are a last resort.
    let recases = attempt >= ATTEMPTS_PER_LENGTH && attempt % 2 == 1;
    let mut texts = Vec::new();
    for &Derived { terminal, .. } in tokens {
        let text = match recases.then(|| spell::recased(tables, terminal, random)).flatten() {
            Some(text) => text,
            None => spellings.sample(tables, terminal, random, meter)?,
        };
        meter.spend(1, text.len() + size_of::<String>() + size_of::<Spelt<'_>>())?;
        texts.push(text);
    }
    let (separators, mut spelt) = (&spellings.separators, Vec::<Spelt<'_>>::new());
    for (&Derived { terminal, is_tight }, text) in tokens.iter().zip(&texts) {
        let preferred = match attempt % 4 {
            0 | 1 => 0,
            2 => 1,
            _ => random.below(separators.0.len()),
        };
        let separator = spelt.last().filter(|_| !is_tight).map(|previous| {
            separators.between(tables, &[previous.terminal], [previous.text, text], preferred)
        });
        spelt.push(Spelt { terminal, separator, text });
    }
    write(tables, spellings, &spelt, meter)
}

/// Names a token that only a Rust function can tell, as a likely reason why there is no sentence.
fn function_remark(tables: &Tables) -> String {
    let token = tables.lexer.blocks.iter().find_map(|block| match (block.product, &block.ending) {
        (Product::Token(terminal), BlockEnding::Function(_)) => Some(tables.name(terminal)),
        _ => None,
    });
    token
        .map(|name| {
            format!(" (a token with a Rust function, such as `{name}`, is never generated)")
        })
        .unwrap_or_default()
}

fn reads_back(parser: &mut Parser, text: &str, max_tokens: usize) -> Result<bool, Error> {
    match parser.tokenize(text).and_then(|tokens| parser.recognize(&tokens).map(|()| tokens.len()))
    {
        Ok(len) => Ok(len <= max_tokens),
        Err(error) if error.kind() == ErrorKind::Rejected => Ok(false),
        Err(error) => Err(error),
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator")
            .field("grammar", self.parser.grammar())
            .field("max_tokens", &self.max_tokens)
            .finish_non_exhaustive()
    }
}
