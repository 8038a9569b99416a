//! JSON by lalrpop, with a lexer by logos.

use logos::Logos;

use super::value::Json;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    generated,
    "/json.rs"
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

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    let mut lexer = Token::lexer(text);
    let value = generated::ValueParser::new().parse(&mut lexer);
    value.map_err(|error| format!("{error:?} at byte {}", lexer.span().start))
}
