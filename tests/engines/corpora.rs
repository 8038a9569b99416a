//! Public grammars and inputs with known answers, from the folder that `LATE_CORPORA` names.

use late::{Engine, Grammar, Limits, Parser};
use std::path::PathBuf;

fn corpora() -> PathBuf {
    std::env::var_os("LATE_CORPORA").expect("LATE_CORPORA names the folder").into()
}

fn read(path: PathBuf) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned()
}

/// Checks the rows of `expected.tsv` whose chart size `selects`.
fn check_rows(selects: impl Fn(usize) -> bool) {
    let folder = corpora();
    let mut checked = 0;
    for row in read(folder.join("expected.tsv")).lines().skip(1) {
        let fields: Vec<_> = row.split('\t').collect();
        let [grammar, input, tokens, accepted, items, trees, error_token] = fields[..] else {
            panic!("{row}")
        };
        let items: usize = items.parse().unwrap();
        if !selects(items) {
            continue;
        }
        let (grammar, text) =
            (Grammar::load(folder.join(grammar)).unwrap(), read(folder.join(input)));
        let engines = [Engine::Auto, Engine::Late]
            .into_iter()
            .chain((items <= 4_000_000).then_some(Engine::Earley));
        for (engine, threads) in engines.flat_map(|engine| [(engine, 1), (engine, 2)]) {
            println!("{row} with {engine:?} on {threads}");
            let mut parser = Parser::new(&grammar).engine(engine).threads(threads);
            let input = parser.tokenize(&text).unwrap();
            assert_eq!(input.len().to_string(), tokens);
            let stop = |error: &late::Error| error.position().unwrap().token().to_string();
            let wanted = (accepted == "no").then(|| error_token.to_owned());
            let chart = parser.chart(&input).unwrap();
            assert_eq!((chart.len(), chart.verdict().err().map(stop)), (items, wanted.clone()));
            drop(chart);
            if engine == Engine::Earley && items > 1_000_000 {
                continue;
            }
            assert_eq!(parser.recognize(&input).as_ref().err().map(stop), wanted);
            if trees != "-" {
                let count = parser.parse(&input).map(|parse| parse.forest().count().unwrap());
                assert_eq!(count.unwrap_or(0.into()).to_string(), trees);
            } else if engine == Engine::Auto {
                let tree = parser.parse(&input).unwrap().tree().unwrap();
                assert_eq!(tree.root().tokens(), 0..input.len());
            }
        }
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn small_charts() {
    check_rows(|items| items < 1_000_000);
}

#[test]
#[ignore = "needs LATE_CORPORA, and is slow without --release"]
fn large_charts() {
    check_rows(|items| items >= 1_000_000);
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn atis_counts() {
    let folder = corpora();
    let grammar = Grammar::load(folder.join("atis/atis.cfg")).unwrap();
    let text = read(folder.join("atis/atis_sentences.txt"));
    let cases: Vec<_> = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(" : "))
        .collect();
    assert_eq!(cases.len(), 98);
    for engine in [Engine::Auto, Engine::Late] {
        let mut parser = Parser::new(&grammar).engine(engine);
        for (count, sentence) in &cases {
            let found =
                parser.parse(*sentence).map_or(0.into(), |parse| parse.forest().count().unwrap());
            assert_eq!(found.to_string(), *count, "{sentence}");
        }
    }
}

#[test]
#[ignore = "needs LATE_CORPORA, and is slow without --release"]
fn treebank_best_parses() {
    let folder = corpora();
    let mut parser = Parser::new(&Grammar::load(folder.join("wallstreet/wallstreet.gr")).unwrap());
    let text = read(folder.join("wallstreet/wallstreet.expected.tsv"));
    let cases: Vec<_> = text.lines().skip(1).filter_map(|line| line.split_once('\t')).collect();
    assert_eq!(cases.len(), 9);
    for (bits, sentence) in cases {
        let best = parser.parse(sentence).unwrap().forest().best(1).unwrap();
        assert!(
            (best[0].log2_probability() + bits.parse::<f64>().unwrap()).abs() < 1e-6,
            "{sentence}"
        );
    }
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn sentences_in_a_paragraph() {
    let folder = corpora();
    let grammar = Grammar::load(folder.join("late-paper/search.gr")).unwrap();
    let text = read(folder.join("late-paper/paragraph.corpus"));
    for parser in crate::parsers(&grammar) {
        assert_eq!(
            parser.start(grammar.nonterminal("S1").unwrap()).find(&text).unwrap().len(),
            558
        );
    }
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn verdicts_by_ambiguous_standards_are_linear() {
    let people = (0..800).map(|index| format!("Person {index} <person{index}@example.com>"));
    let head = "From: a@example.com\r\nDate: Fri, 21 Nov 1997 09:55:06 -0600\r\n";
    let message = format!("{head}To: {}\r\n\r\nHello\r\n", Vec::from_iter(people).join(",\r\n "));
    for (file, start, text, steps) in [
        ("rfc8259.abnf", "JSON-text", format!("[{}]", " ".repeat(30_000)), 400),
        ("rfc5322.abnf", "message", message, 2000),
    ] {
        let grammar = Grammar::load(corpora().join("abnf").join(file)).unwrap();
        let limits = Limits::new().work(steps * text.len() as u64);
        let parser = Parser::new(&grammar).start(grammar.nonterminal(start).unwrap());
        parser.limits(limits).recognize(&text).expect(file);
    }
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn broken_python_needs_no_more_edits_than_its_author_made() {
    let folder = corpora().join("repairs");
    let mut parser = Parser::new(&Grammar::load(folder.join("python.cfg")).unwrap());
    let rows = read(folder.join("pairs.tsv"));
    let worse = rows.lines().skip(1).filter(|row| {
        let [author, broken, _] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let recovery = parser.recover(broken).unwrap();
        let edits: Vec<_> = recovery.errors().iter().flat_map(late::Error::edits).collect();
        let skips = edits.iter().any(|edit| edit.kind() == late::EditKind::Skip);
        let is_worse = skips || edits.len() > author.parse().unwrap();
        assert!(!is_worse || author != "1", "{broken}");
        is_worse
    });
    assert!(200 * worse.count() < rows.lines().count());
}
