//! What edits cost. Fewer edits always win, and among as many the documented preferences decide.

use crate::base::Content;
use crate::input::Piece;
use late_grammar::tables::{Class, Corner, Flags, Layout, RuleInfo, Symbol, Tables};
use std::ops::Add;

/// A number of edits, and below it the sum of their penalties.
///
/// ```text
/// | edits: 32 bits | for each edit: its kind × 128 + its earliness × 8 + its rarity, up to 7 |
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(u64);

/// The kinds of edit, from the most preferred.
#[derive(Clone, Copy)]
enum Kind {
    /// Mends a misspelt literal or a broken string, or deletes text that is no token.
    Obvious,
    InsertConnective,
    DeleteSign,
    InsertOperand,
    DeleteOther,
    InsertOpener,
    Replace,
    /// Takes out a stretch that is only part of a token, or more than one.
    Partial = 9,
}

impl Cost {
    /// For reading a text as other tokens than a person would.
    pub const ODD_READING: Self = Self(4);

    /// One edit, so many tokens after the first place of a search. The later, the nearer to its error.
    pub fn of_edit(ordinal: u32) -> Self {
        Self((1 << 32) + 8 * u64::from(512_u32.saturating_sub(ordinal)))
    }

    pub fn edits(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The part of it that came after `earlier`.
    pub fn since(self, earlier: Self) -> Self {
        Self(self.0 - earlier.0)
    }

    fn of(kind: Kind, rarity: u8) -> Self {
        Self(kind as u64 * 128 + u64::from(rarity))
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// The penalties of edits at one error.
pub(super) struct Penalties<'a> {
    tables: &'a Tables,
    text: Content<'a>,
    /// By terminal, from the first: what inserting it is, and its rarity.
    terminals: Vec<(Kind, u8)>,
}

impl<'a> Penalties<'a> {
    /// How many of the latest tokens say which terminals are common.
    const SAMPLE: usize = 512;

    /// For an error in `text`, after the tokens `before`.
    pub fn new(tables: &'a Tables, text: Content<'a>, before: &[Class]) -> Self {
        let mut counts = vec![0_u32; (tables.symbols() - tables.nonterminals) as usize];
        for class in before.iter().rev().take(Self::SAMPLE) {
            for &terminal in tables.classes.get(class.index()) {
                counts[tables.class_of(terminal).index()] += 1;
            }
        }
        let describe = |(terminal, count): (Symbol, u32)| match tables.name(terminal) {
            "," => (Kind::InsertConnective, 0),
            ";" => (Kind::InsertConnective, 1),
            _ => (insertion(tables, terminal), 7 - (count + 1).ilog2().min(5) as u8),
        };
        let terminals = (tables.nonterminals..).map(Symbol).zip(counts).map(describe).collect();
        Self { tables, text, terminals }
    }

    pub fn insert(&self, terminal: Symbol) -> Cost {
        let (kind, rarity) = self.terminals[self.tables.class_of(terminal).index()];
        Cost::of(kind, rarity)
    }

    pub fn delete(&self, piece: &Piece) -> Cost {
        let terminals = self.tables.classes.get(piece.class.index());
        let is_sign = |&it: &Symbol| {
            self.tables.is(it, Flags::LITERAL)
                && !self.tables.name(it).contains(char::is_alphabetic)
        };
        let kind = match terminals {
            [] if piece.meant.is_none() => Kind::Obvious,
            [_, ..] if !piece.is_whole => Kind::Partial,
            _ if terminals.iter().any(is_sign) => Kind::DeleteSign,
            _ => Kind::DeleteOther,
        };
        Cost::of(kind, length_rarity(piece).max(1))
    }

    pub fn replace(&self, piece: &Piece, terminal: Symbol) -> Cost {
        let (tables, written) = (self.tables, self.text.part(piece.span.range()).text());
        if piece.meant == Some(terminal) {
            return Cost::of(Kind::Obvious, length_rarity(piece));
        } else if tables.is(terminal, Flags::LITERAL) && is_misspelt(written, tables.name(terminal))
        {
            return Cost::of(Kind::Obvious, 0);
        }
        let kind = if piece.is_whole { Kind::Replace } else { Kind::Partial };
        Cost::of(kind, self.terminals[tables.class_of(terminal).index()].1)
    }
}

/// Of two stretches to take out, the shorter is preferred.
fn length_rarity(piece: &Piece) -> u8 {
    (piece.span.range().len() + 1).ilog2().min(7) as u8
}

/// Whether `terminal` stands for a value, as a name or `nil` does, begins something, or joins or closes.
fn insertion(tables: &Tables, terminal: Symbol) -> Kind {
    let is_layout =
        |it: &Layout| it.newline == terminal || it.indents.is_some_and(|it| it.contains(&terminal));
    if tables.lexer.layout.as_ref().is_some_and(is_layout) {
        return Kind::InsertConnective;
    }
    let is_compound = |lhs: Symbol| {
        let mut symbols = tables.rules_of(lhs).take(64).flat_map(|rule| tables.rhs(rule));
        symbols.any(|it| !tables.is(it, Flags::LITERAL))
    };
    let opens = |corner: &Corner| {
        let rule = tables.rules[tables.dotted[corner.advanced.index()].rule.index()];
        rule.len > 1 && rule.alternative != RuleInfo::HIDDEN
    };
    let corners = tables.corners.get(terminal.index());
    if !tables.is(terminal, Flags::LITERAL)
        || corners.iter().any(|corner| corner.is_whole() && is_compound(corner.premise))
    {
        Kind::InsertOperand
    } else if corners.iter().any(opens) {
        Kind::InsertOpener
    } else {
        Kind::InsertConnective
    }
}

/// Whether `written` is `literal` but for its case, or for one slip of the fingers.
fn is_misspelt(written: &str, literal: &str) -> bool {
    let (a, b) = (written.as_bytes(), literal.as_bytes());
    if a.len().abs_diff(b.len()) > 1 || a == b {
        return false;
    }
    let start = a.iter().zip(b).take_while(|(x, y)| x.eq_ignore_ascii_case(y)).count();
    let (a, b) = (&a[start..], &b[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
    // One letter in common says little, but one sign does: `=` for `==`.
    let enough = if literal.starts_with(char::is_alphanumeric) { 2 } else { 1 };
    match (&a[..a.len() - end], &b[..b.len() - end]) {
        ([], []) => true,
        ([] | [_], [] | [_]) => start + end >= enough,
        ([p, q], [r, s]) => p == s && q == r,
        _ => false,
    }
}
