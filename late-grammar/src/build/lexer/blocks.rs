//! Blocks: the opener goes into the network, and the way to find the end into the tables.

use super::network::Owner;
use super::{Builder, too_large};
use crate::diagnostic::Diagnostic;
use crate::model::{Ending, Text};
use crate::tables::{Block, BlockEnding, CloserPlace, Lists, Product, TAG, TagStep};
use regex_automata::nfa::thompson::{self, State, Transition};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Hir, HirKind};

impl Builder {
    pub(super) fn block(
        &mut self,
        product: Product,
        opener: &Text,
        ending: &Ending,
        subject: &str,
    ) {
        let owner = Owner::Opener { block: self.blocks.len() as u32, product };
        let parsed = match ending {
            // Not as a literal, whose other spellings the search for the end would not know.
            Ending::Nested(_) => {
                let text = regex_syntax::escape(&opener.text);
                self.pattern(owner, &Text { text, span: opener.span }, subject)
            }
            Ending::Closer(..) | Ending::Function(_) => self.pattern(owner, opener, subject),
        };
        let Some(parsed) = parsed else { return };
        match self.ending(opener, &parsed, ending) {
            Ok(ending) => self.blocks.push(Block { product, ending }),
            Err(error) => self.errors.push(error),
        }
    }

    fn ending(
        &mut self,
        opener: &Text,
        parsed: &Hir,
        ending: &Ending,
    ) -> Result<BlockEnding, Diagnostic> {
        match ending {
            Ending::Nested(closer) | Ending::Closer(closer, CloserPlace::Anywhere)
                if closer.text.is_empty() =>
            {
                Err(Diagnostic::error(closer.span, "a closer cannot be empty"))
            }
            Ending::Nested(closer) if closer.text == opener.text => {
                Err(Diagnostic::error(closer.span, "what closes with its own opener cannot nest")
                    .with_help("write `from r\"…\" to \"…\"`"))
            }
            Ending::Nested(closer) => {
                let [opener, closer] = [opener, closer].map(|it| it.text.clone().into());
                Ok(BlockEnding::Nested { opener, closer })
            }
            &Ending::Closer(ref closer, place) => {
                check_closer(closer, place, parsed)?;
                let mut tagger = Lists::default();
                if closer.text.contains(TAG) {
                    let groups = tag_groups(parsed).ok_or_else(|| missing_tag(opener))?;
                    let too_large = || too_large("this opener", opener.span, self.bytes);
                    tagger = build_tagger(parsed, &groups, self.bytes / 8).ok_or_else(too_large)?;
                    self.network.spend(size_of_val(&tagger.values[..]));
                }
                Ok(BlockEnding::Closer { text: closer.text.clone().into(), place, tagger })
            }
            Ending::Function(_) => {
                self.functions += 1;
                Ok(BlockEnding::Function(self.functions - 1))
            }
        }
    }
}

fn check_closer(closer: &Text, place: CloserPlace, opener: &Hir) -> Result<(), Diagnostic> {
    let error = |message, help| Err(Diagnostic::error(closer.span, message).with_help(help));
    let text = &closer.text;
    if text.contains(TAG) && opener.properties().explicit_captures_len() == 0 {
        let help = "put the part that the closer repeats in round brackets";
        error("`$1` stands for the opener's first group, and it has none", help)
    } else if text.as_bytes().windows(2).any(|pair| matches!(pair, [b'$', b'2'..=b'9'])) {
        let help = "write the groups before it as `(?:…)`, and the closer with `$1`";
        error("a closer can repeat only the opener's first group", help)
    } else if place != CloserPlace::Anywhere && text.contains(['\n', '\r']) {
        error("a closer that is a line cannot hold a line end", "the token stops before it")
    } else {
        Ok(())
    }
}

/// The first group of `hir` or, if that is in a choice, the first of each branch, in order.
/// None if a match can do without them all.
fn tag_groups(hir: &Hir) -> Option<Vec<usize>> {
    let has_group = |part: &&Hir| part.properties().explicit_captures_len() > 0;
    match hir.kind() {
        HirKind::Capture(group) => Some(vec![group.index as usize]),
        HirKind::Concat(parts) => tag_groups(parts.iter().find(has_group)?),
        HirKind::Alternation(branches) => {
            Some(branches.iter().map(tag_groups).collect::<Option<Vec<_>>>()?.concat())
        }
        HirKind::Repetition(repetition) if repetition.min > 0 => tag_groups(&repetition.sub),
        _ => None,
    }
}

fn missing_tag(opener: &Text) -> Diagnostic {
    let message = "this opener can match without its first group, which `$1` stands for";
    Diagnostic::error(opener.span, message).with_help(
        "give each branch of a `|` a group, put a `?` or `*` inside the group, \
         and write other groups as `(?:…)`",
    )
}

/// The automaton that finds one of `groups` in `opener`, unless it takes more than `bytes`.
fn build_tagger(opener: &Hir, groups: &[usize], bytes: usize) -> Option<Lists<TagStep>> {
    let config = thompson::Config::new().nfa_size_limit(Some(bytes));
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(opener).ok()?;
    let step = |kind, target: StateID| TagStep { kind, bytes: [0; 2], target: target.as_u32() };
    let empty = |&target: &StateID| step(TagStep::EMPTY, target);
    let on =
        |it: &Transition| TagStep { bytes: [it.start, it.end], ..step(TagStep::BYTE, it.next) };
    let steps = |state: &State| match state {
        State::ByteRange { trans } => vec![on(trans)],
        State::Sparse(sparse) => sparse.transitions.iter().map(on).collect(),
        State::Dense(dense) => (0..=u8::MAX)
            .filter_map(|byte| {
                Some(Transition { start: byte, end: byte, next: dense.matches_byte(byte)? })
            })
            .map(|it| on(&it))
            .collect(),
        State::Union { alternates } => alternates.iter().map(empty).collect(),
        State::BinaryUnion { alt1, alt2 } => vec![empty(alt1), empty(alt2)],
        // A group's two slots are its beginning and its end.
        State::Capture { next, group_index, slot, .. } => {
            match (groups.binary_search(&group_index.as_usize()), slot.as_usize() % 2) {
                (Ok(_), 0) => vec![step(TagStep::BEGIN, *next)],
                (Ok(_), _) => vec![step(TagStep::END, *next)],
                (Err(_), _) => vec![empty(next)],
            }
        }
        State::Match { .. } => vec![step(TagStep::MATCH, StateID::ZERO)],
        State::Look { .. } | State::Fail => Vec::new(),
    };
    Some(nfa.states().iter().map(steps).chain([vec![empty(&nfa.start_anchored())]]).collect())
}
