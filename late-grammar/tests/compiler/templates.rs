//! Templates, as far as plain rules.

use crate::{assert_error, bnf, compile, messages, rules};
use late_grammar::limits::GrammarLimits;
use late_grammar::source::Format::Late;
use late_grammar::source::Source;
use std::collections::HashSet;

#[test]
fn equal_arguments_share_an_instance() {
    let text =
        r#"pair<A, B> = A B; token N = "n"; s = pair<N, "x"> pair<(N), 'x',> pair<N?, s> | ;"#;
    let expected = [
        r#"s -> pair<N, "x"> pair<N, "x"> pair<N?, s>"#,
        "s ->",
        r#"pair<N, "x"> -> <N> <x>"#,
        "N? ->",
        "N? -> <N>",
        "pair<N?, s> -> N? s",
    ];
    assert_eq!(rules(text, Late), expected);
}

#[test]
fn templates_may_recurse_through_each_other_and_swap_arguments() {
    let text =
        r#"s = a<"x", "y">; a<P, Q> = P b<Q, P>; b<P, Q> = a<P, (Q)> | ; a<P, Q> = a<"x", "x">;"#;
    let names: Vec<_> = bnf(text).nonterminals.into_iter().map(|it| it.name).collect();
    let expected = r#"s a<"x", "y"> b<"y", "x"> a<"x", "x"> a<"y", "x"> b<"x", "x"> b<"x", "y">"#;
    assert_eq!(names.join(" "), expected);
}

#[test]
fn a_parameter_hides_a_rule_only_in_its_template() {
    let text = r#"s = t<"x"> u; t<u> = u v; u = "u"; v = u;"#;
    assert_eq!(rules(text, Late)[2..], ["v -> u", r#"t<"x"> -> <x> v"#]);
}

#[test]
fn an_argument_is_as_tight_as_the_template() {
    let tight = |text: &str| {
        let all = rules(text, Late).into_iter().zip(bnf(text).rules);
        all.filter(|(_, rule)| rule.is_tight).map(|(shown, _)| shown).collect::<Vec<_>>()
    };
    let found = tight(r#"s = t<("a" "b"[1])>; #[tight] t<T> = T;"#);
    assert_eq!(found[1..], [r#""b"[1] -> <b>"#, r#"("a" "b"[1]) -> <a> "b"[1]"#]);
    assert_eq!(tight(r#"#[tight] s = t<("a" "b")>; t<T> = T;"#).len(), 1);
}

#[test]
fn a_guard_looks_into_an_argument() {
    let text = r#"s = not<("a" | ("b" | "c"))> then<!"a">; not<T> = !(T | "d"); then<T> = T "b";"#;
    let sizes: Vec<_> = bnf(text).guards.iter().map(|guard| guard.terminals.len()).collect();
    assert_eq!(sizes, [1, 4]);
}

#[test]
fn long_names_stay_distinct() {
    let long = "x".repeat(200);
    let nonterminals = bnf(&format!(r#"s = t<"{long}a"> t<"{long}b">; t<T> = T;"#)).nonterminals;
    assert_eq!(nonterminals.iter().map(|it| &it.name).collect::<HashSet<_>>().len(), 3);
}

#[test]
fn what_is_unused_gets_a_warning() {
    assert_eq!(
        messages(r#"left "+"; s = t<"a">; t<T> = "b"; e<A> = e<A> "+" e<A> | A;"#, Late),
        [
            "1:25 no alternative uses the parameter `T`",
            "1:35 the template `e` is unreachable: no rule uses it"
        ]
    );
}

#[test]
fn each_mistake_is_one_error() {
    for (text, expected) in [
        (r#"s = w<"x">; w<T> = w<(T T)> | T;"#, "1:20 the template `w` expands without end"),
        (r#"s = "x"; w<T> = w<w<T>> | T;"#, "1:17 the template `w` expands without end"),
        (
            r#"s = a<s>; a<T> = b<s, T>; b<X, Y> = X a<Y?>;"#,
            "1:39 the template `b` expands without",
        ),
        (r#"s = t<s, s>; t<T> = T;"#, "1:5 `t<T>` takes 1 argument, not 2"),
        (r#"s = "a"; t<A, B> = A B t<A>;"#, "1:24 `t<A, B>` takes 2 arguments, not 1"),
        (
            r#"s = t; t<T> = T;"#,
            "1:5 the template `t` needs arguments (use it in a rule, as in `t<T>`)",
        ),
        (r#"start t; s = t<s>; t<T> = T;"#, "1:7 the template `t` needs arguments"),
        (r#"t<T> = T;"#, "1:1 the grammar has no rules"),
        (r#"s = t<s> t<"a">; t<T> = T U;"#, "1:27 `U` is not defined"),
        (
            r#"s = "a"; t<T> = T Item;"#,
            "1:19 `Item` is not defined (nor is it a parameter of `t<T>`)",
        ),
        (
            r#"s = lsit<s>; list<T> = T;"#,
            "1:5 the template `lsit` is not defined (did you mean `list`?)",
        ),
        (r#"s = t <s>; t = "a";"#, "1:5 `t` is no template"),
        (r#"s = t<s>; t<F> = F<s>;"#, "1:18 `F` is a parameter, so it takes no arguments"),
        (r#"s = t<s, s>; t<T, T> = T;"#, "1:19 there is already a parameter `T`"),
        (r#"s = t<s>; t<T> = T; t<U> = U U;"#, "1:21 `t` is already defined as `t<T>`"),
        (r#"s = t; t = "a"; t<T> = T;"#, "1:17 `t` is both a template and a rule"),
        (
            r#"s = t<"a" "b">; t<T> = T;"#,
            "1:11 expected `,` or `>`, found `\"b\"` (an argument is one",
        ),
        (r#"s = t<>; t<T> = T;"#, "1:7 expected a name, a literal or `(`, found `>`"),
        (r#"s = "a"; t<"b"> = "c";"#, "1:12 expected a parameter's name"),
        (
            r#"s = t<s> t<s?>; t<T> = !T;"#,
            "1:25 `!` takes a literal, a token, or a choice of those, in `t<s>`",
        ),
        (r#"s = t<s>; t<T> -> T = T;"#, "1:16 only `grammar!` can hold a type"),
    ] {
        assert_error(text, Late, expected);
    }
}

#[test]
fn limits_bound_an_expansion_that_ends() {
    let chain = |count: usize, body: &str| {
        let link = |at| format!("t{at}<T> = {};", body.replace('#', &format!("t{}", at + 1)));
        format!(
            "s = t0<'x'>; {} #[tight] t{count}<T> = T;",
            String::from_iter((0..count).map(link))
        )
    };
    assert!(compile(&chain(20_000, "#<T>"), Late).output.is_some());
    assert!(compile(&chain(90, "#<(T T)>"), Late).output.is_some());
    let limits = GrammarLimits { size: 100_000, ..GrammarLimits::default() };
    for (text, limit) in [
        (chain(60, "#<(T 'a')> #<(T 'b')>"), "`size`"),
        (chain(150, "#<T?>"), "`nesting`"),
        (format!("t<T> = T; s = {}s{};", "t<".repeat(100_000), ">".repeat(100_000)), "`nesting`"),
    ] {
        let found = Source::new("test", &text, Late).compile(&limits).diagnostics;
        assert!(
            matches!(&found[..], [it] if it.is_limit && it.message.contains(limit)),
            "{found:?}"
        );
    }
}
