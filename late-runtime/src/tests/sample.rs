//! Random grammars, and inputs that are in them or nearly so.

use super::Random;
use crate::{Format, Grammar, Tokens};
use proptest::prelude::*;
use std::fmt::{self, Write};

/// `A` to `E` are nonterminals, `a` to `c` terminals, and `1` to `3` the [`GUARDS`].
#[derive(Clone)]
pub struct Sample {
    /// Without repeats. The start symbol is `A`.
    pub rules: Vec<Production>,
    /// With guards, or tight or preferred rules.
    pub restricted: Option<Restricted>,
    /// How many nonterminals are put before `A` to `E`, to move those into later words of a set.
    pub padding: usize,
}

#[derive(Clone)]
pub struct Restricted {
    /// A bit for each nonterminal that is tight.
    tight: u8,
    /// A bit for each token, round and round, that has a space before it.
    gaps: u64,
}

/// What each guard keeps from coming next.
pub const GUARDS: [&[u8]; 3] = [b"a", b"b", b"ac"];

#[derive(Clone)]
pub struct Production {
    pub lhs: u8,
    pub rhs: Vec<u8>,
    pub weight: f64,
    pub is_preferred: bool,
}

/// Grammars with empty rules, cycles and symbols that derive nothing, all by chance.
pub fn grammars() -> impl Strategy<Value = Sample> {
    let rules = |nonterminals: u8| {
        let nonterminal = b'A'..b'A' + nonterminals;
        let symbol = prop_oneof![nonterminal.clone(), b'a'..=b'c'];
        let rule = (nonterminal, prop::collection::vec(symbol, 0..=4), 0..3_usize, 1..=9_u8);
        prop::collection::vec(rule, 1..=4 * nonterminals as usize)
    };
    let sample = |drawn: Vec<(u8, Vec<u8>, usize, u8)>| {
        let mut rules: Vec<Production> = Vec::new();
        for (lhs, mut rhs, shortening, tenths) in drawn {
            rhs.truncate(4 - shortening);
            if !rules.iter().any(|rule| rule.lhs == lhs && rule.rhs == rhs) {
                rules.push(Production {
                    lhs,
                    rhs,
                    weight: f64::from(tenths) / 10.0,
                    is_preferred: false,
                });
            }
        }
        Sample { rules, restricted: None, padding: 0 }
    };
    (1..=5_u8)
        .prop_flat_map(rules)
        .prop_map(sample)
        .prop_filter("A derives nothing", |sample| sample.height(b'A').is_some())
}

/// The same, with `padding` more nonterminals. The start symbol predicts them all.
pub fn padded_grammars(padding: std::ops::Range<usize>) -> impl Strategy<Value = Sample> {
    (grammars(), padding).prop_map(|(sample, padding)| Sample { padding, ..sample })
}

/// The same, with guards, tight rules and preferred alternatives by chance.
pub fn restricted_grammars() -> impl Strategy<Value = Sample> {
    (grammars(), any::<u64>()).prop_map(|(mut sample, seed)| {
        let random = &mut Random(seed);
        let guard_odds = [2, 5, 100][random.below(3)];
        for index in 0..sample.rules.len() {
            let is_preferred =
                random.below(3) == 0 && !sample.may_be_on_cycle(&sample.rules[index]);
            let rule = &mut sample.rules[index];
            rule.is_preferred = is_preferred;
            while random.below(guard_odds) == 0 {
                rule.rhs.insert(random.below(rule.rhs.len() + 1), b'1' + random.below(3) as u8);
            }
        }
        let tight = if random.below(3) == 0 { 0 } else { random.next() as u8 };
        let gaps = (0..=random.below(3)).fold(u64::MAX, |gaps, _| gaps & random.next());
        Sample { restricted: Some(Restricted { tight, gaps }), ..sample }
    })
}

impl Sample {
    pub fn is_tight(&self, nonterminal: u8) -> bool {
        self.restricted.as_ref().is_some_and(|it| it.tight >> (nonterminal - b'A') & 1 == 1)
    }

    /// The same grammar, with spaces before the tokens that have a bit in `gaps`.
    pub fn with_gaps(&self, gaps: u64) -> Self {
        let restricted = self.restricted.clone().map(|it| Restricted { gaps, ..it });
        Self { restricted, ..self.clone() }
    }

    /// Whether a space stands before the `token`-th token of an input.
    pub fn has_gap(&self, token: usize) -> bool {
        self.restricted.as_ref().is_none_or(|it| it.gaps >> (token % 64) & 1 == 1)
    }

    /// Whether `rule` has no terminal, and leads back to its left side through rules that have none.
    fn may_be_on_cycle(&self, rule: &Production) -> bool {
        let is_bare = |rule: &&Production| !rule.rhs.iter().any(u8::is_ascii_lowercase);
        let mut reached = rule.rhs.clone();
        for _ in 0..5 {
            let next = self.rules.iter().filter(is_bare).filter(|it| reached.contains(&it.lhs));
            reached.extend(next.flat_map(|it| it.rhs.clone()).collect::<Vec<_>>());
        }
        is_bare(&rule) && reached.contains(&rule.lhs)
    }

    /// The `input` as a text.
    pub fn text(&self, input: &[u8]) -> String {
        let spell = |(index, &token)| {
            [" "].repeat(self.has_gap(index).into()).concat() + &char::from(token).to_string()
        };
        input.iter().enumerate().map(spell).collect()
    }

