//! Every command but `parse`.

use crate::Folder;
use serde_json::json;

#[test]
fn chart_prints_the_items_even_of_a_rejected_input() {
    let folder = Folder::new().with("g.gr", "S a E\nE");
    let items = "0\t0\tS -> • a E\n1\t0\tS -> a • E\n1\t0\tS -> a E •\n1\t1\tE -> •\n";
    folder.run("chart g.gr", "a").assert_prints(0, items);
    folder.run("chart g.gr", "a a").assert_prints(1, items);
    let last = json!({"position": 1, "origin": 1, "item": "E -> •"});
    assert_eq!(folder.run("chart g.gr --json", "a").objects()[3], last);
}

#[test]
fn find_prints_one_line_for_each_stretch() {
    let (folder, text) = (Folder::new(), "so 1 +\r\n1 or é");
    folder.run("find sums.gr", text).assert_prints(0, "1\t2\t1\n1\t4\t1 + 1\n3\t4\t1\n5\t6\té\n");
    folder.run("find sums.gr --longest", text).assert_prints(0, "1\t4\t1 + 1\n5\t6\té\n");
    let first = json!({"tokens": [1, 4], "span": [3, 9], "text": "1 +\r\n1"});
    assert_eq!(folder.run("find sums.gr --longest --json", text).objects()[0], first);
    folder.run("find sums.gr", "nothing").assert_prints(1, "");
}

#[test]
fn only_check_shows_warnings() {
    let folder =
        Folder::new().with("g.gr", "S a\nT b").with("bad.late", "s = itme;\nitem = \"x\";");
    let checked = folder.run("check g.gr", "");
    checked.assert_prints(0, "ok: rules 2, nonterminals 2, terminals 2, start `S`\n");
    checked.assert_complains(0, "warning: `T` is unreachable");
    assert_eq!(folder.run("parse g.gr", "a").err, "");

    for command in ["check", "parse"] {
        folder.run(&format!("{command} bad.late"), "").assert_complains(2, "bad.late:1:5");
    }
    let mut expected = json!({
        "severity": "error", "line": 1, "column": 5,
        "message": "`itme` is not defined", "help": "did you mean `item`?",
    });
    assert_eq!(folder.run("check bad.late --json", "").objects()[0], expected);

    let folder = folder.with("outer.late", "// Nothing is wrong here.\nimport \"bad.late\";");
    folder.run("check outer.late", "").assert_complains(2, "bad.late:1:5");
    expected["file"] = json!("bad.late");
    assert_eq!(folder.run("check outer.late --json", "").objects()[0], expected);
}

#[test]
fn generated_lines_parse() {
    let folder = Folder::new()
        .with("g.abnf", "s = 1*(ALPHA / CRLF) \".\"")
        .with("line.abnf", "s = \"1\" CRLF");
    for grammar in ["sums.gr", "g.abnf"] {
        let generate = |seed| {
            folder.run(&format!("generate {grammar} -n 30 --max-tokens 9 --seed {seed}"), "").out
        };
        assert_eq!(generate(1), generate(1));
        assert_ne!(generate(1), generate(2));
        let parsed = folder.run(&format!("parse {grammar} --lines --json"), generate(1));
        assert_eq!((parsed.status, parsed.objects().len()), (0, 30));
        assert!(parsed.objects().iter().all(|object| object["tokens"].as_u64() <= Some(9)));
    }
    folder.run("generate line.abnf -n 2", "").assert_prints(0, "1\r\n1\r\n");
    assert_eq!(folder.run("generate line.abnf -n 1 --json", "").object(), json!({"text": "1\r\n"}));
    folder
        .run("generate sums.gr --max-tokens 0", "")
        .assert_complains(2, "its shortest has length 1");
}

#[test]
fn bad_usage_names_its_cause() {
    for (args, complaint) in [
        ("parse missing.gr", "cannot read missing.gr"),
        ("parse sums.gr missing.txt", "cannot read missing.txt"),
        ("parse sums.gr .", "cannot read ."),
        ("parse sums.gr --start sum", "no nonterminal `sum`; did you mean `SUM`?"),
        ("parse sums.gr --start +", "only a terminal"),
        ("parse sums.gr --engine cyk", "possible values: auto, earley, late"),
        ("parse sums.gr --timeout NaN", "expected a number of seconds"),
        ("parse sums.gr --max-memory 4X", "expected a size"),
        ("parse sums.gr --encoding klingon", "unknown encoding"),
        ("parse sums.gr --grammar-limit depth=3", "the limits are"),
        ("parse sums.gr --json --picture svg", "cannot be used with"),
    ] {
        Folder::new().run(args, "1").assert_complains(2, complaint);
    }
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let folder = Folder::new();
    for command in ["", "parse", "chart", "find", "check", "generate", "completions"] {
        assert!(
            folder.run(&format!("{command} --help"), "").out.contains("\nExample"),
            "{command}"
        );
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            folder.run(&format!("completions {shell}"), "").out.contains("max-memory"),
            "{shell}"
        );
    }
}
