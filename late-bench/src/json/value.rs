//! The value that every JSON parser builds, and its text.

use std::borrow::Cow;

/// JSON over the words of [`token_kinds`], for the parsers that read tokens.
pub const TOKEN_GRAMMAR: &str = "\
value { }
value { members }
value [ ]
value [ values ]
value STRING
value NUMBER
value true
value false
value null
members member
members members , member
member STRING : value
values value
values values , value";

pub enum Json<'t> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'t, str>),
    Array(Vec<Json<'t>>),
    Object(Vec<(Cow<'t, str>, Json<'t>)>),
}

/// The contents of a string token, borrowed unless it has escapes.
pub fn unquote(token: &str) -> Cow<'_, str> {
    if token.contains('\\') {
        // The token patterns let only a lone surrogate fail.
        serde_json::from_str(token).map_or(Cow::Borrowed("\u{fffd}"), Cow::Owned)
    } else {
        Cow::Borrowed(&token[1..token.len() - 1])
    }
}

/// The value of a number token.
pub fn number(token: &str) -> Json<'static> {
    Json::Number(token.parse().expect("a JSON number is a Rust float"))
}

pub enum Token<'a> {
    Fixed(&'static str),
    Number(f64),
    String(&'a str),
}

impl Json<'_> {
    /// With a space after each colon and comma, and a line end after each object.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        self.visit(&mut |token| match token {
            Token::Fixed(mark @ (":" | ",")) => text.extend([mark, " "]),
            Token::Fixed("}") => text += "}\n",
            Token::Fixed(word) => text += word,
            Token::Number(number) => text += &number.to_string(),
            Token::String(string) => text += &serde_json::Value::from(string).to_string(),
        });
        text
    }

    pub fn visit(&self, emit: &mut dyn FnMut(Token<'_>)) {
        match self {
            Self::Null => emit(Token::Fixed("null")),
            Self::Bool(truth) => emit(Token::Fixed(if *truth { "true" } else { "false" })),
            Self::Number(number) => emit(Token::Number(*number)),
            Self::String(string) => emit(Token::String(string)),
            Self::Array(values) => {
                emit(Token::Fixed("["));
                for (index, value) in values.iter().enumerate() {
                    if index > 0 {
                        emit(Token::Fixed(","));
                    }
                    value.visit(emit);
                }
                emit(Token::Fixed("]"));
            }
            Self::Object(members) => {
                emit(Token::Fixed("{"));
                for (index, (key, value)) in members.iter().enumerate() {
                    if index > 0 {
                        emit(Token::Fixed(","));
                    }
                    emit(Token::String(key));
                    emit(Token::Fixed(":"));
                    value.visit(emit);
                }
                emit(Token::Fixed("}"));
            }
        }
    }
}

pub fn token_kinds(value: &Json<'_>) -> String {
    let mut kinds = Vec::new();
    value.visit(&mut |token| {
        kinds.push(match token {
            Token::Fixed(word) => word,
            Token::Number(_) => "NUMBER",
            Token::String(_) => "STRING",
        });
    });
    kinds.join(" ")
}
