//! The lexer's automaton: every literal, pattern and opener at once, over UTF-8 bytes.
//!
//! Each pattern is made deterministic on its own, so that its errors can name it and its lazy
//! quantifiers affect no other. These and the literals form one [`Network`], whose subsets are the
//! automaton's states. An [`ordered`] lexer fills the network in a way of its own.

mod alphabet;
mod blocks;
mod layout;
mod network;
mod ordered;
mod overlaps;
mod pattern;
mod places;
mod rows;
mod shortcuts;
mod states;
mod subsets;

pub use ordered::{calls, range};
pub use overlaps::SkipOverlap;
pub use places::terminals_after_gaps;

use super::classes::Classes;
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Matcher};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::GrammarLimits;
use crate::model::{Form, LayoutRole, Text};
use crate::tables::{Block, LexerTables, Product, Symbol};
use network::{Network, Owner};
use pattern::Fault;
use regex_syntax::hir::Hir;
use states::Describer;

/// Gathers everything that the lexer matches into a network.
struct Builder {
    network: Network,
    blocks: Vec<Block>,
    functions: u32,
    errors: Vec<Diagnostic>,
    /// The `lexer_bytes` limit.
    bytes: usize,
    /// The most nodes that a pattern has, and its place: the likeliest cause of too large an
    /// automaton.
    largest: (usize, Span),
}

pub fn build(
    bnf: &Bnf,
    analysis: &Analysis,
    classes: &mut Classes,
    limits: &GrammarLimits,
) -> Result<(LexerTables, Vec<SkipOverlap>), Vec<Diagnostic>> {
    let bytes = limits.lexer_bytes.min(u32::MAX as usize);
    let (tables, overlaps) = match &bnf.lexing.ordered {
        Some(lexing) => (ordered::build(bnf, lexing, classes, bytes)?, Vec::new()),
        None => guided(bnf, analysis, classes, bytes)?,
    };
    let names = bnf.lexing.skips.iter().map(|skip| skip.name.iter().flat_map(|it| it.text.bytes()));
    Ok((LexerTables { skip_names: names.collect(), ..tables }, overlaps))
}

/// The tables of a lexer that the parser guides.
fn guided(
    bnf: &Bnf,
    analysis: &Analysis,
    classes: &mut Classes,
    bytes: usize,
) -> Result<(LexerTables, Vec<SkipOverlap>), Vec<Diagnostic>> {
    let mut builder = Builder {
        network: Network::new(bytes),
        blocks: Vec::new(),
        functions: 0,
        errors: Vec::new(),
        bytes,
        largest: (0, bnf.starts[0].1),
    };
    builder.add_all(bnf);
    let Builder { mut network, blocks, mut errors, largest, .. } = builder;
    errors.extend(layout::check_skips(bnf, &network));
    if !errors.is_empty() {
        return Err(errors);
    }
    let starts = vec![network.starts.clone()];
    let subsets::Built { mut tables, subsets, .. } = subsets::build(&mut network, starts, bytes)
        .ok_or_else(|| vec![too_large("the lexer, with this in it,", largest.1, bytes)])?;
    Describer::new(bnf, &network, classes).fill(&subsets, &mut tables);
    shortcuts::fill(&mut tables, classes.of(&[]));
    if blocks.is_empty() {
        tables.openers = Default::default();
    }
    let tables = LexerTables {
        blocks: blocks.into(),
        loose_terminals: places::loose_terminals(bnf, analysis).into(),
        layout: layout::tables(bnf, analysis),
        ..tables
    };
    Ok((tables, overlaps::find(&network, &subsets)))
}

impl Builder {
    /// Stops at the first thing that passes the limit.
    fn add_all(&mut self, bnf: &Bnf) {
        let terminals = || bnf.terminals.iter().zip((bnf.nonterminals.len() as u32..).map(Symbol));
        for (terminal, symbol) in terminals() {
            if let Matcher::Literal { ignore_case } = terminal.matcher {
                self.literal(Owner::Literal(symbol), &terminal.name, terminal.span, ignore_case);
            }
        }
        for reserved in &bnf.lexing.reserved {
            let Text { text, span } = &reserved.word;
            self.literal(Owner::Reserved, text, *span, reserved.ignore_case);
        }
        for (terminal, symbol) in terminals() {
            if let Matcher::Lexed(form) = &terminal.matcher {
                let subject = |part: &str| format!("the {part} of token `{}`", terminal.name);
                self.form(form, Product::Token(symbol), &subject);
            }
        }
        for (skip, index) in bnf.lexing.skips.iter().zip(0..) {
            self.form(&skip.form, Product::Skip(index), &|part| format!("this `skip` {part}"));
        }
    }

