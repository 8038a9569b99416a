//! A token that always runs on into the next one, so that their rule, or a part of it, matches no text.

use super::Lexer;
use crate::analysis::Analysis;
use crate::bnf::{Production, Role};
use crate::diagnostic::{Diagnostic, Lint};
use crate::lexemes::{DEAD, START};
use crate::lr::{Budget, OutOfSteps};
use crate::tables::{LexerState, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// A nonterminal with more symbols than this at one edge is taken to have one that fits.
const MOST_AT_EDGE: usize = 32;

/// Two terminals in a row, and whether skipped text may stand between them.
type Pair = (Symbol, Symbol, bool);

/// Warns once of each pair of terminals that keeps a part of some rule from matching.
pub fn check(
    lexer: &Lexer<'_>,
    analysis: &Analysis,
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), OutOfSteps> {
    let bnf = lexer.bnf;
    if !bnf.terminals.iter().any(|terminal| terminal.is_token()) {
        return Ok(());
    }
    let mut search = Search { lexer, analysis, budget, known: FxHashMap::default() };
    let mut blamed = FxHashSet::default();
    for rule in &bnf.rules {
        // A repetition whose items run together still matches, as one item.
        let is_helper = matches!(bnf.nonterminals[rule.lhs.index()].role, Role::Helper(_));
        if is_helper && rule.rhs.first() == Some(&rule.lhs) {
            continue;
        }
        if let Some(pair) = search.blocked_in(rule)?
            && blamed.insert(pair)
        {
            diagnostics.extend(warning(lexer, rule, pair));
        }
    }
    Ok(())
}

fn warning(
    lexer: &Lexer<'_>,
    rule: &Production,
    (first, next, allows_gap): Pair,
) -> Option<Diagnostic> {
    let (mut text, follower) = (lexer.text_of(first)?, lexer.text_of(next)?);
    let state = lexer.run(START, &text);
    let (mut later, mut end) = (state, None);
    for (index, byte) in follower.bytes().enumerate() {
        later = lexer.step(later, byte);
        end = lexer.tables.runs_on(first, state, later).then_some(text.len() + index + 1).or(end);
    }
    text += &follower;
    let taken = text.get(..end?)?;
    let [first, next] = [first, next].map(|terminal| lexer.spelling(terminal));
    let message = format!(
        "{next} can never follow {first}: in {text:?}, the first token runs on as {taken:?}"
    );
    let help = match allows_gap && lexer.bnf.lexing.skips.is_empty() {
        true => "let white space separate them, with `skip r\"\\s+\";`, or make the two one token",
        false => "keep the pattern from matching what follows it, or make the two one token",
    };
    Some(Diagnostic::warning(Lint::Shadowed, rule.span, message).with_help(help))
}

#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

struct Search<'a> {
    lexer: &'a Lexer<'a>,
    analysis: &'a Analysis,
    budget: &'a mut Budget,
    /// Whether each pair can be written.
    known: FxHashMap<Pair, bool>,
}

