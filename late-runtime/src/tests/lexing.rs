//! Blocks, lines and tight rules give the same results in chunks as at once, with and without the
//! lexer's shortcuts.

use super::charts::longest;
use super::incremental::{at_once, in_chunks};
use super::lr::outcome;
use super::oracle::Oracle;
use super::sample::restricted_grammars;
use super::{Random, config, parsers};
use crate::{Grammar, Match, Parser, Skipped};
use proptest::prelude::*;

/// Grammars that accept most texts, and the fragments that their texts are made of.
const LANGUAGES: [(&str, &[&str]); 7] = [
    (
        r#"skip r"\s+"; skip r"--[^\n]*"; skip from r"--\[(=*)\[" to "]$1]"; skip nested "(*" "*)";
           token LONG = from r"\[(=*)\[" to "]$1]", HERE = from r"<([aé]+)" to indented line "$1";
           token N = "[aé]+", D = "1+" !"a"; reserved "aa";
           s = (LONG | HERE | !"éé" N | D | "aa" N | "[" | "]" | "=" | "-" | "(" | "*" | ")" | "(**")*;"#,
        &[
            "[", "[[", "[=[", "]", "]]", "]=]", "--", "(*", "*)", "*", "<a", "\na", "\n", "\r\n",
            " ", "a", "é", "1",
        ],
    ),
    (
        r##"skip r"[ \t]+"; skip r"#[^\r\n]*"; skip r"\\(\r\n?|\n)"; skip nested "{" "}";
            token DOC = r"#![^\r\n]*", C = "[^']", NL = newline, IN = indent, OUT = dedent;
            brackets "(" ")";
            s = (e+ NL (IN s OUT)?)*; e = "a" | DOC | "(" e* ")" | t; #[tight] t = "'" C* "'";"##,
        &[
            "a", "a", "\n", "\n", "\n ", "\n  a", "\r\n ", "\r", "\n\t", " ", "#", "#!", "\\\n",
            "(\n)", "('\n ')", "' #'", "{\n}",
        ],
    ),
    (
        r#"skip " +"; skip "//[^\n]*\n"; skip nested "/*" "*/"; token C = "[^'$]";
           s = e*; e = "a" | "/" | "*" | t | shift; hole = "${" s "}";
           #[tight] t = "'" (C | hole)* "'"; #[tight] shift = ">" ">" | "<" " " "<";"#,
        &[
            "'", "'", " ", "  ", "a", "//", "//\n", "/**/", "'${ a }", "'/*'", ">>", "> >", "< <",
            "<  <",
        ],
    ),
    (
        r#"skip " "; skip "é+;"; token W = "[a-z]+", REST = "[a-z =]+;";
           s = (W "=" | "a" W | "=" REST | "é")*;"#,
        &["a", "a ", "b", "=", " ", ";", "é"],
    ),
    // Patterns that read far ahead, and fail or match where they cannot come.
    (
        r#"skip "<[^;]*;;"; token S = "<[^>]*>", T = "[<(][^!]*y", K = "if[<(]*x";
           s = ("<" | "(" | "y" | "if" | "<<y" | S "y" | ";" T | "x" K)*;"#,
        &["<", "<", "<", "(", "((", "y", "if", "if<(<", "x", ">y", ";", ";;"],
    ),
    (
        r#"token S = "[<(][^>]*>", T = "[<(][^!]*y"; s = ("<" | "y" | S | "!" T)*;"#,
        &["<", "<<", "<(", "y", "<<y", ">"],
    ),
    (
        r#"skip " "; token C = "[^']*!", B = from "<[^>]*=" to ">"; s = ("a" | "<" | t | "=" B)*;
           #[tight] t = "'" C? "'";"#,
        &["a", "a", " ", "<", "<<", "''", "'", "!'", "=<", "=>"],
    ),
];

fn rebuilt(parser: &mut Parser, text: &str) -> Option<String> {
    let tokens = parser.tokenize(text).ok()?;
    let gaps = tokens.iter().map(|token| token.skipped_before()).chain([tokens.skipped_at_end()]);
    let texts = tokens.iter().map(|token| token.text()).chain([""]);
    let known = |piece: Skipped<'_, '_>| {
        assert!(piece.skip().is_some() || piece.text().trim().is_empty(), "{piece:?} in {text:?}");
        piece.text().to_owned()
    };
    Some(gaps.zip(texts).map(|(gap, text)| gap.map(known).collect::<String>() + text).collect())
}

#[test]
fn text_in_chunks_equals_text_at_once() {
    let (cases, mut directly) = (config(400).cases, 0);
    for (language, (notation, fragments)) in LANGUAGES.into_iter().enumerate() {
        let grammar: Grammar = notation.parse().unwrap();
        let random = &mut Random(u64::from(cases) + language as u64);
        let mut parsers = parsers(&grammar, random);
        // One that never takes the longest match unasked, and so trusts no skip. It leaves no trails.
        parsers[0].1.tuning.unguided_bytes = 0;
        parsers[0].1.tuning.trail_spacing = 0;
        let mut accepted = 0;
        for _ in 0..cases {
            let pieces = (0..=random.below(10)).map(|_| fragments[random.below(fragments.len())]);
            let text: String = pieces.collect();
            let whole = at_once(&mut parsers[0].1, &text);
            let matches = parsers[0].1.find(&text).unwrap();
            let longest = longest(&Vec::from_iter(matches.iter().map(Match::tokens)));
            for (name, parser) in &mut parsers {
                assert_eq!(at_once(parser, &text), whole, "{name} on {text:?}");
                assert_eq!(parser.find(&text).unwrap(), matches, "{name} on {text:?}");
                let found = parser.find_longest(&text).unwrap();
                assert_eq!(
                    Vec::from_iter(found.iter().map(Match::tokens)),
                    longest,
                    "{name} on {text:?}"
                );
            }
            let lr = &mut parsers.iter_mut().find(|it| it.0 == "lr").unwrap().1;
            _ = outcome(lr, &text, &mut directly);
            let parser = &mut parsers[4 + random.below(2)].1;
            assert_eq!(in_chunks(parser, &text, &fragments.concat(), random), whole, "{text:?}");
            assert!(rebuilt(parser, &text).is_none_or(|rebuilt| rebuilt == text), "{text:?}");
            accepted += u32::from(whole.is_ok());
        }
        assert!(accepted > cases / 10 && accepted < cases, "{accepted} of language {language}");
    }
    assert!(directly > cases as usize / 10, "{directly}");
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn tight_rules_on_text_agree_with_brute_force(sample in restricted_grammars(), seed: u64) {
        let random = &mut Random(seed);
        let mut parsers = parsers(&sample.compile(), random);
        for _ in 0..3 {
            let input = sample.input(8, random);
            let text = sample.text(&input) + ["", "  "][random.below(2)];
            let fed = in_chunks(&parsers[5].1, &text, "a  bc b a", random);
            assert_eq!(fed.is_ok(), Oracle::new(&sample, &input).accepts(), "{text:?}");
            for (name, parser) in &mut parsers {
                assert_eq!(at_once(parser, &text), fed, "{name} on {text:?}");
            }
        }
    }
}
