//! Compares a value with its document, token by token. A second value to compare with would
//! disturb the heap between runs.

use super::value::{Json, Token};

pub fn is_value_of(value: &Json<'_>, text: &str) -> bool {
    let mut rest = Some(text);
    value.visit(&mut |token| rest = rest.and_then(|rest| after(token, rest.trim_ascii_start())));
    rest.is_some_and(|rest| rest.trim_ascii().is_empty())
}

/// What follows `token`, if `text` begins with it.
fn after<'t>(token: Token<'_>, text: &'t str) -> Option<&'t str> {
    match token {
        Token::Fixed(word) => text.strip_prefix(word),
        Token::Number(number) => {
            let rest =
                text.trim_start_matches(|c| matches!(c, '0'..='9' | '-' | '+' | '.' | 'e' | 'E'));
            (text[..text.len() - rest.len()].parse() == Ok(number)).then_some(rest)
        }
        Token::String(string) => {
            let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
            (strings.next()?.ok()? == string).then(|| &text[strings.byte_offset()..])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_difference_shows() {
        let value = Json::Array(vec![Json::Number(10.0), Json::String("a".into())]);
        assert!(is_value_of(&value, r#" [1e1, "\u0061"] "#));
        for other in [r#"[11, "a"]"#, r#"[10, "b"]"#, r#"["a", 10]"#, "[10]", r#"[10, "a"] 1"#] {
            assert!(!is_value_of(&value, other), "{other}");
        }
    }
}
