//! What prose, such as `<host, see [RFC3986], Section 3.2.2>`, says about where its rules are.

/// Prose with its angle brackets.
#[derive(Clone, Copy)]
pub struct Prose<'a>(pub &'a str);

impl<'a> Prose<'a> {
    /// The prose that the syntax has left in the place of a name, if `name` is that.
    pub fn of(name: &'a str) -> Option<Self> {
        name.starts_with('<').then_some(Self(name))
    }

    fn words(self) -> impl Iterator<Item = &'a str> {
        self.0
            .split(|it: char| !it.is_ascii_alphanumeric() && it != '-')
            .filter(|it| !it.is_empty())
    }

    fn has(self, wanted: &str) -> bool {
        self.words().any(|word| word.eq_ignore_ascii_case(wanted))
    }

    /// Whether it is a name and no more, which RFC 5234 allows for any use of a rule.
    pub fn is_bare(self) -> bool {
        self.words().next().is_some_and(|first| first.len() + 2 == self.0.len())
    }

    /// The rule that it stands for: its first word, if the rest only says where to look.
    pub fn rule(self) -> Option<&'a str> {
        let refers = ["see", "defined", "section", "rfc"].iter().any(|word| self.has(word))
            || self.documents().next().is_some()
            || self.0.contains('[');
        let is_whole = self.is_bare() || refers && !self.has("except") && !self.has("excluding");
        self.words().next().filter(|_| is_whole)
    }

    /// The numbers of the RFCs that it cites.
    fn documents(self) -> impl Iterator<Item = &'a str> {
        let starts = self.0.as_bytes().windows(3).enumerate();
        let starts = starts.filter(|(_, word)| word.eq_ignore_ascii_case(b"rfc"));
        starts.filter_map(move |(at, _)| {
            let rest = self.0[at + 3..].trim_start_matches([' ', '-']);
            rest.split(|it: char| !it.is_ascii_digit()).next().filter(|digits| !digits.is_empty())
        })
    }

    /// Whether it cites the file with this `stem`: `[RFC3986]` cites `rfc3986`, and `[URI]` cites `uri`.
    pub fn cites(self, stem: &str) -> bool {
        let has_number =
            |number| stem.split(|it: char| !it.is_ascii_digit()).any(|it| it == number);
        self.documents().any(has_number)
            || self.0.split(['[', ']']).skip(1).step_by(2).any(|it| it.eq_ignore_ascii_case(stem))
    }

    /// Whether it cites ABNF's own specification, in any edition.
    pub fn cites_core(self) -> bool {
        self.cites("2234 4234 5234") || self.has("abnf") || self.has("core")
    }
}
