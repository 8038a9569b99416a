//! A compiled grammar: flat arrays that the engines index, with nothing left to analyse.

mod blocks;
mod function;
mod holes;
mod ids;
mod lexer;
mod lists;
mod lr;
mod ordered;
mod program;
mod records;
mod restrictions;
mod turns;

pub use blocks::{Block, BlockEnding, CloserPlace, Product, TAG, TagStep};
pub use function::{Rest, ScanFunction, Scanned};
pub use holes::Holes;
pub use ids::{Class, DottedRule, Rule, Symbol};
pub use lexer::{Layout, LexerState, LexerTables, continues_character};
pub use lists::{Array, Lists};
pub use lr::{Action, Cell, LrCells, LrSlot, LrState, LrTable, Reduce};
pub use ordered::{Mode, Ordered, Switch, Winners, Yield};
pub use program::{Instruction, Path, Paths, Program, TooManyPaths};
pub use records::{Corner, Dialect, Dotted, Flags, Reading, RuleInfo};
pub use restrictions::{Gate, Outlook, Restrictions};
pub use turns::Turn;

use std::borrow::Cow;
use std::ops::Range;

/// The most nonterminals for which [`Tables::closures`] is filled: the table is quadratic.
pub const MAX_CLOSURES: usize = 4096;

/// A compiled grammar.
///
/// A set of nonterminals has a bit for each, in [`Self::set_words`] words that have passed through
/// [`portable`].
#[derive(Clone, Debug, PartialEq)]
pub struct Tables {
    /// How text becomes tokens.
    pub reading: Reading,
    /// Whether nonterminals' names ignore ASCII case, as in ABNF.
    pub names_ignore_case: bool,
    /// What its format can say.
    pub dialect: Dialect,
    /// A hash of the symbols and the rules, which tells one grammar's symbols from another's.
    pub fingerprint: u32,
    /// The number of nonterminals, which is also the first terminal.
    pub nonterminals: u32,
    /// The length of a set of nonterminals, which also has a bit for each [`Gate`].
    pub set_words: u32,
    /// The entry points. The first is the default.
    pub starts: Array<Symbol>,

    /// The symbols' names, end to end.
    pub names: Cow<'static, str>,
    /// Where each symbol's name begins, and where the last one ends.
    pub name_starts: Array<u32>,
    /// Every symbol but the helpers, placed by [`name_hash`] with linear probing. The length is a
    /// power of two, and at least half of the slots hold `u32::MAX`, for empty.
    pub name_slots: Array<u32>,
    /// By symbol: its `#[label]` in UTF-8, which may be empty. No lists if no symbol has one.
    pub labels: Lists<u8>,
    /// By symbol.
    pub flags: Array<Flags>,
    /// By nonterminal: the written nonterminal that a precedence level belongs to; otherwise itself.
    pub shown_as: Array<Symbol>,

    /// By rule.
    pub rules: Array<RuleInfo>,
    /// Where each nonterminal's rules begin, and where the last one's end.
    pub rule_starts: Array<u32>,
    /// By rule: log₂ of its weight. Empty if the grammar has no weights.
    pub log2_weights: Array<f64>,
    /// By rule: its ANTLR `# Label` in UTF-8, which may be empty. No lists if no rule has one.
    pub rule_labels: Lists<u8>,
    /// By rule. Empty unless the first tree is the greedy one.
    pub turns: Array<Turn>,
    /// By dotted rule.
    pub dotted: Array<Dotted>,
    /// Where the dotted rules before each symbol begin, and then where the finished ones begin.
    pub waiting_starts: Array<u32>,

    /// By symbol: its corners, in the order of their rules.
    pub corners: Lists<Corner>,
    /// By nonterminal: its rules whose right side is one nonterminal.
    pub unit_rules: Lists<Rule>,
    /// By nonterminal, and then by gate: the nonterminals that it predicts directly, past nullable ones
    /// too, up to a gate.
    pub predicts: Lists<Symbol>,
    /// By the same: a set of itself and all that it predicts in any number of steps. Empty past
    /// [`MAX_CLOSURES`] nonterminals.
    pub closures: Array<u64>,

    /// By class: its terminals, sorted.
    pub classes: Lists<Symbol>,
    /// By class: which pair of `lookahead_sets` is its own. Classes with equal sets share them.
    pub lookahead_of: Array<u32>,
    /// Pairs of sets: the nonterminals that can begin with a terminal of the class, and those that
    /// one can follow. Every rule counts, unproductive and unreachable ones too, so that lookahead
    /// moves no error and any nonterminal can be the start.
    pub lookahead_sets: Array<u64>,

    /// Guards, and tight and preferred rules.
    pub restrictions: Restrictions,
    /// The nonterminals that cannot be the start.
    pub holes: Holes,

    /// Characters: the first code point of each run that shares a class, ascending from 0.
    pub character_starts: Array<u32>,
    /// Characters: the class of each run.
    pub character_classes: Array<Class>,

    /// Lexed: the automaton.
    pub lexer: LexerTables,

    /// For the parses that need no chart.
    pub lr: LrSlot,
}

/// A word of a set of nonterminals, laid out so that the set can be read as `usize`s with the lowest
/// nonterminals first. Only a 32-bit big-endian machine needs its halves swapped.
pub fn portable(word: u64) -> u64 {
    if cfg!(target_endian = "big") { word.rotate_left(usize::BITS) } else { word }
}

/// Places a name in [`Tables::name_slots`]; the same on every platform.
#[inline]
pub fn name_hash(name: &str) -> u32 {
    let fnv = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = name.bytes().fold(0x811c_9dc5, fnv);
    hash ^ (hash >> 15)
}

