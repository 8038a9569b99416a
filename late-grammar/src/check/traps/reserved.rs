//! A reserved word that is also refused as free text, such as the body of a string.

use super::Lexer;
use crate::diagnostic::{Diagnostic, Lint};
use crate::lexemes::START;
use crate::model::{Reserved, Text};
use rustc_hash::FxHashSet;

/// Warns once of each pattern that matches a reserved word, and goes on from it past a space.
pub fn check(lexer: &Lexer<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let mut blamed = FxHashSet::default();
    for Reserved { word: Text { text: word, span }, ignore_case } in &lexer.bnf.lexing.reserved {
        let state = lexer.run(START, word);
        for &pattern in lexer.class(lexer.state(state).barred) {
            let spaced = format!("{word} {word}");
            if !lexer.matches(&spaced, pattern) || !blamed.insert(pattern) {
                continue;
            }
            let (name, case) = (lexer.spelling(pattern), if *ignore_case { "i" } else { "" });
            let message = format!(
                "`reserved` holds for {name} too: it takes {spaced:?}, but refuses {word:?}"
            );
            let help = format!(
                "make {name} one character a token, and repeat it in the rule; or, in place of \
                 `reserved`, write `!{word:?}{case} NAME` where a name may not be this word"
            );
            diagnostics.push(Diagnostic::warning(Lint::Shadowed, *span, message).with_help(help));
        }
    }
}
