//! A derivation → a [`Tree`] in flat storage, or the [`Reductions`] that actions run on.
//!
//! Nothing here recurses on the depth of the tree.

mod brackets;
mod build;
mod chains;
mod children;
mod derivation;
mod helpers;
mod marks;
mod node;
mod nodes;
mod pieces;
mod placeholders;
mod reductions;
mod scribe;
#[cfg(feature = "serde")]
mod serialize;
mod skipped;

pub use derivation::tree_reductions;
pub use node::{Node, Visit};
pub use placeholders::Actions;
pub use reductions::{Reductions, action_error};
pub use scribe::{Plan, Read};

pub(crate) use build::Builder;
pub(crate) use marks::Shown;
pub(crate) use pieces::Piece;
pub(crate) use scribe::{Pen, Scribe, Written};

use crate::base::{Content, Grammar, Position, Stored};
use crate::input::{Marks, Span};
use chains::{Chains, Label};
use helpers::HelperRules;
use nodes::Nodes;
use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// One parse of an input. It displays in brackets, as `(S (NP John) (VP runs))`.
///
/// Groups and repetitions have no nodes: what they match are children of the rule that they are in.
#[derive(Clone)]
pub struct Tree<'t> {
    grammar: Grammar,
    /// The text from the byte `text_start` on.
    text: Stored<'t>,
    text_start: usize,
    /// In post-order, so that a record's descendants are the `size - 1` before it. A node with one child
    /// shares that child's record.
    ///
    /// ```text
    /// (S (NP (N Ada)) runs)      | Ada, N, NP | runs | S |
    ///                      size:   1            1      3
    /// ```
    records: Vec<Record>,
    chains: Chains,
    /// The number of nodes.
    len: usize,
    helper_rules: HelperRules,
    /// By record: its parent's index. Most trees are never asked, so it is made on the first call.
    parents: OnceLock<Vec<u32>>,
    log2_probability: f64,
    /// Only the tree of a repaired input has any.
    marks: Option<Arc<Marks>>,
    /// Whether it has all the tokens of its input.
    is_whole: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Record {
    /// That of its topmost node.
    label: Label,
    /// The number of records that it heads, itself included, or 0 if its lowest node is a token.
    size_or_token: u32,
    /// Where its tokens end. Where they begin follows from the first record that it heads.
    end: Position,
    bytes: Span,
}

impl Record {
    /// The number of records that it heads, itself included.
    #[inline]
    fn size(&self) -> u32 {
        self.size_or_token.max(1)
    }

    #[inline]
    fn has_token(&self) -> bool {
        self.size_or_token == 0
    }
}

impl<'t> Tree<'t> {
    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        self.top_of(self.records.len() as u32 - 1)
    }

    /// Every node, from left to right, with children before their parents. Taking them in turn with a
    /// stack of values evaluates a tree of any depth.
    #[inline]
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> + DoubleEndedIterator {
        Nodes::new(self)
    }

    /// log₂ of the product of its rules' weights.
    pub fn log2_probability(&self) -> f64 {
        self.log2_probability
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The text of `node`, which outlives the tree: it is borrowed from the input, or copied if the
    /// tree [has its own text](Self::into_owned).
    ///
    /// # Panics
    ///
    /// If `node` is of another tree.
    pub fn text_of(&self, node: Node<'_>) -> Cow<'t, str> {
        assert!(std::ptr::addr_eq(self, node.tree), "the node is of another tree");
        match self.text {
            Stored::Borrowed(input) => Cow::Borrowed(input.part(node.span()).text()),
            _ => Cow::Owned(node.text().to_owned()),
        }
    }

    /// The same, with its own copy of the text that it covers.
    pub fn into_owned(self) -> Tree<'static> {
        // Stray text may lie outside the root.
        let (text, text_start) = match self.marks.is_some() && self.is_whole {
            true => (Stored::copy_of(self.text.get()), self.text_start),
            false => (Stored::copy_of(self.part(self.root().span())), self.root().span().start),
        };
        Tree {
            grammar: self.grammar,
            text,
            text_start,
            records: self.records,
            chains: self.chains,
            len: self.len,
            helper_rules: self.helper_rules,
            parents: self.parents,
            log2_probability: self.log2_probability,
            marks: self.marks,
            is_whole: self.is_whole,
        }
    }

    pub(crate) fn with_log2_probability(self, log2_probability: f64) -> Self {
        Self { log2_probability, ..self }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.records[..])
            + self.chains.bytes()
            + self.helper_rules.bytes()
    }

    /// What lies at the bytes `span` of the input.
    #[inline]
    fn part(&self, span: Range<usize>) -> Content<'_> {
        self.text.get().part(span.start - self.text_start..span.end - self.text_start)
    }

    /// The topmost node of a record.
    #[inline]
    fn top_of(&self, record: u32) -> Node<'_> {
        Node { tree: self, record, label: self.records[record as usize].label }
    }
}

/// Trees are equal if they have the same rules over the same text at the same places.
impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.records == other.records
            && self.chains == other.chains
            && self.root().bytes() == other.root().bytes()
            && self.marks == other.marks
            && self.grammar == other.grammar
    }
}

impl Eq for Tree<'_> {}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
