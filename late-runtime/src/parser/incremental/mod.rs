//! Parsing an input as it arrives.

mod text;

use super::{Parse, Parser};
use crate::base::{Error, ErrorKind, Expected, Limit, Limited, Meter, Stored, Symbol, meter};
use crate::engine::{Auto, Past, Purpose};
use crate::input::{TokenList, Tokens, check_reads_bytes};
use late_grammar::tables;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use text::TextState;

/// An input that is fed in pieces, for editors and constrained generation.
///
/// A call that fails changes nothing, so a refused piece can be followed by another. Text at the end
/// that more text could make into a different token is [`pending`](Self::pending): questions about
/// the input so far take it to be finished, without committing to that.
///
/// A clone goes on independently, and the checkpoints made so far are good in both. It copies the
/// chart, so to try a piece and take it back, a [`checkpoint`](Self::checkpoint) is cheaper.
#[derive(Clone)]
pub struct Incremental {
    parser: Parser,
    auto: Box<Auto>,
    /// For the labels in errors, once there has been one.
    past: Option<Past>,
    /// Never borrowed.
    text: Stored<'static>,
    tokens: TokenList,
    state: TextState,
    /// The state at each checkpoint that can be gone back to, oldest first.
    marks: Vec<(Checkpoint, Mark)>,
}

/// A point that an [`Incremental`] can be rewound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint(u64);

/// All that it takes to go back.
#[derive(Clone)]
struct Mark {
    text: usize,
    tokens: usize,
    state: TextState,
}

impl Mark {
    /// How much had been fed.
    fn extent(&self) -> [usize; 4] {
        [self.text, self.tokens, self.state.cursor.offset, self.state.partial.len()]
    }
}

impl Parser {
    /// Starts an input that is fed in pieces. It runs on one thread, whatever the engine.
    ///
    /// # Errors
    ///
    /// If the start symbol is not a nonterminal of the grammar, or a limit has been reached.
    pub fn incremental(&self) -> Result<Incremental, Error> {
        self.meter()?;
        let mut auto = Box::<Auto>::default();
        auto.begin(self.grammar.tables(), self.engine, self.job(Purpose::Incremental, 0));
        Ok(Incremental {
            parser: self.clone(),
            auto,
            past: None,
            text: Stored::Text(String::new()),
            tokens: TokenList::default(),
            state: TextState::default(),
            marks: Vec::new(),
        })
    }

    /// The same for an input that is [bytes](crate::Input), which are then fed undecoded.
    ///
    /// # Errors
    ///
    /// Also if the grammar is not one of characters.
    pub fn incremental_bytes(&self) -> Result<Incremental, Error> {
        check_reads_bytes(self.grammar.tables())?;
        Ok(Incremental { text: Stored::Bytes(Vec::new()), ..self.incremental()? })
    }
}

