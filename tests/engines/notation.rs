//! Named precedence levels and templates, on every engine.

use crate::{grammar, parsers};
use late::{ErrorKind, Grammar};

const JUXTAPOSITION: &str = r#"skip " "; token A = r"[a-z0-9]"; left TIMES; right "^";
    e = #[prec(TIMES)] e e | e "^" e | A;"#;

const CALLS: &str = r#"skip " "; token A = r"[a-z]"; left "-"; prefix NEGATE; left CALL; prefix "~";
    e = e "-" e | #[prec(NEGATE)] "-" e | #[prec(CALL)] e e | "~" e | A;"#;

#[test]
fn each_input_has_only_the_tree_that_is_meant() {
    for (notation, text, expected) in [
        (JUXTAPOSITION, "3 x ^ 2", "(e (e 3) (e (e x) ^ (e 2)))"),
        (JUXTAPOSITION, "a b c", "(e (e (e a) (e b)) (e c))"),
        (CALLS, "f -x", "(e (e f) - (e x))"),
        (CALLS, "-f ~x y", "(e - (e (e (e f) (e ~ (e x))) (e y)))"),
        (
            r#"skip " "; s = w<"x">; w<T> = "in" w<T> | T;"#,
            "in in x",
            r#"(s ("w<\"x\">" in ("w<\"x\">" in ("w<\"x\">" x))))"#,
        ),
        (
            r#"token N = "[a-z]"; list<T> = "[" T* % "," "]"; s = list<list<N>>;"#,
            "[[a,b],[]]",
            "(s (list<list<N>> [ (list<N> [ a , b ]) , (list<N> [ ]) ]))",
        ),
    ] {
        for mut parser in parsers(&grammar(notation)) {
            let forest = parser.parse(text).unwrap().forest();
            let trees: Vec<_> = forest.trees().map(|tree| tree.unwrap().to_string()).collect();
            assert_eq!(trees, [expected], "{text}");
        }
    }
}

#[test]
fn the_chart_of_a_long_juxtaposition_is_linear() {
    for (notation, part) in [(JUXTAPOSITION, "3 x^2 "), (CALLS, "f ~x y -z ")] {
        for mut parser in parsers(&grammar(notation)) {
            assert_eq!(parser.parse(&part.repeat(2000)).unwrap().forest().count().unwrap(), 1);
            let mut items = |count| parser.chart(&part.repeat(count)).unwrap().len();
            assert!(items(400) <= 2 * items(200) + 100);
        }
    }
}

#[test]
fn a_template_without_end_is_named() {
    let error = r#"s = w<"x">; w<T> = w<(T T)> | T;"#.parse::<Grammar>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Grammar);
    assert_eq!(error.to_string(), "grammar:1:20: the template `w` expands without end");
}
