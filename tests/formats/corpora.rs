//! Other people's grammars, from the folder that `LATE_CORPORA` names.

use crate::{accepts, derives};
use late::{AmbiguityVerdict, Grammar, Parser, Tree, Visit};
use sha2::{Digest, Sha256};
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

/// The first 16 hex digits of a hash of `tree`, as the corpus describes it.
fn shape(tree: &Tree<'_>) -> String {
    let mut hash = Sha256::new();
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) if node.is_token() => hash.update(". "),
            Visit::Enter(node) => hash.update(format!("({} ", node.name())),
            Visit::Leave(node) if !node.is_token() => hash.update(") "),
            Visit::Leave(_) => {}
        }
    }
    format!("{:.16x}", hash.finalize())
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn antlr_s_grammars_give_its_trees_and_verdicts() {
    let root = folder("antlr");
    let table = fs::read_to_string(root.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    for rows in rows.chunk_by(|a, b| a[..2] == b[..2]) {
        let folder = root.join(rows[0][0]);
        let grammar = Grammar::load(folder.join(rows[0][1])).unwrap();
        for row in rows {
            let [_, _, start, input, _, wanted, from, to, cut_verdict] = row[..] else {
                panic!("{row:?}")
            };
            let mut parser = Parser::new(&grammar).start(grammar.nonterminal(start).unwrap());
            let mut bytes = fs::read(folder.join(input)).unwrap();
            let text = String::from_utf8_lossy(&bytes);
            assert_eq!(shape(&parser.parse(&*text).unwrap().tree().unwrap()), wanted, "{row:?}");
            if let (Ok(from), Ok(to)) = (from.parse::<usize>(), to.parse()) {
                bytes.drain(from..to);
                let verdict = parser.recognize(&*String::from_utf8_lossy(&bytes));
                assert_eq!(verdict.is_ok(), cut_verdict == "yes", "{row:?}");
            }
        }
    }
    assert_eq!(rows.len(), 495);
}
