//! Which items can survive the next token.

use super::nonterminals::NonterminalsRef;
use late_grammar::tables::{Class, Outlook, Symbol, Tables};

/// A filter on the items of one position. Each part that is `None` lets everything through.
#[derive(Clone, Copy)]
pub(crate) struct Lookahead<'a> {
    /// The nonterminals that can begin with the token.
    first: Option<NonterminalsRef<'a>>,
    /// The nonterminals that it can follow.
    pub(super) follow: Option<NonterminalsRef<'a>>,
    /// The terminals that it matches.
    terminals: Option<&'a [Symbol]>,
    /// What guards and tight rules see of it. This part is the grammar's meaning, and no mere filter.
    pub outlook: Outlook,
}

impl<'a> Lookahead<'a> {
    /// Keeps every item, before any token that has this `outlook`.
    #[inline]
    pub fn any(outlook: Outlook) -> Self {
        Self { first: None, follow: None, terminals: None, outlook }
    }

    /// Keeps the items that can lead to scanning a token of `class`.
    #[inline(always)]
    pub fn of(tables: &'a Tables, class: Class) -> Self {
        let (pair, words) = (tables.lookahead_of[class.index()] as usize, tables.set_words());
        let (first, follow) =
            tables.lookahead_sets[2 * pair * words..][..2 * words].split_at(words);
        let [first, follow] = [first, follow].map(|set| Some(NonterminalsRef::from(set)));
        let terminals = Some(tables.classes.get(class.index()));
        Self { first, follow, terminals, outlook: tables.outlook(class) }
    }

    /// Only knows which terminals the token matches, so that items need not wait for others.
    #[inline]
    pub fn unfiltered(self) -> Self {
        Self { terminals: self.terminals, ..Self::any(self.outlook) }
    }

    /// The same, but keeps every completion, whatever follows it.
    pub fn keeping_completions(self) -> Self {
        Self { follow: None, ..self }
    }

    #[inline]
    pub fn can_begin(&self, nonterminal: Symbol) -> bool {
        self.first.is_none_or(|first| first.contains(nonterminal))
    }

    #[inline]
    pub fn can_follow(&self, nonterminal: Symbol) -> bool {
        self.follow.is_none_or(|follow| follow.contains(nonterminal))
    }

    #[inline]
    pub fn can_be(&self, terminal: Symbol) -> bool {
        match self.terminals {
            Some([only]) => *only == terminal,
            Some(terminals) => terminals.binary_search(&terminal).is_ok(),
            None => true,
        }
    }
}
