//! Random texts of a block: an opener, a short body and the closer.

use super::pattern::Pattern;
use crate::base::{Limited, Meter, Random};
use crate::input::closer_for;
use late_grammar::tables::{BlockEnding, CloserPlace, Tables};

/// The most letters in a row in a body.
const LETTERS: usize = 6;

/// How to write one block.
#[derive(Clone)]
pub struct Block {
    index: usize,
    opener: Pattern,
}

impl Block {
    /// None if the block has no text that is allowed. Only a function knows its own texts.
    pub fn new(
        tables: &Tables,
        index: usize,
        is_printable: bool,
        meter: &mut Meter,
    ) -> Limited<Option<Self>> {
        match tables.lexer.blocks[index].ending {
            BlockEnding::Function(_) => return Ok(None),
            BlockEnding::Closer { place, .. } if is_printable && place != CloserPlace::Anywhere => {
                return Ok(None);
            }
            _ => {}
        }
        let opener = Pattern::opener(tables, index as u32, is_printable, meter)?;
        Ok(opener.map(|opener| Self { index, opener }))
    }

    /// Whether a line end must follow it, unless the text ends.
    pub fn ends_line(&self, tables: &Tables) -> bool {
        let ending = &tables.lexer.blocks[self.index].ending;
        matches!(ending, BlockEnding::Closer { place, .. } if *place != CloserPlace::Anywhere)
    }

    pub fn sample(
        &self,
        tables: &Tables,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Limited<String> {
        let ending = &tables.lexer.blocks[self.index].ending;
        let (opener, mut body) = (self.opener.sample(random), letters(random));
        if matches!(ending, BlockEnding::Nested { .. }) && random.below(4) == 0 {
            body += &self.around(tables, &opener, &letters(random), meter)?;
        }
        self.around(tables, &opener, &body, meter)
    }

    /// Its shortest text, and one with a body, in case opener and closer run together.
    pub fn short_texts(&self, tables: &Tables, meter: &mut Meter) -> Limited<Vec<String>> {
        let opener = self.opener.short_texts(tables).min_by_key(String::len).unwrap_or_default();
        ["", "a"].into_iter().map(|body| self.around(tables, &opener, body, meter)).collect()
    }

    fn around(
        &self,
        tables: &Tables,
        opener: &str,
        body: &str,
        meter: &mut Meter,
    ) -> Limited<String> {
        let closer = closer_for(&tables.lexer.blocks[self.index].ending, opener, meter)?;
        if !self.ends_line(tables) {
            return Ok(format!("{opener}{body}{closer}"));
        }
        let first = if opener.ends_with(['\n', '\r']) { "" } else { "\n" };
        Ok(format!("{opener}{first}{body}\n{closer}"))
    }
}

fn letters(random: &mut Random) -> String {
    (0..=random.below(LETTERS)).map(|_| char::from(b'a' + random.below(26) as u8)).collect()
}
