//! A token that always runs on into the next one, so that their rule matches no text.

use super::Lexer;
use crate::analysis::Analysis;
use crate::bnf::{Production, Role};
use crate::diagnostic::{Diagnostic, Lint};
use crate::lexemes::{DEAD, START};
use crate::lr::{Budget, OutOfSteps};
use crate::tables::{LexerState, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// A nonterminal with more symbols than this at one edge is taken to have one that fits.
const MOST_AT_EDGE: usize = 32;

/// Two terminals in a row, and whether skipped text may stand between them.
type Pair = (Symbol, Symbol, bool);

/// Warns once of each pair of terminals that keeps some rule from matching.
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
        for symbols in rule.rhs.windows(2) {
            if let Some(pair) = search.blocked(symbols[0], symbols[1], !rule.is_tight)?
                && blamed.insert(pair)
            {
                diagnostics.extend(warning(lexer, rule, pair));
            }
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
        end = runs_on(lexer, first, state, later).then_some(text.len() + index + 1).or(end);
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

/// Whether `terminal`, having matched in `state`, loses that match once the automaton is at `later`.
fn runs_on(lexer: &Lexer<'_>, terminal: Symbol, state: usize, later: usize) -> bool {
    let LexerState { patterns, barred, .. } = *lexer.state(later);
    let is_taken =
        |it: &Symbol| lexer.class(patterns).contains(it) || lexer.class(barred).contains(it);
    match lexer.terminal(terminal).is_literal() {
        true => lexer.class(lexer.state(state).rivals).iter().any(is_taken),
        false => is_taken(&terminal),
    }
}

struct Search<'a> {
    lexer: &'a Lexer<'a>,
    analysis: &'a Analysis,
    budget: &'a mut Budget,
    /// Whether each pair can be written.
    known: FxHashMap<Pair, bool>,
}

impl Search<'_> {
    /// A pair of the last token of `left` and the first of `right`, if no such pair can be written.
    fn blocked(
        &mut self,
        left: Symbol,
        right: Symbol,
        allows_gap: bool,
    ) -> Result<Option<Pair>, OutOfSteps> {
        let Some(lasts) = self.edge(left, |rhs| rhs.last())? else { return Ok(None) };
        let Some(firsts) = self.edge(right, |rhs| rhs.first())? else { return Ok(None) };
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

    /// The terminals at one `end` of `symbol`, if they are few and plain, and nothing empty is there.
    fn edge(
        &mut self,
        symbol: Symbol,
        end: fn(&[Symbol]) -> Option<&Symbol>,
    ) -> Result<Option<Vec<Symbol>>, OutOfSteps> {
        let (lexer, mut symbols, mut done) = (self.lexer, vec![symbol], 0);
        while let Some(&symbol) = symbols.get(done) {
            done += 1;
            let is_terminal = lexer.tables.is_terminal(symbol);
            if self.analysis.nullable[symbol.index()] || (is_terminal && !lexer.is_plain(symbol)) {
                return Ok(None);
            }
            let rules = if is_terminal { &[] } else { self.analysis.rules_of(lexer.bnf, symbol) };
            for inner in rules.iter().filter_map(|rule| end(&rule.rhs)) {
                self.budget.spend(symbols.len())?;
                if symbols.len() == MOST_AT_EDGE {
                    return Ok(None);
                }
                symbols.extend((!symbols.contains(inner)).then_some(inner));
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
                    if fresh == DEAD || runs_on(lexer, first, state, going_on) {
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
