//! From a text straight to values, with no tokens kept: actions see what they see after `earley`.

#![no_main]

#[path = "../../examples/lua/grammar.rs"]
mod lua;
#[path = "../../examples/lua/syntax.rs"]
mod syntax;

use late::__private::{Actions, Plan, Read, Reductions, reductions, text_reductions};
use late::{Engine, Error, Grammar, Limits, Parse, Parser, Rule};
use late_fuzz::generate::{grammar, make_lr_table, sentences};
use late_fuzz::is_limit;
use libfuzzer_sys::arbitrary::Unstructured;
use libfuzzer_sys::fuzz_target;
use lua::Lua;

/// The parse by `earley`, which may reach its limit of work.
fn by_earley<'t>(grammar: &Grammar, text: &'t str) -> Result<Parse<'t>, Error> {
    let limits = Limits::new().work(2_000_000);
    Parser::new(grammar).engine(Engine::Earley).threads(1).limits(limits).parse(text)
}

/// All that an action of `rule` could read.
fn all_reads(rule: Rule) -> Vec<Read> {
    let len = rule.rhs().count() as u32;
    let children = (0..len).map(|index| Read::Bytes(index, index + 1));
    [Read::Position, Read::Bytes(0, len)].into_iter().chain(children).collect()
}

fn plan<'a>(grammar: &Grammar, rule: Rule, reads: &'a [Read]) -> Plan<'a> {
    match rule.rhs().position(|symbol| grammar.is_terminal(symbol)) {
        _ if rule.alternative().is_none() => Plan::NOTHING,
        Some(index) => Plan::with_token(index as u32, reads),
        None => Plan::new(reads),
    }
}

/// The rules' numbers, and all that they read.
fn words(mut reductions: Reductions<'_>) -> Vec<u32> {
    std::iter::from_fn(|| reductions.next_rule()).collect()
}

/// A generated grammar has no actions, so this makes the calls that the macro's code would.
fn compare_generated(bytes: &mut Unstructured) -> Option<()> {
    let source = grammar(bytes).ok()?;
    let grammar: Grammar = source.parse().ok()?;
    let (text, start) = (sentences(bytes, &grammar).ok()?, grammar.start());
    let reads: Vec<_> = grammar.rules().map(all_reads).collect();
    let plans = grammar.rules().zip(&reads).map(|(rule, reads)| plan(&grammar, rule, reads));
    let plans: Vec<_> = plans.collect();

    let expected = by_earley(&grammar, &text)
        .and_then(|parse| reductions(parse, &grammar, start, &plans, &Actions::NONE, false));
    if !expected.as_ref().is_err_and(is_limit) {
        make_lr_table(&grammar);
        let found = text_reductions(&text, &grammar, start, &plans, false);
        let [found, expected] = [found, expected].map(|it| format!("{:?}", it.map(words)));
        assert_eq!(found, expected, "{source}\n{text:?}");
    }
    Some(())
}

fn compare_lua(bytes: &mut Unstructured) -> Option<()> {
    let text = sentences(bytes, Lua::grammar()).ok()?;
    let expected = by_earley(Lua::grammar(), &text).and_then(Lua::evaluate);
    if !expected.as_ref().is_err_and(is_limit) {
        assert_eq!(format!("{:?}", Lua::parse(&text)), format!("{expected:?}"), "{text:?}");
    }
    Some(())
}

fuzz_target!(|bytes: &[u8]| {
    let bytes = &mut Unstructured::new(bytes);
    match bytes.ratio(1, 4) {
        Ok(true) => compare_lua(bytes),
        _ => compare_generated(bytes),
    };
});
