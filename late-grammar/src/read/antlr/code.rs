//! Embedded code. None is run, so what may change the parse is an error, and the rest gets one warning.

use super::cursor::inert_len;
use super::syntax::{Code, CodeRole, File};
use crate::diagnostic::{Diagnostic, Lint};

/// The names, in lower case and without `_`, by which ANTLR's runtimes let code change the tokens.
const STEER_THE_LEXER: [&str; 17] = [
    "channel",
    "consume",
    "emit",
    "emiteof",
    "emittoken",
    "mode",
    "more",
    "nexttoken",
    "popmode",
    "pushmode",
    "seek",
    "setchannel",
    "setmode",
    "settoken",
    "settype",
    "skip",
    "type",
];

/// Those by which it can move the parser, or reject the input.
const STEER_THE_PARSER: [&str; 9] = [
    "consume",
    "match",
    "notifyerrorlisteners",
    "popmode",
    "pushmode",
    "raise",
    "seek",
    "settokenstream",
    "throw",
];

/// Reports the code of `files`.
pub fn report<'a>(files: impl Iterator<Item = &'a File>, diagnostics: &mut Vec<Diagnostic>) {
    let mut inert = Vec::new();
    for file in files {
        diagnostics.extend(file.super_class.map(|span| {
            let message = "`superClass` is not supported: that class may change the parse";
            Diagnostic::error(span, message).with_help("if it does not, remove the option")
        }));
        for code in file.code.iter().chain(file.rules.iter().flat_map(|rule| &rule.code)) {
            match fault(code) {
                Some(error) => diagnostics.push(error),
                None => inert.push(code.text.span),
            }
        }
    }
    if let Some(&first) = inert.iter().min() {
        let message = match inert.len() - 1 {
            0 => "this is passed over".to_owned(),
            1 => "this is passed over, and so is one more place".to_owned(),
            more => format!("this is passed over, and so are {more} more places"),
        };
        let help = "embedded code is not run, and unknown or misplaced options have no effect";
        diagnostics.push(Diagnostic::warning(Lint::Ignored, first, message).with_help(help));
    }
}

fn fault(Code { text, role }: &Code) -> Option<Diagnostic> {
    let steering: &[&[&str]] = match role {
        CodeRole::Predicate => {
            let message = "a predicate is not supported: its code decides the parse";
            let help = "every reading is kept without it, and the first tree is the earliest";
            return Some(Diagnostic::error(text.span, message).with_help(help));
        }
        CodeRole::Lexing => &[&STEER_THE_LEXER],
        CodeRole::Parsing => &[&STEER_THE_PARSER],
        CodeRole::Both => &[&STEER_THE_LEXER, &STEER_THE_PARSER],
        CodeRole::Inert => return None,
    };
    let word = words(&text.text).find(|word| {
        let plain = word.replace('_', "").to_lowercase();
        steering.iter().any(|names| names.contains(&&*plain))
    })?;
    let message = format!("this code is not supported: with `{word}` it may change the parse");
    let help = "a lexer rule can say `-> skip`, `more`, `type(…)`, `channel(…)` or `pushMode(…)`";
    let error = Diagnostic::error(text.span, message);
    Some(if *role == CodeRole::Parsing { error } else { error.with_help(help) })
}

/// The names that `code` calls, assigns to or throws by, outside its strings and comments.
fn words(mut code: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            let first = code.chars().next()?;
            let word = code.split(|c: char| !c.is_alphanumeric() && c != '_').next()?;
            code = &code[inert_len(code).unwrap_or(word.len().max(first.len_utf8()))..];
            let after = if word.is_empty() { "" } else { code.trim_start() };
            let is_used = after.starts_with(['(', '=']) && !after.starts_with("==");
            if is_used || word == "throw" || word == "raise" {
                return Some(word);
            }
        }
    })
}
