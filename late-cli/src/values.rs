//! The values that options take.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use late::{Engine, Format};
use std::time::Duration;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Picture {
    #[default]
    Brackets,
    Penn,
    Text,
    Json,
    Svg,
    Dot,
}

#[derive(Clone, Copy)]
pub enum GrammarLimit {
    Size(usize),
    Nesting(usize),
    Repeat(u32),
    TextBytes(usize),
    LexerBytes(usize),
}

pub fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["auto", "earley", "late"]).try_map(|name| name.parse::<Engine>())
}

pub fn format() -> impl TypedValueParser<Value = Format> {
    // NLTK's is the one format that is known by another name than its extensions.
    PossibleValuesParser::new(["late", "gr", "cfg", "pcfg", "nltk", "abnf", "g4"])
        .map(|name| Format::from_extension(&name).unwrap_or(Format::Nltk))
}

pub fn encoding(label: &str) -> Result<String, late::Error> {
    late::decode(&[], Some(label)).map(|_| label.to_owned())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn number(text: &str) -> Result<u64, &'static str> {
    let number = text.parse::<f64>().ok().filter(|&number| number >= 0.0);
    Ok(number.ok_or("expected a number, such as 5000 or 1e9")? as u64)
}

pub fn tree_count(text: &str) -> Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().or(Err("expected a number, or `all`")) }
}

/// A number with an optional binary multiple: `4096`, `1.5G`, `512MiB`.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        "t" | "tb" | "tib" => Some(40),
        _ => None,
    };
    let number = digits.trim_end().parse::<f64>().ok().filter(|&number| number >= 0.0);
    let (number, shift) = number.zip(shift).ok_or("expected a size, such as 4096, 512M or 8G")?;
    Ok((number * (1_u64 << shift) as f64) as u64)
}

pub fn grammar_limit(text: &str) -> Result<GrammarLimit, &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=NUMBER, such as nesting=500")?;
    let value = usize::try_from(size(value)?).unwrap_or(usize::MAX);
    match name {
        "size" => Ok(GrammarLimit::Size(value)),
        "nesting" => Ok(GrammarLimit::Nesting(value)),
        "repeat" => Ok(GrammarLimit::Repeat(value.try_into().unwrap_or(u32::MAX))),
        "text_bytes" => Ok(GrammarLimit::TextBytes(value)),
        "lexer_bytes" => Ok(GrammarLimit::LexerBytes(value)),
        _ => Err("the limits are size, nesting, repeat, text_bytes and lexer_bytes"),
    }
}
