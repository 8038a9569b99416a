//! Packs the automaton into the table that the `lr` engine runs on.
//!
//! That engine must refuse a token exactly where Earley's algorithm does. Wherever the automaton
//! might not, the table says [`Action::Unknown`], or is not made.

use super::edges::productive_rules;
use super::{Alphabet, Automaton, Budget, Letter, OutOfSteps, Over, State, levels};
use crate::tables::{
    Action, Cell, Class, DottedRule, Flags, LrState, LrTable, Reduce, Rule, RuleInfo, Symbol,
    Tables, portable,
};
use rustc_hash::FxHashMap;

/// About half a second in a macro, which runs without optimisation.
const STEPS: u64 = 12_000_000;
/// Four megabytes of a user's binary.
const MOST_CELLS: usize = 1 << 20;

/// One state, before it is packed. A shift or a goto names its target by index.
pub struct Row {
    /// By class, and then for the end of the input.
    pub actions: Vec<Action>,
    /// By nonterminal. Empty if the state has none.
    pub gotos: Vec<Option<u32>>,
}

/// The table of a grammar, unless it would be too large or take too long.
pub fn table(tables: &Tables) -> Option<LrTable> {
    let fits = tables.nonterminals <= Cell::MOST_NONTERMINALS
        && tables.rules.len() <= Cell::MOST_RULES as usize
        && tables.rules.iter().all(|rule| rule.len <= Cell::MOST_LEN);
    // Earley's algorithm follows a rule that derives nothing, and so fails later than the automaton.
    if !fits || productive_rules(tables).contains(&false) {
        return None;
    }
    let budget = &mut Budget(STEPS);
    let automaton = Automaton::new(tables, &tables.starts, budget).ok()?;
    let has_gotos = |it: &&State| matches!(it.moves.first(), Some((Over::Nonterminal(_), _)));
    let cells = automaton.states.len() * (tables.classes.count() + 1)
        + automaton.states.iter().filter(has_gotos).count() * tables.nonterminals as usize;
    if cells > MOST_CELLS {
        return None;
    }

    let letters = letters(tables, &automaton.alphabet);
    let mut builder = Builder { tables, automaton: &automaton, letters, conflicts: Vec::new() };
    let mut rows: Vec<_> = automaton.states.iter().map(|state| builder.row(state)).collect();
    // The table is right however far this gets.
    let (Ok(()) | Err(OutOfSteps)) = levels::shorten_climbs(&mut rows, budget);
    Some(pack(tables, &rows, &builder.conflicts))
}

/// By class, and then for the end: the letter that matches the same terminals, if there is one.
fn letters(tables: &Tables, alphabet: &Alphabet) -> Vec<Option<Letter>> {
    let terminals = |class: Class| tables.classes.get(class.index());
    let is_whole = |letter: &Letter| {
        let mut all = terminals(alphabet.class(*letter)).iter();
        all.all(|&terminal| alphabet.matching(terminal).contains(letter))
    };
    let by_terminals: FxHashMap<_, _> = (alphabet.letters().skip(1).filter(is_whole))
        .map(|letter| (terminals(alphabet.class(letter)), letter))
        .collect();
    let classes = (0..tables.classes.count() as u32).map(Class);
    let letters = classes.map(|class| by_terminals.get(terminals(class)).copied());
    letters.chain([Some(Letter::END)]).collect()
}

struct Builder<'a> {
    tables: &'a Tables,
    automaton: &'a Automaton,
    letters: Vec<Option<Letter>>,
    conflicts: Vec<Vec<Action>>,
}

