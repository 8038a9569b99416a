//! Repairs, their trees and their messages, on real languages.

use crate::{grammar, parsers};
use late::{
    Cancel, Edit, EditKind, Error, ErrorKind, Grammar, Limit, Limits, Parser, Recovery, Tokens,
};
use std::sync::LazyLock;

static LUA: LazyLock<Grammar> =
    LazyLock::new(|| grammar(include_str!("../../examples/lua/lua.late")));
static PYTHON: LazyLock<Grammar> =
    LazyLock::new(|| grammar(include_str!("../../examples/python/python.late")));

/// The help for each error in `text`, which every engine must give, under a tree that covers the text.
fn advice(grammar: &Grammar, text: &str) -> Vec<String> {
    let mut all = parsers(grammar).map(|mut parser| {
        let recovery = parser.recover(text).unwrap();
        assert_eq!(covered(&recovery), text);
        recovery.errors().iter().map(|error| error.help().unwrap()).collect::<Vec<_>>()
    });
    let first = all.next().unwrap();
    all.for_each(|other| assert_eq!(other, first));
    first
}

/// The tokens of the tree, and all that lies between them.
fn covered(recovery: &Recovery<'_>) -> String {
    let tree = recovery.tree().unwrap();
    let tokens = tree.nodes().filter(|node| node.is_token());
    let pieces = tokens.flat_map(|it| it.skipped_before().map(|it| it.text()).chain([it.text()]));
    pieces.chain(tree.skipped_at_end().map(|it| it.text())).collect()
}

fn rejection(grammar: &Grammar, text: &str) -> Error {
    Parser::new(grammar).recognize(text).unwrap_err()
}

#[test]
fn each_mistake_in_lua_gets_the_repair_that_a_person_would_make() {
    let expected = [
        "insert `)` after `1` on line 4",
        "insert `,` after `4`",
        "insert `\"` after `\"square metres`",
        "replace `thn` with `then`",
        "delete `,`",
    ];
    assert_eq!(advice(&LUA, include_str!("../../examples/lua/broken.lua")), expected);
    assert_eq!(advice(&LUA, "x = 1 $ y = 2"), ["delete `$`"]);
    assert_eq!(advice(&LUA, "x = 1"), [""; 0]);
}

