//! From lexer rules to the statements of an ordered lexer.

use super::patterns::Pattern;
use super::syntax::{Atom, Command, File, Item, Kind, Rule, is_token};
use crate::diagnostic::Diagnostic;
use crate::lower::closest;
use crate::model::{Beginning, Fragment, Modal, ModeChange, Model, Skip, Text, Token};
use rustc_hash::{FxHashMap, FxHashSet};

/// What parser rules need to know of the lexer.
pub struct Vocabulary<'a> {
    /// Every name that a token may have, even if the lexer never makes one.
    pub names: FxHashSet<&'a str>,
    /// By literal: the first lexer rule that is just that.
    pub aliases: FxHashMap<&'a [u32], &'a str>,
    /// Whether a literal without one is a token of its own, and ignores case.
    pub implicit_literals: Option<bool>,
}

/// What a rule's commands make of its match.
enum Outcome<'a> {
    Token(&'a Text),
    Skip,
    More,
}

/// Adds the rules of `lexer` to `model`, for the rules of `parser`. They may be one file.
pub fn declare<'a>(
    lexer: &'a File,
    parser: &'a File,
    model: &mut Model,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vocabulary<'a> {
    let rules: Vec<_> = lexer.rules.iter().filter(|rule| is_token(&rule.name.text)).collect();
    let called = calls(&rules, diagnostics);
    let tokens = rules.iter().filter(|rule| !rule.is_fragment).map(|rule| &rule.name);
    let names = tokens.chain(&lexer.tokens).chain(&parser.tokens).map(|name| &*name.text).collect();
    let implicit_literals = (lexer.kind == Kind::Combined).then_some(lexer.ignores_case);
    let mut vocabulary = Vocabulary { names, aliases: FxHashMap::default(), implicit_literals };

    let mut uses = FxHashMap::<_, usize>::default();
    let mut labels = Vec::new();
    for rule in rules {
        let ignores_case = rule.ignores_case.unwrap_or(lexer.ignores_case);
        let mut pattern = Pattern { text: String::new(), ignores_case, diagnostics };
        pattern.alternatives(&rule.alternatives);
        let (name, pattern) =
            (rule.name.clone(), Text { text: pattern.text, span: rule.name.span });
        if called.contains(&*name.text) {
            model.lexicon.fragments.push(Fragment { name: name.clone(), pattern: pattern.clone() });
        }
        if rule.is_fragment {
            continue;
        }
        if let Some(literal) = literal(rule) {
            vocabulary.aliases.entry(literal).or_insert(&rule.name.text);
            let text: String = literal.iter().copied().filter_map(char::from_u32).collect();
            labels.push((&rule.name, Text { text: format!("`{text}`"), span: name.span }));
        }
        let ((outcome, modal), form) = (obey(rule, &vocabulary, diagnostics), pattern.into());
        match outcome {
            Outcome::Token(name) => {
                *uses.entry(&name.text).or_default() += 1;
                model.lexicon.tokens.push(Token { name: name.clone(), form: Some(form), modal });
            }
            Outcome::Skip => model.lexicon.skips.push(Skip { name: Some(name), form, modal }),
            Outcome::More => model.lexicon.beginnings.push(Beginning { form, modal }),
        }
    }
    // Messages show a token that has one spelling by that.
    let labels = labels.into_iter().filter(|(name, _)| uses.get(&name.text) == Some(&1));
    model.labels.extend(labels.map(|(name, label)| (name.clone(), label)));
    vocabulary
}

/// The names that `rules` use. Those that are none of theirs are errors.
fn calls<'a>(rules: &[&'a Rule], diagnostics: &mut Vec<Diagnostic>) -> FxHashSet<&'a str> {
    const MOST_SUGGESTIONS: usize = 20;

    let defined: FxHashSet<_> = rules.iter().map(|rule| &*rule.name.text).collect();
    let mut called = FxHashSet::default();
    for rule in rules {
        rule.walk(|Item { atom, span, .. }| {
            let Atom::Name(name) = atom else { return };
            if !called.insert(&**name) || name == "EOF" || defined.contains(&**name) {
                return;
            }
            let names = rules.iter().map(|rule| &*rule.name.text).enumerate();
            let similar = (diagnostics.len() < MOST_SUGGESTIONS).then(|| closest(name, names));
            let help = similar.flatten().map(|other| format!("did you mean `{other}`?"));
            let error = Diagnostic::error(*span, format!("there is no lexer rule `{name}`"));
            diagnostics.push(Diagnostic { help, ..error });
        });
    }
    called
}

/// The literal that `rule` is, if it is nothing more. ANTLR sees through up to two commands, of which one may
/// have an argument.
fn literal(rule: &Rule) -> Option<&[u32]> {
    let [only] = &rule.alternatives[..] else { return None };
    let arguments = rule.commands.iter().filter(|it| it.argument.is_some()).count();
    if rule.ignores_case.is_some() || rule.commands.len() > 2 || arguments > 1 {
        return None;
    }
    match &only.items[..] {
        [Item { atom: Atom::Literal(points), suffix: None, .. }] => Some(points),
        _ => None,
    }
}

/// What the commands of `rule` say.
fn obey<'a>(
    rule: &'a Rule,
    vocabulary: &Vocabulary<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Outcome<'a>, Modal) {
    let mut modal = Modal { modes: rule.mode.iter().map(mode).collect(), changes: Vec::new() };
    let (mut outcome, mut is_hidden) = (Outcome::Token(&rule.name), false);
    for Command { name, argument } in &rule.commands {
        match (name.text.as_str(), argument) {
            ("skip", None) => outcome = Outcome::Skip,
            ("more", None) => outcome = Outcome::More,
            ("popMode", None) => modal.changes.push(ModeChange::Pop),
            ("pushMode", Some(name)) => modal.changes.push(ModeChange::Push(mode(name))),
            ("mode", Some(name)) => modal.changes.push(ModeChange::Switch(mode(name))),
            ("channel", Some(name)) => {
                is_hidden = !matches!(name.text.as_str(), "DEFAULT_TOKEN_CHANNEL" | "0");
            }
            ("type", Some(name)) if name.text == "EOF" && ends_input(rule) => {
                outcome = Outcome::Skip
            }
            ("type", Some(name)) if vocabulary.names.contains(&*name.text) => {
                outcome = Outcome::Token(name);
            }
            ("type", Some(Text { text, span })) => {
                let help = "name a lexer rule that is no fragment, or one of `tokens { … }`";
                let error = Diagnostic::error(*span, format!("there is no token `{text}`"));
                diagnostics.push(error.with_help(help));
            }
            _ => {
                let help = "the commands are `skip`, `more`, `popMode`, `pushMode(NAME)`, \
                            `mode(NAME)`, `type(NAME)` and `channel(NAME)`";
                diagnostics
                    .push(Diagnostic::error(name.span, "this is no command").with_help(help));
            }
        }
    }
    // The parser sees no other channel, so its tokens are skipped text.
    (if is_hidden && matches!(outcome, Outcome::Token(_)) { Outcome::Skip } else { outcome }, modal)
}

/// Whether the one alternative of `rule` ends with `EOF`.
fn ends_input(rule: &Rule) -> bool {
    rule.alternatives[0].items.last().and_then(Item::bare_name) == Some("EOF")
}

fn mode(name: &Text) -> Text {
    let text = match name.text.as_str() {
        "DEFAULT_MODE" | "0" => Modal::DEFAULT.to_owned(),
        Modal::DEFAULT => format!("mode {}", name.text),
        _ => name.text.clone(),
    };
    Text { text, span: name.span }
}
