//! From any grammar and input to trees: every engine gives what `earley` gives.

#![no_main]

use late::{Engine, Error, ErrorKind, Grammar, Limits, Parser, Tokens};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;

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

fn grammar(bytes: &mut Unstructured) -> Result<String> {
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
fn input(bytes: &mut Unstructured, between: &str) -> Result<String> {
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

/// All that must not depend on the engine.
fn results(parser: &mut Parser, input: &str) -> Result<Vec<String>, Error> {
    let chart = parser.chart(input)?;
    let mut results = vec![chart.len().to_string()];
    if chart.len() < 300 {
        results.extend(chart.items().map(|item| format!("{item:?}")));
    }
    let parse = match parser.parse(input) {
        Err(error) if error.kind() == ErrorKind::Rejected => {
            assert_eq!(parser.recognize(input).unwrap_err().kind(), ErrorKind::Rejected);
            results.push(format!("{error:?}"));
            return Ok(results);
        }
        other => other?,
    };
    parser.recognize(input)?;
    let first = parse.tree()?.to_string();
    let forest = parse.forest();
    results.push(forest.count()?.to_string());
    let trees = forest.trees().take(4).map(|tree| Ok(tree?.to_string()));
    let trees = trees.collect::<Result<Vec<_>, Error>>()?;
    assert_eq!(first, trees[0]);
    results.extend(trees);
    results
        .extend(forest.best(3)?.iter().map(|best| format!("{best} {}", best.log2_probability())));
    Ok(results)
}

/// A loaded grammar gets its table when a parser begins on a long input, however that ends.
fn make_lr_table(grammar: &Grammar) {
    let dotted: usize = grammar.rules().map(|rule| rule.rhs().count() + 1).sum();
    let tokens = std::iter::repeat_n(grammar.terminal("T").unwrap(), 512 * dotted.min(200));
    let mut parser = Parser::new(grammar).threads(1).limits(Limits::new().work(1));
    drop(parser.parse(Tokens::from_symbols(grammar, tokens).unwrap()));
}

fuzz_target!(|bytes: &[u8]| {
    let mut bytes = Unstructured::new(bytes);
    let Ok(text) = grammar(&mut bytes) else { return };
    let Ok(grammar) = text.parse::<Grammar>() else { return };
    let between = if text.starts_with("words") { " " } else { "" };
    let Ok(input) = input(&mut bytes, between) else { return };
    let run = |engine| {
        let limits = Limits::new().work(500_000);
        let mut parser = Parser::new(&grammar).engine(engine).threads(1).limits(limits);
        let unless_limit = |error: Error| {
            assert!(matches!(error.kind(), ErrorKind::Limit(_)), "{error}\n{text}\n{input:?}");
        };
        results(&mut parser, &input).map_err(unless_limit).ok()
    };
    let Some(expected) = run(Engine::Earley) else { return };
    for (engine, has_table) in [(Engine::Late, false), (Engine::Auto, false), (Engine::Auto, true)]
    {
        if has_table {
            make_lr_table(&grammar);
        }
        if let Some(found) = run(engine) {
            assert_eq!(found, expected, "{engine:?}\n{text}\n{input:?}");
        }
    }
});
