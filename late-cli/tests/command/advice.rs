//! The first things that someone who knows NLTK tries.

use crate::{Folder, run};

#[test]
fn all_the_trees_can_be_asked_for() {
    let folder = Folder::new();
    assert_eq!(folder.run("parse sums.gr --trees all", "1 + 1 + 1 + 1").out.lines().count(), 5);
    let answer = folder.run("parse sums.gr --trees all --json", "1 + 1 + 1").object();
    assert_eq!(answer["trees"].as_array().unwrap().len(), 2);
    folder.run("parse sums.gr --trees some", "1").assert_complains(2, "a number, or `all`");
}

#[test]
fn a_sentence_in_place_of_a_file_is_explained() {
    let folder = Folder::new();
    for (input, is_sentence) in [("1 + 1", true), ("1 + 1 .", true), ("my sums.txt", false)] {
        let output = run(folder.command("parse sums.gr").arg(input), "");
        assert_eq!((output.status, output.err.contains("INPUT names a file")), (2, is_sentence));
    }
}

#[test]
fn a_sentence_on_each_line_points_to_the_option() {
    let folder = Folder::new();
    folder.run("parse sums.gr", "1 + 1\n1\n").assert_complains(1, "with --lines");
    assert!(!folder.run("parse sums.gr", "1 +\n+\n").err.contains("--lines"));
    assert!(!folder.run("parse sums.gr", "1 + 1\né é\n").err.contains("--lines"));
}

#[test]
fn an_early_end_shows_the_last_text() {
    let folder = Folder::new();
    let two = " --> <stdin>:2:1\n  |\n1 | 1 +\n2 |  \n  | ^\n";
    folder.run("parse sums.gr", "1 +\n").assert_complains(1, two);
    let four = " --> <stdin>:4:1\n  |\n2 | +\n3 |\n4 |  \n  | ^\n";
    folder.run("parse sums.gr", "1\r\n+\r\n\r\n").assert_complains(1, four);
}

#[test]
fn a_terminal_of_two_words_is_explained() {
    let folder = Folder::new().with("city.cfg", "S -> 'New York'");
    folder.run("parse city.cfg", "New York").assert_complains(1, "input is split at spaces");
}

#[test]
fn a_feature_grammar_is_named_as_such() {
    let folder = Folder::new().with("agree.fcfg", "S -> NP[NUM=?n]");
    folder.run("check agree.fcfg", "").assert_complains(2, "feature grammars are not supported");
}

#[test]
fn sentences_that_need_line_ends_point_to_json() {
    let folder = Folder::new()
        .with("lines.late", r#"token NL = newline; s = ("a" NL)*;"#)
        .with("maybe.late", r#"s = "a"? | "\n";"#);
    folder.run("generate lines.late -n 5", "").assert_complains(0, "use --json");
    assert!(folder.run("generate lines.late --json", "").out.contains(r"a\n"));
    for seed in 0..8 {
        assert_eq!(folder.run(&format!("generate maybe.late -n 1 --seed {seed}"), "").err, "");
    }
}
