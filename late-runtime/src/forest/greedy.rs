//! The first tree of `ambiguity greedy`: from left to right, the earliest alternative that leads to a
//! parse, with left recursion as a loop that goes on for as long as it can.
//!
//! The forest is read from right to left. So where a node has several choices, a [`Walk`] first goes back
//! from it to its origin, and lists every way there. Then it goes forward, and takes the first at each
//! fork. A child that could end at several places gets a walk of its own, with each of those as a goal.
//!
//! Any derivation of a node can stand for any other, so the choice that a walk makes for a node is that
//! node's first wherever it is met.

use super::choices::{Choices, Label, Node};
use super::exits::Choice;
use crate::base::meter::Peak;
use crate::base::{Limited, Position};
use late_grammar::tables::{DottedRule, Flags, Rule, Symbol, Tables, Turn};
use rustc_hash::FxHashMap;

/// What has been settled about one chart.
#[derive(Default)]
pub(super) struct Greedy {
    firsts: FxHashMap<Node, Choice>,
    /// Finished walks, for their memory.
    spare: Vec<Walk>,
    peak: Peak,
}

/// The ways from one origin to some goals. A *stop* is a prefix, or a symbol that is a goal or begins a
/// round of a loop; it is known by its index.
#[derive(Default)]
struct Walk {
    /// Each with whether it has several choices. The goals are first.
    stops: Vec<(Node, bool)>,
    goals: usize,
    indexes: FxHashMap<(Label, Position), u32>,
    /// From a stop to the next, sorted.
    edges: Vec<(u32, u32)>,
    /// The stops reached. They are several only if precedence has copied an alternative.
    here: Vec<u32>,
    /// The edges over the child that is being chosen.
    open: Vec<(u32, u32)>,
}

/// Why a walk has paused. It leaves nodes with one origin.
enum Pause {
    /// They are the goals for a child.
    Child,
    /// They are the goals that it has reached, which end alike.
    Arrived,
}

