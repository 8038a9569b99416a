//! Packs plain rules into [`Tables`].

mod characters;
mod classes;
mod holes;
mod lexer;
mod lookahead;
mod restrictions;
mod rules;
mod symbols;
#[cfg(test)]
mod tests;
mod words;

pub use lexer::{SkipOverlap, calls, range, terminals_after_gaps};

use crate::analysis::Analysis;
use crate::bnf::Bnf;
use crate::diagnostic::Diagnostic;
use crate::limits::GrammarLimits;
use crate::tables::{LexerTables, LrSlot, Reading, Tables, portable};
use characters::Characters;
use classes::Classes;
use restrictions::{Cases, Gates};

/// The tables of `bnf` and where its skips overlap, or the errors in its terminals.
pub fn tables(
    bnf: &Bnf,
    analysis: &Analysis,
    limits: &GrammarLimits,
) -> Result<(Tables, Vec<SkipOverlap>), Vec<Diagnostic>> {
    let mut classes = Classes::new(bnf);
    let (mut characters, mut lexer) = (Characters::default(), LexerTables::default());
    let mut overlaps = Vec::new();
    match bnf.reading {
        Reading::Words => words::check(bnf)?,
        Reading::Characters => {
            characters =
                characters::partition(bnf, &mut classes, limits).map_err(|error| vec![error])?
        }
        Reading::Lexed => (lexer, overlaps) = lexer::build(bnf, analysis, &mut classes, limits)?,
    }
    let mut classes = classes.finish();
    let (names, name_starts) = symbols::names(bnf);
    let mut layout = rules::lay_out(bnf, analysis);
    let cases = Cases::new(bnf, analysis, &classes, limits).map_err(|error| vec![error])?;
    let gates = Gates::new(bnf, analysis, &layout, &cases);
    let set_words = (bnf.nonterminals.len() + gates.len()).div_ceil(64);
    let mut lookahead =
        lookahead::sets(bnf, analysis, &layout.corners, &classes, set_words, lookahead::BUDGET);
    gates.restrict(&mut layout);
    let predicts = gates.predicts.as_ref().unwrap_or(&analysis.begins);
    let (closures, predicts) = (symbols::closures(predicts), predicts.edges.clone());
    let flags = symbols::flags(bnf, analysis, &cases);
    let restrictions = restrictions::tables(bnf, cases, gates, classes.count(), set_words);
    if !restrictions.tight.is_empty() {
        // Each class again, for the tokens that follow skipped text.
        let count = classes.count();
        classes = (0..2 * count).map(|class| classes.get(class % count).iter().copied()).collect();
        lookahead.pair_of.extend_from_within(..);
    }
    let tables = Tables {
        reading: bnf.reading,
        names_ignore_case: bnf.names_ignore_case,
        dialect: bnf.dialect,
        fingerprint: symbols::fingerprint(bnf),
        nonterminals: bnf.nonterminals.len() as u32,
        set_words: set_words as u32,
        starts: bnf.starts.iter().map(|&(symbol, _)| symbol).collect(),
        names: names.into(),
        name_starts: name_starts.into(),
        name_slots: symbols::name_slots(bnf).into(),
        labels: symbols::labels(bnf),
        flags: flags.into(),
        shown_as: symbols::shown_as(bnf).into(),
        rules: layout.rules.into(),
        rule_starts: analysis.rule_starts.clone().into(),
        log2_weights: rules::log2_weights(bnf).into(),
        rule_labels: rules::labels(bnf),
        turns: bnf.turns.clone().into(),
        dotted: layout.dotted.into(),
        waiting_starts: layout.waiting_starts.into(),
        corners: layout.corners,
        unit_rules: rules::unit_rules(bnf),
        predicts,
        closures: closures.into_iter().map(portable).collect(),
        classes,
        lookahead_of: lookahead.pair_of.into(),
        lookahead_sets: lookahead.sets.into_iter().map(portable).collect(),
        restrictions,
        holes: holes::tables(bnf),
        character_starts: characters.starts.into(),
        character_classes: characters.classes.into(),
        lexer,
        lr: LrSlot::Deferred(Box::default()),
    };
    Ok((tables, overlaps))
}