impl Builder<'_> {
    fn row(&mut self, state: &State) -> Row {
        let tables = self.tables;
        let mut by_letter = vec![Action::Refuse; self.automaton.alphabet.letters().len()];
        for letter in state.shifts.iter() {
            let target = state.target(Over::Letter(letter));
            by_letter[letter.0 as usize] = target.map_or(Action::Accept, |to| Action::Shift(to.0));
        }
        for (rule, letters) in &state.reductions {
            let action = self.reduce(*rule);
            letters.iter().for_each(|letter| self.add(&mut by_letter[letter.0 as usize], action));
        }

        let is_tight = |item: &DottedRule| tables.is_tight(tables.dotted[item.index()].rule);
        let tight: Vec<_> = state.kernel.iter().copied().filter(is_tight).collect();
        let action = |(letter, class): (&Option<Letter>, Class)| match letter {
            None if class == tables.empty_class() => Action::Refuse,
            None => Action::Unknown,
            Some(_) if tight.iter().any(|&it| self.may_span_gap(it, class)) => Action::Unknown,
            Some(letter) => by_letter[letter.0 as usize],
        };
        let actions = self.letters.iter().zip((0..).map(Class)).map(action).collect();

        let mut gotos = Vec::new();
        for &(over, target) in &state.moves {
            let Over::Nonterminal(symbol) = over else { break };
            gotos.resize(tables.nonterminals as usize, None);
            gotos[symbol.index()] = Some(target.0);
        }
        Row { actions, gotos }
    }

    fn reduce(&self, rule: Rule) -> Action {
        let tables = self.tables;
        let RuleInfo { lhs, len, alternative, .. } = tables.rules[rule.index()];
        let is_climb = alternative == RuleInfo::HIDDEN
            && len == 1
            && !tables.is(tables.shown_as[lhs.index()], Flags::HELPER);
        Action::Reduce(Reduce { rule: Some(rule).filter(|_| !is_climb), lhs, len })
    }

    fn add(&mut self, cell: &mut Action, action: Action) {
        match *cell {
            Action::Refuse => *cell = action,
            Action::Conflict(index) => self.conflicts[index as usize].push(action),
            other => {
                *cell = Action::Conflict(self.conflicts.len() as u32);
                self.conflicts.push(vec![other, action]);
            }
        }
    }

    /// Whether `class` follows a gap, and what is left of `item` may begin with it.
    fn may_span_gap(&self, mut item: DottedRule, class: Class) -> bool {
        let tables = self.tables;
        if !tables.outlook(class).is_after_gap() {
            return false;
        }
        let pair = tables.lookahead_of[class.index()] as usize;
        let first = &tables.lookahead_sets[2 * pair * tables.set_words()..];
        while !tables.is_finished(item) {
            let dotted = tables.dotted[item.index()];
            let Symbol(symbol) = dotted.symbol;
            let begins = match tables.is_terminal(dotted.symbol) {
                true => tables.classes.get(class.index()).contains(&dotted.symbol),
                false => portable(first[symbol as usize / 64]) >> (symbol % 64) & 1 != 0,
            };
            if begins || !tables.is(dotted.symbol, Flags::NULLABLE) {
                return begins;
            }
            item = dotted.advanced;
        }
        false
    }
}

fn pack(tables: &Tables, rows: &[Row], conflicts: &[Vec<Action>]) -> LrTable {
    let mut offsets = vec![0];
    for row in rows {
        offsets.push(offsets[offsets.len() - 1] + (row.actions.len() + row.gotos.len()) as u32);
    }
    let pack = |action: &Action| match *action {
        Action::Shift(target) => Cell::new(Action::Shift(offsets[target as usize])),
        other => Cell::new(other),
    };
    let mut cells = Vec::new();
    for Row { actions, gotos } in rows {
        cells.extend(actions.iter().map(|action| pack(action).0));
        cells.extend(gotos.iter().map(|target| target.map_or(0, |it| offsets[it as usize])));
    }
    LrTable {
        end: Class(tables.classes.count() as u32),
        starts: offsets[..tables.starts.len()].iter().copied().map(LrState).collect(),
        cells: cells.into(),
        conflicts: conflicts.iter().map(|actions| actions.iter().map(pack)).collect(),
    }
}