    fn has_stopped(&self) -> bool {
        self.errors.last().is_some_and(|error| error.is_limit)
    }

    fn literal(&mut self, owner: Owner, text: &str, span: Span, ignore_case: bool) {
        if self.has_stopped() {
            return;
        }
        if text.is_empty() {
            return self.errors.push(Diagnostic::error(span, "a literal cannot be empty"));
        }
        self.network.add_literal(owner, text, ignore_case);
        if self.network.is_full() {
            self.errors.push(too_large("the lexer", span, self.bytes));
        }
    }

    /// `subject` is what messages call a part of the form.
    fn form(&mut self, form: &Form, product: Product, subject: &dyn Fn(&str) -> String) {
        match (form, product) {
            (Form::Pattern { pattern, not_before }, Product::Token(symbol)) => {
                let hir = self.pattern(Owner::Pattern(symbol), pattern, &subject("pattern"));
                if let Some((hir, follower)) = hir.zip(not_before.as_ref()) {
                    let both = pattern::followed_by(hir, &follower.text);
                    self.add(Owner::Barred(symbol), both, follower.span, &subject("`!` pattern"));
                }
            }
            (Form::Pattern { pattern, .. }, Product::Skip(index)) => {
                self.pattern(Owner::Skip(index), pattern, &subject("pattern"));
            }
            (Form::Block { opener, ending }, _) => {
                self.block(product, opener, ending, &subject("opener"));
            }
            // As a literal it is offered on its own, so the lexer knows when the parser took it.
            (&Form::Layout(LayoutRole::Newline, span), Product::Token(symbol)) => {
                for line_end in ["\n", "\r\n", "\r"] {
                    self.literal(Owner::Literal(symbol), line_end, span, false);
                }
            }
            (Form::Layout(..), _) => {}
        }
    }

    /// Adds `pattern`, and returns it parsed unless it is faulty.
    fn pattern(&mut self, owner: Owner, pattern: &Text, subject: &str) -> Option<Hir> {
        if self.has_stopped() {
            return None;
        }
        self.add(owner, pattern::parse(&pattern.text), pattern.span, subject)
    }

    fn add(
        &mut self,
        owner: Owner,
        hir: Result<Hir, Fault>,
        span: Span,
        subject: &str,
    ) -> Option<Hir> {
        let before = self.network.nodes.len();
        let added = hir
            .and_then(|hir| pattern::add(&mut self.network, owner, &hir, self.bytes).map(|()| hir));
        self.largest = self.largest.max((self.network.nodes.len() - before, span));
        added.map_err(|fault| self.errors.push(explain(&fault, subject, span, self.bytes))).ok()
    }
}

fn explain(fault: &Fault, subject: &str, span: Span, bytes: usize) -> Diagnostic {
    let error = |predicate: &str| Diagnostic::error(span, format!("{subject} {predicate}"));
    match fault {
        Fault::Syntax(cause) => error(&format!("is not a valid regular expression: {cause}")),
        Fault::Assertion => error("has an assertion, such as `^`, `$` or `\\b`").with_help(
            "a pattern sees only its own text, and the longest match wins; \
             for the characters themselves, write `\\^` and `\\$`",
        ),
        Fault::MatchesEmpty => error("can match the empty text")
            .with_help("make it match one character at least, as with `+` for `*`"),
        Fault::MatchesNothing => error("matches no text at all"),
        Fault::LazyBeforeFollower => error("cannot follow a pattern with a lazy quantifier"),
        Fault::Undefined(name) => {
            error(&format!("calls `{name}`, which no fragment, token or skip is named"))
        }
        Fault::LeftRecursive => error("can call itself before it has matched a character")
            .with_help("write a repetition in place of the left recursion"),
        Fault::TooLarge => too_large(subject, span, bytes),
    }
}

fn too_large(subject: &str, span: Span, bytes: usize) -> Diagnostic {
    let message = format!("{subject} needs more than the `lexer_bytes` limit of {bytes}");
    Diagnostic::limit(span, message)
        .with_help("large counts cost most, above all of Unicode classes such as `\\w`")
}