impl Search<'_> {
    /// The first pair that keeps a symbol of `rule` from matching any text.
    fn blocked_in(&mut self, rule: &Production) -> Result<Option<Pair>, OutOfSteps> {
        let nullable = &self.analysis.nullable;
        let is_solid = |symbol: &Symbol| !nullable[symbol.index()];
        for (before, after) in (1..rule.rhs.len()).map(|gap| rule.rhs.split_at(gap)) {
            let (left, right) = (&before[before.len() - 1..], &after[..1]);
            let is_optional = !is_solid(&left[0]) || !is_solid(&right[0]);
            // Past what may be empty, a symbol has several neighbours. They are all known only if
            // the rule itself has a token on that side.
            let forwards = after.iter().any(is_solid).then_some((left, after));
            let backwards = (is_optional && before.iter().any(is_solid)).then_some((before, right));
            for (left, right) in forwards.into_iter().chain(backwards) {
                // Like a repetition, `W W?` still matches if the two run together.
                let pair = self.blocked(left, right, !rule.is_tight)?;
                if pair.is_some_and(|(first, next, _)| !is_optional || first != next) {
                    return Ok(pair);
                }
            }
        }
        Ok(None)
    }

    /// A pair of the last token of `left` and the first of `right`, if no such pair can be written.
    fn blocked(
        &mut self,
        left: &[Symbol],
        right: &[Symbol],
        allows_gap: bool,
    ) -> Result<Option<Pair>, OutOfSteps> {
        let Some(lasts) = self.edge(left, End::Last)? else { return Ok(None) };
        let Some(firsts) = self.edge(right, End::First)? else { return Ok(None) };
        let pairs =
            || lasts.iter().flat_map(|&last| firsts.iter().map(move |&it| (last, it, allows_gap)));
        for pair in pairs() {
            self.budget.spend(1)?;
            let fits = match self.known.get(&pair) {
                Some(&fits) => fits,
                None => self.fits(pair)?,
            };
            self.known.insert(pair, fits);
            if fits {
                return Ok(None);
            }
        }
        Ok(pairs().next())
    }

    /// The terminals that can stand at one `end` of `sequence`, if they are few and plain.
    fn edge(&mut self, sequence: &[Symbol], end: End) -> Result<Option<Vec<Symbol>>, OutOfSteps> {
        let (lexer, analysis) = (self.lexer, self.analysis);
        let (mut symbols, mut pending) = (Vec::new(), VecDeque::from([sequence]));
        while let Some(sequence) = pending.pop_front() {
            for index in 0..sequence.len() {
                let symbol = match end {
                    End::First => sequence[index],
                    End::Last => sequence[sequence.len() - 1 - index],
                };
                self.budget.spend(1 + symbols.len())?;
                if !symbols.contains(&symbol) {
                    let is_terminal = lexer.tables.is_terminal(symbol);
                    if symbols.len() == MOST_AT_EDGE || (is_terminal && !lexer.is_plain(symbol)) {
                        return Ok(None);
                    }
                    symbols.push(symbol);
                    let rules =
                        if is_terminal { &[] } else { analysis.rules_of(lexer.bnf, symbol) };
                    self.budget.spend(rules.len())?;
                    pending.extend(rules.iter().map(|rule| &rule.rhs[..]));
                }
                if !analysis.nullable[symbol.index()] {
                    break;
                }
            }
        }
        symbols.retain(|&symbol| lexer.tables.is_terminal(symbol));
        Ok(Some(symbols))
    }

    /// Whether some text of the first terminal still ends there when any skips and a text of the next
    /// follow. It runs the automaton twice over what follows: on from the first, and from the start.
    fn fits(&mut self, (first, next, allows_gap): Pair) -> Result<bool, OutOfSteps> {
        let lexer = self.lexer;
        for &state in lexer.states_of(first) {
            let (mut pending, mut seen) = (vec![(state, START)], FxHashSet::default());
            while let Some((going_on, fresh)) = pending.pop() {
                for &byte in &lexer.bytes {
                    self.budget.spend(1)?;
                    let (going_on, fresh) = (lexer.step(going_on, byte), lexer.step(fresh, byte));
                    if fresh == DEAD || lexer.tables.runs_on(first, state, going_on) {
                        continue;
                    }
                    let LexerState { skip, may_skip, has_opener, .. } = *lexer.state(fresh);
                    let is_live = lexer.tables.lexer.live.get(fresh).binary_search(&next).is_ok();
                    let is_live = is_live || (allows_gap && may_skip != 0);
                    let is_skipped = allows_gap && skip != 0;
                    let is_free = going_on == DEAD && (is_live || is_skipped);
                    if is_free || lexer.is_match(fresh, next) || (allows_gap && has_opener != 0) {
                        return Ok(true);
                    }
                    let runs = [is_live.then_some(fresh), is_skipped.then_some(START)];
                    pending.extend(
                        runs.into_iter()
                            .flatten()
                            .map(|it| (going_on, it))
                            .filter(|&it| seen.insert(it)),
                    );
                }
            }
        }
        Ok(lexer.states_of(first).is_empty() || lexer.states_of(next).is_empty())
    }
}
