//! What the helpers stand for.

use super::draft::{Draft, shorten};
use crate::tables::Symbol;
use rustc_hash::FxHashMap;

/// The helpers made so far, by what they stand for.
#[derive(Default)]
pub struct Helpers {
    /// A tight rule's helpers are tight too, so they are kept apart.
    pub symbols: FxHashMap<(Helper, Tight), Symbol>,
    /// The helpers for exactly one item, exactly two, and so on.
    pub chains: FxHashMap<(Items, Tight), Vec<Symbol>>,
    /// What each helper that may be an argument stands for, and how deep helpers nest in it.
    meanings: FxHashMap<Symbol, (Helper, usize)>,
    /// The tight twins of arguments.
    pub tightened: FxHashMap<Symbol, Symbol>,
}

type Tight = bool;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Helper {
    Group(Vec<Vec<Symbol>>),
    /// A literal that has a value, because it is the argument for a parameter in a type.
    Valued(Symbol),
    Optional(Vec<Symbol>),
    Repeat {
        items: Items,
        min: u32,
        max: Option<u32>,
        trailing: bool,
    },
}

/// What a repetition repeats.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Items {
    pub item: Vec<Symbol>,
    pub separator: Option<Symbol>,
    pub is_lazy: bool,
}

impl Helpers {
    /// Notes that `symbol` stands for `helper`, for a template that is given it.
    pub fn remember(&mut self, symbol: Symbol, mut helper: Helper) {
        let parts = helper.parts_mut();
        // Brackets around one symbol are that symbol.
        if parts.iter().all(|part| **part != symbol) {
            let deepest = parts.iter().map(|part| self.height(**part)).max().unwrap_or(0);
            self.meanings.entry(symbol).or_insert((helper, deepest + 1));
        }
    }

    pub fn meaning(&self, symbol: Symbol) -> Option<&Helper> {
        self.meanings.get(&symbol).map(|(helper, _)| helper)
    }

    pub fn height(&self, symbol: Symbol) -> usize {
        self.meanings.get(&symbol).map_or(0, |&(_, height)| height)
    }

    /// The symbols that `symbol` offers, if it is a group with one in each alternative.
    pub fn choice(&self, symbol: Symbol) -> Option<Vec<Symbol>> {
        match self.meaning(symbol)? {
            Helper::Valued(literal) => Some(vec![*literal]),
            Helper::Group(group) => group.iter().all(|rhs| rhs.len() == 1).then(|| group.concat()),
            _ => None,
        }
    }
}

impl Helper {
    pub fn parts_mut(&mut self) -> Vec<&mut Symbol> {
        match self {
            Self::Group(group) => group.iter_mut().flatten().collect(),
            Self::Valued(literal) => vec![literal],
            Self::Optional(rhs) => rhs.iter_mut().collect(),
            Self::Repeat { items, .. } => {
                items.item.iter_mut().chain(&mut items.separator).collect()
            }
        }
    }

    /// The helper in the notation.
    pub fn name(&self, draft: &Draft) -> String {
        let operand = |rhs: &[Symbol]| match rhs {
            [_] => draft.describe(rhs),
            _ => format!("({})", draft.describe(rhs)),
        };
        match self {
            Self::Group(group) => {
                let alternatives: Vec<_> = group.iter().map(|rhs| draft.describe(rhs)).collect();
                format!("({})", shorten(&alternatives.join(" | ")))
            }
            Self::Valued(literal) => draft.describe(&[*literal]),
            Self::Optional(rhs) => operand(rhs) + "?",
            Self::Repeat { items, min, max, trailing } => {
                let count = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (_, None) => format!("[{min}..]"),
                    (_, Some(max)) if min == max => format!("[{min}]"),
                    (_, Some(max)) => format!("[{min}..={max}]"),
                };
                let sign = if *trailing { "%%" } else { "%" };
                let separator = items.separator.map(|it| format!(" {sign} {}", operand(&[it])));
                let laziness = if items.is_lazy { "?" } else { "" };
                operand(&items.item) + &count + laziness + &separator.unwrap_or_default()
            }
        }
    }
}
