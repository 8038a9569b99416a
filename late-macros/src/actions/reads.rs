//! What one rule's arm needs to know of the input. The runtime writes down that and no more.

use super::local;
use late_grammar::bnf::{Bnf, Production};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// Each call adds a read, and returns the variable that will hold it.
pub struct Reads {
    /// By symbol of the rule: whether it is a terminal.
    is_terminal: Vec<bool>,
    /// The index of the terminal that the first read is of, if it is of one. That is the quickest kind.
    token: Option<Literal>,
    /// The others, as values of the runtime's `Read`.
    others: Vec<TokenStream>,
    bindings: Vec<TokenStream>,
}

impl Reads {
    pub fn new(bnf: &Bnf, rule: &Production) -> Self {
        let is_terminal = rule.rhs.iter().map(|it| it.index() >= bnf.nonterminals.len()).collect();
        Self { is_terminal, token: None, others: Vec::new(), bindings: Vec::new() }
    }

    /// The bytes of the rule.
    pub fn whole(&mut self) -> TokenStream {
        self.bytes(0, self.is_terminal.len())
    }

    /// The bytes of its `index`-th symbol.
    pub fn child(&mut self, index: usize) -> TokenStream {
        self.bytes(index, index + 1)
    }

    /// The number of tokens before it.
    pub fn position(&mut self) -> TokenStream {
        self.others.push(quote!(Read::Position));
        self.bind(quote!(position))
    }

    /// The statements that bind the variables, and the runtime's `Plan` for them.
    pub fn finish(self) -> (TokenStream, TokenStream) {
        let others = self.others;
        let plan = match self.token {
            Some(token) => quote!(Plan::with_token(#token, &[#(#others),*])),
            None => quote!(Plan::new(&[#(#others),*])),
        };
        (self.bindings.into_iter().collect(), plan)
    }

    fn bytes(&mut self, first: usize, last: usize) -> TokenStream {
        let is_token = self.bindings.is_empty() && self.is_terminal[first..last] == [true];
        let [first, last] = [first, last].map(Literal::usize_unsuffixed);
        if is_token {
            self.token = Some(first);
        } else {
            self.others.push(quote!(Read::Bytes(#first, #last)));
        }
        self.bind(quote!(bytes))
    }

    fn bind(&mut self, method: TokenStream) -> TokenStream {
        let (reductions, variable) =
            (local("reductions"), local(&format!("_read{}", self.bindings.len())));
        self.bindings.push(quote!(let #variable = #reductions.#method();));
        variable.into_token_stream()
    }
}
