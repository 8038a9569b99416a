//! Expected sets are exact, and feeding in chunks equals parsing at once.

use super::charts::outcome;
use super::oracle::Oracle;
use super::sample::{grammars, text};
use super::{Random, config, eager, parsers};
use crate::{Error, Grammar, Parser, Position};
use proptest::prelude::*;

/// The first tree, or where the text was rejected and what was expected there.
type Outcome = Result<String, (Position, Vec<String>)>;

fn rejection(error: Error) -> (Position, Vec<String>) {
    (error.position().unwrap(), error.expected().to_vec())
}

/// Feeds `text` in random chunks, with detours through `noise` that are taken back.
pub fn in_chunks(parser: &Parser, text: &str, noise: &str, random: &mut Random) -> Outcome {
    let mut input = parser.incremental().unwrap();
    let (bytes, mut at) = (text.as_bytes(), 0);
    let mut past = vec![(0, input.checkpoint())];
    while at < bytes.len() {
        let checkpoint = input.checkpoint();
        for _ in 0..random.below(4) {
            let from = random.below(noise.len());
            let before = input.text().to_owned();
            if input.feed(&noise.as_bytes()[from..noise.len().min(from + 3)]).is_err() {
                assert_eq!(input.text(), before);
            }
        }
        input.rewind(checkpoint).unwrap();
        if random.below(16) == 0 {
            past.truncate(1 + random.below(past.len()));
            let (earlier, checkpoint) = past[past.len() - 1];
            input.rewind(checkpoint).unwrap();
            at = earlier;
        }
        let end = bytes.len().min(at + 1 + random.below(12));
        input.feed(&bytes[at..end]).map_err(rejection)?;
        at = end;
        past.push((at, input.checkpoint()));
        if random.below(2) == 0 {
            input.expected().unwrap();
        }
    }
    let is_complete = input.is_complete().unwrap();
    let tree = input.parse().map(|parse| parse.tree().unwrap().to_string()).map_err(rejection);
    assert_eq!(is_complete, tree.is_ok());
    tree
}

pub fn at_once(parser: &mut Parser, text: &str) -> Outcome {
    parser.parse(text).map(|parse| parse.tree().unwrap().to_string()).map_err(rejection)
}

/// Terminals that overlap in every way: prefixes, keywords, equal patterns, and skipped text.
const TERMINALS: [&str; 9] =
    ["\"a\"", "\"ab\"", "\"b\"", "\"é\"", "\"a \"", "A", "WORD", "AB", "TAIL"];
const DECLARATIONS: &str = r#"skip " +"; token A = "a+"; token WORD = "[abé]+"; token AB = "(ab)+"; token TAIL = "b+ *;";"#;

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn expected_terminals_are_those_that_keep_the_input_completable(mut sample in grammars(), seed: u64) {
        let (all, random) = (sample.clone(), &mut Random(seed));
        sample.rules.retain(|rule| rule.rhs.iter().all(|&symbol| all.height(symbol).is_some()));
        let grammar = sample.compile();
        let mut parser = Parser::new(&grammar);
        let mut input = parser.incremental().unwrap();
        let mut prefix = Vec::new();
        for token in sample.input(6, random) {
            let keeps = |&next: &u8| Oracle::new(&sample, &[&prefix[..], &[next]].concat()).is_completable();
            let wanted: Vec<_> = (b'a'..=b'c').filter(keeps).map(|next| char::from(next).to_string()).collect();
            let mut found: Vec<_> = input.expected().unwrap().into_iter().map(|next| grammar.name(next)).collect();
            found.sort_unstable();
            assert_eq!(found, wanted);
            let error = parser.recognize(&(text(&prefix) + "?")).unwrap_err();
            assert_eq!(error.expected(), wanted);
            assert_eq!(error.expects_end(), Oracle::new(&sample, &prefix).accepts());
            assert_eq!(input.is_complete().unwrap(), error.expects_end());

            let is_taken = input.feed(text(&[token])).is_ok();
            assert_eq!(is_taken, keeps(&token));
            prefix.extend(is_taken.then_some(token));
        }
    }

    #[test]
    fn words_in_chunks(sample in grammars(), seed: u64) {
        let random = &mut Random(seed);
        let mut parser = Parser::new(&sample.compile());
        parser.tuning = eager(random);
        let input = sample.input(24, random);
        let gap = |word: &str| word.to_owned() + [" ", "\n", "\r\n", "\r", "\u{a0}"][random.below(5)];
        let text: String = text(&input).split_terminator(' ').map(gap).collect();
        assert_eq!(in_chunks(&parser, &text, "a b c a a c b b", random), at_once(&mut parser, &text));
    }

    /// Text at once takes the lexer's unguided path, and text in chunks its guided one.
    #[test]
    fn lexed_text_in_chunks(sample in grammars(), seed: u64) {
        let random = &mut Random(seed);
        let terminals: [_; 3] = std::array::from_fn(|_| random.below(TERMINALS.len()));
        let mut source = format!("{DECLARATIONS} start nA;");
        for rule in sample.rules.iter().filter(|rule| rule.rhs.iter().all(|&symbol| sample.height(symbol).is_some())) {
            let spell = |&symbol: &u8| match symbol {
                b'a'..=b'c' => TERMINALS[terminals[usize::from(symbol - b'a')]].to_owned(),
                _ => format!("n{}", char::from(symbol)),
            };
            source += &format!("{} = {};", spell(&rule.lhs), rule.rhs.iter().map(spell).collect::<Vec<_>>().join(" "));
        }
        let grammar: Grammar = source.parse().unwrap();
        let mut parsers = parsers(&grammar, random);
        for _ in 0..4 {
            let mut text = String::new();
            for token in sample.input(8, random) {
                text += ["a", "ab", "b", "é", "a ", "aa", "bé", "abab", "bb ;"][terminals[usize::from(token - b'a') % 3]];
                text += [" ", " ", "  ", ""][random.below(4)];
            }
            let fed = in_chunks(&parsers[5].1, &text, "ab é aab ; b", random);
            let verdict = outcome(parsers[0].1.recognize(&text).as_ref().copied());
            for (name, parser) in &mut parsers {
                assert_eq!(at_once(parser, &text), fed, "{name} on {text:?} with {source}");
                assert_eq!(outcome(parser.recognize(&text).as_ref().copied()), verdict, "{name} on {text:?}");
            }
        }
    }
}
