//! The fixed-size records that the tables are made of.

use super::{DottedRule, Rule, Symbol};
use bytemuck::{Pod, Zeroable};

/// What is known of a dotted rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Dotted {
    /// The symbol after the dot; in a finished rule, the left side.
    pub symbol: Symbol,
    /// The dot one step on, or [`DottedRule::NONE`] in a finished rule.
    pub advanced: DottedRule,
    /// The dot one step back, or [`DottedRule::NONE`] at the start.
    pub previous: DottedRule,
    /// The rule that the dot is in.
    pub rule: Rule,
}

/// What is known of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct RuleInfo {
    /// The left side.
    pub lhs: Symbol,
    /// The rule with the dot at its start.
    pub first: DottedRule,
    /// The length of the right side.
    pub len: u32,
    /// Which of its nonterminal's written alternatives this is, from 0, or [`Self::HIDDEN`].
    pub alternative: u32,
}

impl RuleInfo {
    /// Marks a rule that lowering made. In a tree, its children take its place.
    pub const HIDDEN: u32 = u32::MAX;
}

/// A place where a symbol can be the first thing that a rule consumes: `A → α X • β` with `α`
/// nullable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Corner {
    /// What must be predicted for the rule to begin so: `A` or, if a guard can block `α`, the bit of
    /// the last [`Gate`](super::Gate) in it.
    pub premise: Symbol,
    /// The dotted rule just after `X`.
    pub advanced: DottedRule,
    /// 1 if the rule is `A → X`, whose premise is always `A`.
    pub whole: u32,
}

impl Corner {
    /// Whether the symbol is the whole of the rule.
    #[inline]
    pub const fn is_whole(self) -> bool {
        self.whole != 0
    }
}

/// Facts about a symbol, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Flags(pub u8);

impl Flags {
    /// Derives the empty input, at least where every guard holds.
    pub const NULLABLE: Self = Self(1);
    /// Derives itself alone, in one step or more.
    pub const CYCLIC: Self = Self(2);
    /// Lies on a cycle of the graph with an edge from `A` to `B` for each `A → α B β` with `β`
    /// nullable.
    pub const RIGHT_RECURSIVE: Self = Self(4);
    /// A nonterminal that lowering made.
    pub const HELPER: Self = Self(8);
    /// A terminal whose name is its text, so that messages quote it.
    pub const LITERAL: Self = Self(16);
    /// Nullable, but not before every token: a guard can block it.
    pub const GUARDED: Self = Self(32);
    /// Has a `#[prefer]` alternative, or is a precedence level of a nonterminal that has.
    pub const PREFERS: Self = Self(64);
    /// Has a rule whose [`Turn`](super::Turn) comes only after its first symbol.
    pub const LOOPS: Self = Self(128);

    /// Whether `flag` is set.
    #[inline]
    pub const fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }
}

/// What a grammar's format can say, so that advice names nothing else.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// Whether it is the notation, which alone has precedence, guards, `#[prefer]` and templates.
    pub is_notation: bool,
}

/// The same rules are the same grammar in any format.
impl PartialEq for Dialect {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// How text becomes tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reading {
    /// Split at white space; each word is looked up among the terminals' names.
    Words,
    /// Each character is a token.
    Characters,
    /// By the lexer's automaton, which the parser guides unless it is [ordered](super::Ordered).
    #[default]
    Lexed,
}
