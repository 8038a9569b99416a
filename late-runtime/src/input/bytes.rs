//! Bytes as tokens, for a grammar of characters.

use super::{TokenList, Tokens};
use crate::base::{Content, Error, Grammar, Meter, meter};
use late_grammar::tables::{Class, Reading, Tables};

pub(crate) fn check_reads_bytes(tables: &Tables) -> Result<(), Error> {
    match tables.reading {
        Reading::Characters => Ok(()),
        _ => Err(Error::usage(
            "only a grammar of characters, such as one in ABNF, reads bytes; this one needs a text",
        )),
    }
}

/// The class of `byte`, which is that of the character with its value.
pub(crate) fn byte_class(tables: &Tables, byte: u8) -> Class {
    tables.character_class(byte.into())
}

impl<'t> Tokens<'t> {
    /// One token for each of the `bytes`.
    pub(crate) fn of_bytes(
        grammar: &Grammar,
        bytes: &'t [u8],
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        check_reads_bytes(grammar.tables())?;
        meter::index(bytes.len())?;
        let mut list = TokenList::default();
        for (at, &byte) in bytes.iter().enumerate() {
            list.push(byte_class(grammar.tables(), byte), at..at + 1, meter)?;
        }
        Ok(Self::from_list(grammar, Content::Bytes(bytes), list))
    }
}
