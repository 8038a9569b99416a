//! Writes the lexer's tables.

use super::{Emit, struct_literal};
use late_grammar::tables::LexerTables;
use proc_macro2::{Ident, Span, TokenStream};

impl Emit for LexerTables {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, LexerTables { columns, shift, moves, first_match, states, live })
    }
}
