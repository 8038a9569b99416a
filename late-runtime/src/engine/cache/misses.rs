//! Works out, item by item, what the cache does not hold yet.

use super::{
    Cache, Contents, NonterminalsId, Parts, Share, State, Transition, key, unknown, within,
};
use crate::engine::nonterminals::{self, NonterminalsRef};
use crate::engine::{Lookahead, predict};
use late_grammar::tables::{Class, DottedRule, Outlook, Symbol, Tables};

/// What each remembered result is taken to cost.
const RESULT_BYTES: usize = 96;

/// Adds `item` to `items`, and what it becomes by passing nullable nonterminals, up to the first that
/// `marks` has. Returns the nonterminal that is thereby finished, if one is.
#[inline(always)]
fn add(
    tables: &Tables,
    item: DottedRule,
    outlook: Outlook,
    items: &mut Vec<DottedRule>,
    marks: &mut [usize],
) -> Option<Symbol> {
    for item in predict::past_nullables(tables, item, outlook) {
        if !nonterminals::mark(marks, item.index()) {
            break;
        }
        items.push(item);
        if tables.is_finished(item) {
            return Some(tables.dotted[item.index()].symbol);
        }
    }
    None
}

impl Cache {
    /// What the symbol `start` predicts before a token of `class`.
    #[cold]
    pub fn predictions(&mut self, tables: &Tables, start: Symbol, class: Class) -> NonterminalsId {
        let outlook = unknown(tables, class).unwrap_or_else(|| tables.outlook(class));
        if let Some(known) = self.starts.iter().find(|known| (known.0, known.1) == (start, outlook))
        {
            return known.2;
        }
        predict::predict(tables, &mut self.nonterminals.as_mut(), start, outlook);
        let predicted = self.take_nonterminals();
        self.starts.push((start, outlook, predicted));
        predicted
    }

    /// This cache's name for a set that comes from another.
    pub fn adopt(&mut self, set: NonterminalsRef<'_>) -> NonterminalsId {
        let known = self.nonterminal_sets.len();
        let adopted = NonterminalsId(self.nonterminal_sets.intern(set.0));
        self.bytes += (self.nonterminal_sets.len() - known) * (RESULT_BYTES + size_of_val(set.0));
        adopted
    }

    /// Every dotted rule that can follow a token of `class`.
    pub fn after_anything(&mut self, tables: &Tables, class: Class) -> State {
        let waiting = tables
            .classes
            .get(class.index())
            .iter()
            .flat_map(|&terminal| tables.waiting_for(terminal));
        self.items.extend(waiting.map(|item| tables.dotted[item as usize].advanced));
        self.take_state()
    }

    /// Interns `self.items`, and empties it.
    #[inline]
    fn take_state(&mut self) -> State {
        self.bytes += RESULT_BYTES + size_of_val(&self.items[..]);
        if self.items.is_empty() { State::EMPTY } else { self.intern_items() }
    }

    fn intern_items(&mut self) -> State {
        // Many items are sorted faster by marking them, and reading the marks in order.
        let marks = self.marks.as_raw_mut_slice();
        if self.items.len() <= 24.max(marks.len() / 16) || self.items.is_sorted() {
            self.items.sort_unstable();
            self.items.dedup();
            self.items.iter().for_each(|item| marks[item.index() / usize::BITS as usize] = 0);
        } else {
            self.items.drain(..).for_each(|item| _ = nonterminals::mark(marks, item.index()));
            nonterminals::ones(marks).for_each(|index| self.items.push(DottedRule(index as u32)));
            marks.fill(0);
        }
        let state = State(self.states.intern(&self.items));
        self.items.clear();
        state
    }

    /// Interns `self.nonterminals`, and empties it.
    fn take_nonterminals(&mut self) -> NonterminalsId {
        let set = self.nonterminals.as_ref();
        self.bytes += RESULT_BYTES + size_of_val(set.0);
        if set.is_empty() {
            return NonterminalsId::EMPTY;
        }
        let id = NonterminalsId(self.nonterminal_sets.intern(set.0));
        self.nonterminals.clear();
        id
    }

