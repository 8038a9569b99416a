//! What a grammar declares about its tokens, as written.

use super::Text;

/// The lexical declarations of a grammar.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// The named tokens.
    pub tokens: Vec<Token>,
    /// Patterns for text between tokens.
    pub skips: Vec<Text>,
}

/// A named token.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its name.
    pub name: Text,
    /// Its regular expression; none if the user's own lexer supplies it.
    pub pattern: Option<Text>,
}

impl Lexicon {
    /// The name of each token.
    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.tokens.iter().map(|token| &token.name)
    }

    /// Adds the declarations of an imported file. Each file is read at an offset of its own, so
    /// its spans stay as they are.
    pub fn merge(&mut self, imported: Self) {
        let Self { tokens, skips } = imported;
        self.tokens.extend(tokens);
        self.skips.extend(skips);
    }
}