impl Tables {
    /// Makes the LR table, if that was deferred.
    pub fn make_lr_table(&self) {
        #[cfg(feature = "compile")]
        if let LrSlot::Deferred(table) = &self.lr {
            table.get_or_init(|| crate::lr::table(self));
        }
    }

    /// Whether a text's tokens depend on what the parser expects.
    #[inline]
    pub fn is_guided(&self) -> bool {
        self.reading == Reading::Lexed && self.lexer.ordered.is_none()
    }

    /// The number of symbols.
    #[inline]
    pub fn symbols(&self) -> u32 {
        self.flags.len() as u32
    }

    /// Whether `symbol` is a terminal.
    #[inline]
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        symbol.0 >= self.nonterminals
    }

    /// Whether `symbol` has `flag`.
    #[inline]
    pub fn is(&self, symbol: Symbol, flag: Flags) -> bool {
        self.flags[symbol.index()].has(flag)
    }

    /// The name of `symbol`.
    #[inline]
    pub fn name(&self, symbol: Symbol) -> &str {
        let starts = &self.name_starts[symbol.index()..];
        &self.names[starts[0] as usize..starts[1] as usize]
    }

    /// What messages call `symbol`, if the grammar says.
    pub fn label(&self, symbol: Symbol) -> Option<&str> {
        let shown = self.shown_as.get(symbol.index()).unwrap_or(&symbol);
        let label = self.has_labels().then(|| self.labels.get(shown.index()))?;
        str::from_utf8(label).ok().filter(|label| !label.is_empty())
    }

    /// Whether any symbol has a label.
    pub fn has_labels(&self) -> bool {
        self.labels.count() > 0
    }

    /// Whether any nonterminal has.
    pub fn has_labelled_rules(&self) -> bool {
        self.labels.starts.get(self.nonterminals as usize).is_some_and(|&end| end > 0)
    }

    /// The symbols called `name`: a nonterminal, a literal and a token may share one.
    #[inline]
    pub fn named(&self, name: &str) -> impl Iterator<Item = Symbol> {
        let mask = self.name_slots.len() - 1;
        (name_hash(name) as usize & mask..)
            .map(move |slot| Symbol(self.name_slots[slot & mask]))
            .take_while(|symbol| symbol.0 != u32::MAX)
            .filter(move |&symbol| self.name(symbol) == name)
    }

    /// The rules of `nonterminal`.
    #[inline]
    pub fn rules_of(&self, nonterminal: Symbol) -> impl Iterator<Item = Rule> + use<> {
        let starts = &self.rule_starts[nonterminal.index()..];
        (starts[0]..starts[1]).map(Rule)
    }

    /// The right side of `rule`.
    pub fn rhs(&self, rule: Rule) -> impl Iterator<Item = Symbol> {
        let mut next = self.rules[rule.index()].first;
        std::iter::from_fn(move || {
            let dotted = self.dotted[next.index()];
            (dotted.advanced != DottedRule::NONE).then(|| {
                next = dotted.advanced;
                dotted.symbol
            })
        })
    }

    /// log₂ of the weight of `rule`.
    #[inline]
    pub fn log2_weight(&self, rule: Rule) -> f64 {
        self.log2_weights.get(rule.index()).copied().unwrap_or(0.0)
    }

    /// The dotted rules whose dot stands before `symbol`.
    #[inline]
    pub fn waiting_for(&self, symbol: Symbol) -> Range<u32> {
        let starts = &self.waiting_starts[symbol.index()..];
        starts[0]..starts[1]
    }

    /// The first dotted rule that does not wait for a nonterminal.
    #[inline]
    pub fn first_scanning(&self) -> u32 {
        self.waiting_starts[self.nonterminals as usize]
    }

    /// The first finished dotted rule. Rule `r` finishes at this plus `r`.
    #[inline]
    pub fn first_finished(&self) -> u32 {
        self.waiting_starts[self.flags.len()]
    }

    /// Whether the dot of `item` is at the end.
    #[inline]
    pub fn is_finished(&self, item: DottedRule) -> bool {
        item.0 >= self.first_finished()
    }

    /// The left side of the rule of `item`.
    #[inline]
    pub fn lhs(&self, item: DottedRule) -> Symbol {
        self.rules[self.dotted[item.index()].rule.index()].lhs
    }

    /// `rule` with the dot at its end.
    #[inline]
    pub fn finished_item(&self, rule: Rule) -> DottedRule {
        DottedRule(self.first_finished() + rule.0)
    }

    /// The rule of the finished `item`.
    #[inline]
    pub fn finished_rule(&self, item: DottedRule) -> Rule {
        Rule(item.0 - self.first_finished())
    }

    /// The finished dotted rules of `nonterminal`.
    #[inline]
    pub fn finished_for(&self, nonterminal: Symbol) -> Range<u32> {
        let (first, starts) = (self.first_finished(), &self.rule_starts[nonterminal.index()..]);
        first + starts[0]..first + starts[1]
    }

    /// The length of a set of nonterminals.
    #[inline]
    pub fn set_words(&self) -> usize {
        self.set_words as usize
    }

    /// The class of `terminal` alone.
    #[inline]
    pub fn class_of(&self, terminal: Symbol) -> Class {
        Class(terminal.0 - self.nonterminals)
    }

    /// The class of `character`, in a grammar of characters.
    #[inline]
    pub fn character_class(&self, character: char) -> Class {
        let run = self.character_starts.partition_point(|&start| start <= u32::from(character));
        self.character_classes[run - 1]
    }

    /// The class of a token that matches no terminal.
    #[inline]
    pub fn empty_class(&self) -> Class {
        Class(self.symbols() - self.nonterminals)
    }
}