impl Choices<'_> {
    /// Moves the greedy one of the several `rules` of a symbol node to their front.
    #[inline(never)]
    pub(super) fn greedy_rule_first(&mut self, node: Node, rules: &mut [Rule]) -> Limited<()> {
        let lhs = self.tables.rules[rules[0].index()].lhs;
        if self.tables.is(lhs, Flags::LOOPS) {
            return self.greedy_first(node, lhs, rules, Choice::Rule);
        }
        if !self.tables.is(lhs, Flags::CYCLIC) {
            let first =
                (0..rules.len()).min_by_key(|&at| self.tables.turns[rules[at].index()].rank);
            rules[..=first.unwrap_or(0)].rotate_right(1);
        }
        Ok(())
    }

    /// The same for any `choices` of a node of `lhs`. Where that can derive itself, the way out stays first.
    #[inline(never)]
    pub(super) fn greedy_first<T: Copy>(
        &mut self,
        node: Node,
        lhs: Symbol,
        choices: &mut [T],
        kind: fn(T) -> Choice,
    ) -> Limited<()> {
        if self.tables.is(lhs, Flags::CYCLIC) {
            return Ok(());
        }
        if !self.notes.greedy.firsts.contains_key(&node) {
            self.settle(node)?;
        }
        let first = self.notes.greedy.firsts.get(&node);
        let at = choices.iter().position(|&choice| Some(&kind(choice)) == first);
        choices[..=at.expect("a walk reaches its only goal")].rotate_right(1);
        Ok(())
    }

    fn settle(&mut self, root: Node) -> Limited<()> {
        let (mut nodes, mut walks, mut held) = (vec![root], Vec::new(), 0);
        let mut pause = Pause::Child;
        loop {
            let mut walk = match pause {
                Pause::Child => {
                    let walk = self.go_back(&nodes, held)?;
                    held += walk.bytes();
                    walk
                }
                Pause::Arrived => {
                    let Some(mut walk): Option<Walk> = walks.pop() else { return Ok(()) };
                    walk.pass_child(self.tables, &nodes, &mut self.notes.greedy.firsts);
                    walk
                }
            };
            let known = self.notes.greedy.firsts.len();
            pause = walk.go_on(self.tables, &mut nodes, &mut self.notes.greedy.firsts);
            let bytes =
                2 * (self.notes.greedy.firsts.len() - known + 1) * size_of::<(Node, Choice)>();
            self.meter.spend(nodes.len(), bytes)?;
            match pause {
                Pause::Child => walks.push(walk),
                Pause::Arrived => {
                    held -= walk.bytes();
                    self.notes
                        .greedy
                        .spare
                        .extend((walk.stops.len() < Walk::SMALL).then_some(walk));
                }
            }
        }
    }

    /// The walk to `goals`, at the earliest alternative that it can begin with. Other walks hold `held` bytes.
    fn go_back(&mut self, goals: &[Node], held: usize) -> Limited<Walk> {
        let (tables, mut walk) = (self.tables, self.notes.greedy.spare.pop().unwrap_or_default());
        walk.reset(goals);
        let (mut rules, mut splits, mut next) = (Vec::new(), Vec::new(), 0);
        while let Some(&(Node { label, origin, end }, _)) = walk.stops.get(next as usize) {
            let edges = walk.edges.len();
            let kept = |lhs| if tables.is(lhs, Flags::CYCLIC) { 1 } else { usize::MAX };
            let mut join = |label, end| walk.join(Node { label, origin, end }, next);
            match label {
                Label::Symbol(symbol) => {
                    self.rules(symbol, origin, end, &mut rules)?;
                    for &rule in rules.iter().take(kept(symbol)) {
                        join(Label::Prefix(tables.finished_item(rule)), end);
                    }
                }
                Label::Prefix(item) => {
                    let before = tables.dotted[item.index()].previous;
                    match tables.dotted.get(before.index()) {
                        None => walk.here.push(next),
                        Some(first)
                            if first.previous == DottedRule::NONE
                                && turn(tables, item).kind != Turn::BEGINS =>
                        {
                            join(Label::Symbol(first.symbol), end);
                        }
                        Some(first) if first.previous == DottedRule::NONE => {
                            join(Label::Prefix(before), origin);
                        }
                        Some(_) => {
                            self.splits(item, origin, end, &mut splits)?;
                            for &split in splits.iter().take(kept(self.tables.lhs(item))) {
                                join(Label::Prefix(before), split);
                            }
                        }
                    }
                }
            }
            walk.stops[next as usize].1 = walk.edges.len() - edges > 1;
            let rise = self.notes.greedy.peak.rise_to(held + walk.bytes());
            self.meter.spend(4 * (1 + walk.edges.len() - edges), rise)?;
            next += 1;
        }
        walk.edges.sort_unstable();
        walk.keep_earliest(tables);
        Ok(walk)
    }
}

fn turn(tables: &Tables, item: DottedRule) -> Turn {
    tables.turns[tables.dotted[item.index()].rule.index()]
}

impl Walk {
    /// Clearing a larger one would cost the many small ones more than it saves.
    const SMALL: usize = 64;

    fn reset(&mut self, goals: &[Node]) {
        self.stops.clear();
        self.indexes.clear();
        self.edges.clear();
        self.here.clear();
        goals.iter().for_each(|&goal| _ = self.index(goal));
        self.goals = self.stops.len();
    }

    fn bytes(&self) -> usize {
        3 * size_of_val(&self.stops[..]) + size_of_val(&self.edges[..]) + size_of::<Self>()
    }

    fn index(&mut self, node: Node) -> u32 {
        *self.indexes.entry((node.label, node.end)).or_insert_with(|| {
            self.stops.push((node, false));
            self.stops.len() as u32 - 1
        })
    }

    /// Notes that `node` leads to the stop `to`.
    fn join(&mut self, node: Node, to: u32) {
        let from = self.index(node);
        self.edges.push((from, to));
    }

    fn node(&self, stop: u32) -> Node {
        self.stops[stop as usize].0
    }

    fn edges_from(&self, stop: u32) -> impl Iterator<Item = (u32, u32)> {
        let first = self.edges.partition_point(|edge| edge.0 < stop);
        self.edges[first..].iter().copied().take_while(move |edge| edge.0 == stop)
    }

