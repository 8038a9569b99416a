//! Other people's grammars, from the folder that `LATE_CORPORA` names.

use crate::{accepts, derives};
use late::{AmbiguityVerdict, Grammar, Parser};
use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

const RFCS: [&str; 4] = ["rfc3986.abnf", "rfc5234+7405.abnf", "rfc5322.abnf", "rfc8259.abnf"];

fn folder(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("LATE_CORPORA").expect("LATE_CORPORA names the folder"))
        .join(name)
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn every_abnf_case_has_its_label() {
    let folder = folder("abnf");
    let grammars =
        HashMap::from(RFCS.map(|name| (name, Grammar::load(folder.join(name)).unwrap())));
    let cases = fs::read_to_string(folder.join("cases.jsonl")).unwrap();
    for line in cases.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let field = |name| case[name].as_str().unwrap();
        let grammar = &grammars[field("grammar")];
        let start = grammar.nonterminal(field("start")).unwrap();
        assert_eq!(derives(grammar, start, field("input")), case["accepted"], "{line}");
    }
    assert_eq!(cases.lines().count(), 293);
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn the_grammar_of_abnf_accepts_abnf_with_crlf() {
    let folder = folder("abnf");
    let abnf = Grammar::load(folder.join("rfc5234+7405.abnf")).unwrap();
    for name in RFCS {
        let text = fs::read_to_string(folder.join(name)).unwrap().replace("\r\n", "\n");
        assert!(accepts(&abnf, &text.replace('\n', "\r\n")), "{name}");
        assert!(!accepts(&abnf, &text), "{name}");
    }
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn an_rfc_means_the_same_when_pasted_with_indentation() {
    let folder = folder("abnf");
    for path in RFCS.map(|name| folder.join(name)) {
        let text = fs::read_to_string(&path).unwrap();
        let pasted: String = text.lines().map(|line| format!("   {line}\r\n")).collect();
        let pasted = Grammar::from_text(&pasted, late::Format::Abnf).unwrap();
        assert_eq!(pasted, Grammar::load(path).unwrap());
    }
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn nltks_own_grammars_load() {
    let root = folder("");
    let small = fs::read_dir(root.join("nltk-small")).unwrap();
    let small: Vec<_> = small.map(|entry| Grammar::load(entry.unwrap().path()).unwrap()).collect();
    assert_eq!(small.len(), 11);
    let spanish = Grammar::load(root.join("nltk-small/spanish2.cfg")).unwrap();
    assert!(accepts(&spanish, "el hombre leí la noticia"));
    assert_eq!(Grammar::load(root.join("atis/atis.cfg")).unwrap().rules().len(), 5517);
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn real_languages_and_their_mutants_get_the_right_verdict_on_ambiguity() {
    let folder = folder("ambiguity");
    let rows = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for row in rows.lines().skip(1) {
        let fields: Vec<_> = row.split('\t').collect();
        let grammar = Grammar::load(folder.join(fields[0])).unwrap();
        match (grammar.check_ambiguity(), fields[1]) {
            (AmbiguityVerdict::Unambiguous, "no") => {}
            (AmbiguityVerdict::Ambiguous(examples), "yes") => {
                for example in examples {
                    let forest = Parser::new(&grammar).parse(example.text()).unwrap().forest();
                    assert!(
                        forest.count().unwrap() != 1 && forest.tokens().len() <= 40,
                        "{example:?}"
                    );
                }
            }
            (verdict, _) => panic!("{row}: {verdict:?}"),
        }
    }
    assert_eq!(rows.lines().count(), 18);
}
