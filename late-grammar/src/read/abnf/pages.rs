//! The lines that an RFC's layout puts among its rules, and in the middle of them.

/// Tells those lines from the others, which it must be shown in order.
#[derive(Default)]
pub struct Pages {
    /// Whether only blank lines have come since a footer or a form feed.
    is_at_top: bool,
}

impl Pages {
    /// Whether `line` is a page's header or footer, or marks where code begins or ends.
    pub fn is_layout(&mut self, line: &str) -> bool {
        let words = line.trim();
        // Pagers and editors show a form feed as `^L`, and so it gets copied.
        let (words, has_feed) = match words.strip_prefix("^L") {
            Some(rest) => (rest.trim_start(), true),
            None => (words, line.contains('\x0c')),
        };
        self.is_at_top |= has_feed;
        if words.is_empty() {
            return has_feed;
        }
        let (was_at_top, is_plain) = (self.is_at_top, !words.contains([';', '=', '<']));
        self.is_at_top = is_plain && ends_with_page(words);
        self.is_at_top
            || ends_with_date(words) && (names_document(words) || was_at_top && is_plain)
            || words.starts_with("<CODE BEGINS>")
            || words == "<CODE ENDS>"
    }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// As in `[Page 12]`, or in `Page 12` where the text is copied from a PDF.
fn ends_with_page(line: &str) -> bool {
    let mut words = line.rsplit([' ', '\t', '\u{a0}', '[', ']']).filter(|word| !word.is_empty());
    words.next().is_some_and(is_number)
        && words.next().is_some_and(|word| word.eq_ignore_ascii_case("page"))
}

/// No line of a rule ends in a number, unless in a comment.
fn ends_with_date(line: &str) -> bool {
    line.split_whitespace().next_back().is_some_and(|year| year.len() == 4 && is_number(year))
}

/// As in `RFC 5234` or `Internet-Draft`, unless that is the name of a rule.
fn names_document(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    let rest = match line.strip_prefix("rfc").map(str::trim_start) {
        Some(rest) => Some(rest.trim_start_matches(|it: char| it.is_ascii_digit()))
            .filter(|after| after.len() < rest.len()),
        None => line.strip_prefix("internet-draft").or_else(|| line.strip_prefix("internet draft")),
    };
    rest.is_some_and(|rest| {
        rest.starts_with(char::is_whitespace)
            && !rest.trim_start().starts_with(['=', '/'])
            && !rest.contains(';')
    })
}
