//! Notices a grammar in one format under another's extension.

use super::{Format, read_as};
use crate::diagnostic::Diagnostic;
use crate::limits::GrammarLimits;
use crate::model::Model;
use crate::read::antlr;
use crate::read::text::span_in;
use rustc_hash::FxHashSet;

/// What other formats put after a left side.
const ARROWS: [&str; 7] = ["->", "=", "=/", "-->", "::=", ":=", "→"];

/// One error to stand for `errors`, if `text`, which `format` read as `model`, is in another format.
pub fn check(
    text: &str,
    format: Format,
    model: &Model,
    errors: &[Diagnostic],
    limits: &GrammarLimits,
) -> Option<Diagnostic> {
    let first_line = lines(text).next()?;
    // Nearly any text is a valid `.gr`, so there it takes less than an error to be suspect.
    let is_suspect = match errors.first() {
        Some(first) => !first.is_limit,
        None => format == Format::Gr && is_foreign(first_line),
    };
    if !is_suspect {
        return None;
    }
    let span = span_in(text, first_line);
    let own_rules = if format == Format::Gr { 0 } else { rules(model) };
    let fits = |&other: &Format| {
        let mut found = Vec::new();
        let rules = rules(&read_as(other, text, &mut found, limits));
        let is_better = format == Format::Gr || found.len() < errors.len() || own_rules == 0;
        // To ABNF, the notation's `;` only begins a comment.
        let ended = || lines(text).filter(|line| line.ends_with(';')).count();
        is_better && found.len() * 2 < rules && (other != Format::Abnf || ended() * 2 < rules)
    };
    let others = [Format::Nltk, Format::Late, Format::Abnf].into_iter();
    // Its header is telling, and so are its rules even if it needs other files.
    let antlr = antlr::is_likely(text, format == Format::Antlr, limits).then_some(Format::Antlr);
    let other = match antlr.or_else(|| others.filter(|&other| other != format).find(fits)) {
        Some(other) if other == format => return None,
        Some(other) => other,
        None if format == Format::Gr => {
            let arrow = shared_arrow(text)?;
            let message = format!("every rule has `{arrow}`, which the `.gr` format does not use");
            let help = "write `S NP VP`, or NLTK's `S -> NP VP` in a `.cfg` file";
            return Some(Diagnostic::error(span, message).with_help(help));
        }
        None if own_rules == 0 && is_like_gr(text) => Format::Gr,
        None => return None,
    };
    let mut help =
        format!("give the file the extension `.{}`, or name its format", other.extension());
    if let Some(first) = errors.first() {
        help += &format!("; as it is: {}", first.message);
    }
    Some(Diagnostic::error(span, format!("this looks like {other}, not {format}")).with_help(help))
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// How many definitions were read far enough to have a right side.
fn rules(model: &Model) -> usize {
    model.definitions.iter().filter(|definition| !definition.alternatives.is_empty()).count()
}

/// Whether a grammar in another format could begin with `line`.
fn is_foreign(line: &str) -> bool {
    let mut words = line.split_whitespace();
    line.starts_with([';', '/', '%'])
        || line.contains(';')
        || matches!(words.next(), Some("token" | "skip" | "start" | "left" | "right"))
        || words.next().is_none()
        || ARROWS.iter().any(|arrow| line.contains(arrow))
}

/// The arrow that is the second word of every rule, if there are several rules.
fn shared_arrow(text: &str) -> Option<&str> {
    let rules = lines(text).filter(|line| !line.starts_with('|'));
    let mut seconds = rules.map(|line| line.split_whitespace().nth(1));
    let arrow = seconds.next()?.filter(|word| ARROWS.contains(word))?;
    (seconds.next()? == Some(arrow) && seconds.all(|word| word == Some(arrow))).then_some(arrow)
}

/// Whether most lines have no arrow, and some line uses another's left side.
fn is_like_gr(text: &str) -> bool {
    let is_weight = |word: &&str| word.parse::<f64>().is_ok();
    let rules: Vec<Vec<_>> =
        lines(text).map(|line| line.split_whitespace().skip_while(is_weight).collect()).collect();
    let has_arrow = |word: &&str| ARROWS.iter().any(|arrow| word.contains(arrow));
    let with_arrows = rules.iter().filter(|rule| rule.iter().take(2).any(has_arrow)).count();
    let left_sides: FxHashSet<_> = rules.iter().filter_map(|rule| rule.first()).collect();
    let mut used = rules.iter().flat_map(|rule| rule.iter().skip(1));
    with_arrows * 2 < rules.len() && used.any(|word| left_sides.contains(word))
}
