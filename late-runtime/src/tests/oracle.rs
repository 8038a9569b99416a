//! The right answers by brute force, from the definitions. It shares no code with the engines.

use super::sample::{GUARDS, Production, Sample};
use std::collections::{BTreeSet, HashMap};

/// Which symbols derive which stretches of one input.
pub struct Oracle<'a> {
    sample: &'a Sample,
    tokens: &'a [u8],
    /// By start and nonterminal: the ends.
    ends: Vec<[Vec<bool>; 5]>,
}

/// A tree in brackets, and log₂ of its probability.
pub type Scored = (String, f64);

/// There are too many trees to list.
pub struct TooMany;

impl<'a> Oracle<'a> {
    pub fn new(sample: &'a Sample, tokens: &'a [u8]) -> Self {
        let none = std::array::from_fn(|_| vec![false; tokens.len() + 1]);
        let mut oracle = Self { sample, tokens, ends: vec![none; tokens.len() + 1] };
        for start in (0..=tokens.len()).rev() {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for rule in &sample.rules {
                    for end in oracle.sequence_ends(rule.lhs, &rule.rhs, start) {
                        let known = &mut oracle.ends[start][usize::from(rule.lhs - b'A')][end];
                        has_changed |= !std::mem::replace(known, true);
                    }
                }
            }
        }
        oracle
    }

    pub fn derives(&self, symbol: u8, start: usize, end: usize) -> bool {
        match symbol {
            b'A'..=b'E' => self.ends[start][usize::from(symbol - b'A')][end],
            b'1'..=b'3' => {
                let named = GUARDS[usize::from(symbol - b'1')];
                start == end && self.tokens.get(end).is_none_or(|next| !named.contains(next))
            }
            _ => end == start + 1 && self.tokens[start] == symbol,
        }
    }

    pub fn accepts(&self) -> bool {
        self.derives(b'A', 0, self.tokens.len())
    }

    /// Whether `symbol` derives `from..to` in a rule of `lhs` that began at `start`.
    fn goes_on(&self, lhs: u8, start: usize, symbol: u8, from: usize, to: usize) -> bool {
        let owns_gap = start < from && from < to && self.sample.has_gap(from);
        self.derives(symbol, from, to) && !(owns_gap && self.sample.is_tight(lhs))
    }

    fn sequence_ends(&self, lhs: u8, symbols: &[u8], start: usize) -> Vec<usize> {
        symbols.iter().fold(vec![start], |starts, &symbol| {
            let reached = |&end: &usize| {
                starts
                    .iter()
                    .any(|&from| from <= end && self.goes_on(lhs, start, symbol, from, end))
            };
            (start..=self.tokens.len()).filter(reached).collect()
        })
    }

    /// Every way to cut `start..end` among the symbols of `rule`: the positions between them, ends
    /// included.
    fn cuts(&self, rule: &Production, start: usize, end: usize) -> Vec<Vec<usize>> {
        let mut cuts = rule.rhs.iter().fold(vec![vec![start]], |cuts, &symbol| {
            let longer = |cut: Vec<usize>| {
                let from = cut[cut.len() - 1];
                let ends =
                    (from..=end).filter(move |&to| self.goes_on(rule.lhs, start, symbol, from, to));
                ends.map(move |to| [&cut[..], &[to]].concat())
            };
            cuts.into_iter().flat_map(longer).collect()
        });
        cuts.retain(|cut| cut.last() == Some(&end));
        cuts
    }

    /// The weight and the children of each way to derive a stretch.
    fn ways(&self, (symbol, start, end): Stretch) -> Vec<(f64, Vec<Stretch>)> {
        let mut ways = Vec::new();
        let rules = || self.sample.rules_of(symbol);
        let has_preferred =
            rules().any(|rule| rule.is_preferred && !self.cuts(rule, start, end).is_empty());
        for rule in rules().filter(|rule| rule.is_preferred == has_preferred) {
            for cut in self.cuts(rule, start, end) {
                let children =
                    rule.rhs.iter().zip(cut.windows(2)).map(|(&symbol, at)| (symbol, at[0], at[1]));
                ways.push((
                    rule.weight,
                    children.filter(|child| !child.0.is_ascii_digit()).collect(),
                ));
            }
        }
        ways
    }

    fn root(&self) -> Stretch {
        (b'A', 0, self.tokens.len())
    }

    /// The number of trees; `None` if infinite.
    pub fn count(&self) -> Option<u128> {
        self.count_below(self.root(), &mut HashMap::new())
    }

    fn count_below(
        &self,
        stretch: Stretch,
        known: &mut HashMap<Stretch, Option<u128>>,
    ) -> Option<u128> {
        if stretch.0.is_ascii_lowercase() {
            return Some(1);
        }
        if let Some(&count) = known.get(&stretch) {
            return count;
        }
        known.insert(stretch, None);
        let mut sum = 0_u128;
        for (_, children) in self.ways(stretch) {
            let times = |product: u128, &child| {
                Some(product.saturating_mul(self.count_below(child, known)?))
            };
            sum = sum.saturating_add(children.iter().try_fold(1, times)?);
        }
        known.insert(stretch, Some(sum));
        Some(sum)
    }

    /// Every tree whose log₂ probability is at least `floor`.
    pub fn trees(&self, floor: f64) -> Result<Vec<Scored>, TooMany> {
        self.trees_below(self.root(), floor, &mut 20_000)
    }

    fn trees_below(
        &self,
        stretch: Stretch,
        floor: f64,
        fuel: &mut usize,
    ) -> Result<Vec<Scored>, TooMany> {
        let name = char::from(stretch.0);
        if name.is_lowercase() {
            return Ok(vec![(name.to_string(), 0.0)]);
        }
        let mut trees = Vec::new();
        for (weight, children) in self.ways(stretch).into_iter().filter(|way| way.0.log2() >= floor)
        {
            let mut partial = vec![(format!("({name}"), weight.log2())];
            for child in children {
                *fuel = fuel.checked_sub(20).ok_or(TooMany)?;
                let below = self.trees_below(child, floor - weight.log2(), fuel)?;
                *fuel = fuel.checked_sub(partial.len() * below.len()).ok_or(TooMany)?;
                let pairs =
                    partial.iter().flat_map(|left| below.iter().map(move |right| (left, right)));
                let joined = pairs
                    .map(|(left, right)| (format!("{} {}", left.0, right.0), left.1 + right.1));
                partial = joined.filter(|tree| tree.1 >= floor).collect();
            }
            trees.extend(partial.into_iter().map(|(text, score)| (text + ")", score)));
        }
        Ok(trees)
    }

    /// The stretches that are in some tree, with their ways.
    fn forest(&self) -> HashMap<Stretch, Vec<(f64, Vec<Stretch>)>> {
        let (mut forest, mut stack) = (HashMap::new(), vec![self.root()]);
        while let Some(stretch) = stack.pop() {
            if stretch.0.is_ascii_uppercase() && !forest.contains_key(&stretch) {
                let ways = self.ways(stretch);
                stack.extend(ways.iter().flat_map(|way| &way.1));
                forest.insert(stretch, ways);
            }
        }
        forest
    }

    /// The total probability, if summing over ever higher trees soon settles.
    pub fn probability(&self) -> Option<f64> {
        let forest = self.forest();
        let mut totals: HashMap<Stretch, f64> =
            forest.keys().map(|&stretch| (stretch, 0.0)).collect();
        for _ in 0..300 {
            let product = |way: &(f64, Vec<Stretch>)| {
                way.1.iter().filter_map(|child| totals.get(child)).product::<f64>() * way.0
            };
            let next: HashMap<_, f64> = forest
                .iter()
                .map(|(&stretch, ways)| (stretch, ways.iter().map(product).sum()))
                .collect();
            if next.iter().all(|(stretch, &total)| {
                total > 0.0 && total.is_finite() && total - totals[stretch] <= 1e-12 * total
            }) {
                return Some(next[&self.root()]);
            }
            totals = next;
        }
        None
    }

    /// The ambiguous stretches that hold no other.
    pub fn ambiguities(&self) -> BTreeSet<(usize, usize)> {
        let ambiguous = self.forest().into_iter().filter(|(_, ways)| ways.len() > 1);
        let all: BTreeSet<_> = ambiguous.map(|((_, start, end), _)| (start, end)).collect();
        let holds_other = |&outer: &(usize, usize)| {
            all.iter().any(|&inner| inner != outer && outer.0 <= inner.0 && inner.1 <= outer.1)
        };
        all.iter().copied().filter(|stretch| !holds_other(stretch)).collect()
    }

    /// Whether some sentence begins with the tokens, in a grammar where every rule derives something.
    pub fn is_completable(&self) -> bool {
        let end = self.tokens.len();
        // The symbols that derive the tokens from a position to the end, and then anything.
        let mut overhanging = BTreeSet::new();
        loop {
            let overhangs = |symbol: u8, at: usize| {
                at == end || self.derives(symbol, at, end) || overhanging.contains(&(symbol, at))
            };
            let mut found = overhanging.clone();
            for (rule, start) in
                self.sample.rules.iter().flat_map(|rule| (0..end).map(move |start| (rule, start)))
            {
                let ends_in = |dot: usize| {
                    self.sequence_ends(rule.lhs, &rule.rhs[..dot], start)
                        .into_iter()
                        .any(|at| overhangs(rule.rhs[dot], at))
                };
                found.extend((0..rule.rhs.len()).any(ends_in).then_some((rule.lhs, start)));
            }
            if found == overhanging {
                return overhangs(b'A', 0);
            }
            overhanging = found;
        }
    }
}

/// A symbol, a start and an end.
type Stretch = (u8, usize, usize);