    #[cold]
    pub(super) fn new_transition(
        &mut self,
        tables: &Tables,
        arrived: State,
        predicted: NonterminalsId,
        class: Class,
    ) -> Transition {
        self.misses += 1;
        let unknown = unknown(tables, class);
        let lookahead = &unknown.map_or_else(|| Lookahead::of(tables, class), Lookahead::any);
        let (contents, completed) = self.close(tables, arrived, predicted, lookahead.outlook);
        let [own, corners] = self.contents[contents.0 as usize].states;
        let (own, corners) = (
            self.share(tables, own, class, lookahead),
            self.share(tables, corners, class, lookahead),
        );
        let completed = self.followed(completed, lookahead);
        let predicts = self.unite_nonterminals(own.predicted, corners.predicted);
        let begins = predicts != NonterminalsId::EMPTY && unknown.is_none();
        let transition = Transition {
            completed,
            begun: if begins { self.scan(tables, predicts, class) } else { State::EMPTY },
            waiting: self.unite_states(own.waiting, corners.waiting),
            predicted: predicts,
            scanned: self.unite_states(own.scanned, corners.scanned),
            contents,
        };
        self.transitions.insert(key(arrived.0, predicted.0, class.0), transition)
    }

    /// Those of `completed` that the token can follow.
    fn followed(&mut self, completed: NonterminalsId, lookahead: &Lookahead<'_>) -> NonterminalsId {
        let all = NonterminalsRef(self.nonterminal_sets.get(completed.0));
        let Some(follow) = lookahead.follow.filter(|&follow| !all.is_subset(follow)) else {
            return completed;
        };
        self.nonterminals.as_mut().unite(all);
        self.nonterminals.as_mut().intersect(follow);
        self.take_nonterminals()
    }

    /// Everything with the origin of `arrived` that it leads to, and the nonterminals completed.
    fn close(
        &mut self,
        tables: &Tables,
        arrived: State,
        predicted: NonterminalsId,
        outlook: Outlook,
    ) -> (Contents, NonterminalsId) {
        let key = key(outlook.case(), arrived.0, predicted.0);
        if let Some(known) = self.closings.get(key) {
            return known;
        }
        let (marks, mut set) = (self.marks.as_raw_mut_slice(), self.nonterminals.as_mut());
        for &item in self.states.get(arrived.0) {
            if let Some(lhs) = add(tables, item, outlook, &mut self.items, marks) {
                set.insert(lhs);
            }
        }
        // Mostly nothing nullable is passed, and the state is the one that arrived.
        let own = if self.items.len() == self.states.get(arrived.0).len() {
            self.items.drain(..).for_each(|item| marks[item.index() / usize::BITS as usize] = 0);
            self.bytes += RESULT_BYTES;
            arrived
        } else {
            self.take_state()
        };
        let finished = self.take_nonterminals();
        let (corners, completed) = self.complete(tables, finished, predicted, outlook);
        self.contents.push(Parts { states: [own, corners], predicted, completed });
        self.closings.insert(key, (Contents(self.contents.len() as u32 - 1), completed))
    }

    /// What completing `finished` makes of the items implied by `predicted`, at any remove.
    fn complete(
        &mut self,
        tables: &Tables,
        finished: NonterminalsId,
        predicted: NonterminalsId,
        outlook: Outlook,
    ) -> (State, NonterminalsId) {
        if finished == NonterminalsId::EMPTY {
            return (State::EMPTY, NonterminalsId::EMPTY);
        }
        let key = key(outlook.case(), finished.0, predicted.0);
        if let Some(known) = self.completions.get(key) {
            return known;
        }
        let (marks, mut set) = (self.marks.as_raw_mut_slice(), self.nonterminals.as_mut());
        set.unite(NonterminalsRef(self.nonterminal_sets.get(finished.0)));
        self.stack.extend(set.as_ref().iter());
        while let Some(symbol) = self.stack.pop() {
            let mut finish = |lhs: Option<Symbol>| {
                if let Some(lhs) = lhs.filter(|&lhs| set.insert(lhs)) {
                    self.stack.push(lhs);
                }
            };
            let mut add = |item| add(tables, item, outlook, &mut self.items, marks);
            if predicted == NonterminalsId::ANYTHING {
                tables
                    .waiting_for(symbol)
                    .for_each(|item| finish(add(tables.dotted[item as usize].advanced)));
                continue;
            }
            let predicted = NonterminalsRef(self.nonterminal_sets.get(predicted.0));
            for corner in tables.corners.get(symbol.index()) {
                if predicted.contains(corner.premise) {
                    finish(if corner.is_whole() {
                        Some(corner.premise)
                    } else {
                        add(corner.advanced)
                    });
                }
            }
        }
        let result = (self.take_state(), self.take_nonterminals());
        self.completions.insert(key, result)
    }

