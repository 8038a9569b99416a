//! A tree as JSON.

use crate::base::escape::is_unprintable;
use crate::tree::{Node, Shown};
use std::fmt::{self, Write};

pub struct Json<'a>(pub Node<'a>);

impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut comma = "";
        for visit in self.0.walk_with_strays() {
            match visit {
                Shown::Stray(stray) => {
                    let (span, text) = (stray.span(), stray.text());
                    write!(f, r#"{comma}{{"stray":true,"span":[{},{}],"#, span.start, span.end)?;
                    write!(f, r#""text":{}}}"#, Text(&text))?;
                    comma = ",";
                }
                Shown::Enter(node) => {
                    let (name, tokens, span) = (Text(node.name()), node.tokens(), node.span());
                    write!(f, r#"{comma}{{"symbol":{name},"#)?;
                    write!(f, r#""tokens":[{},{}],"#, tokens.start, tokens.end)?;
                    write!(f, r#""span":[{},{}],"#, span.start, span.end)?;
                    if node.is_missing() {
                        f.write_str(r#""missing":true,"#)?;
                    }
                    if node.is_token() {
                        write!(f, r#""text":{}"#, Text(node.text()))?;
                    } else {
                        f.write_str(r#""children":["#)?;
                    }
                    comma = "";
                }
                Shown::Leave(node) => {
                    f.write_str(if node.is_token() { "}" } else { "]}" })?;
                    comma = ",";
                }
            }
        }
        Ok(())
    }
}

struct Text<'a>(&'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                // None of these lies beyond U+FFFF.
                _ if is_unprintable(c) => write!(f, "\\u{:04x}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}