#[test]
fn an_edit_may_come_long_before_the_failure() {
    let text = "fnuction f(a, b)\n  g(a)\n  g(b)\n  return a\nend\n";
    assert_eq!(advice(&LUA, text), ["replace `fnuction` with `function`"]);
    let sides = grammar(r#"s = "(" "x"* ")" ")" | "[" "x"* "]" "]";"#);
    assert_eq!(advice(&sides, &format!("({}]]", "x".repeat(200))), ["replace `(` with `[`"]);
}

#[test]
fn indentation_and_brackets_are_repaired_as_lines() {
    assert_eq!(advice(&PYTHON, "class A:\npass\nx = 1\n"), ["indent the line"]);
    assert_eq!(advice(&PYTHON, "x = 1\n  y = 2\n  z = 3\nw = 4\n"), ["unindent the line"]);
    let unclosed = "def f():\n    x = [1, 2\n    y = 3\n    return y\n";
    assert_eq!(advice(&PYTHON, unclosed), ["insert `]` after `2` on line 2"]);
}

#[test]
fn a_tree_marks_what_is_missing_and_what_is_stray() {
    let lists = grammar(r#"skip " "; token N = "[0-9]+"; all = list+; list = "[" N+ % "," "]";"#);
    let recovery = Parser::new(&lists).recover("[1, 2] [3 4] [5, 6] [7 ? , 8]").unwrap();
    let tree = recovery.tree().unwrap();
    let expected = "(all (list [ 1 , 2 ]) (list [ 3 <missing ,> 4 ]) (list [ 5 , 6 ]) \
                    (list [ 7 <stray ?> , 8 ]))";
    assert_eq!(tree.to_string(), expected);
    assert_eq!(tree.clone().into_owned().to_string(), expected);
    let repaired: Vec<_> = tree.root().children().map(|list| list.is_repaired()).collect();
    assert_eq!(repaired, [false, true, false, true]);
    let missing: Vec<_> = tree.nodes().filter(|node| node.is_missing()).collect();
    assert!(matches!(missing[..], [comma] if comma.name() == "," && comma.span() == (9..9)));
    let skipped = recovery.tokens().iter().flat_map(|token| token.skipped_before());
    assert_eq!(Vec::from_iter(skipped.filter(|it| it.is_stray()).map(|it| it.span())), [23..24; 1]);
    let facts = |edit: &Edit| (edit.kind(), edit.span(), edit.name().map(str::to_owned));
    let edits: Vec<_> = recovery.errors().iter().flat_map(Error::edits).map(facts).collect();
    assert_eq!(
        edits,
        [(EditKind::Insert, 9..9, Some(",".into())), (EditKind::Delete, 23..24, None)]
    );
}

#[test]
fn an_inserted_token_is_called_by_the_label_above_it() {
    assert_eq!(advice(&LUA, "while do end"), ["insert an expression after `while`"]);
}

#[test]
fn tokens_of_your_own_are_repaired_too() {
    let pairs = grammar("token OPEN, CLOSE; s = OPEN s? CLOSE;");
    let [open, close] = ["OPEN", "CLOSE"].map(|name| pairs.terminal(name).unwrap());
    let tokens = Tokens::new(&pairs, "<<>", [(open, 0..1), (open, 1..2), (close, 2..3)]).unwrap();
    let recovery = Parser::new(&pairs).recover(&tokens).unwrap();
    assert_eq!(recovery.tree().unwrap().to_string(), "(s < (s < >) <missing CLOSE>)");
}

#[test]
fn errors_far_apart_in_a_long_file_leave_the_rest_alone() {
    let lua = "local function f(a)\n  if a then return { a, 1 } end\n  g(a, 2)\nend\n";
    let python = "def f(a):\n    if a:\n        return [a, 1]\n    g(a, 2)\n";
    for (grammar, piece) in [(&*LUA, lua), (&*PYTHON, python)] {
        let text = (piece.repeat(30) + &piece.replace("a, 2", "a 2")).repeat(10);
        let recovery = Parser::new(grammar).recover(&text).unwrap();
        let place = |error: &Error| (error.position().unwrap().line(), error.help().unwrap());
        let line = 1 + piece.lines().position(|line| line.contains("g(")).unwrap();
        let expected = (0..10).map(|n| (124 * n + 120 + line, "insert `,` after `a`".to_owned()));
        assert_eq!(Vec::from_iter(recovery.errors().iter().map(place)), Vec::from_iter(expected));
        let clean =
            Parser::new(grammar).parse(&piece.repeat(310)).unwrap().tree().unwrap().to_string();
        assert_eq!(recovery.tree().unwrap().to_string().replace("<missing ,>", ","), clean);
    }
}

#[test]
fn a_list_of_errors_is_bounded() {
    let text = "f(a b, c, d, e, g, h)\n".repeat(300);
    let recovery = Parser::new(&LUA).recover(&text).unwrap();
    assert_eq!(recovery.errors().len(), 100);
    assert_eq!(recovery.errors()[99].edits().last().unwrap().kind(), EditKind::Skip);
    assert_eq!(covered(&recovery), text);
}

#[test]
fn nonsense_takes_bounded_work_and_memory() {
    let mut random = fastrand::Rng::with_seed(1);
    let text: String = (0..100_000).map(|_| char::from(random.u8(..))).collect();
    let limits = Limits::new().work(60_000_000).memory(200 << 20);
    let recovery = Parser::new(&LUA).limits(limits).recover(&text).unwrap();
    assert_eq!(covered(&recovery), text);
}

#[test]
fn deep_nesting_and_ambiguity_take_bounded_work_and_memory() {
    let sums = grammar(r#"e = e "+" e | "n";"#);
    let limits = Limits::new().work(100_000_000).memory(300 << 20);
    for (grammar, text) in
        [(&*LUA, format!("x = {}", "(".repeat(40_000))), (&sums, "n+".repeat(700) + "nq")]
    {
        let recovery = Parser::new(grammar).limits(limits.clone()).recover(&text).unwrap();
        assert_eq!((recovery.errors().len(), covered(&recovery)), (1, text.clone()));
    }
}

#[test]
fn a_very_ambiguous_input_resumes_after_its_error() {
    let text = format!("{0}q{0}", "a".repeat(1000));
    let recovery = Parser::new(&grammar(r#"s = s s | "a";"#)).recover(&text).unwrap();
    assert_eq!(recovery.tokens().len(), 2000);
}

#[test]
fn what_is_never_closed_is_told_its_closer() {
    assert_eq!(advice(&LUA, "x = [=[ab"), ["insert `]=]` after `[=[ab`"]);
    assert_eq!(advice(&LUA, "x = 1 --[[ab"), ["insert `]]` after `--[[ab`"]);
    assert_eq!(advice(&PYTHON, "x = '''ab\n"), ["insert `'''` after `'''ab`"]);
}

#[test]
fn limits_stop_a_recovery_and_leave_the_parser_usable() {
    let (text, cancel) = (") ( ] = 1 , , end ".repeat(50), Cancel::new());
    cancel.trigger();
    let mut parser = Parser::new(&LUA);
    for (limits, limit) in [
        (Limits::new().work(50_000), Limit::Work),
        (Limits::new().memory(300_000), Limit::Memory),
        (Limits::new().cancel(cancel), Limit::Cancelled),
    ] {
        parser.set_limits(limits);
        assert_eq!(parser.recover(&text).unwrap_err().kind(), ErrorKind::Limit(limit));
    }
    parser.set_limits(Limits::new());
    assert_eq!(parser.recover("x = ").unwrap().errors().len(), 1);
}

#[test]
fn a_message_uses_labels_while_the_expected_set_stays_exact() {
    let error = rejection(&LUA, "x = = 1");
    assert_eq!(error.message(), "found `=`, expected an expression");
    assert!(["(", "Name", "nil"].iter().all(|it| error.expected().iter().any(|name| name == it)));
    assert_eq!(rejection(&LUA, "goto 1").message(), "found `1`, expected a name");
    assert_eq!(rejection(&LUA, "if 1 x").message(), "found `x`, expected `then` or an operator");
    let long = "local t = { f(1), 2 }\n".repeat(200) + "x = = 1";
    assert_eq!(rejection(&LUA, &long).message(), error.message());
}

#[test]
fn a_string_or_a_comment_that_is_never_closed_is_called_that_at_its_opener() {
    let c = grammar(r#"skip " "; skip r"/\*([^*]|\*+[^*/])*\*+/"; s = "a"+ % "/";"#);
    for (grammar, text, expected) in [
        (
            &*LUA,
            "x = \"ab\ny = 1",
            "line 1, column 5: this string is never closed: no `\"` follows on its line",
        ),
        (&*LUA, r"x = 'a\qb'", r"line 1, column 5: this string cannot go on with `\q`"),
        (&*LUA, "x = 1 --[[ a\n", "line 1, column 7: `--[[` is never closed: no `]]` follows it"),
        (&*LUA, r"x = 'a\", "line 1, column 5: this string is never closed: no `'` follows"),
        (&*PYTHON, "x = f'a", "line 1, column 6: this string is never closed: no `'` follows"),
        (&c, "a /* a", "line 1, column 3: this comment is never closed: no `*/` follows"),
    ] {
        assert_eq!(rejection(grammar, text).to_string(), expected);
    }
}

#[test]
fn a_missing_closer_points_at_its_opener() {
    assert_eq!(rejection(&LUA, "f(g(1), {}").opener(), Some(1..2));
    let recovery = Parser::new(&LUA).recover("x = 1\nwhile x do\n  f(x)\n").unwrap();
    let [error] = recovery.errors() else { panic!("{recovery:?}") };
    assert_eq!(error.opener(), Some(6..11));
    assert!(error.render("a.lua").contains("note: this `while` needs its `end`\n --> a.lua:2:1"));
}

#[test]
fn what_is_found_is_a_whole_token() {
    for text in ["x == 1", "local function == 1"] {
        assert_eq!(rejection(&LUA, text).found(), Some("=="), "{text}");
    }
    assert_eq!(rejection(&LUA, "x = 10px + 1").found(), Some("10px"));
    assert_eq!(rejection(&grammar(r#"s = "[" "false" "]";"#), "[fals]").found(), Some("fals"));
}

#[test]
fn misplaced_labels_and_placeholders_are_errors() {
    for (text, message) in [
        (r#"#[label] s = "a";"#, "`label` needs some words in quotes"),
        (r#"s = #[label("x")] "a";"#, "`#[label]` belongs before a rule or a token"),
        (r#"#[label("x")] s = "a"; #[label("y")] s = "b";"#, "`s` already has another label"),
        (r#"s = "a" | #[broken];"#, "#[broken]"),
    ] {
        let error = text.parse::<Grammar>().unwrap_err();
        assert!(error.diagnostics()[0].message().contains(message), "{error}");
    }
}

#[cfg(feature = "miette")]
#[test]
fn an_error_is_a_miette_diagnostic() {
    use miette::Diagnostic;

    let recovery = Parser::new(&LUA).recover("f(1").unwrap();
    let error: &dyn Diagnostic = &recovery.errors()[0];
    assert_eq!(error.code().unwrap().to_string(), "late::rejected");
    assert_eq!(error.help().unwrap().to_string(), "insert `)` after `1`");
    let labels: Vec<_> =
        error.labels().unwrap().map(|it| (it.offset(), it.len(), it.primary())).collect();
    assert_eq!(labels, [(3, 0, true), (1, 1, false)]);
}

#[cfg(feature = "serde")]
#[test]
fn trees_and_errors_are_serialized() {
    use serde_json::{json, to_value};

    let pairs = grammar(r#"s = "(" s? ")";"#);
    let recovery = Parser::new(&pairs).recover("(?").unwrap();
    let tree = json!([
        {"kind": "rule", "parent": null, "symbol": "s", "span": [0, 2], "text": null},
        {"kind": "token", "parent": 0, "symbol": "(", "span": [0, 1], "text": "("},
        {"kind": "stray", "parent": 0, "symbol": null, "span": [1, 2], "text": "?"},
        {"kind": "missing", "parent": 0, "symbol": ")", "span": [2, 2], "text": ""},
    ]);
    assert_eq!(to_value(recovery.tree().unwrap()).unwrap(), tree);
    let position = json!({"token": 1, "offset": 1, "line": 1, "column": 2});
    let error = json!({
        "kind": "rejected", "message": "found `?`, expected `(` or `)`", "position": position,
        "span": [1, 2], "found": "?", "expected": ["(", ")"], "expects_end": false, "opener": [0, 1],
        "help": "replace `?` with `)`",
        "edits": [{"kind": "replace", "position": position, "span": [1, 2], "terminal": ")"}],
    });
    assert_eq!(to_value(&recovery.errors()[0]).unwrap(), error);

    let deep = "(".repeat(50_000) + &")".repeat(50_000);
    let tree = Parser::new(&pairs).parse(&deep).unwrap().tree().unwrap();
    assert_eq!(serde_json::to_string(&tree).unwrap().matches("kind").count(), 150_000);
}
