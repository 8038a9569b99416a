//! The public handles on a compiled grammar: [`Grammar`], [`Symbol`] and [`Rule`].

use super::escape::{Printable, Quoted};
#[cfg(any(test, feature = "load"))]
use late_grammar::source::Origin;
use late_grammar::tables::{self, Flags, Reading, RuleInfo, Tables};
use std::fmt;
use std::sync::Arc;

/// A compiled grammar, from `grammar!` or loaded at run time. Cloning one is cheap, and threads can
/// share it.
#[derive(Clone)]
pub struct Grammar(Storage);

#[derive(Clone)]
enum Storage {
    Static(&'static Tables),
    #[cfg_attr(not(any(test, feature = "load")), expect(dead_code))]
    Shared(Arc<Loaded>),
}

/// A grammar that was compiled at run time.
struct Loaded {
    tables: Tables,
    /// For the ambiguity check to point at.
    #[cfg(any(test, feature = "load"))]
    origin: Origin,
}

/// A nonterminal or a terminal of one grammar. A call that can fail, given a symbol of another grammar,
/// returns an error of kind [`Usage`](crate::ErrorKind::Usage).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    pub(crate) id: tables::Symbol,
    /// The fingerprint of its grammar's tables.
    pub(crate) grammar: u32,
}

impl Symbol {
    /// A number below the grammar's count of symbols, for indexing tables of your own.
    pub const fn index(self) -> usize {
        self.id.index()
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.id.fmt(f)
    }
}

impl Grammar {
    pub(crate) const fn from_static(tables: &'static Tables) -> Self {
        Self(Storage::Static(tables))
    }

    #[cfg(any(test, feature = "load"))]
    pub(crate) fn from_tables(tables: Tables, origin: Origin) -> Self {
        Self(Storage::Shared(Arc::new(Loaded { tables, origin })))
    }

    /// Where its rules were written, unless it is from the macro.
    #[cfg(any(test, feature = "load"))]
    pub(crate) fn origin(&self) -> Option<&Origin> {
        match &self.0 {
            Storage::Static(_) => None,
            Storage::Shared(loaded) => Some(&loaded.origin),
        }
    }

    #[inline]
    pub(crate) fn tables(&self) -> &Tables {
        match &self.0 {
            Storage::Static(tables) => tables,
            Storage::Shared(loaded) => &loaded.tables,
        }
    }

    /// The default start symbol.
    pub fn start(&self) -> Symbol {
        self.handle(self.tables().starts[0])
    }

    /// Whether a lexer cuts its texts into tokens, rather than their being words or characters.
    pub fn is_lexed(&self) -> bool {
        self.tables().reading == Reading::Lexed
    }

    /// Whether each character of a text is a token, as in ABNF. Such a grammar also reads
    /// [bytes](crate::Input).
    pub fn reads_characters(&self) -> bool {
        self.tables().reading == Reading::Characters
    }

    /// The nonterminal called `name`. In an ABNF grammar, case is ignored.
    pub fn nonterminal(&self, name: &str) -> Option<Symbol> {
        let tables = self.tables();
        let exact =
            tables.named(name).find(|&id| !tables.is_terminal(id)).map(|id| self.handle(id));
        let matches = |&symbol: &Symbol| self.name(symbol).eq_ignore_ascii_case(name);
        exact.or_else(|| tables.names_ignore_case.then(|| self.nonterminals().find(matches))?)
    }

    /// The terminal called `name`: a token's name, or else a literal's text.
    pub fn terminal(&self, name: &str) -> Option<Symbol> {
        let tables = self.tables();
        let terminals = tables.named(name).filter(|&symbol| tables.is_terminal(symbol));
        terminals.min_by_key(|&symbol| tables.is(symbol, Flags::LITERAL)).map(|id| self.handle(id))
    }

