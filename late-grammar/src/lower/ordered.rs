//! Lists the rules of an ordered lexer and numbers its modes. Each kind of lexer refuses what only the
//! other has.

use super::{Lowering, closest};
use crate::bnf::{Matcher, OrderedLexing, OrderedRule, Spelling};
use crate::build::calls;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Form, Modal, ModeChange, Text};
use crate::tables::{Product, Reading, Switch, Yield};
use rustc_hash::{FxHashMap, FxHashSet};

/// A `token`, `skip` or `more` statement with a form.
struct Statement<'a> {
    name: Option<&'a Text>,
    form: &'a Form,
    modal: &'a Modal,
    /// None after an error in its name.
    yields: Option<Yield>,
}

impl<'a> Lowering<'a> {
    /// Runs when the last nonterminal is made.
    pub(super) fn ordered_lexing(&mut self) -> Option<OrderedLexing> {
        let (lexicon, statements) = (&self.model.lexicon, self.statements());
        let Some(span) = lexicon.ordered else {
            self.refuse_ordered_features(&statements);
            return None;
        };
        self.refuse_guided_features(span);
        let mut seen = FxHashSet::default();
        for Text { text, span } in lexicon.fragments.iter().map(|it| &it.name) {
            let message = || format!("the fragment `{text}` is declared twice");
            self.diagnostics
                .extend((!seen.insert(text)).then(|| Diagnostic::error(*span, message())));
        }

        let mut modes = FxHashMap::from_iter([(Modal::DEFAULT, 0)]);
        for mode in statements.iter().flat_map(|it| &it.modal.modes) {
            let next = modes.len() as u32;
            modes.entry(&mode.text).or_insert(next);
        }
        let mut rules = self.literal_rules();
        rules.extend(statements.iter().filter_map(|it| self.ordered_rule(it, &modes)));
        Some(OrderedLexing { modes: modes.len(), rules, fragments: lexicon.fragments.clone() })
    }

    /// In the order written, with imported files after the one that imports them.
    fn statements(&self) -> Vec<Statement<'a>> {
        let lexicon = &self.model.lexicon;
        let tokens = lexicon.tokens.iter().filter_map(|token| {
            let terminal = self.defined(&token.name.text).map(|it| self.draft.numbered(it));
            let (form, yields) =
                (token.form.as_ref()?, terminal.map(|it| Product::Token(it).into()));
            Some(Statement { name: Some(&token.name), form, modal: &token.modal, yields })
        });
        let skips = lexicon.skips.iter().zip(0..).map(|(skip, index)| {
            let yields = Some(Product::Skip(index).into());
            Statement { name: skip.name.as_ref(), form: &skip.form, modal: &skip.modal, yields }
        });
        let beginnings = lexicon.beginnings.iter().map(|more| Statement {
            name: None,
            form: &more.form,
            modal: &more.modal,
            yields: Some(Yield::MORE),
        });
        let mut statements: Vec<_> = tokens.chain(skips).chain(beginnings).collect();
        statements.sort_by_key(|it| it.form.span());
        statements
    }

    fn literal_rules(&self) -> Vec<OrderedRule> {
        let rule = |(symbol, terminal): (_, &crate::bnf::Terminal)| {
            let Matcher::Literal { ignore_case } = terminal.matcher else { return None };
            let text = Text { text: terminal.name.clone(), span: terminal.span };
            Some(OrderedRule {
                name: None,
                spelling: Spelling::Literal { text, ignore_case },
                yields: Product::Token(symbol).into(),
                modes: vec![0],
                switches: Vec::new(),
            })
        };
        self.draft.numbered_terminals().filter_map(rule).collect()
    }

    fn ordered_rule(
        &mut self,
        &Statement { name, form, modal, yields }: &Statement<'_>,
        modes: &FxHashMap<&str, u32>,
    ) -> Option<OrderedRule> {
        let pattern = match form {
            Form::Pattern { pattern, not_before: None } => pattern,
            Form::Pattern { not_before: Some(follower), .. } => {
                let help = "declare a token for the longer text, which no rule uses";
                return self.refuse(follower.span, "a `!` pattern", help);
            }
            Form::Block { opener, .. } => {
                let help = r"write a pattern, which can call itself: `(?s)/\*((?&NAME)|.)*?\*/`";
                return self.refuse(opener.span, "a block", help);
            }
            Form::Layout(role, span) => {
                let help = "only the lexer that the parser guides makes tokens from lines";
                return self.refuse(*span, &format!("`{}`", role.word()), help);
            }
        };
        let mut switches = Vec::new();
        for change in &modal.changes {
            let (ModeChange::Push(mode) | ModeChange::Switch(mode)) = change else {
                switches.push(Switch::RESTORE);
                continue;
            };
            switches.extend(matches!(change, ModeChange::Push(_)).then_some(Switch::SAVE));
            match modes.get(&*mode.text) {
                Some(&index) => switches.push(Switch(index)),
                None => self.unknown_mode(mode, modes),
            }
        }
        let mut own: Vec<_> = modal.modes.iter().map(|mode| modes[&*mode.text]).collect();
        own.extend(own.is_empty().then_some(0));
        own.sort_unstable();
        own.dedup();
        Some(OrderedRule {
            name: name.map(|it| it.text.clone()),
            spelling: Spelling::Pattern(pattern.clone()),
            yields: yields?,
            modes: own,
            switches,
        })
    }

    fn unknown_mode(&mut self, Text { text, span }: &Text, modes: &FxHashMap<&str, u32>) {
        let known = modes.iter().map(|(&name, &index)| (index, name));
        let similar = self.may_suggest().then(|| closest(text, known)).flatten();
        let help = similar.map(|other| format!("did you mean `{other}`?"));
        let error = Diagnostic::error(*span, format!("nothing is declared in the mode `{text}`"));
        self.diagnostics.push(Diagnostic { help, ..error });
    }

    fn refuse<T>(&mut self, span: Span, what: &str, help: &str) -> Option<T> {
        let message = format!("{what} does not work with `lexer ordered`");
        self.diagnostics.push(Diagnostic::error(span, message).with_help(help));
        None
    }

    fn refuse_guided_features(&mut self, ordered: Span) {
        if self.model.reading == Reading::Words {
            self.refuse::<()>(
                ordered,
                "`words`",
                "words are split at white space, without a lexer",
            );
        }
        if let Some(reserved) = self.model.lexicon.reserved.first() {
            let help = "every literal is reserved already, and so is a token before a broader one";
            self.refuse::<()>(reserved.word.span, "`reserved`", help);
        }
    }

    fn refuse_ordered_features(&mut self, statements: &[Statement<'_>]) {
        let fragments = self.model.lexicon.fragments.iter();
        let mut uses: Vec<_> = fragments.map(|it| (it.name.span, "a fragment")).collect();
        for Statement { form, modal, yields, .. } in statements {
            let what = match form {
                _ if *yields == Some(Yield::MORE) => "`more`",
                _ if !modal.modes.is_empty() || !modal.changes.is_empty() => "a mode",
                Form::Pattern { pattern, .. } if calls(&pattern.text).next().is_some() => {
                    "a call of another pattern"
                }
                _ => continue,
            };
            uses.push((form.span(), what));
        }
        if let Some(&(span, what)) = uses.iter().min() {
            let help = "add that statement; the lexer then takes the longest match, and of those \
                        the first, whatever the parser expects";
            let error = Diagnostic::error(span, format!("{what} needs `lexer ordered;`"));
            self.diagnostics.push(error.with_help(help));
        }
    }
}
