//! `Grammar::check_ambiguity`, and `ambiguity none;` in a file.

use late::{AmbiguityVerdict, AmbiguousInput, ErrorKind, Format, Grammar, Parser};

/// After `n` times `a`, an `x` has `3n` times `b` and a `y` has `n + extra`. So an input has two trees
/// only if `extra` is even, and then it is long.
fn counting(extra: usize) -> String {
    format!(r#"s = x | y; x = "a" x "b"[3] | "c"; y = "a" y "b" | "c" "b"[{extra}];"#)
}

fn verdict(notation: &str) -> AmbiguityVerdict {
    notation.parse::<Grammar>().unwrap().check_ambiguity()
}

#[track_caller]
fn examples(verdict: AmbiguityVerdict) -> Vec<AmbiguousInput> {
    let AmbiguityVerdict::Ambiguous(examples) = verdict else { panic!("{verdict:?}") };
    examples
}

#[test]
fn these_are_proved() {
    for notation in [
        // LR(1) but not LALR(1).
        r#"s = "a" x "c" | "a" y "d" | "b" x "d" | "b" y "c"; x = "e"; y = "e";"#,
        // More lookahead: three tokens, a list, and brackets.
        r#"s = a "x" "x" "y" | b "x" "x" "z"; a = "n"; b = "n";"#,
        r#"s = a* "y" | b* "z"; a = "n"; b = "n";"#,
        r#"s = a p "y" | b p "z"; a = "n"; b = "n"; p = "(" p* ")";"#,
        // No lookahead finds the middle of a palindrome.
        r#"s = "a" s "a" | "b" s "b" | ;"#,
        // Precedence, guards and preference.
        r#"left TIMES; right "^"; e = #[prec(TIMES)] e e | e "^" e | "n";"#,
        r#"s = "if" s ("else" s | !"else") | "go";"#,
        r#"list = item*; item = "a"+ !"a";"#,
        r#"s = e | #[prefer] "n" "*" "n"; e = e "*" "n" | "n";"#,
        r#"s = e ";" | #[prefer] "n" "*" "n" ("=" e)? ";"; e = m ("=" e)?; m = p+ % "*"; p = "n" | "(" e ")";"#,
        r#"left "+"; token A = r"[a-z]"; token B = r"[k-z]"; e = e "+" e | A | #[prefer] B;"#,
        // Texts that two terminals share.
        r#"token A = r"[a-m]"; token B = r"[k-z]"; s = A "1" | B "2";"#,
        r#"token NAME = r"[a-z]+"; s = "if" | NAME | !"if" NAME "!";"#,
        // Ambiguity that no input reaches.
        r#"s = "a" | e never; e = e e | "a" | e; never = never "x"; unused = "u"* "u"*;"#,
    ] {
        assert!(matches!(verdict(notation), AmbiguityVerdict::Unambiguous), "{notation}");
    }
}

#[test]
fn these_have_one_shortest_example() {
    for (notation, text) in [
        (r#"skip " "; token N = r"[0-9]+"; e = e "+" e | N;"#, "1 + 1 + 1"),
        (r#"skip " "; s = "if" s ("else" s)? | "go";"#, "if if go else go"),
        (r#"token A = r"[a-m]+"; token B = r"[k-z]+"; s = A | B;"#, "k"),
        (r#"s = "a"? | "b"?;"#, ""),
        (r#"s = s | "a";"#, "a"),
        (r#"token L = from r"\[(=*)\[" to "]$1]"; s = L | t; t = L;"#, "[[]]"),
        (r#"words; s = "the" n; n = n n | "cat";"#, "the cat cat cat"),
        (r#"token A, B; s = B A* A*;"#, "B A"),
        (r#"skip " "; s = "(" t ")"; #[tight] t = "a"* "a"* "b";"#, "( ab )"),
        (r#"skip r"\n"; token W = r"[a-z]+"; s = W W | W t; t = W;"#, "a\na"),
        (r#"s = #[prefer] "a" | #[prefer] t | u; t = "a"; u = "a";"#, "a"),
        // A gap rules out the preferred reading, and leaves two others.
        (r#"skip " "; s = #[prefer] t | "a" "b" | u; #[tight] t = "a" "b"; u = "a" "b";"#, "a b"),
    ] {
        let examples = examples(verdict(notation));
        assert_eq!(Vec::from_iter(examples.iter().map(AmbiguousInput::text)), [text], "{notation}");
    }
}

#[test]
fn an_example_is_written_so_that_the_lexer_reads_it() {
    for notation in [
        // Only a line end, or only a tab, keeps two tokens apart.
        r##"skip r"\s+"; token C = r"#.*"; s = C e; e = e "+" e | "n";"##,
        r##"skip r"\s+"; token C = r"#[^\n]*"; token N = r"[a-z]+"; file = item*; item = C* N C*;"##,
        r#"skip " "; skip "\n"; token T = r"[^\n]+"; e = e e | T;"#,
        r#"skip r"[ \t\n]"; token T = r"[a-z][a-z \n]*"; e = e e | T;"#,
        // Only another case will do.
        r#"token Q = r"[a-z]+"; s = "ab"i Q | x; x = "ab"i Q;"#,
        r#"s = !"ab" x | !"ab" "ab"i; x = "ab"i;"#,
        r#"s = !"ab" s | !"A"i "ab"i;"#,
        // Only some texts may follow a token.
        r#"token P = r"[bc]" !"b"; s = P P | t; t = P P;"#,
        r#"skip " "; token P = r"a+"; token Q = r"[a-c]" !" ";
           s = Q+ %% "a"i !"b" y "ab"i | y "ab"i+; y = "a"i !("b" | Q) | !("ab"i | P) !Q s;"#,
        r#"skip " "; token P = r"[bc]" !"b"; token Q = r"[bc]" !" "; token R = r"[aA]";
           #[tight] s = s | R+ x (P P+); x = "a"i | (Q | P) t<P> "a"i;
           t<Z> = Z Z Z P | Q | x Z "a"i Z* % "a"i;"#,
    ] {
        let grammar: Grammar = notation.parse().unwrap();
        let verdict = grammar.check_ambiguity();
        let AmbiguityVerdict::Ambiguous(examples) = verdict else { panic!("{notation}") };
        let parse = Parser::new(&grammar).parse(examples[0].text()).unwrap();
        assert_ne!(parse.forest().count().unwrap(), 1, "{notation}");
    }
}

#[test]
fn names_stand_only_for_tokens_that_need_the_users_code() {
    let reserved = verdict(r#"token R = r"a"; reserved "a"; s = R | x; x = R;"#);
    assert!(matches!(reserved, AmbiguityVerdict::Unknown(_)));
    let message = "`s` is ambiguous: the sequence of tokens `B A` has more than one tree";
    assert_eq!(examples(verdict("token A, B; s = B A* A*;"))[0].diagnostic().message(), message);
}

#[test]
fn a_long_example_is_found_where_there_is_no_short_one() {
    let text = format!("{}c{}", "a".repeat(20), "b".repeat(60));
    assert_eq!(examples(verdict(&counting(40)))[0].text(), text);
}

#[test]
fn an_example_has_blocks_and_indentation_where_it_needs_them() {
    let notation = r#"
        skip " "; token C = nested "(*" "*)"; token NL = newline; token IN = indent; token OUT = dedent;
        s = "if" NL IN line OUT; line = C* C* NL;"#;
    let grammar: Grammar = notation.parse().unwrap();
    let example = &examples(grammar.check_ambiguity())[0];
    assert!(example.text().starts_with("if\n    (*"), "{}", example.text());
    assert_eq!(Parser::new(&grammar).parse(example.text()).unwrap().forest().count().unwrap(), 2);
}

#[test]
fn character_ranges_that_overlap_are_found() {
    let check = |abnf| Grammar::from_text(abnf, Format::Abnf).unwrap().check_ambiguity();
    assert_eq!(examples(check("s = \"#\" (%x41-5A / %x58-60)"))[0].text(), "#X");
    assert!(matches!(check("s = 1*DIGIT / 1*HEXDIG \"h\""), AmbiguityVerdict::Unambiguous));
}

#[test]
fn each_cause_is_reported_once() {
    let notation = r#"
        s = "if" e s ("else" s)? | "go";
        e = e "+" e | e "*" e | e "-" e | "-" e | "n";"#;
    let examples = examples(verdict(notation));
    let mut names = Vec::from_iter(examples.iter().map(|example| example.ambiguity().name()));
    names.sort_unstable();
    assert_eq!(names, ["e", "s"]);
}

#[test]
fn so_is_one_that_several_rules_show() {
    for notation in [
        r#"s = e<"a"> ";" e<"b"> ";" e<"c">; e<T> = e<T> "+" e<T> | T;"#,
        r#"a = b | "x"; b = a | "y";"#,
        r#"s = o<"a"> o<"b">; o<T> = T? T? ";";"#,
        r#"token I = r"[0-9]+"; token F = r"[0-9.]+";
           s = a | b | c; a = "a" (I | F); b = "b" I | "b" F; c = "c" n; n = F | I;"#,
        r#"e = add | mul | "n"; add = e "+" e; mul = e "*" e;"#,
    ] {
        assert_eq!(examples(verdict(notation)).len(), 1, "{notation}");
    }
    let error = r#"ambiguity none; s = s | "a";"#.parse::<Grammar>().unwrap_err();
    assert_eq!(error.diagnostics().len(), 1);
}

#[test]
fn every_entry_point_is_checked_unless_one_is_named() {
    let grammar: Grammar = r#"start a, b; a = "x"; b = b b | "x";"#.parse().unwrap();
    let [a, b] = ["a", "b"].map(|name| grammar.nonterminal(name).unwrap());
    assert_eq!(examples(grammar.check_ambiguity())[0].start(), b);
    assert!(matches!(grammar.check_ambiguity_of(a), Ok(AmbiguityVerdict::Unambiguous)));
    let terminal = grammar.terminal("x").unwrap();
    assert_eq!(grammar.check_ambiguity_of(terminal).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn an_unknown_verdict_names_the_rules_in_doubt() {
    for (notation, rule) in [
        (&*counting(41), r#"x -> "c""#),
        // As tokens this is ambiguous, but the lexer never yields two words in a row.
        (r#"token W = r"[a-z]+"; s = W W | W t; t = W;"#, "t -> W"),
        (r#"token W = r"[a-z]+"; s = W W? W? "!";"#, r#"W? in s -> W W? W? "!""#),
    ] {
        let AmbiguityVerdict::Unknown(doubt) = verdict(notation) else { panic!("{notation}") };
        assert!(doubt.render().contains(rule), "{doubt:?}");
    }
}

#[test]
fn the_warning_shows_the_input_both_alternatives_the_readings_and_the_cure() {
    let examples = examples(verdict("s = t\n  | \"a\" \"b\";\nt = \"a\" \"b\";"));
    let expected = r#"warning: `s` is ambiguous: the input "ab" has more than one tree
 --> grammar:1:5
  |
1 | s = t
  |     ^
  |
2 |   | "a" "b";
  |     ------- reading 2
  |
  = note: 1: s -> t
             ┌s┐
             ┌t┐
             ab
             └s┘
          2: s -> "a" "b"
  = help: mark the alternative that is meant with `#[prefer]`"#;
    assert_eq!(examples[0].diagnostic().render(), expected);
}

#[test]
fn a_file_that_demands_a_proof_loads_only_with_one() {
    let load = |rules: &str| format!("ambiguity none; {rules}").parse::<Grammar>();
    assert!(load(r#"left "+"; e = e "+" e | "n";"#).is_ok());
    for (rules, message) in [
        (r#"allow ambiguous; e = e "+" e | "n";"#, r#"the input "n+n+n" has more than one tree"#),
        (&counting(41), "`ambiguity none` cannot be proved"),
    ] {
        let error = load(rules).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Grammar && error.to_string().contains(message),
            "{error}"
        );
    }
}

#[test]
fn a_grammar_whose_shortest_input_is_vast_is_unknown() {
    let doublings: String = (0..80).map(|n| format!("d{n} = d{0} d{0};", n + 1)).collect();
    let notation = format!(r#"s = d0 "a"* "a"*; {doublings} d80 = "x";"#);
    assert!(matches!(verdict(&notation), AmbiguityVerdict::Unknown(_)));
}
