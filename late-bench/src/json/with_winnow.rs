//! JSON by winnow. It reads bytes, which is faster than characters, chooses by the next one wherever
//! it can, and has errors that carry nothing.

use std::borrow::Cow;

use winnow::Parser;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_till, take_while};

use super::value::{Json, number, unquote};

type Parsed<T> = Result<T, EmptyError>;

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    let parsed = (multispace0, value).parse(text.as_bytes());
    parsed.map(|(_, value)| value).map_err(|error| format!("an error at byte {}", error.offset()))
}

/// Takes the white space after it too, as `mark` does.
fn value<'t>(input: &mut &'t [u8]) -> Parsed<Json<'t>> {
    let bare = dispatch! { peek(any);
        b'{' => object.map(Json::Object),
        b'[' => array.map(Json::Array),
        b'"' => string.map(Json::String),
        b'-' | b'0'..=b'9' => numeral.map(number),
        b't' => "true".map(|_| Json::Bool(true)),
        b'f' => "false".map(|_| Json::Bool(false)),
        b'n' => "null".map(|_| Json::Null),
        _ => fail,
    };
    terminated(bare, multispace0).parse_next(input)
}

fn object<'t>(input: &mut &'t [u8]) -> Parsed<Vec<(Cow<'t, str>, Json<'t>)>> {
    let key = terminated(string, multispace0);
    let member = separated_pair(key, mark(b':'), value);
    delimited(mark(b'{'), separated(0.., member, mark(b',')), b'}').parse_next(input)
}

fn array<'t>(input: &mut &'t [u8]) -> Parsed<Vec<Json<'t>>> {
    delimited(mark(b'['), separated(0.., value, mark(b',')), b']').parse_next(input)
}

fn mark<'t>(byte: u8) -> impl Parser<&'t [u8], (), EmptyError> {
    (byte, multispace0).void()
}

fn string<'t>(input: &mut &'t [u8]) -> Parsed<Cow<'t, str>> {
    let plain = || take_till(0.., |byte| matches!(byte, b'"' | b'\\' | ..b' '));
    let escaped = repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain()));
    (b'"', plain(), escaped, b'"').take().try_map(str::from_utf8).map(unquote).parse_next(input)
}

fn escape(input: &mut &[u8]) -> Parsed<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn numeral<'t>(input: &mut &'t [u8]) -> Parsed<&'t str> {
    let whole = alt(((one_of(b'1'..=b'9'), digit0).void(), b'0'.void()));
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent))
        .take()
        .try_map(str::from_utf8)
        .parse_next(input)
}
