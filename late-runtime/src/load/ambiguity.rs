//! The ambiguity check, as users call it.

use super::{Diagnostic, NAMELESS};
use crate::ambiguity::{self, Effort, Example, Verdict};
use crate::base::{Error, Grammar, Symbol};
use crate::parser::{Ambiguity, Parser};
use late_grammar::source::{File, Format, Origin, Source};
use late_grammar::tables;
use std::borrow::Cow;

/// Whether some input of a grammar has more than one tree.
///
/// No method can tell that for every grammar. A later release may decide one that is unknown now, and
/// may find other examples.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AmbiguityVerdict {
    /// It is proved that none has.
    Unambiguous,
    /// These have. There is at least one, and no two with the same cause.
    Ambiguous(Vec<AmbiguousInput>),
    /// Neither a proof nor such an input was found. The warning names the rules in doubt.
    Unknown(Diagnostic),
}

/// A short input that has more than one tree.
#[derive(Clone, Debug)]
pub struct AmbiguousInput {
    text: String,
    start: Symbol,
    ambiguity: Ambiguity<'static>,
    diagnostic: Diagnostic,
}

impl AmbiguousInput {
    /// The whole input. If it has a token that only your own lexer or function can read, it is the
    /// names of its terminals instead, with spaces between them.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The entry point that it is an input of.
    pub fn start(&self) -> Symbol {
        self.start
    }

    /// Its smallest ambiguous stretch, with two readings.
    pub fn ambiguity(&self) -> &Ambiguity<'static> {
        &self.ambiguity
    }

    /// A warning that shows the input, the readings, their alternatives and the likely cure.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl Grammar {
    /// Proves that no input of any entry point has two trees, or finds one that has.
    ///
    /// The work is bounded by a count of steps, a second or two in an optimised build, so the verdict
    /// is the same on every machine.
    ///
    /// ```
    /// # use late_runtime as late;
    /// use late::{AmbiguityVerdict, Grammar};
    ///
    /// let grammar: Grammar = r#"e = e "+" e | "n";"#.parse()?;
    /// let AmbiguityVerdict::Ambiguous(inputs) = grammar.check_ambiguity() else { panic!() };
    /// assert_eq!(inputs[0].text(), "n+n+n");
    ///
    /// let grammar: Grammar = r#"left "+"; e = e "+" e | "n";"#.parse()?;
    /// assert!(matches!(grammar.check_ambiguity(), AmbiguityVerdict::Unambiguous));
    /// # Ok::<(), late::Error>(())
    /// ```
    pub fn check_ambiguity(&self) -> AmbiguityVerdict {
        self.check_starts(&self.tables().starts)
    }

    /// The same for the inputs of `start` alone, which may be any nonterminal.
    ///
    /// # Errors
    ///
    /// If `start` is not a nonterminal of this grammar.
    pub fn check_ambiguity_of(&self, start: Symbol) -> Result<AmbiguityVerdict, Error> {
        Parser::new(self).start(start).meter()?;
        Ok(self.check_starts(&[start.id]))
    }

    fn check_starts(&self, starts: &[tables::Symbol]) -> AmbiguityVerdict {
        let origin = || self.origin().map_or_else(|| Cow::Owned(self.listing()), Cow::Borrowed);
        match ambiguity::decide(self, starts, &Effort::FULL) {
            Verdict::Unambiguous => AmbiguityVerdict::Unambiguous,
            Verdict::Ambiguous(examples) => {
                let origin = origin();
                let input = |example: Example| AmbiguousInput {
                    diagnostic: Diagnostic::among(&origin.files, example.describe(&origin.rules)),
                    start: example.tree.root().symbol(),
                    text: example.text,
                    ambiguity: example.ambiguity,
                };
                AmbiguityVerdict::Ambiguous(examples.into_iter().map(input).collect())
            }
            Verdict::Unknown(rules) => {
                let origin = origin();
                let warning = ambiguity::describe(self, &rules, &origin.rules);
                AmbiguityVerdict::Unknown(Diagnostic::among(&origin.files, warning))
            }
        }
    }

    /// A rule a line, to stand for the source that a grammar from the macro does not keep.
    fn listing(&self) -> Origin {
        let (mut text, mut rules) = (String::new(), Vec::new());
        for rule in self.rules() {
            let start = text.len();
            text += &rule.to_string();
            rules.push((start..text.len()).into());
            text.push('\n');
        }
        Origin { rules, files: vec![File::alone(Source::new(NAMELESS, &text, Format::Late))] }
    }
}
