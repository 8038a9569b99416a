//! Grammars and inputs from a fuzzer's bytes.

use late::{Generator, Grammar, Limits, Parser, Tokens};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

const HEADERS: [&str; 5] = [
    "words; token T;",
    "token T = \"[ab]c?\";",
    "skip \" +\"; token T = \"a+\";",
    "skip \" \"; token T = \"[a-c]+\"; reserved \"ab\";",
    "words; token T; left \"b\"; right \"c\";",
];
const NONTERMINALS: [&str; 4] = ["s", "x", "y", "z"];
const ELEMENTS: [&str; 10] =
    ["s", "x", "y", "z", "\"a\"", "\"b\"", "\"c\"", "T", "(x | \"a\" y)", "(\"b\" s)"];
const GUARDS: [&str; 3] = [" !\"a\"", " !T", " !(\"b\" | \"c\")"];
const SUFFIXES: [&str; 6] = ["?", "*", "+", "[2..=3]", "+ % \"c\"", "* %% \"b\""];

/// One of `choices`, or more often nothing.
fn sometimes(bytes: &mut Unstructured, choices: &[&'static str]) -> Result<&'static str> {
    Ok(if bytes.int_in_range(0..=7)? == 7 { bytes.choose(choices)? } else { "" })
}

/// The text of a grammar, which may have errors.
pub fn grammar(bytes: &mut Unstructured) -> Result<String> {
    let mut text = bytes.choose(&HEADERS)?.to_string();
    for name in NONTERMINALS {
        let mut alternatives = Vec::new();
        for _ in 0..bytes.int_in_range(1..=4)? {
            let mut elements = sometimes(bytes, &[" #[prefer]"])?.to_owned();
            for _ in 0..bytes.int_in_range(0..=4)? {
                let element = bytes.choose(&ELEMENTS)?;
                let suffix = SUFFIXES.get(bytes.int_in_range(0..=30)?).unwrap_or(&"");
                elements += &format!(" {element}{suffix}{}", sometimes(bytes, &GUARDS)?);
            }
            alternatives.push(format!("{elements} @ {}", bytes.int_in_range(1..=3)?));
        }
        let tight = sometimes(bytes, &["#[tight] "])?;
        text += &format!("\n{tight}{name} ={};", alternatives.join(" |"));
    }
    Ok(text)
}

/// Short stretches, each maybe repeated, so that inputs get long enough for the shortcuts.
pub fn input(bytes: &mut Unstructured, between: &str) -> Result<String> {
    let mut tokens = Vec::new();
    while !bytes.is_empty() {
        let stretch: Result<Vec<_>> = (0..bytes.int_in_range(1..=3)?)
            .map(|_| bytes.choose(&["a", "b", "c", "T", " ", "é"]).copied())
            .collect();
        tokens.extend(stretch?.repeat(*bytes.choose(&[1, 1, 1, 2, 5, 24, 70])?));
    }
    tokens.truncate(150);
    Ok(tokens.join(between))
}

/// Sentences of `grammar` among stray characters. Few texts would be accepted without them.
pub fn sentences(bytes: &mut Unstructured, grammar: &Grammar) -> Result<String> {
    let mut text = String::new();
    while !bytes.is_empty() && text.len() < 2000 {
        match bytes.int_in_range(0..=5)? {
            0 => text.push(bytes.arbitrary()?),
            1 => text.push(*bytes.choose(&[' ', '\n', 'a', 'b', 'c', '(', ';', '"'])?),
            2 => drop(text.pop()),
            3 => text = text.repeat(2),
            _ => text
                .extend(Generator::new(grammar).seed(bytes.arbitrary::<u16>()?.into()).sentence()),
        }
    }
    Ok(text)
}

/// A loaded grammar gets its table when a parser begins on a long input, however that ends.
pub fn make_lr_table(grammar: &Grammar) {
    let dotted: usize = grammar.rules().map(|rule| rule.rhs().count() + 1).sum();
    let tokens = std::iter::repeat_n(grammar.terminal("T").unwrap(), 512 * dotted.min(200));
    let mut parser = Parser::new(grammar).threads(1).limits(Limits::new().work(1));
    drop(parser.parse(Tokens::from_symbols(grammar, tokens).unwrap()));
}