    /// The nonterminal called `name`, or else the terminal.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.nonterminal(name).or_else(|| self.terminal(name))
    }

    /// The name of `symbol`.
    ///
    /// # Panics
    ///
    /// May panic, or give a wrong name, if `symbol` belongs to another grammar.
    pub fn name(&self, symbol: Symbol) -> &str {
        self.tables().name(self.shown(symbol.id).id)
    }

    /// Whether `symbol` is a terminal of this grammar.
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        self.has(symbol) && self.tables().is_terminal(symbol.id)
    }

    /// The nonterminals, as written.
    pub fn nonterminals(&self) -> impl Iterator<Item = Symbol> {
        let tables = self.tables();
        let all = (0..tables.nonterminals).map(tables::Symbol);
        all.filter(|&symbol| !tables.is(symbol, Flags::HELPER)).map(|id| self.handle(id))
    }

    /// The terminals.
    pub fn terminals(&self) -> impl Iterator<Item = Symbol> {
        let tables = self.tables();
        (tables.nonterminals..tables.symbols()).map(|id| self.handle(tables::Symbol(id)))
    }

    /// The compiled rules: those written, and those that stand for groups, repetitions and
    /// precedence.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> {
        (0..self.tables().rules.len() as u32).map(|id| self.rule(tables::Rule(id)))
    }

    #[inline]
    pub(crate) fn rule(&self, id: tables::Rule) -> Rule<'_> {
        Rule { grammar: self, id }
    }

    /// The public form of the symbol `id`.
    #[inline]
    pub(crate) fn handle(&self, id: tables::Symbol) -> Symbol {
        Symbol { id, grammar: self.tables().fingerprint }
    }

    /// Whether `symbol` is one of this grammar's.
    pub(crate) fn has(&self, symbol: Symbol) -> bool {
        symbol.grammar == self.tables().fingerprint && symbol.id.0 < self.tables().symbols()
    }

    /// The symbol that users know `symbol` as.
    #[inline]
    pub(crate) fn shown(&self, symbol: tables::Symbol) -> Symbol {
        self.handle(self.tables().shown_as.get(symbol.index()).copied().unwrap_or(symbol))
    }

    /// Whether `symbol` stands for a group or a repetition, and so has no node in a tree.
    pub(crate) fn is_hidden(&self, symbol: tables::Symbol) -> bool {
        self.tables().is(self.shown(symbol).id, Flags::HELPER)
    }

    /// `symbol` as the notation writes it: a literal is in quotes, even among words.
    pub(crate) fn notation(&self, symbol: Symbol) -> String {
        let name = self.name(symbol);
        if self.tables().is(symbol.id, Flags::LITERAL) {
            Quoted(name).to_string()
        } else {
            Printable(name).to_string()
        }
    }

    /// `symbol` as a rule spells it.
    pub(crate) fn spelling(&self, symbol: Symbol) -> String {
        match self.tables().reading {
            Reading::Words => Printable(self.name(symbol)).to_string(),
            _ => self.notation(symbol),
        }
    }
}

/// Two grammars are equal if they compile to the same tables.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tables(), other.tables()) || self.tables() == other.tables()
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar")
            .field("start", &self.name(self.start()))
            .field("rules", &self.rules().len())
            .finish_non_exhaustive()
    }
}

/// One rule of a grammar. It displays as `SUM -> SUM + PROD`.
#[derive(Clone, Copy, PartialEq)]
pub struct Rule<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) id: tables::Rule,
}

impl<'g> Rule<'g> {
    #[inline]
    pub(crate) fn info(self) -> RuleInfo {
        self.grammar.tables().rules[self.id.index()]
    }

    /// The rule's place in [`Grammar::rules`].
    #[inline]
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// The left side.
    #[inline]
    pub fn lhs(self) -> Symbol {
        self.grammar.shown(self.info().lhs)
    }

    /// The right side. A group or a repetition is one symbol, named as it is written.
    pub fn rhs(self) -> impl Iterator<Item = Symbol> + use<'g> {
        self.grammar.tables().rhs(self.id).map(move |symbol| self.grammar.shown(symbol))
    }

    /// Which of its nonterminal's alternatives this is, from 0 in the order written; `None` for a
    /// rule that the compiler made.
    #[inline]
    pub fn alternative(self) -> Option<usize> {
        let alternative = self.info().alternative;
        (alternative != RuleInfo::HIDDEN).then_some(alternative as usize)
    }

    /// The name that an ANTLR grammar gives its alternative, as in `e '+' e # Sum`.
    pub fn label(self) -> Option<&'g str> {
        let labels = &self.grammar.tables().rule_labels;
        let label = (labels.count() > 0).then(|| labels.get(self.id.index()))?;
        str::from_utf8(label).ok().filter(|label| !label.is_empty())
    }

    /// The weight, from 0 to 1. A rule that was given none has 1.
    pub fn weight(self) -> f64 {
        self.grammar.tables().log2_weight(self.id).exp2()
    }

    /// Writes the rule, with a `•` before its `dot`-th symbol.
    pub(crate) fn write(self, f: &mut fmt::Formatter<'_>, dot: Option<usize>) -> fmt::Result {
        write!(f, "{} ->", self.grammar.spelling(self.lhs()))?;
        for (index, symbol) in self.rhs().enumerate() {
            let mark = if dot == Some(index) { " •" } else { "" };
            write!(f, "{mark} {}", self.grammar.spelling(symbol))?;
        }
        f.write_str(if dot == Some(self.info().len as usize) { " •" } else { "" })
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, None)
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rule({self})")
    }
}