    /// The tokens of such a `text`, however much of it the grammar accepts.
    pub fn tokens<'t>(&self, grammar: &Grammar, text: &'t str) -> Tokens<'t> {
        if self.restricted.is_none() {
            return crate::Parser::new(grammar).tokenize(text).unwrap();
        }
        let token = |(at, name): (usize, &str)| (grammar.terminal(name).unwrap(), at..at + 1);
        Tokens::new(grammar, text, text.match_indices(char::is_alphabetic).map(token)).unwrap()
    }

    pub fn rules_of(&self, lhs: u8) -> impl Iterator<Item = &Production> {
        self.rules.iter().filter(move |rule| rule.lhs == lhs)
    }

    pub fn compile(&self) -> Grammar {
        self.read(&format!("{self:?}"))
    }

    /// Without the weights that are 1.
    pub fn compile_unweighted(&self) -> Grammar {
        self.read(&format!("{self:?}").replace(" @ 1;", ";").replace(" [1]", ""))
    }

    fn read(&self, text: &str) -> Grammar {
        let format = if self.restricted.is_some() { Format::Late } else { Format::Nltk };
        Grammar::from_text(text, format).unwrap()
    }

    /// The height of the lowest tree of `symbol`, if it has one.
    pub fn height(&self, symbol: u8) -> Option<usize> {
        let mut known = Vec::from(*b"abc123");
        for height in 0..=5 {
            if known.contains(&symbol) {
                return Some(height);
            }
            let derives = |rule: &&Production| rule.rhs.iter().all(|symbol| known.contains(symbol));
            known
                .extend(self.rules.iter().filter(derives).map(|rule| rule.lhs).collect::<Vec<_>>());
        }
        None
    }

    /// A sentence of about `len` tokens if the grammar has one, and one time in three a damaged one.
    pub fn input(&self, len: usize, random: &mut Random) -> Vec<u8> {
        let height = |rule: &Production| {
            rule.rhs.iter().try_fold(0, |most, &symbol| Some(most.max(self.height(symbol)?)))
        };
        let usable: Vec<_> =
            self.rules.iter().filter_map(|rule| Some((rule, height(rule)?))).collect();
        let mut form = vec![b'A'];
        for step in 0.. {
            let open: Vec<_> =
                (0..form.len()).filter(|&at| form[at].is_ascii_uppercase()).collect();
            if open.is_empty() {
                break;
            }
            let at = open[random.below(open.len())];
            let mut choices: Vec<_> =
                usable.iter().filter(|(rule, _)| rule.lhs == form[at]).collect();
            if form.len() >= len || step > 8 * len {
                choices.sort_by_key(|(_, height)| *height);
                choices.truncate(1);
            } else if open.len() < 3 && choices.iter().any(|(_, height)| *height > 0) {
                choices.retain(|(_, height)| *height > 0);
            }
            form.splice(at..=at, choices[random.below(choices.len())].0.rhs.iter().copied());
        }
        form.retain(u8::is_ascii_lowercase);
        form.truncate(len + len / 2 + 2);
        let (at, token) = (random.below(form.len() + 1), b"abcd"[random.below(4)]);
        match random.below(9) {
            0 => form.insert(at, token),
            1 => form.truncate(at),
            2 if at < form.len() => form[at] = token,
            _ => {}
        }
        form
    }
}

/// The tokens as words.
pub fn text(tokens: &[u8]) -> String {
    tokens.iter().flat_map(|&token| [char::from(token), ' ']).collect()
}

impl Sample {
    fn write_notation(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // This gives every letter a terminal, and every nonterminal a rule that derives nothing.
        f.write_str("start A; skip \" \"; letters = \"a\" \"b\" \"c\" \"d\";\n")?;
        for lhs in (b'A'..=b'E').filter(|&lhs| self.rules_of(lhs).next().is_none()) {
            writeln!(f, "{0} = {0} letters;", char::from(lhs))?;
        }
        for rule in &self.rules {
            let tight = if self.is_tight(rule.lhs) { "#[tight] " } else { "" };
            let prefer = if rule.is_preferred { " #[prefer]" } else { "" };
            write!(f, "{tight}{} ={prefer}", char::from(rule.lhs))?;
            for symbol in rule.rhs.iter().map(|&symbol| char::from(symbol)) {
                match symbol {
                    '1' => f.write_str(r#" !"a""#)?,
                    '2' => f.write_str(r#" !"b""#)?,
                    '3' => f.write_str(r#" !("a" | "c")"#)?,
                    'A'..='E' => write!(f, " {symbol}")?,
                    _ => write!(f, " \"{symbol}\"")?,
                }
            }
            writeln!(f, " @ {};", rule.weight)?;
        }
        Ok(())
    }
}

/// The grammar in NLTK's format or, if it is restricted, in the notation.
impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.restricted.is_some() {
            return self.write_notation(f);
        }
        f.write_str("%start A\n")?;
        // A chain of rules for a word that no input has.
        for index in 1..=self.padding {
            writeln!(f, "P{index} -> P{} 'z' [1.0]", index + 1)?;
        }
        if self.padding > 0 {
            writeln!(f, "P{} -> 'z' [1.0]\nA -> P1 [0.5]", self.padding + 1)?;
        }
        for rule in &self.rules {
            write!(f, "{} ->", char::from(rule.lhs))?;
            for symbol in rule.rhs.iter().map(|&symbol| char::from(symbol)) {
                if symbol.is_uppercase() {
                    write!(f, " {symbol}")?
                } else {
                    write!(f, " '{symbol}'")?
                }
            }
            write!(f, " [{}]", rule.weight)?;
            f.write_char('\n')?;
        }
        Ok(())
    }
}
