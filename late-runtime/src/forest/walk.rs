//! The packed forest, for users to walk and fold over.

use super::choices::Label;
use super::packed::{Id, Pack, Packed};
use crate::base::{Limited, Meter, Rule, Symbol};
use crate::input::Tokens;
use std::fmt;
use std::ops::{Index, Range};

/// A node of a forest: something that derives one stretch of the input, in one or more ways.
///
/// A node is shared by all the trees that contain it. Each alternative has at most two children, so
/// a longer rule goes through [`Part`](ForestNodeKind::Part) nodes.
#[derive(Clone, Copy)]
pub struct ForestNode<'f> {
    tokens: &'f Tokens<'f>,
    packed: &'f Packed,
    id: Id,
}

/// What a [`ForestNode`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ForestNodeKind {
    /// A nonterminal.
    Nonterminal(Symbol),
    /// A token, read as this terminal. It has no alternatives.
    Token(Symbol),
    /// Several symbols of a rule, a group or a repetition. In a tree, its children take its place.
    Part,
}

impl<'f> ForestNode<'f> {
    /// A number that no other node of the forest has. They run from 0 without gaps.
    pub fn id(self) -> usize {
        self.id as usize
    }

    /// What it stands for.
    pub fn kind(self) -> ForestNodeKind {
        let grammar = &self.tokens.grammar;
        match self.packed.nodes[self.id()].label {
            Label::Symbol(symbol) if grammar.tables().is_terminal(symbol) => {
                ForestNodeKind::Token(grammar.handle(symbol))
            }
            Label::Symbol(symbol) if !grammar.is_hidden(symbol) => {
                ForestNodeKind::Nonterminal(grammar.shown(symbol))
            }
            _ => ForestNodeKind::Part,
        }
    }

    /// The name of its symbol, unless it is a part.
    pub fn name(self) -> Option<&'f str> {
        match self.kind() {
            ForestNodeKind::Nonterminal(symbol) | ForestNodeKind::Token(symbol) => {
                Some(self.tokens.grammar.name(symbol))
            }
            ForestNodeKind::Part => None,
        }
    }

    /// Which tokens it covers.
    pub fn tokens(self) -> Range<usize> {
        let node = self.packed.nodes[self.id()];
        node.origin.index()..node.end.index()
    }

    /// Which bytes it covers.
    pub fn span(self) -> Range<usize> {
        let node = self.packed.nodes[self.id()];
        self.tokens.span(node.origin, node.end).range()
    }

    /// The text that it covers.
    pub fn text(self) -> &'f str {
        self.tokens.text.part(self.span()).text()
    }

    /// The ways in which it is derived, in the order that trees take them.
    pub fn alternatives(self) -> impl ExactSizeIterator<Item = Alternative<'f>> {
        self.packed.packs(self.id).iter().map(move |pack| Alternative { node: self, pack })
    }
}

impl fmt::Debug for ForestNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name().unwrap_or("…"), self.tokens())
    }
}

/// One way to derive a [`ForestNode`].
#[derive(Clone, Copy)]
pub struct Alternative<'f> {
    node: ForestNode<'f>,
    pack: &'f Pack,
}

impl<'f> Alternative<'f> {
    /// The written rule that it uses. `None` in a part, and where a nonterminal with precedence only
    /// passes to its next level.
    pub fn rule(self) -> Option<Rule<'f>> {
        let rule = self.node.tokens.grammar.rule(self.pack.rule()?);
        rule.alternative().map(|_| rule)
    }

    /// Its children, left to right: none for an empty rule, and at most two.
    pub fn children(self) -> impl ExactSizeIterator<Item = ForestNode<'f>> {
        self.pack.children().iter().map(move |&id| ForestNode { id, ..self.node })
    }
}

impl fmt::Debug for Alternative<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.children()).finish()
    }
}

/// The values that [`Forest::fold`](crate::Forest::fold) has worked out so far. Index it with a child.
#[derive(Debug)]
pub struct Folded<T>(Vec<Option<T>>);

impl<T> Index<ForestNode<'_>> for Folded<T> {
    type Output = T;

    fn index(&self, node: ForestNode<'_>) -> &T {
        self.0[node.id()].as_ref().expect("only the nodes below the current one have values")
    }
}

impl Packed {
    /// Whether some node derives itself.
    pub fn has_cycle(&self) -> bool {
        self.components.has_cycle()
    }

    pub fn root<'f>(&'f self, tokens: &'f Tokens<'f>) -> ForestNode<'f> {
        ForestNode { tokens, packed: self, id: Self::ROOT }
    }

    /// Every node once, with children before their parents as far as cycles allow.
    pub fn walk<'f>(
        &'f self,
        tokens: &'f Tokens<'f>,
    ) -> impl ExactSizeIterator<Item = ForestNode<'f>> {
        self.components.order.iter().map(move |&id| ForestNode { tokens, packed: self, id })
    }

    /// The root's `value`, in a forest without cycles.
    pub fn fold<'f, T>(
        &'f self,
        tokens: &'f Tokens<'f>,
        mut value: impl FnMut(ForestNode<'f>, &Folded<T>) -> T,
        meter: &mut Meter,
    ) -> Limited<T> {
        let mut folded = Folded(self.nodes.iter().map(|_| None).collect());
        for node in self.walk(tokens) {
            meter.spend(node.alternatives().len(), size_of::<T>())?;
            folded.0[node.id()] = Some(value(node, &folded));
        }
        Ok(folded.0.swap_remove(Self::ROOT as usize).expect("the root is among the nodes"))
    }
}
