//! Turns Rust's tokens into the notation's. A span is a range of indexes into them.

use late_grammar::diagnostic::Span;
use late_grammar::read::notation::{Token, TokenKind, literal};
use proc_macro2::token_stream::IntoIter;
use proc_macro2::{Delimiter, Group, Spacing, Span as RustSpan, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::iter::Peekable;

type Trees = Peekable<IntoIter>;

/// What the macro was given.
#[derive(Default)]
pub struct Input {
    /// The path of the `late` crate.
    pub late: TokenStream,
    /// The visibility in the header.
    pub visibility: TokenStream,
    pub tokens: Vec<Token>,
    /// By token.
    origins: Vec<Origin>,
    /// The attributes since the last token.
    pending: Vec<Group>,
}

/// The Rust behind one token.
struct Origin {
    span: RustSpan,
    /// A name, a type or an action.
    code: TokenStream,
    /// The brackets of the attributes before it.
    attributes: Vec<Group>,
}

impl Input {
    pub fn new(stream: TokenStream) -> Self {
        let mut trees = stream.into_iter().peekable();
        let mut input = Self { late: trees.next().into_token_stream(), ..Self::default() };
        // The parser bounds nesting, so until then open groups are kept on the heap.
        let mut open = vec![(trees, None, Vec::new())];
        while let Some((trees, close, docs)) = open.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::Brace => {
                    let signs = match group.delimiter() {
                        Delimiter::Parenthesis => Some(('(', ')')),
                        Delimiter::Bracket => Some(('[', ']')),
                        _ => None,
                    };
                    let docs = input.docs_before_attribute();
                    if let Some((sign, _)) = signs {
                        input.push(TokenKind::Punct(sign), group.span_open(), quote!());
                    }
                    let close = signs.map(|(_, sign)| (sign, group.span_close()));
                    open.push((group.stream().into_iter().peekable(), close, docs));
                }
                Some(tree) => input.convert(tree, trees),
                None => {
                    if let Some((sign, span)) = *close {
                        input.push(TokenKind::Punct(sign), span, quote!());
                    }
                    input.pending.append(docs);
                    open.pop();
                }
            }
        }
        input
    }

    fn convert(&mut self, tree: TokenTree, rest: &mut Trees) {
        let kind = match &tree {
            TokenTree::Ident(word) if word == "pub" && self.tokens.is_empty() => {
                let scope = next_group(rest, Delimiter::Parenthesis);
                return self.visibility = quote!(#word #scope);
            }
            TokenTree::Ident(name) => {
                TokenKind::Name(name.to_string().trim_start_matches("r#").to_owned())
            }
            TokenTree::Literal(value) => literal(&value.to_string()),
            TokenTree::Group(_) => TokenKind::Action,
            TokenTree::Punct(sign) => match sign.as_char() {
                '-' if rest.next_if(|next| is_punct(next, '>')).is_some() => {
                    return self.value_type(sign.span(), rest, '=');
                }
                ':' if self.is_in_context() => {
                    self.push(TokenKind::Punct(':'), sign.span(), quote!());
                    let first = rest.peek().map_or(sign.span(), TokenTree::span);
                    return self.value_type(first, rest, ';');
                }
                '#' => match rest.next_if(|next| self.is_for_rust(next)) {
                    Some(TokenTree::Group(group)) => return self.pending.push(group),
                    _ => TokenKind::Punct('#'),
                },
                other => TokenKind::Punct(other),
            },
        };
        self.push(kind, tree.span(), tree.into());
    }

    /// Whether `tree` is the brackets of a doc comment, or of an attribute of the header. Other
    /// attributes are the notation's.
    fn is_for_rust(&self, tree: &TokenTree) -> bool {
        matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket
            && (self.tokens.is_empty() || is_named(group, &["doc"])))
    }

    /// Takes the doc comments off a `#` just passed, since they are meant for the rule behind it.
    fn docs_before_attribute(&mut self) -> Vec<Group> {
        match self.tokens.last().zip(self.origins.last_mut()) {
            Some((token, origin)) if token.kind == TokenKind::Punct('#') => {
                std::mem::take(&mut origin.attributes)
            }
            _ => Vec::new(),
        }
    }

    /// Whether a statement has just begun with `context` and a name.
    fn is_in_context(&self) -> bool {
        let [.., before, word, name] = &self.tokens[..] else { return false };
        before.kind == TokenKind::Punct(';')
            && matches!(&word.kind, TokenKind::Name(word) if word == "context")
            && matches!(name.kind, TokenKind::Name(_))
    }

    /// Takes a type: all up to the first `;`, or `=` outside angle brackets. That must be `end`.
    fn value_type(&mut self, span: RustSpan, rest: &mut Trees, end: char) {
        let (mut code, mut depth, mut after_minus) = (TokenStream::new(), 0_usize, false);
        while let Some(tree) =
            rest.next_if(|next| !(is_punct(next, ';') || depth == 0 && is_punct(next, '=')))
        {
            if is_punct(&tree, '<') {
                depth += 1;
            } else if is_punct(&tree, '>') && !after_minus {
                depth = depth.saturating_sub(1);
            }
            after_minus = matches!(&tree, TokenTree::Punct(sign)
                if sign.as_char() == '-' && sign.spacing() == Spacing::Joint);
            code.extend([tree]);
        }
        if code.is_empty() || !rest.peek().is_some_and(|next| is_punct(next, end)) {
            let (stand_in, message) = match end {
                '=' => (quote!(()), "expected a type and then `=` after this"),
                _ => (quote!(&mut ()), "expected a type and then `;`"),
            };
            self.push(TokenKind::Type, span, stand_in);
            self.push(TokenKind::Invalid(message.to_owned()), span, quote!());
        } else {
            self.push(TokenKind::Type, span, code);
        }
    }

    fn push(&mut self, kind: TokenKind, span: RustSpan, code: TokenStream) {
        let start = self.tokens.len() as u32;
        self.tokens.push(Token { kind, span: Span { start, end: start + 1 } });
        self.origins.push(Origin { span, code, attributes: std::mem::take(&mut self.pending) });
    }

    /// Where the first and the last token of `span` stand.
    pub fn ends(&self, span: Span) -> (RustSpan, RustSpan) {
        let at = |index: u32| {
            self.origins.get(index as usize).map_or_else(RustSpan::call_site, |origin| origin.span)
        };
        (at(span.start), at(span.end.saturating_sub(1).max(span.start)))
    }

    /// The name, type or action at `span`.
    pub fn code(&self, span: Span) -> &TokenStream {
        &self.origins[span.start as usize].code
    }

    /// Those attributes before token `index` whose brackets `keep` accepts.
    pub fn attributes(&self, index: u32, keep: impl Fn(&Group) -> bool) -> TokenStream {
        let origin = self.origins.get(index as usize);
        let kept = origin.iter().flat_map(|origin| &origin.attributes).filter(|group| keep(group));
        quote!(#(# #kept)*)
    }

    /// The header's attributes that concern every generated item.
    pub fn shared_attributes(&self) -> TokenStream {
        self.attributes(0, |group| is_named(group, &["cfg", "allow", "warn", "deny"]))
    }
}

/// Whether the attribute in these brackets is one of `names`.
pub fn is_named(attribute: &Group, names: &[&str]) -> bool {
    match attribute.stream().into_iter().next() {
        // Another macro's `$meta` arrives in invisible brackets.
        Some(TokenTree::Group(inner)) => is_named(&inner, names),
        first => first.is_some_and(|first| names.contains(&first.to_string().as_str())),
    }
}

pub fn is_punct(tree: &TokenTree, sign: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn next_group(trees: &mut Trees, delimiter: Delimiter) -> Option<Group> {
    let Some(TokenTree::Group(group)) = trees.peek() else { return None };
    let group = Some(group.clone()).filter(|group| group.delimiter() == delimiter)?;
    trees.next();
    Some(group)
}
