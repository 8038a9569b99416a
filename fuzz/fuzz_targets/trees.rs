//! From any grammar and input to trees: every engine gives what `earley` gives.

#![no_main]

use late::{Engine, Error, ErrorKind, Grammar, Limits, Parser};
use late_fuzz::generate::{grammar, input, make_lr_table};
use late_fuzz::is_limit;
use libfuzzer_sys::arbitrary::Unstructured;
use libfuzzer_sys::fuzz_target;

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
            assert!(is_limit(&error), "{error}\n{text}\n{input:?}");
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
