//! The tables for `!x`, `#[tight]` and `#[prefer]`. In a grammar without them, all are empty.
//!
//! A guard `!x` is a helper with one empty rule, which counts only where `x` is not next. So whether a
//! nonterminal can be empty depends on the next token, and whether an item of a tight rule can go on
//! depends on the gap before that token. An [`Outlook`] is those facts about a token.

use super::{Array, Class, DottedRule, Flags, Rule, Symbol, Tables};
use bytemuck::{Pod, Zeroable};

/// See the module.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Restrictions {
    /// By class. With tight rules, the second half of the classes repeats the first for tokens that
    /// follow skipped text.
    pub outlooks: Array<Outlook>,
    /// By [case](Outlook::case): the set of nonterminals that its guards keep from being empty.
    pub blocked: Array<u64>,
    /// Sorted by item.
    pub gates: Array<Gate>,
    /// By rule: 1 if nothing is skipped in its gaps.
    pub tight: Array<u8>,
    /// By rule: 1 if it is made from a `#[prefer]` alternative.
    pub preferred: Array<u8>,
}

/// What guards and tight rules see of a token.
///
/// ```text
/// | case: 31 bits | after a gap: 1 bit |
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub struct Outlook(pub u32);

impl Outlook {
    /// Every guard holds, and there is no gap. This is also the outlook at the end of the input.
    pub const PLAIN: Self = Self(0);

    /// The outlook with these parts.
    pub const fn new(case: u32, is_after_gap: bool) -> Self {
        Self(case << 1 | is_after_gap as u32)
    }

    /// Numbers the set of guards that the token fails; 0 for none.
    #[inline]
    pub const fn case(self) -> u32 {
        self.0 >> 1
    }

    /// Whether skipped text stands before the token.
    #[inline]
    pub const fn is_after_gap(self) -> bool {
        self.0 & 1 != 0
    }
}

/// A place at the start of a rule, `A → α N • β` with `α N` nullable, that a guard in `N` can keep a
/// prediction from reaching. Sets of predictions have a bit for each, after the nonterminals', which
/// stands for the item and predicts as a nonterminal does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Gate {
    /// `A`, or the bit of the last gate in `α`.
    pub premise: Symbol,
    /// `N`.
    pub over: Symbol,
    /// The dotted rule just after `N`.
    pub item: DottedRule,
    /// Its own bit.
    pub bit: Symbol,
}

impl Tables {
    /// The outlook before a token of `class`.
    #[inline]
    pub fn outlook(&self, class: Class) -> Outlook {
        self.restrictions.outlooks.get(class.index()).copied().unwrap_or(Outlook::PLAIN)
    }

    /// How many outlooks there can be.
    pub fn outlooks(&self) -> usize {
        2 * (self.restrictions.blocked.len() / self.set_words()).max(1)
    }

    /// Whether the grammar has a `!x`.
    #[inline]
    pub fn has_guards(&self) -> bool {
        !self.restrictions.blocked.is_empty()
    }

    /// Whether the grammar has a `#[tight]` rule.
    #[inline]
    pub fn has_tight_rules(&self) -> bool {
        !self.restrictions.tight.is_empty()
    }

    /// The class of a token of `class` that follows skipped text. Only tight rules tell them apart.
    #[inline]
    pub fn after_gap(&self, class: Class) -> Class {
        if !self.has_tight_rules() || self.outlook(class).is_after_gap() {
            return class;
        }
        Class(class.0 + self.classes.count() as u32 / 2)
    }

    /// Whether `symbol` derives the empty input at a position with this `outlook`.
    #[inline]
    pub fn can_be_empty(&self, symbol: Symbol, outlook: Outlook) -> bool {
        let flags = self.flags[symbol.index()];
        flags.has(Flags::NULLABLE)
            && !(flags.has(Flags::GUARDED) && self.is_blocked(symbol, outlook))
    }

    #[cold]
    fn is_blocked(&self, symbol: Symbol, outlook: Outlook) -> bool {
        let set = &self.restrictions.blocked[outlook.case() as usize * self.set_words()..];
        set[symbol.index() / 64] >> (symbol.0 % 64) & 1 != 0
    }

    /// Whether `item`, which has consumed a token, may consume the one that `outlook` is of.
    #[inline]
    pub fn can_go_on(&self, item: DottedRule, outlook: Outlook) -> bool {
        !(outlook.is_after_gap() && self.is_tight(self.dotted[item.index()].rule))
    }

    /// Whether nothing is skipped in the gaps of `rule`.
    #[inline]
    pub fn is_tight(&self, rule: Rule) -> bool {
        self.restrictions.tight.get(rule.index()) == Some(&1)
    }

    /// Whether `rule` is made from a `#[prefer]` alternative.
    pub fn is_preferred(&self, rule: Rule) -> bool {
        self.restrictions.preferred.get(rule.index()) == Some(&1)
    }

    /// The bit of the gate at `item`, if there is one.
    pub fn gate_at(&self, item: DottedRule) -> Option<Symbol> {
        let gates = &self.restrictions.gates;
        gates.binary_search_by_key(&item, |gate| gate.item).ok().map(|at| gates[at].bit)
    }
}
