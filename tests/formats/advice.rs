//! The cure that an ambiguity is told, and that it works.

use late::{AmbiguityVerdict, Format, Grammar, Parser};

/// The first example of `text`, and its advice.
#[track_caller]
fn advice(text: &str, format: Format) -> (String, String) {
    let verdict = Grammar::from_text(text, format).unwrap().check_ambiguity();
    let AmbiguityVerdict::Ambiguous(inputs) = verdict else { panic!("{text}: {verdict:?}") };
    (inputs[0].text().to_owned(), inputs[0].ambiguity().help())
}

#[test]
fn the_cure_that_is_named_leaves_one_tree() {
    const NUMBERS: &str = r#"token I = r"[0-9]+"; token F = r"[0-9.]+";"#;
    const CALLS: &str = r#"left T; postfix "("; e = #[prec(T)] e e | "n""#;
    for (notation, beginning, [old, new]) in [
        (
            r#"e = add | mul | "n"; add = e "+" e; mul = e "*" e;"#,
            "write the operators directly in `e`",
            ["e = add | mul", r#"left "+"; left "*"; e = e "+" e | e "*" e"#],
        ),
        (
            r#"left "+"; e = e "+" e | "-" e | "n";"#,
            r#"`e -> "-" e` has no level yet"#,
            ["e =", r#"left "-"; e ="#],
        ),
        (
            r#"s = "if" s | "if" s "else" s | "go";"#,
            r#"if the inner or earlier part should take the "else", end `s -> "if" s` with `!"else"`"#,
            ["s |", r#"s !"else" |"#],
        ),
        (
            r#"s = a | b | "go"; a = "if" s; b = "if" s "else" s;"#,
            r#"if the inner or earlier part should take the "else", end `a -> "if" s` with"#,
            ["s;", r#"s !"else";"#],
        ),
        (
            r#"left "and" "between"; e = e "and" e | e "between" e "and" e | "n";"#,
            r#"make the middle operand of `e -> e "between" e "and" e` a narrower rule"#,
            [r#"e "between" e"#, r#"e "between" "n""#],
        ),
        (
            r#"s = #[prefer] x | #[prefer] y; x = "a"; y = "a";"#,
            "both alternatives are preferred",
            ["#[prefer]", ""],
        ),
        (
            &format!(r#"{CALLS} | "(" e ")" | e "(" e ")";"#),
            r#"put `!"("` before the right operand of `e -> e e`"#,
            ["e e", r#"e !"(" e"#],
        ),
        (
            r#"left T; postfix P; e = #[prec(T)] e e | "n" | par | #[prec(P)] e par; par = "(" e ")";"#,
            r#"put `!"("` before the right operand of `e -> e e`"#,
            ["e e", r#"e !"(" e"#],
        ),
        (
            &format!(r#"{NUMBERS} s = "x" (I | F);"#),
            r#"both `I` and `F` match "1""#,
            ["[0-9.]+", "[0-9]*[.]"],
        ),
        (
            r#"s = "x" (a | b); a = "n"; b = "n";"#,
            "give `(a | b)` a rule of its own",
            ["(a | b);", "c; c = #[prefer] a | b;"],
        ),
        (r#"s = "x" ("a" "b" | t); t = "a" "b";"#, "keep the choices of", [r#""b" |"#, "|"]),
        (r#"s = s | "a";"#, "`s` derives itself alone", ["s |", ""]),
        (r#"s = x*; x = "a"?;"#, "`x*` repeats what may be empty", ["?", ""]),
        // A `!"a"` would leave no tree at all.
        (r#"s = x x; x = "a"+;"#, "rewrite the alternative", ["x x", r#""a" x"#]),
    ] {
        let (input, help) = advice(&format!(r#"skip " "; {notation}"#), Format::Late);
        assert!(help.starts_with(beginning), "{notation}: {help}");
        let cured = format!(r#"skip " "; {}"#, notation.replacen(old, new, 1));
        let parse = Parser::new(&cured.parse().unwrap()).parse(&input).unwrap();
        assert_eq!(parse.forest().count().unwrap(), 1, "{cured}");
    }
}

#[test]
fn other_formats_are_told_nothing_that_only_the_notation_has() {
    for (text, format, beginning) in [
        ("e = e \"+\" e / \"n\"", Format::Abnf, "split `e` into one rule for each level"),
        ("s = %x41-5A / %x58-60", Format::Abnf, r#"both `%x41-5A` and `%x58-60` match "X""#),
        ("s = \"#\" (a / b)\na = \"1\"\nb = \"1\"", Format::Abnf, "keep the choices of"),
        (
            "S -> 'if' S | 'if' S 'else' S | 'go'",
            Format::Nltk,
            "rewrite the rules so that this `S`",
        ),
        ("S -> A | B\nA -> 'a'\nB -> 'a'", Format::Nltk, "rewrite the two alternatives"),
        ("E E E\nE n", Format::Gr, "split `E`"),
    ] {
        let (_, help) = advice(text, format);
        assert!(help.starts_with(beginning), "{text}: {help}");
        assert!(!["#[", "`left", "`!"].iter().any(|it| help.contains(it)), "{help}");
    }
}
