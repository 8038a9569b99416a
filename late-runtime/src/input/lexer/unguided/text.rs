//! The pieces of a text with patterns: each terminal's longest match, and text that is no token.

use super::{Onward, Piece, Reader, Spot, Trails};
use crate::base::{Limited, Meter};
use crate::input::lexer::automaton::Automaton;
use crate::input::lexer::lines::line_end;
use crate::input::lexer::scan::{Lexeme, Meaning, Outcome, Scan, Wanted};
use crate::input::lexical::whole_word;
use crate::input::{Cause, Quote, Span};
use late_grammar::tables::{Class, Flags, LexerTables, Product, Rest, Symbol};

/// What the skips make of the text at one byte.
pub(super) enum Skip {
    None,
    /// A match of this length.
    Of(usize),
    /// An opener of this length, which nothing closes.
    Unclosed(usize),
}

/// A piece, apart from its place.
struct Match {
    len: usize,
    class: Class,
    meant: Option<Symbol>,
    /// Whether it could stand anywhere, unlike the body of a string or the rest of a line.
    is_plain: bool,
}

impl Reader<'_> {
    pub(super) fn onward_in_text(&mut self, spot: &Spot, meter: &mut Meter) -> Limited<Onward> {
        let (tables, mut onward, mut at) = (self.tables, Onward::default(), spot.offset);
        if let Some(piece) = self.margin_piece(spot) {
            return Ok(Onward { pieces: vec![piece], may_end: false });
        }
        // Each round passes one skip. What a skip competes with is less likely than what follows it.
        while at < self.text.len() {
            if let Some(len) = line_end(&self.text[at..]).filter(|_| spot.lines.depth > 0) {
                at += len;
                continue;
            }
            let (skip, mut matches) = match self.skip(at, meter)? {
                Skip::Unclosed(opener) => (0, self.unclosed(at, opener, None)),
                Skip::Of(len) => (len, self.matches(at, meter)?),
                Skip::None => (0, self.matches(at, meter)?),
            };
            let may_be_tight = tables.has_tight_rules() && at == spot.offset;
            matches.retain(|it| it.len >= skip || may_be_tight);
            let plain = matches.iter().filter(|it| it.is_plain).map(|it| it.len).max();
            let is_skipped = skip > plain.unwrap_or(0);
            if is_skipped && may_be_tight {
                matches.push(self.no_token(skip, None));
            } else if !is_skipped && plain.is_none() {
                matches.extend(self.unreadable(at, meter)?);
            }
            let is_literal = |it: &&Match| self.has(it.class, |it| tables.is(it, Flags::LITERAL));
            let literal = matches.iter().filter(is_literal).map(|it| it.len).max();
            let outer = literal.unwrap_or(0).max(skip);
            matches.sort_by_key(|it| (it.is_plain, it.len));
            for it in matches {
                let is_whole = it.is_plain && !is_skipped && plain.is_none_or(|len| it.len == len);
                let piece = self.piece(spot, at, &it, it.is_plain && it.len < outer, meter)?;
                onward.pieces.push(Piece { is_whole, ..piece });
            }
            if !is_skipped {
                break;
            }
            at += skip;
        }
        if at == self.text.len() {
            onward.may_end = true;
            tables.lexer.layout.iter().for_each(|it| self.close_lines(it, spot, &mut onward));
        }
        onward.pieces.reverse();
        Ok(onward)
    }

    fn piece(
        &mut self,
        spot: &Spot,
        at: usize,
        &Match { len, class, meant, .. }: &Match,
        is_inside: bool,
        meter: &mut Meter,
    ) -> Limited<Piece> {
        let tables = self.tables;
        let has_gap = tables.has_tight_rules() && (spot.has_gap || at > spot.offset);
        let mut taken = Spot { is_inside, ..Spot::in_lines(at + len, &spot.lines) };
        if let Some(layout) = &tables.lexer.layout {
            taken.lines.note(tables, layout, class);
        }
        let taken = self.settle(taken, meter)?;
        let mut dropped = Spot { has_gap: has_gap || taken.has_gap, ..taken.clone() };
        dropped.lines.depth = spot.lines.depth;
        let class = if has_gap { tables.after_gap(class) } else { class };
        let span = Span { start: at as u32, end: (at + len) as u32 };
        Ok(Piece { class, span, meant, is_whole: false, taken, dropped })
    }

    fn scan(&mut self, at: usize, mut scan: Scan, meter: &mut Meter) -> Limited<(Scan, Outcome)> {
        let (before, text) = self.text.split_at(at);
        let (rest, trails) = (Rest::new(before, text, true), &mut Trails::default());
        let outcome = scan.read(self.tables, rest, &mut self.unclosed, trails, meter)?;
        meter.work(8).map(|()| (scan, outcome))
    }

    pub(super) fn skip(&mut self, at: usize, meter: &mut Meter) -> Limited<Skip> {
        let may_begin = |&byte: &u8| Automaton::new(self.tables).may_begin_skip(byte);
        if !self.text.as_bytes().get(at).is_some_and(may_begin) {
            return Ok(Skip::None);
        }
        let (scan, outcome) =
            self.scan(at, Scan::new(self.tables, Wanted::Nothing, true), meter)?;
        Ok(match (outcome, scan.best().next()) {
            (Outcome::Settled, Some(Lexeme { len, meaning: Meaning::Skip(_) })) => Skip::Of(len),
            (Outcome::Failed(opener, Cause::Unclosed(_)), _) => Skip::Unclosed(opener),
            _ => Skip::None,
        })
    }

    /// Whether a token that could stand anywhere beats a skip of `len` bytes at the byte `at`.
    pub(super) fn has_longer_token(&self, at: usize, len: usize) -> bool {
        let longest = Automaton::new(self.tables).longest(&self.text.as_bytes()[at..]).0;
        longest.is_some_and(|(most, state)| {
            most >= len && (self.is_plain(state.literals) || self.is_plain(state.patterns))
        })
    }

    /// What the guided lexer would read at the byte `at`, whatever the parser expected: the best
    /// match of all, then the best of the other terminals, and so on.
    fn matches(&mut self, at: usize, meter: &mut Meter) -> Limited<Vec<Match>> {
        let (tables, mut matches, mut found) = (self.tables, Vec::new(), Vec::new());
        let mut has_more = tables.lexer.step(LexerTables::START, self.text.as_bytes()[at]) != 0;
        while has_more {
            let scan = Scan::new(tables, Wanted::Except(found.clone()), false);
            let (scan, outcome) = self.scan(at, scan, meter)?;
            if let Outcome::Failed(opener, Cause::Unclosed(block)) = outcome {
                let meant = match tables.lexer.blocks[block as usize].product {
                    Product::Token(terminal) => Some(terminal),
                    Product::Skip(_) => None,
                };
                matches.extend(self.unclosed(at, opener, meant));
                break;
            }
            let known = found.len();
            for Lexeme { len, meaning } in scan.best() {
                let class = match meaning {
                    Meaning::Literals(class) | Meaning::Patterns(class) | Meaning::Block(class) => {
                        let is_plain = self.is_plain(class);
                        matches.push(Match { len, class, meant: None, is_plain });
                        class
                    }
                    Meaning::Barred { .. } => {
                        if matches.iter().all(|it| it.len != len) {
                            let word = whole_word(self.text, at..at + len).len();
                            meter.work(word)?;
                            matches.push(self.no_token(word, None));
                        }
                        let state = tables.lexer.run(LexerTables::START, &self.text[at..at + len]);
                        tables.lexer.states[state].barred
                    }
                    Meaning::Skip(_) | Meaning::Opener(_) => continue,
                };
                found.extend(tables.classes.get(class.index()));
            }
            has_more = found.len() > known;
        }
        Ok(matches)
    }

    fn has(&self, class: Class, test: impl Fn(Symbol) -> bool) -> bool {
        self.tables.classes.get(class.index()).iter().any(|&terminal| test(terminal))
    }

    fn is_plain(&self, class: Class) -> bool {
        let lexer = &self.tables.lexer;
        let after_space = lexer.step(LexerTables::START, b' ');
        self.has(class, |terminal| {
            let loose = &lexer.loose_terminals;
            let is_broad = lexer.live.get(after_space).binary_search(&terminal).is_ok()
                || self.has(lexer.states[after_space].patterns, |it| it == terminal);
            !is_broad && (loose.is_empty() || loose.binary_search(&terminal).is_ok())
        })
    }

    fn no_token(&self, len: usize, meant: Option<Symbol>) -> Match {
        Match { len, class: self.tables.empty_class(), meant, is_plain: true }
    }

    /// An `opener` without a closer: it alone, it and the rest of its line, or all the rest.
    fn unclosed(&self, at: usize, opener: usize, meant: Option<Symbol>) -> Vec<Match> {
        let rest = &self.text[at..];
        let line = rest[opener..].find(['\n', '\r']).map_or(rest.len(), |len| opener + len);
        let mut lens = vec![opener, line, rest.trim_end().len().max(line)];
        lens.dedup();
        lens.into_iter().map(|len| self.no_token(len, meant)).collect()
    }

    /// The text at the byte `at`, where nothing matches: the characters that begin no token, or else
    /// a broken string.
    fn unreadable(&self, at: usize, meter: &mut Meter) -> Limited<Vec<Match>> {
        let (lexer, rest) = (&self.tables.lexer, &self.text[at..]);
        let begins_token = |&(index, c): &(usize, char)| {
            let state = lexer.run(LexerTables::START, c.encode_utf8(&mut [0; 4]));
            index > 0 && (state != LexerTables::DEAD || c.is_whitespace())
        };
        let len = rest.char_indices().find(begins_token).map_or(rest.len(), |(index, _)| index);
        let Some(quote) = Quote::broken(self.tables, rest) else {
            return meter.work(len).map(|()| vec![self.no_token(len, None)]);
        };
        meter.work(quote.valid)?;
        let lens = quote.extents(rest).chain([quote.closer.len()]);
        Ok(lens.map(|len| self.no_token(len, quote.terminal)).collect())
    }
}
