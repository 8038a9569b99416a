//! JSON by `grammar!`.

// The warning that the twin is ambiguous. An older baseline would not know `allow ambiguous;`.
#![allow(deprecated)]

use std::borrow::Cow;

use super::value::{Json, number, unquote};

/// One text for both grammars, so that they differ by nothing but the extra alternative.
macro_rules! json_grammar {
    ($name:ident $($extra:tt)*) => {
        late::grammar! {
            pub grammar $name;

            skip r"[ \t\r\n]+";
            token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

            value -> Json<'input>
                = "{" members:member* % "," "}" { Json::Object(members) }
                | "[" values:value* % "," "]"   { Json::Array(values) }
                | token:STRING                  { Json::String(unquote(token)) }
                | token:NUMBER                  { number(token) }
                | "true"                        { Json::Bool(true) }
                | "false"                       { Json::Bool(false) }
                | "null"                        { Json::Null }
                $($extra)*
                ;

            member -> (Cow<'input, str>, Json<'input>)
                = key:STRING ":" value:value { (unquote(key), value) };
        }
    };
}

json_grammar!(Plain);
json_grammar!(Ambiguous | a:value "+" b:value { Json::Array(vec![a, b]) });

pub fn grammar() -> &'static late::Grammar {
    Plain::grammar()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_twin_is_ambiguous() {
        let parse = super::Ambiguous::parser().parse("1 + 2 + 3").unwrap();
        assert_eq!(parse.forest().count().unwrap(), 2);
    }
}