    /// The dotted rule of a stop that is a prefix.
    fn item(&self, stop: u32) -> DottedRule {
        match self.node(stop).label {
            Label::Prefix(item) => item,
            Label::Symbol(_) => unreachable!("a walk passes symbols only between rules"),
        }
    }

    /// Keeps those of the prefixes here whose rank is the lowest, and returns that.
    fn keep_earliest(&mut self, tables: &Tables) -> Option<u32> {
        let mut here = std::mem::take(&mut self.here);
        let rank = |&stop: &u32| turn(tables, self.item(stop)).rank;
        let lowest = here.iter().map(rank).min();
        here.retain(|stop| Some(rank(stop)) == lowest);
        self.here = here;
        lowest
    }

    fn note(&self, stop: u32, choice: Choice, firsts: &mut FxHashMap<Node, Choice>) {
        if let (node, true) = self.stops[stop as usize] {
            firsts.entry(node).or_insert(choice);
        }
    }

    fn go_on(
        &mut self,
        tables: &Tables,
        nodes: &mut Vec<Node>,
        firsts: &mut FxHashMap<Node, Choice>,
    ) -> Pause {
        loop {
            nodes.clear();
            if self.here.iter().any(|&stop| (stop as usize) < self.goals) {
                return Pause::Arrived;
            } else if tables.is_finished(self.item(self.here[0])) {
                self.finish_rule(tables, nodes, firsts);
                let rank = self.keep_earliest(tables);
                if !nodes.is_empty() && rank.is_none_or(|rank| rank > Turn::LEAVE) {
                    return Pause::Arrived;
                }
                continue;
            }
            let mut open = std::mem::take(&mut self.open);
            open.clear();
            open.extend(self.here.iter().flat_map(|&stop| self.edges_from(stop)));
            nodes.extend(open.iter().map(|&edge| self.child(tables, edge)));
            self.open = open;
            match nodes.iter().find(|child| child.label.is_token(tables)) {
                Some(&token) => self.pass_child(tables, &[token], firsts),
                None if nodes.iter().all(|&it| it == nodes[0]) => {
                    self.pass_child(tables, &nodes[..1], firsts);
                }
                None => return Pause::Child,
            }
        }
    }

    /// Goes from the finished rules here to the rounds that can follow, and lists the `goals` on the way.
    fn finish_rule(
        &mut self,
        tables: &Tables,
        goals: &mut Vec<Node>,
        firsts: &mut FxHashMap<Node, Choice>,
    ) {
        let (mut finished, mut rounds) = (std::mem::take(&mut self.here), Vec::new());
        let mut next = 0;
        while let Some(&stop) = finished.get(next) {
            next += 1;
            for (_, symbol) in self.edges_from(stop) {
                self.note(symbol, Choice::Rule(tables.finished_rule(self.item(stop))), firsts);
                goals.extend(((symbol as usize) < self.goals).then(|| self.node(symbol)));
                for (_, round) in self.edges_from(symbol) {
                    let passes = turn(tables, self.item(round)).kind == Turn::PASSES;
                    let list = if passes { &mut finished } else { &mut rounds };
                    if !list.contains(&round) {
                        list.push(round);
                    }
                }
            }
        }
        finished.clear();
        finished.append(&mut rounds);
        self.here = finished;
    }

    /// What the edge between two prefixes passes over.
    fn child(&self, tables: &Tables, (from, to): (u32, u32)) -> Node {
        let symbol = tables.dotted[self.item(from).index()].symbol;
        Node::symbol(symbol, self.node(from).end, self.node(to).end)
    }

    /// Takes the open edges that pass over one of `children`.
    fn pass_child(
        &mut self,
        tables: &Tables,
        children: &[Node],
        firsts: &mut FxHashMap<Node, Choice>,
    ) {
        self.here.clear();
        for &(from, to) in &self.open {
            if children.contains(&self.child(tables, (from, to))) {
                self.note(to, Choice::Split(self.node(from).end), firsts);
                self.here.push(to);
            }
        }
    }
}
