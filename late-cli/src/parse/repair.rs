//! What `--recover` adds to the JSON of an answer.

use super::json::{error_fields, list, position_fields};
use crate::escape::JsonString;
use late::{Edit, Error, Token, Tokens};
use std::io::{self, Write};

/// The errors of an input, and its tokens once they are repaired.
pub struct Repair<'a> {
    pub errors: Vec<Error>,
    pub tokens: Tokens<'a>,
}

impl Repair<'_> {
    pub fn write_json<W: Write>(&self, out: &mut W, grammar: &late::Grammar) -> io::Result<()> {
        list(out, "errors", &self.errors, |out, error| {
            write!(out, "{{")?;
            error_fields(out, error)?;
            write!(out, r#","message":{}"#, JsonString(error.message()))?;
            list(out, "edits", error.edits(), edit)?;
            write!(out, "}}")
        })?;
        let name =
            |token: Token<'_, '_>| token.terminals().next().map_or("", |it| grammar.name(it));
        list(out, "repaired", &self.tokens, |out, token| {
            let text = if token.text().is_empty() { name(token) } else { token.text() };
            write!(out, "{}", JsonString(text))
        })
    }
}

fn edit(out: &mut impl Write, edit: &Edit) -> io::Result<()> {
    write!(out, r#"{{"kind":"{}","#, edit.kind())?;
    position_fields(out, edit.position())?;
    write!(out, r#""span":[{},{}],"#, edit.span().start, edit.span().end)?;
    match edit.name() {
        Some(name) => write!(out, r#""terminal":{}}}"#, JsonString(name)),
        None => write!(out, r#""terminal":null}}"#),
    }
}