    /// The items of `state` that a gap does not stop.
    #[cold]
    fn going_on(&mut self, tables: &Tables, state: State, outlook: Outlook) -> State {
        let items = self.states.get(state.0).iter();
        self.items.extend(items.filter(|&&item| tables.can_go_on(item, outlook)));
        self.take_state()
    }

    fn share(
        &mut self,
        tables: &Tables,
        state: State,
        class: Class,
        lookahead: &Lookahead<'_>,
    ) -> Share {
        if state == State::EMPTY {
            return Share::default();
        }
        // On a small state, a second look costs less than remembering the first.
        let (key, is_large) = (key(0, state.0, class.0), self.states.get(state.0).len() > 8);
        if is_large && let Some(known) = self.shares.get(key) {
            return known;
        }
        let (first_scanning, outlook) = (tables.first_scanning(), lookahead.outlook);
        let state =
            if outlook.is_after_gap() { self.going_on(tables, state, outlook) } else { state };
        let mut set = self.nonterminals.as_mut();
        for &item in self.states.get(state.0).iter().take_while(|item| item.0 < first_scanning) {
            let symbol = tables.dotted[item.index()].symbol;
            if lookahead.can_begin(symbol) {
                self.items.push(item);
                predict::predict(tables, &mut set, symbol, outlook);
            }
        }
        let waiting = self.take_state();
        let predicted =
            if waiting == State::EMPTY { NonterminalsId::EMPTY } else { self.take_nonterminals() };
        if unknown(tables, class).is_some() {
            let scanning = tables.first_scanning()..tables.first_finished();
            self.items.extend(within(self.states.get(state.0), scanning));
        } else {
            for &terminal in tables.classes.get(class.index()) {
                let scanning = within(self.states.get(state.0), tables.waiting_for(terminal));
                self.items.extend(scanning.iter().map(|item| tables.dotted[item.index()].advanced));
            }
        }
        let share = Share { waiting, predicted, scanned: self.take_state() };
        if is_large { self.shares.insert(key, share) } else { share }
    }

    #[cold]
    pub(super) fn new_advance(
        &mut self,
        tables: &Tables,
        waiting: State,
        completed: NonterminalsId,
    ) -> State {
        let set = NonterminalsRef(self.nonterminal_sets.get(completed.0));
        let items = self.states.get(waiting.0).iter().map(|item| tables.dotted[item.index()]);
        self.items.extend(items.filter(|item| set.contains(item.symbol)).map(|item| item.advanced));
        let state = self.take_state();
        self.advances.insert(key(0, waiting.0, completed.0), state)
    }

    #[cold]
    pub(super) fn new_scan(
        &mut self,
        tables: &Tables,
        predicted: NonterminalsId,
        class: Class,
    ) -> State {
        let set = NonterminalsRef(self.nonterminal_sets.get(predicted.0));
        for terminal in tables.classes.get(class.index()) {
            let corners = tables.corners.get(terminal.index()).iter();
            self.items.extend(corners.filter(|c| set.contains(c.premise)).map(|c| c.advanced));
        }
        let state = self.take_state();
        self.scans.insert(key(0, predicted.0, class.0), state)
    }

    #[cold]
    pub(super) fn new_state_union(&mut self, a: State, b: State) -> State {
        self.items.extend(self.states.get(a.0).iter().chain(self.states.get(b.0)));
        let state = self.take_state();
        self.state_unions.insert(key(0, a.0, b.0), state)
    }

    #[cold]
    pub(super) fn new_nonterminal_union(
        &mut self,
        a: NonterminalsId,
        b: NonterminalsId,
    ) -> NonterminalsId {
        self.nonterminals.as_mut().unite(NonterminalsRef(self.nonterminal_sets.get(a.0)));
        self.nonterminals.as_mut().unite(NonterminalsRef(self.nonterminal_sets.get(b.0)));
        let set = self.take_nonterminals();
        self.nonterminal_unions.insert(key(0, a.0, b.0), set)
    }
}
