use crate::Folder;
use serde_json::json;

#[test]
fn prints_the_first_tree_or_the_error() {
    let folder = Folder::new().with("bad.txt", "1 +\n+ 1");
    folder.run("parse sums.gr", "1 + é\n").assert_prints(0, "(SUM (SUM 1) + (SUM é))\n");
    folder.run("parse sums.gr - -q", "1").assert_prints(0, "");
    let rejected = folder.run("parse sums.gr bad.txt", "");
    rejected.assert_prints(1, "");
    rejected.assert_complains(1, "found `+`, expected `1` or `é`\n --> bad.txt:2:1");
}

#[test]
fn json_has_only_the_fields_asked_for() {
    Folder::new()
        .run("parse sums.gr --json", "1 + 1")
        .assert_prints(0, "{\"accepted\":true,\"tokens\":3}\n");
}

#[test]
fn json_is_the_same_from_every_engine() {
    let expected = json!({
        "accepted": true, "tokens": 5, "items": 24, "count": "2", "log2_prob": 1.0,
        "trees": ["(SUM (SUM (SUM 1) + (SUM 1)) + (SUM 1))", "(SUM (SUM 1) + (SUM (SUM 1) + (SUM 1)))"],
    });
    for engine in ["auto", "earley", "late"] {
        for threads in [1, 2] {
            let options = "--json --items --time --count --probability --trees 9";
            let args = format!("parse sums.gr {options} --engine {engine} --threads {threads}");
            let mut object = Folder::new().run(&args, "1 + 1 + 1").object();
            let seconds = object.as_object_mut().unwrap().remove("seconds").unwrap();
            assert!(seconds.as_f64().unwrap() > 0.0);
            assert_eq!(object, expected);
        }
    }
}

#[test]
fn json_places_a_rejection() {
    let folder = Folder::new();
    let output = folder.run("parse sums.gr --json --count --trees 1 --best 1", "1 +\r\né x 1");
    let error = json!({
        "token": 3, "offset": 8, "line": 2, "column": 3,
        "found": "x", "expected": ["+"], "expects_end": true,
    });
    let expected = json!({"accepted": false, "tokens": 5, "error": error, "count": "0", "trees": [], "best": []});
    assert_eq!((output.status, output.object(), output.err), (1, expected, String::new()));

    let error = &folder.run("parse sums.gr --json", "1 +").object()["error"];
    assert_eq!((&error["found"], &error["expects_end"]), (&json!(null), &json!(false)));
}

