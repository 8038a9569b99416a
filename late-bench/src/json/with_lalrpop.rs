//! JSON by lalrpop, with a lexer by logos.

use std::fmt::Debug;

use logos::{Lexer, Logos};

use super::value::Json;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    ascent
);
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    tables
);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'t> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'t str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'t str),
}

pub fn by_ascent(text: &str) -> Result<Json<'_>, String> {
    parse(text, |lexer| ascent::ValueParser::new().parse(lexer))
}

pub fn by_tables(text: &str) -> Result<Json<'_>, String> {
    parse(text, |lexer| tables::ValueParser::new().parse(lexer))
}

fn parse<'t, E: Debug>(
    text: &'t str,
    parser: impl FnOnce(&mut Lexer<'t, Token<'t>>) -> Result<Json<'t>, E>,
) -> Result<Json<'t>, String> {
    let mut lexer = Token::lexer(text);
    parser(&mut lexer).map_err(|error| format!("{error:?} at byte {}", lexer.span().start))
}