impl Incremental {
    /// Adds a chunk of text, as a `&str` or as bytes. It may end anywhere, even inside a character.
    ///
    /// # Errors
    ///
    /// If the text holds a token that cannot come there, is not UTF-8, or a limit is reached.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        self.atomically(|this, meter| {
            this.append(chunk.as_ref())?;
            this.cut(false, meter)
        })
    }

    /// Adds a token from a lexer of your own, after finishing any pending text. `text` may be empty.
    ///
    /// # Errors
    ///
    /// If it cannot come here, is not a terminal of the grammar, or a limit is reached.
    pub fn feed_token(&mut self, terminal: Symbol, text: &str) -> Result<(), Error> {
        if !self.parser.grammar.is_terminal(terminal) {
            return Err(Error::usage("the token is not a terminal of the grammar"));
        }
        self.atomically(|this, meter| {
            this.cut(true, meter)?;
            this.append(text.as_bytes())?;
            this.push(terminal.id, meter)
        })
    }

    /// All the text so far.
    pub fn text(&self) -> &str {
        self.text.get().text()
    }

    /// The text at the end that is not yet known to be a whole token.
    pub fn pending(&self) -> &str {
        let text = self.text.get();
        text.part(self.state.cursor.offset..text.len()).text()
    }

    /// The terminals that may come next, in the grammar's order. If the pending text cannot stand
    /// as it is, these are its [`completions`](Self::completions). The last line is not taken to
    /// have ended, in a grammar with a `newline` token.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn expected(&mut self) -> Result<Vec<Symbol>, Error> {
        match self.if_it_stands(Self::expected_here)? {
            Some(expected) => Ok(self.handles(expected.terminals)),
            None => self.completions(),
        }
    }

    /// The acceptable terminals that more text could make of the pending text; with none pending,
    /// all the acceptable ones.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn completions(&mut self) -> Result<Vec<Symbol>, Error> {
        let grammar = self.parser.grammar.clone();
        let tables = grammar.tables();
        let meter = &mut self.meter()?;
        let terminals = match self.state.cursor.completions(tables, meter)? {
            Some(terminals) => terminals,
            None => {
                let mut terminals = self.expected_here(meter)?.terminals;
                let pending = self.pending();
                let grows = |name: &str| name.len() > pending.len() && name.starts_with(pending);
                match self.state.cursor.growing(tables) {
                    Some(growing) => terminals.retain(|it| growing.binary_search(it).is_ok()),
                    None if tables.lexer.ordered.is_some() => {}
                    None => terminals.retain(|&terminal| grows(tables.name(terminal))),
                }
                terminals
            }
        };
        Ok(self.handles(terminals))
    }

    /// Whether the input could end here.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn is_complete(&mut self) -> Result<bool, Error> {
        let expected = self.if_it_stands(|this, meter| {
            this.end(meter)?;
            this.expected_here(meter)
        });
        Ok(expected?.is_some_and(|expected| expected.end))
    }

    /// The input so far, parsed as a whole. More can be fed once the parse is dropped.
    ///
    /// # Errors
    ///
    /// If the input cannot end here, or a limit is reached.
    pub fn parse(&mut self) -> Result<Parse<'_>, Error> {
        let list = self.if_finished(|this, meter| this.end(meter).map(|()| this.tokens.clone()))?;
        self.parser.parse(Tokens::from_list(&self.parser.grammar.clone(), self.text.get(), list))
    }

    /// Marks the input so far, in constant time.
    pub fn checkpoint(&mut self) -> Checkpoint {
        // One sequence for the whole process, so that a checkpoint fits no other input.
        static NEXT: AtomicU64 = AtomicU64::new(0);

        let mark = self.mark();
        match self.marks.last() {
            Some((checkpoint, last)) if last.extent() == mark.extent() => *checkpoint,
            _ => {
                let checkpoint = Checkpoint(NEXT.fetch_add(1, Relaxed));
                self.marks.push((checkpoint, mark));
                checkpoint
            }
        }
    }

    /// Forgets everything fed since `checkpoint`, without parsing anything again. The checkpoint
    /// stays good; later ones do not.
    ///
    /// # Errors
    ///
    /// If the checkpoint is of another input, or of a part that has been forgotten.
    pub fn rewind(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        let found = self.marks.binary_search_by_key(&checkpoint.0, |(checkpoint, _)| checkpoint.0);
        let index =
            found.map_err(|_| Error::usage("the checkpoint is not in this input's past"))?;
        self.marks.truncate(index + 1);
        self.restore(self.marks[index].1.clone());
        Ok(())
    }

    fn handles(&self, terminals: Vec<tables::Symbol>) -> Vec<Symbol> {
        terminals.into_iter().map(|id| self.parser.grammar.handle(id)).collect()
    }

    fn mark(&self) -> Mark {
        let (text, tokens) = (self.text.get().len(), self.tokens.classes.len());
        Mark { text, tokens, state: self.state.clone() }
    }

    fn restore(&mut self, mark: Mark) {
        self.text.truncate(mark.text);
        self.tokens.truncate(mark.tokens);
        self.auto.rewind(self.parser.grammar.tables(), &self.tokens.classes);
        self.state = mark.state;
    }

    fn meter(&self) -> Limited<Meter> {
        Meter::start(&self.parser.limits, self.bytes())
    }

    fn bytes(&self) -> usize {
        let tokens = self.tokens.classes.len() * TokenList::TOKEN_BYTES;
        let charts = self.auto.bytes() + self.past.as_ref().map_or(0, Past::bytes);
        charts + tokens + self.text.get().len() + size_of_val(&self.marks[..])
    }

    fn atomically(
        &mut self,
        action: impl FnOnce(&mut Self, &mut Meter) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mark, mut meter) = (self.mark(), self.meter()?);
        let before = self.bytes() as u64;
        // A meter does not notice many small calls adding up.
        let has_room = |this: &Self| {
            meter::may_grow(before, this.bytes() as u64).then_some(()).ok_or(Limit::Memory)
        };
        action(self, &mut meter)
            .and_then(|()| Ok(has_room(self)?))
            .inspect_err(|_| self.restore(mark))?;
        self.count_lines();
        Ok(())
    }

    /// Asks `question` with the pending text finished, and takes that back.
    fn if_finished<R>(
        &mut self,
        question: impl FnOnce(&mut Self, &mut Meter) -> Limited<R>,
    ) -> Result<R, Error> {
        let (mark, meter) = (self.mark(), &mut self.meter()?);
        let answer = self.cut(true, meter).and_then(|()| Ok(question(self, meter)?));
        self.restore(mark);
        answer
    }

    /// The same, but `None` if the pending text cannot stand as it is.
    fn if_it_stands<R>(
        &mut self,
        question: impl FnOnce(&mut Self, &mut Meter) -> Limited<R>,
    ) -> Result<Option<R>, Error> {
        if self.state.cursor.is_inside_token() {
            return Ok(None);
        }
        match self.if_finished(question) {
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_) | ErrorKind::Usage) => {
                Err(error)
            }
            answer => Ok(answer.ok()),
        }
    }

    fn expected_here(&mut self, meter: &mut Meter) -> Limited<Expected> {
        let is_after_gap = self.tokens.is_after_gap(self.state.cursor.offset);
        self.auto.expected(self.parser.grammar.tables(), &self.tokens.classes, is_after_gap, meter)
    }
}

impl fmt::Debug for Incremental {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Incremental")
            .field("tokens", &self.tokens.classes.len())
            .field("pending", &self.pending())
            .finish_non_exhaustive()
    }
}
