//! JSON by winnow. It chooses by the next character wherever it can, and its errors carry nothing.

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
    let parsed = (multispace0, value).parse(text);
    parsed.map(|(_, value)| value).map_err(|error| format!("an error at byte {}", error.offset()))
}

/// Takes the white space after it too, as `mark` does.
fn value<'t>(input: &mut &'t str) -> Parsed<Json<'t>> {
    let bare = dispatch! { peek(any);
        '{' => object.map(Json::Object),
        '[' => array.map(Json::Array),
        '"' => string.map(Json::String),
        '-' | '0'..='9' => numeral.map(number),
        't' => "true".map(|_| Json::Bool(true)),
        'f' => "false".map(|_| Json::Bool(false)),
        'n' => "null".map(|_| Json::Null),
        _ => fail,
    };
    terminated(bare, multispace0).parse_next(input)
}

fn object<'t>(input: &mut &'t str) -> Parsed<Vec<(Cow<'t, str>, Json<'t>)>> {
    let key = terminated(string, multispace0);
    let member = separated_pair(key, mark(':'), value);
    delimited(mark('{'), separated(0.., member, mark(',')), '}').parse_next(input)
}

fn array<'t>(input: &mut &'t str) -> Parsed<Vec<Json<'t>>> {
    delimited(mark('['), separated(0.., value, mark(',')), ']').parse_next(input)
}

fn mark<'t>(character: char) -> impl Parser<&'t str, (), EmptyError> {
    (character, multispace0).void()
}

fn string<'t>(input: &mut &'t str) -> Parsed<Cow<'t, str>> {
    let plain = || take_till(0.., |character| matches!(character, '"' | '\\' | ..' '));
    let escaped = repeat::<_, _, (), _, _>(0.., ('\\', escape, plain()));
    ('"', plain(), escaped, '"').take().map(unquote).parse_next(input)
}

fn escape(input: &mut &str) -> Parsed<()> {
    dispatch! { any;
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
        'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn numeral<'t>(input: &mut &'t str) -> Parsed<&'t str> {
    let whole = alt(((one_of('1'..='9'), digit0).void(), '0'.void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), whole, opt(('.', digit1)), opt(exponent)).take().parse_next(input)
}
