//! The lexer's automaton: every literal and pattern at once, over UTF-8 bytes.

use super::{Array, Block, Class, Flags, Lists, Ordered, ScanFunction, Symbol, Tables, Winners};
use bytemuck::{Pod, Zeroable};

/// The automaton, and what it hands over to. It is empty in a grammar of words or characters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LexerTables {
    /// Each byte's column in `moves`. Those that continue a character are numbered from 0 too.
    pub columns: Array<u8>,
    /// log₂ of the width of a slot in `moves`.
    pub shift: u32,
    /// The next state, at `state + column`, with states already shifted left. State 0 is dead,
    /// state 1 is the start, then come the starts of any other modes, and from any later state a match
    /// is at hand or can be reached. It is padded so that every state has 256 entries after it, which no column can overrun.
    ///
    /// A state has columns only for the bytes that UTF-8 allows there, and the dead one has none. Each
    /// `\w` takes 300 states inside characters, so where those abound a slot is just wide enough for
    /// them, and any other state takes several. Its index is that of its first.
    pub moves: Array<u32>,
    /// By byte: the state after it, shifted, if it is the first.
    pub firsts: Array<u32>,
    /// The states from this one, shifted, up to `first_match` lie inside a character.
    pub first_inside: u32,
    /// The first state, shifted, in which something matches. All later ones match too.
    pub first_match: u32,
    /// The first state, shifted, that has no moves. Nor have any later ones.
    pub first_final: u32,
    /// The state, shifted, after one space, if any byte that leads there can be skipped on its own
    /// whatever follows. Otherwise `u32::MAX`.
    pub space: u32,
    /// By state.
    pub states: Array<LexerState>,
    /// By state: the class to offer first if the automaton dies there, or [`Self::SKIP`] or [`Self::HARD`].
    pub plain: Array<Class>,
    /// By state: the terminals that can match after more text, sorted.
    pub live: Lists<Symbol>,
    /// By state: the blocks whose opener matches, sorted. No lists if there are no blocks.
    pub openers: Lists<u32>,
    /// Those of tokens and then those of skips, each in the order declared.
    pub blocks: Array<Block>,
    /// The Rust functions that end blocks. Only the macro can fill this in.
    pub functions: Array<ScanFunction>,
    /// By skip: its name in UTF-8, which may be empty.
    pub skip_names: Lists<u8>,
    /// The literals, and the tokens that can come first or after a gap, sorted. Empty unless tight
    /// rules leave some token out.
    pub loose_terminals: Array<Symbol>,
    /// How lines become tokens, if they do.
    pub layout: Option<Layout>,
    /// What an ordered lexer adds. Each of its `states` holds only the match that wins.
    pub ordered: Option<Ordered>,
}

impl LexerTables {
    /// The index of the state from which nothing matches.
    pub const DEAD: usize = 0;
    /// The index of the state before any text.
    pub const START: usize = 1;

    /// In [`Self::plain`]: a skip matches, and no token does.
    pub const SKIP: Class = Class(u32::MAX);
    /// In [`Self::plain`]: nothing matches, or an opener has, so length alone does not decide.
    pub const HARD: Class = Class(u32::MAX - 1);

    /// The index of the state after `byte`, from the one with this `index`, be they what they may.
    pub fn step(&self, index: usize, byte: u8) -> usize {
        let state = index << self.shift;
        let is_inside = (self.first_inside..self.first_match).contains(&(state as u32));
        if index == 0 || is_inside != continues_character(byte) {
            return 0;
        }
        (self.moves[state + usize::from(self.columns[usize::from(byte)])] >> self.shift) as usize
    }

    /// The index of each mode's state before any text.
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        let others = self.ordered.iter().flat_map(|ordered| &ordered.modes[1..]);
        [Self::START].into_iter().chain(others.map(|mode| mode.start as usize))
    }

    /// The first of those from which `terminal` can match.
    pub fn start_of(&self, terminal: Symbol) -> Option<usize> {
        self.starts().find(|&start| self.live.get(start).binary_search(&terminal).is_ok())
    }

    /// The index of the state after `text`.
    pub fn run(&self, state: usize, text: &str) -> usize {
        text.bytes().fold(state, |state, byte| self.step(state, byte))
    }
}

impl Tables {
    /// Whether `terminal`, having matched in the lexer's `state`, loses that match at a `later` one.
    pub fn runs_on(&self, terminal: Symbol, state: usize, later: usize) -> bool {
        let terminals = |class: Class| self.classes.get(class.index());
        if let Some(ordered) = &self.lexer.ordered {
            return ordered.winners[later].anywhere != Winners::NONE;
        }
        let LexerState { patterns, barred, .. } = self.lexer.states[later];
        let is_taken =
            |it: &Symbol| terminals(patterns).contains(it) || terminals(barred).contains(it);
        match self.is(terminal, Flags::LITERAL) {
            true => terminals(self.lexer.states[state].rivals).iter().any(is_taken),
            false => is_taken(&terminal),
        }
    }
}

/// Whether `byte` comes after the first of a character, in UTF-8.
pub fn continues_character(byte: u8) -> bool {
    byte >> 6 == 0b10
}

/// What the text read so far matches, in one state of the lexer's automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct LexerState {
    /// The literals that match, and the `newline` token; the empty class if none does.
    pub literals: Class,
    /// The `token` patterns that yield this text. If any does, also the matching literals that a
    /// guard names, so that `!"if" NAME` sees the `"if"` in a `NAME`.
    pub patterns: Class,
    /// The patterns that the literals are keywords of.
    pub rivals: Class,
    /// The patterns that take this text but may not yield it: it is a reserved word, or it ends
    /// with what may not follow them.
    pub barred: Class,
    /// The first `skip` pattern that matches, counting all skips from 1; 0 if none does.
    pub skip: u32,
    /// 1 if a skip's pattern or opener can match after more text.
    pub may_skip: u8,
    /// 1 if an opener can match after more text.
    pub may_open: u8,
    /// 1 if an opener matches the text or a beginning of it, so that length alone does not decide.
    pub has_opener: u8,
    /// 1 if the text is a reserved word.
    pub is_reserved: u8,
}

impl LexerState {
    /// A state in which nothing matches or can. `empty` is the class with no terminals.
    pub fn without_match(empty: Class) -> Self {
        Self { literals: empty, patterns: empty, rivals: empty, barred: empty, ..Self::zeroed() }
    }
}

/// The tokens that are made from lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// The end of a line that has tokens.
    pub newline: Symbol,
    /// The indent and the dedent, if indentation counts.
    pub indents: Option<[Symbol; 2]>,
    /// By terminal, counting from the first: 1 if it opens a bracket, and -1 if it closes one.
    pub brackets: Array<i8>,
    /// The terminals that can be the first on a line, sorted.
    pub line_starters: Array<Symbol>,
}
