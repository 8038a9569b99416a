//! Writes tables as a constant expression.
//!
//! Each array is one byte string, which rustc takes in much faster than a list of values.

use bytemuck::Pod;
use late_grammar::tables::{
    Array, Class, Dialect, Holes, Lists, LrSlot, LrTable, Reading, Restrictions, Tables,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use std::borrow::Cow;

/// An expression for the struct `$value`, all of whose fields are listed.
macro_rules! emit_struct {
    ($late:expr, $value:expr, $name:ident { $($field:ident),* $(,)? }) => {{
        let $name { $($field),* } = $value;
        let names = [$(Ident::new(stringify!($field), Span::call_site())),*];
        struct_literal(stringify!($name), &names, &[$($field.emit($late)),*])
    }};
}

mod lexer;

pub use lexer::functions;

fn struct_literal(name: &str, fields: &[Ident], values: &[TokenStream]) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    quote!(#name { #(#fields: #values),* })
}

/// An expression for `tables`, where everything in `late_grammar::tables` is in scope.
pub fn expression(late: &TokenStream, tables: &Tables) -> TokenStream {
    tables.make_lr_table();
    #[rustfmt::skip]
    let tables = emit_struct!(late, tables, Tables {
        reading, names_ignore_case, dialect, fingerprint, nonterminals, set_words, starts, names,
        name_starts, name_slots, flags, shown_as, rules, rule_starts, log2_weights, dotted,
        waiting_starts, corners, unit_rules, predicts, closures, classes, lookahead_of,
        lookahead_sets, restrictions, character_starts, character_classes, lexer, lr,
        labels, holes, rule_labels, turns,
    });
    let order = if cfg!(target_endian = "little") { "little" } else { "big" };
    quote!({
        ::core::assert!(
            ::core::cfg!(target_endian = #order),
            "`grammar!` needs a target with the byte order of the host; use `Grammar::from_text`",
        );
        #tables
    })
}

trait Emit {
    fn emit(&self, late: &TokenStream) -> TokenStream;
}

impl Emit for Restrictions {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, Restrictions { outlooks, blocked, gates, tight, preferred })
    }
}

impl Emit for Holes {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, Holes { nearest, descriptions })
    }
}

impl Emit for LrSlot {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        let table = self.get().emit(late);
        quote!(LrSlot::Made(#table))
    }
}

impl Emit for &LrTable {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, LrTable { end, starts, cells, conflicts })
    }
}

impl Emit for Class {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        let number = self.0;
        quote!(Class(#number))
    }
}

impl Emit for Dialect {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, Dialect { is_notation })
    }
}

impl Emit for bool {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        quote!(#self)
    }
}

impl Emit for u32 {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        quote!(#self)
    }
}

impl Emit for Reading {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        let variant = Ident::new(&format!("{self:?}"), Span::call_site());
        quote!(Reading::#variant)
    }
}

impl Emit for Cow<'static, str> {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        quote!(::std::borrow::Cow::Borrowed(#self))
    }
}

impl<T: Pod> Emit for Array<T> {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        let (bytes, len) = (Literal::byte_string(bytemuck::cast_slice(self)), self.len());
        quote!(::std::borrow::Cow::Borrowed(const {
            &#late::__private::bytemuck::must_cast::<_, [_; #len]>(*#bytes)
        }))
    }
}

impl<T: Pod> Emit for Lists<T> {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        let (starts, values) = (self.starts.emit(late), self.values.emit(late));
        quote!(Lists { starts: #starts, values: #values })
    }
}
