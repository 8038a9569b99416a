//! Writes the lexer's tables.

use super::{Emit, struct_literal};
use crate::input::Input;
use late_grammar::model::Lexicon;
use late_grammar::tables::{
    Block, BlockEnding, Layout, LexerTables, Ordered, Product, Program, Symbol,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// The item that holds the user's functions, for the tables to name. It goes outside their scope, so
/// that the names of the tables' types hide none of the user's.
pub fn functions(input: &Input, lexicon: &Lexicon) -> TokenStream {
    let (late, functions) = (&input.late, lexicon.functions().map(|span| input.code(span)));
    quote! {
        #[allow(unused_braces)]
        const __LATE_FUNCTIONS: &[#late::__private::tables::ScanFunction] = &[#(#functions),*];
    }
}

/// What stands in for the functions, which the compiler never has.
struct Functions;

impl Emit for Functions {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        quote!(::std::borrow::Cow::Borrowed(__LATE_FUNCTIONS))
    }
}

struct Blocks<'a>(&'a [Block]);

impl Emit for Blocks<'_> {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        let blocks = self.0.iter().map(|it| emit_struct!(late, it, Block { product, ending }));
        quote!(::std::borrow::Cow::Borrowed(const { &[#(#blocks),*] }))
    }
}

impl Emit for LexerTables {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        let fields: [(_, &dyn Emit); _] = [
            ("columns", &self.columns),
            ("shift", &self.shift),
            ("moves", &self.moves),
            ("firsts", &self.firsts),
            ("first_inside", &self.first_inside),
            ("first_match", &self.first_match),
            ("first_final", &self.first_final),
            ("space", &self.space),
            ("states", &self.states),
            ("plain", &self.plain),
            ("live", &self.live),
            ("openers", &self.openers),
            ("blocks", &Blocks(&self.blocks)),
            ("functions", &Functions),
            ("skip_names", &self.skip_names),
            ("loose_terminals", &self.loose_terminals),
            ("layout", &self.layout),
            ("ordered", &self.ordered),
        ];
        let names = fields.map(|(name, _)| Ident::new(name, Span::call_site()));
        struct_literal("LexerTables", &names, &fields.map(|(_, value)| value.emit(late)))
    }
}

impl Emit for Product {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        match self {
            Self::Token(Symbol(symbol)) => quote!(Product::Token(Symbol(#symbol))),
            Self::Skip(index) => quote!(Product::Skip(#index)),
        }
    }
}

impl Emit for BlockEnding {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        match self {
            Self::Nested { opener, closer } => {
                let (opener, closer) = (opener.emit(late), closer.emit(late));
                quote!(BlockEnding::Nested { opener: #opener, closer: #closer })
            }
            Self::Closer { text, place, tagger } => {
                let (text, tagger) = (text.emit(late), tagger.emit(late));
                let place = format_ident!("{}", format!("{place:?}"));
                quote!(BlockEnding::Closer { text: #text, place: CloserPlace::#place, tagger: #tagger })
            }
            Self::Function(index) => quote!(BlockEnding::Function(#index)),
        }
    }
}

impl Emit for Layout {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, Layout { newline, indents, brackets, line_starters })
    }
}

impl Emit for Ordered {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, Ordered { modes, winners, yields, switches, rules, program })
    }
}

impl Emit for Program {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        emit_struct!(late, self, Program { instructions, entries, sets })
    }
}

impl Emit for Symbol {
    fn emit(&self, _: &TokenStream) -> TokenStream {
        let number = self.0;
        quote!(Symbol(#number))
    }
}

impl Emit for [Symbol; 2] {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        let symbols = self.map(|symbol| symbol.emit(late));
        quote!([#(#symbols),*])
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, late: &TokenStream) -> TokenStream {
        match self.as_ref().map(|value| value.emit(late)) {
            Some(value) => quote!(::core::option::Option::Some(#value)),
            None => quote!(::core::option::Option::None),
        }
    }
}
