//! `late check --ambiguity`.

use crate::Folder;
use serde_json::json;

#[test]
fn each_verdict_has_its_status_and_last_line() {
    let folder = Folder::new()
        .with("list.abnf", "list = DIGIT *(\",\" DIGIT)\n")
        .with("sums.gr", "SUM SUM + SUM\nSUM 1\n")
        .with("else.late", r#"s = #[prefer] "if" s | "if" s "else" s | "go";"#);
    for (grammar, status, verdict) in [
        ("list.abnf", 0, json!({"ambiguity": "none"})),
        ("sums.gr", 1, json!({"ambiguity": "found", "example": "1 + 1 + 1", "start": "SUM"})),
        ("else.late", 3, json!({"ambiguity": "unknown"})),
    ] {
        let output = folder.run(&format!("check {grammar} --ambiguity --json"), "");
        assert_eq!((output.status, output.objects().last()), (status, Some(&verdict)));
        let output = folder.run(&format!("check {grammar} --ambiguity"), "");
        let line = format!("ambiguity: {}", verdict["ambiguity"].as_str().unwrap());
        assert_eq!((output.status, output.out.lines().last()), (status, Some(&*line)));
    }
    folder.run("check sums.gr --ambiguity", "").assert_complains(1, "2: SUM -> SUM + SUM");
    folder.run("check else.late --ambiguity", "").assert_complains(3, r#"s -> "if" s "else" s"#);
    assert_eq!(folder.run("check sums.gr", "").status, 0);
}

#[test]
fn start_narrows_the_check_and_a_warning_names_the_imported_file() {
    let folder = Folder::new()
        .with("main.late", r#"import "sums.late"; line = sum ";"; atom = "n";"#)
        .with("sums.late", "ambiguity none;\nsum = sum \"+\" sum | atom;");
    folder.run("check main.late --ambiguity", "").assert_complains(1, "sums.late:2:7");
    assert_eq!(folder.run("check main.late --ambiguity --start atom", "").status, 0);
}

#[test]
fn a_demand_that_is_not_met_makes_a_bad_grammar() {
    let folder = Folder::new().with("g.late", r#"ambiguity none; e = e e | "n";"#);
    folder.run("parse g.late", "n").assert_complains(2, r#"the input "nnn""#);
}

#[test]
fn the_check_still_gives_its_verdict_on_such_a_grammar() {
    let folder = Folder::new()
        .with("found.late", r#"ambiguity none; e = e e | "n";"#)
        .with("unknown.late", r#"ambiguity none; s = #[prefer] "if" s | "if" s "else" s | "go";"#);
    for (grammar, status, verdict) in [
        ("found.late", 1, json!({"ambiguity": "found", "example": "nnn", "start": "e"})),
        ("unknown.late", 3, json!({"ambiguity": "unknown"})),
    ] {
        let output = folder.run(&format!("check {grammar} --ambiguity --json"), "");
        assert_eq!((output.status, output.objects().last()), (status, Some(&verdict)));
        assert_eq!(folder.run(&format!("check {grammar}"), "").status, 2);
    }
}

#[test]
fn a_cycle_gets_one_warning() {
    let folder = Folder::new().with("g.late", r#"s = s | "a";"#);
    let output = folder.run("check g.late --ambiguity", "");
    assert_eq!((output.status, output.err.matches("warning").count()), (1, 1));
}
