//! Other people's grammars and inputs, from the folder that `LATE_CORPORA` names.

use crate::Output;
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

/// Larger charts are too slow for a debug build.
const MOST_ITEMS: u64 = if cfg!(debug_assertions) { 6_000_000 } else { u64::MAX };

struct Corpora(PathBuf);

impl Corpora {
    fn find() -> Self {
        Self(std::env::var_os("LATE_CORPORA").expect("LATE_CORPORA names the folder").into())
    }

    fn read(&self, name: &str) -> String {
        late::decode(&std::fs::read(self.0.join(name)).unwrap(), None).unwrap()
    }

    fn run(&self, args: &str, input: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_late"));
        crate::run(command.args(args.split_whitespace()).current_dir(&self.0), input)
    }
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn the_expected_rows() {
    let corpora = Corpora::find();
    let mut checked = 0;
    for row in corpora.read("expected.tsv").lines().skip(1) {
        let fields: [_; 7] = Vec::from_iter(row.split('\t')).try_into().unwrap();
        let [grammar, input, tokens, accepted, items, trees, error_token] = fields;
        if items.parse::<u64>().unwrap() > MOST_ITEMS {
            continue;
        }
        let count = if trees == "-" { "" } else { "--count" };
        let output = corpora.run(&format!("parse {grammar} {input} --json --items {count}"), "");
        let object = output.object();
        let shown = |value: &Value| value.to_string().replace('"', "").replace("null", "-");
        let found =
            [&object["tokens"], &object["items"], &object["count"], &object["error"]["token"]];
        assert_eq!(found.map(shown), [tokens, items, trees, error_token], "{row}");
        assert_eq!(object["accepted"], accepted == "yes", "{row}");
        assert_eq!(output.status, i32::from(accepted == "no"), "{row}");
        checked += 1;
    }
    assert!(checked >= 13);
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn the_atis_counts() {
    let corpora = Corpora::find();
    let text = corpora.read("atis/atis_sentences.txt");
    let rows = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(" : "));
    let (counts, sentences): (Vec<_>, Vec<_>) = rows.unzip();
    let output = corpora.run("parse atis/atis.cfg --lines --count --json", &sentences.join("\n"));
    assert_eq!(counts.len(), 98);
    assert_eq!(
        Vec::from_iter(output.objects().iter().map(|object| object["count"].clone())),
        counts
    );
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn the_sentences_in_a_paragraph() {
    let corpora = Corpora::find();
    let output =
        corpora.run("find late-paper/search.gr late-paper/paragraph.corpus --start S1", "");
    assert_eq!((output.status, output.out.lines().count()), (0, 558));
}

#[test]
#[ignore = "needs LATE_CORPORA"]
fn generated_sentences_are_accepted() {
    let corpora = Corpora::find();
    for grammar in [
        "atis/atis.cfg",
        "c/ansi-c.cfg",
        "late-paper/S1_GRAMMAR.gr",
        "abnf/rfc8259.abnf",
        "abnf/rfc3986.abnf",
    ] {
        let sentences = corpora.run(&format!("generate {grammar} -n 40 --max-tokens 20"), "");
        let parsed = corpora.run(&format!("parse {grammar} --lines --json"), &sentences.out);
        assert_eq!((parsed.status, parsed.objects().len()), (0, 40), "{grammar}");
    }
}
