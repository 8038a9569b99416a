//! JSON, as RFC 8259 defines it.

use std::borrow::Cow;

/// A JSON value. A string without escapes borrows from the text.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

late::grammar! {
    /// A JSON document.
    pub grammar Json;
    ambiguity none;

    skip r"[ \t\n\r]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    value -> Value<'input>
        = "null"                                    { Value::Null }
        | "true"                                    { Value::Bool(true) }
        | "false"                                   { Value::Bool(false) }
        | n:NUMBER                                  {? n.parse().map(Value::Number) }
        | s:string                                  { Value::String(s) }
        | "[" items:value* % "," "]"                { Value::Array(items) }
        | "{" members:(string ":" value)* % "," "}" { Value::Object(members) }
        ;

    string -> Cow<'input, str> = s:STRING {? unescape(&s[1..s.len() - 1]) };
}

/// Resolves the escapes in a string that `STRING` has matched.
fn unescape(mut rest: &str) -> Result<Cow<'_, str>, Box<dyn std::error::Error + Send + Sync>> {
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text += &rest[..backslash];
        rest = &rest[backslash..];
        if rest.starts_with("\\u") {
            // One character may take two escapes, so a run of them is decoded together.
            let mut units = Vec::new();
            while let Some(digits) = rest.strip_prefix("\\u") {
                units.push(u16::from_str_radix(&digits[..4], 16)?);
                rest = &digits[4..];
            }
            text += &String::from_utf16(&units)?;
        } else {
            text.push(match rest.as_bytes()[1] {
                b'b' => '\u{8}',
                b'f' => '\u{c}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => itself.into(),
            });
            rest = &rest[2..];
        }
    }
    Ok((text + rest).into())
}