#[test]
fn lexed_text_has_its_tokens_counted() {
    let folder = Folder::new().with("list.late", r#"skip " "; token N = "[0-9]+"; l = N+ % ",";"#);
    for (options, input, tokens) in [("", "12, 3", 3), ("--count", "12, 3", 3), ("", "12,,3", 2)] {
        let object = folder.run(&format!("parse list.late --json {options}"), input).object();
        assert_eq!(object["tokens"], tokens);
    }
    folder.run("parse list.late", "12\n").assert_complains(1, "help: this grammar sees line ends");
}

#[test]
fn ranks_trees_and_reports_ambiguity() {
    let grammar = "S -> A [0.25] | B [0.5] | S [0.25]\nA -> 'x' [1.0]\nB -> 'x' [1.0]";
    let folder = Folder::new().with("g.pcfg", grammar);
    folder.run("parse g.pcfg --best 2", "x").assert_prints(0, "-1\t(S (B x))\n-2\t(S (A x))\n");
    let object = folder.run("parse g.pcfg --json --best 1 --count --ambiguities", "x").object();
    assert_eq!(object["best"], json!([{"tree": "(S (B x))", "log2_prob": -1.0}]));
    assert_eq!(object["count"], "infinite");
    let readings = ["(S (A x))", "(S (B x))"];
    let found = json!([{"symbol": "S", "tokens": [0, 1], "span": [0, 1], "readings": readings}]);
    assert_eq!(object["ambiguities"], found);
    folder.run("parse sums.gr --ambiguities", "1 + 1").assert_prints(0, "unambiguous\n");
}

#[test]
fn a_sum_that_diverges_is_valid_json() {
    let folder = Folder::new().with("g.gr", "S S\nS x");
    assert_eq!(
        folder.run("parse g.gr --json --probability", "x").object()["log2_prob"],
        "infinite"
    );
}

#[test]
fn draws_each_picture() {
    let draw = |kind| Folder::new().run(&format!("parse sums.gr --picture {kind}"), "1");
    draw("text").assert_prints(0, "SUM\n │\n 1\n\n");
    let token = json!({"symbol": "1", "tokens": [0, 1], "span": [0, 1], "text": "1"});
    let tree = json!({"symbol": "SUM", "tokens": [0, 1], "span": [0, 1], "children": [token]});
    assert_eq!(draw("json").object(), tree);
    assert!(draw("svg").out.starts_with("<svg "));
    assert!(draw("dot").out.starts_with("digraph "));
}

#[test]
fn control_characters_are_never_raw() {
    let token = "\x1b[2J\x07\x7f\u{9b}\u{202e}";
    let folder = Folder::new().with("g.gr", format!("S {token}\nS T\nT {token}"));
    let pictures =
        ["text", "json", "svg", "dot"].map(|kind| format!("parse g.gr --picture {kind}"));
    let others = [
        "parse g.gr --trees 2 --best 2 --ambiguities",
        "parse g.gr --trees 2 --best 2 --ambiguities --json",
        "parse sums.gr",
        "parse sums.gr --json",
        "chart g.gr",
        "chart g.gr --json",
        "find g.gr",
        "find g.gr --json",
        "generate g.gr",
        "generate g.gr --json",
        "parse g.gr \x1b[2J",
        "parse g.gr --start \x1b[2J",
    ];
    for args in pictures.iter().map(String::as_str).chain(others) {
        let output = folder.run(args, token);
        let all = output.out + &output.err;
        assert!(
            all.contains("[2J") && !all.contains(['\x1b', '\x07', '\x7f', '\u{9b}', '\u{202e}']),
            "{args}: {all:?}"
        );
    }
    assert_eq!(folder.run("parse sums.gr --json", token).object()["error"]["found"], token);
}

#[test]
fn stats_say_which_engine_ran_and_why() {
    let folder = Folder::new();
    let wanted = "engine: earley on 2 threads: it was asked for\n";
    folder
        .run("parse sums.gr -q --stats --engine earley --threads 2", "1")
        .assert_prints(0, wanted);
    let object = folder.run("parse sums.gr --stats --json", "1 +").object();
    let reason = "there are too few tokens to warm a cache of states";
    assert_eq!(object["stats"], json!({"engine": "pruned late", "threads": 1, "reason": reason}));
}

#[test]
fn the_weights_of_a_repeated_rule_add_up() {
    let folder = Folder::new()
        .with("counts.gr", "3 S a\n5 S a\n2 S b")
        .with("sum.pcfg", "S -> 'a' [0.3] | 'b' [0.2]\nS -> 'a' [0.5]")
        .with("over.gr", "1 S a\n1 S a\n0.5 S b");
    for file in ["counts.gr", "sum.pcfg", "over.gr"] {
        let answer =
            folder.run(&format!("parse {file} --probability --count --json"), "a").object();
        assert!((answer["log2_prob"].as_f64().unwrap().exp2() - 0.8).abs() < 1e-9, "{file}");
        assert_eq!(answer["count"], "1");
    }
}

#[test]
fn penn_brackets_hold_no_bracket_or_space_of_a_token() {
    let folder =
        Folder::new().with("round.cfg", "S -> '(' 'a' E ')'\nE ->").with("any.abnf", "s = *OCTET");
    let penn = |args: &str, input| folder.run(&format!("parse {args} --picture penn"), input);
    penn("round.cfg", "( a )").assert_prints(0, "(S -LRB- a (E) -RRB-)\n");
    penn("round.cfg --recover", "( a").assert_prints(1, "(S -LRB- a (E) (-MISSING- -RRB-))\n");
    let escaped = "(s (OCTET \\u{20}) (OCTET \\n) (OCTET \") (OCTET \\ ))\n";
    penn("any.abnf", " \n\"\\").assert_prints(0, escaped);
}
