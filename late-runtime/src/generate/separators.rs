//! What goes between two tokens.

use super::pattern::Pattern;
use late_grammar::tables::{LexerTables, Reading, Symbol, Tables};

/// The most separators that are taken from the `skip` patterns, besides a space and a line end.
const MOST_OTHERS: usize = 3;

/// The texts that may stand between tokens, the plainest first. There is at least one.
#[derive(Clone)]
pub struct Separators(pub Vec<String>);

impl Separators {
    /// A space if that is skipped, and then nothing, a line end, and whatever else is skipped.
    pub fn new(tables: &Tables, skip: Option<Pattern>) -> Self {
        let mut all = vec![String::new()];
        if let Some(skip) = skip {
            all.splice(..0, skip.matches_byte(b' ').then(|| " ".to_owned()));
            all.extend(skip.matches_byte(b'\n').then(|| "\n".to_owned()));
            let others = skip.short_texts(tables).filter(|text| text != " " && text != "\n");
            all.extend(others.take(MOST_OTHERS));
        }
        Self(all)
    }

    pub fn has_line_end(&self) -> bool {
        self.0.iter().any(|separator| separator == "\n")
    }

    /// The first that keeps `text`, which is of `terminals`, apart from `next`. It begins with the
    /// one at `first` and goes round, and is that one if none does.
    pub fn between(
        &self,
        tables: &Tables,
        terminals: &[Symbol],
        [text, next]: [&str; 2],
        first: usize,
    ) -> &str {
        let mut round = self.0.iter().cycle().skip(first).take(self.0.len());
        let fitting = round.find(|it| keeps_apart(tables, terminals, [text, it, next]));
        fitting.unwrap_or(&self.0[first % self.0.len()])
    }
}

/// False if `text`, which is of `terminals`, is sure to run on into what follows, or the separator is.
/// Only a parse can tell the rest, since it depends on what the rules expect.
pub fn keeps_apart(
    tables: &Tables,
    terminals: &[Symbol],
    [text, separator, next]: [&str; 3],
) -> bool {
    if tables.reading != Reading::Lexed {
        return true;
    }
    let lexer = &tables.lexer;
    let end_of = |text| lexer.run(LexerTables::START, text);
    let runs_on = |&terminal: &Symbol| {
        let end = lexer.run(lexer.start_of(terminal).unwrap_or(LexerTables::START), text);
        let mut later = states(lexer, end, separator.bytes().chain(next.bytes()));
        later.any(|later| tables.runs_on(terminal, end, later))
    };
    let is_next_skipped = !separator.is_empty()
        && states(lexer, end_of(separator), next.bytes()).any(|it| lexer.states[it].skip != 0);
    !is_next_skipped && !terminals.iter().all(runs_on)
}

/// The states after each of `bytes`, for as long as anything can match.
fn states(
    lexer: &LexerTables,
    from: usize,
    bytes: impl Iterator<Item = u8>,
) -> impl Iterator<Item = usize> {
    bytes.scan(from, |state, byte| {
        *state = lexer.step(*state, byte);
        (*state != LexerTables::DEAD).then_some(*state)
    })
}
