//! A lexer rule as a pattern of the notation's ordered lexer.

use super::syntax::{Atom, Branch, Item, Member};
use crate::build::range;
use crate::diagnostic::Diagnostic;
use std::fmt::Write;

pub struct Pattern<'a> {
    pub text: String,
    pub ignores_case: bool,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Pattern<'_> {
    /// Each is a capturing group, which keeps the regex parser from merging what they begin with. That
    /// would change which match a lazy loop prefers.
    pub fn alternatives(&mut self, branches: &[Branch]) {
        for (index, branch) in branches.iter().enumerate() {
            let [open, close] = if branches.len() > 1 { ["(", ")"] } else { ["", ""] };
            self.text.extend([if index > 0 { "|" } else { "" }, open]);
            branch.items.iter().for_each(|item| self.item(item));
            self.text += close;
        }
    }

    fn item(&mut self, item: &Item) {
        // A capture also keeps it from dropping a lazy quantifier that seems to do nothing.
        let is_grouped = item.suffix.is_some() || matches!(item.atom, Atom::Block(_));
        self.text.extend(is_grouped.then_some('('));
        match &item.atom {
            Atom::Name(name) if name == "EOF" => self.text += r"\z",
            Atom::Name(name) => self.text.extend(["(?&", name, ")"]),
            Atom::Literal(points) => {
                for &point in points {
                    self.class(false, &[&Member::Range(point, point)]);
                }
            }
            Atom::Set(members) => self.class(false, &Vec::from_iter(members)),
            Atom::Any => self.text += "(?s:.)",
            Atom::Not(items) => self.complement(items),
            Atom::Block(branches) => self.alternatives(branches),
        }
        self.text.extend(is_grouped.then_some(')'));
        self.text.extend(item.suffix.map(|it| it.sign));
        self.text.extend(item.suffix.filter(|it| it.is_lazy).map(|_| '?'));
    }

    fn complement(&mut self, items: &[Item]) {
        let (mut singles, mut members) = (Vec::new(), Vec::new());
        for item in items {
            match &item.atom {
                Atom::Set(set) => members.extend(set),
                Atom::Literal(points) if points.len() == 1 => {
                    singles.push(Member::Range(points[0], points[0]));
                }
                _ => {
                    let message = "in a lexer rule, `~` takes single characters, ranges and sets";
                    self.diagnostics.push(Diagnostic::error(item.span, message));
                }
            }
        }
        members.extend(&singles);
        self.class(true, &members);
    }

    fn class(&mut self, is_negated: bool, members: &[&Member]) {
        let mut inside = String::new();
        for member in members {
            match **member {
                Member::Property(ref class) => inside += class,
                Member::Range(first, last) => {
                    let cases = both_cases(first, last).filter(|_| self.ignores_case);
                    let ranges = cases.unwrap_or([[first, last]; 2]);
                    let distinct = if ranges[0] == ranges[1] { &ranges[..1] } else { &ranges };
                    // A text holds no surrogates, so they are left out.
                    for range in distinct.iter().filter_map(|&[first, last]| range(first, last)) {
                        write_character(&mut inside, range.start());
                        if range.start() < range.end() {
                            inside.push('-');
                            write_character(&mut inside, range.end());
                        }
                    }
                }
            }
        }
        match (is_negated, inside.len()) {
            (false, 0) => self.text += "[a&&b]",
            (true, 0) => self.text += "(?s:.)",
            (false, 1) => self.text += &inside,
            _ => self.text.extend([if is_negated { "[^" } else { "[" }, &inside, "]"]),
        }
    }
}

fn write_character(text: &mut String, character: char) {
    match character.is_ascii_alphanumeric() {
        true => text.push(character),
        false => _ = write!(text, "\\x{{{:x}}}", u32::from(character)),
    }
}

/// The range in lower and in upper case. ANTLR goes by its ends, and leaves alone one whose ends differ
/// in case or are not equally far apart in both.
fn both_cases(first: u32, last: u32) -> Option<[[u32; 2]; 2]> {
    let simple = |point: u32, mapped: &mut dyn ExactSizeIterator<Item = char>| {
        if mapped.len() == 1 { mapped.next().map_or(point, u32::from) } else { point }
    };
    let cases = |point: u32| {
        let character = char::from_u32(point)?;
        Some([
            simple(point, &mut character.to_lowercase()),
            simple(point, &mut character.to_uppercase()),
        ])
    };
    let ([lower_first, upper_first], [lower_last, upper_last]) = (cases(first)?, cases(last)?);
    let is_even = (lower_first == first) == (lower_last == last)
        && lower_last.wrapping_sub(lower_first) == upper_last.wrapping_sub(upper_first);
    is_even.then_some([[lower_first, lower_last], [upper_first, upper_last]])
}
