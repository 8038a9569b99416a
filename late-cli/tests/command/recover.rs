use crate::Folder;
use serde_json::json;

fn folder() -> Folder {
    Folder::new().with("list.late", r#"skip r"\s"; token N = "[0-9]+"; list = "[" N+ % "," "]";"#)
}

#[test]
fn prints_every_error_and_then_the_tree() {
    let output = folder().run("parse list.late --recover", "[1 2, 3, 4,\n5 $, 6]");
    output.assert_prints(1, "(list [ 1 <missing ,> 2 , 3 , 4 , 5 <stray $> , 6 ])\n");
    let lines = output.err.lines().filter(|line| line.contains("-->") || line.starts_with("help"));
    let expected =
        [" --> <stdin>:1:4", "help: insert `,` after `1`", " --> <stdin>:2:3", "help: delete `$`"];
    assert_eq!(Vec::from_iter(lines), expected);
    folder().run("parse list.late --recover", "[1]").assert_prints(0, "(list [ 1 ])\n");
}

#[test]
fn json_keeps_its_fields_and_adds_the_repair() {
    let plain = folder().run("parse list.late --json", "[]").object();
    let output = folder().run("parse list.late --json --recover", "[]");
    let object = output.object();
    assert_eq!((output.status, output.err.as_str()), (1, ""));
    assert!(plain.as_object().unwrap().iter().all(|(name, value)| object[name] == *value));
    assert_eq!(object["repaired"], json!(["[", "N", "]"]));
    let edit = json!({
        "kind": "insert", "token": 1, "offset": 1, "line": 1, "column": 2, "span": [1, 1], "terminal": "N",
    });
    assert_eq!(object["errors"][0]["edits"], json!([edit]));
    let valid = folder().run("parse list.late --json --recover", "[7]").object();
    assert_eq!([&valid["errors"], &valid["repaired"]], [&json!([]), &json!(["[", "7", "]"])]);
}

#[test]
fn each_line_is_repaired_apart() {
    let input = "[1]\n[2\n[3]]\n";
    let output = folder().run("parse list.late --recover --lines", input);
    output.assert_prints(1, "(list [ 1 ])\n(list [ 2 <missing ]>)\n(list [ 3 ] <stray ]>)\n");
    output.assert_complains(1, "<stdin>:3:4");
    let objects = folder().run("parse list.late --recover --lines --json", input).objects();
    let edit = &objects[2]["errors"][0]["edits"][0];
    assert_eq!([&edit["line"], &edit["span"]], [&json!(3), &json!([10, 11])]);
}

#[test]
fn other_options_speak_of_the_repaired_input() {
    Folder::new().run("parse sums.gr --recover --count", "1 + 1 1").assert_prints(1, "2\n");
    let output = folder().run("parse list.late --recover --max-work 20000", "] ".repeat(2000));
    assert_eq!(output.status, 3);
}
