//! The way from a parse to the actions, for the code that `grammar!` writes.

use super::direct::direct;
use super::{Parse, Parser};
use crate::base::{Error, Grammar, Symbol};
use crate::engine::Tuning;
use crate::forest::{First, Notes};
use crate::tree::{Actions, Plan, Reductions};

/// The reductions of `text`, as an `entry` of `grammar`.
///
/// # Errors
///
/// If it is rejected, or is ambiguous and `first_tree` is not set, or a limit is reached.
pub fn text_reductions<'t>(
    text: &'t str,
    grammar: &Grammar,
    entry: Symbol,
    plans: &[Plan<'_>],
    first_tree: bool,
) -> Result<Reductions<'t>, Error> {
    if let Some(reductions) = direct(grammar.tables(), entry.id, &Tuning::DEFAULT, plans, text) {
        return Ok(reductions);
    }
    let parse = Parser::new(grammar).start(entry).parse(text)?;
    reductions(parse, grammar, entry, plans, &Actions::NONE, first_tree)
}

/// The reductions of `parse`, which must be a parse of `entry` in `grammar`.
///
/// # Errors
///
/// If it is not, or is ambiguous and `first_tree` is not set, or a limit is reached.
pub fn reductions<'t>(
    parse: Parse<'t>,
    grammar: &Grammar,
    entry: Symbol,
    plans: &[Plan<'_>],
    actions: &Actions,
    first_tree: bool,
) -> Result<Reductions<'t>, Error> {
    if parse.tokens.grammar != *grammar || parse.job.start != entry.id {
        let name = grammar.name(entry);
        return Err(Error::usage(format!("the input was not parsed as this grammar's `{name}`")));
    }
    if let Some(only) = &parse.only {
        return actions.reductions(&parse.tokens, only, plans);
    }
    let (notes, meter, mut first) = (&mut Notes::default(), &mut parse.meter()?, First::default());
    let derivation = parse.choices(notes, meter)?.derive(parse.root(), &mut first)?;
    if first.had_choice
        && !first_tree
        // A repair may well be what made it ambiguous.
        && parse.tokens.marks.is_none()
        && let Some(node) = parse.choices(notes, meter)?.first_ambiguity(parse.root())?
    {
        return Err(Error::ambiguous(parse.ambiguity(notes, node, meter)?, parse.tokens.text));
    }
    actions.reductions(&parse.tokens, &derivation, plans)
}
