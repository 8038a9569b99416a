//! The warnings for the lexer's traps.

use crate::messages;
use late_grammar::source::Format;

#[track_caller]
fn assert_warns(text: &str, format: Format, expected: &str) {
    let found = messages(text, format);
    assert!(matches!(&found[..], [only] if only.contains(expected)), "{text}: {found:?}");
}

#[test]
fn each_trap_shows_a_text_that_goes_wrong() {
    for (notation, expected) in [
        (
            r#"skip r"\s+"; token W = r"[a-z]+"; s = (W "\n")+;"#,
            r#"1:6 this `skip` swallows the token "\n": all of " \n" is skipped (leave line ends out"#,
        ),
        (
            r#"skip r"\s+"; token END = r"\r?\n"; s = ("a" END "\r")+;"#,
            r#"all of " \n" is skipped"#,
        ),
        (r##"skip r"#.*"; s = "#if" "a";"##, r##"swallows the token "#if": all of "#ifa""##),
        (
            r#"skip r"--[^\n]*"; skip r"--\[\[.*?\]\]"; s = "a" "b";"#,
            r#"1:24 another `skip` hides the end of this one: all of "--[[]]a" is skipped, "a" included"#,
        ),
        (
            r##"skip " "; skip r"#.*"; token W = r"\S+"; s = W+;"##,
            r##"1:16 this `skip` competes with `W`: "#note" is a token, but all of "#two words" is skipped"##,
        ),
        (r#"skip r"//.*"; token T = r"[^']+"; s = "'" T "'";"#, r#"all of "//'" is skipped"#),
        (
            r#"token A = r"a+"; s = A "ab";"#,
            r#"1:22 "ab" can never follow `A`: in "aab", the first token runs on as "aa""#,
        ),
        (
            r#"token N = r"[a-z]+"; s = "let" name; name = N;"#,
            r#"runs on as "leta" (let white space"#,
        ),
        (
            r#"skip " "; token REST = r"[^\n]+"; s = "=" REST ";";"#,
            r#"";" can never follow `REST`"#,
        ),
        (r#"skip " "; token N = r"[0-9]+"; #[tight] s = N "0";"#, r#"in "10""#),
        (r#"skip r"--.*"; token STEP = r"--|\+\+"; s = "a" STEP;"#, r#"all of "--a" is skipped"#),
        (
            r##"skip r"[ \t]+"; skip r"#[^\n]*\n"; token W = r"[a-z]+"; s = (W "\n")+;"##,
            r##"1:22 this `skip` takes the line end from "\n": all of "#note\n" is skipped"##,
        ),
        (r#"skip r"//.*\n?"; token NL = newline; s = ("a" NL)+;"#, "takes the line end from `NL`"),
        (r#"token A = r"[a-z]+"; s = A "x"? "end";"#, "can never follow `A`"),
        (r#"token A = r"[a-z]+"; s = A "x"?;"#, r#""x" can never follow `A`"#),
        (r#"token A = r"[a-z]+"; s = t "x"; t = "(" A !"(";"#, r#""x" can never follow `A`"#),
        (r#"skip " "; token A = r".+"; s = "(" A? ")";"#, r#"")" can never follow `A`"#),
        (
            r##"skip " "; token C = r#"[^"]+"#; reserved "if" "do"; s = "if" str;
                #[tight] str = "\"" C? "\"";"##,
            r#"1:42 `reserved` holds for `C` too: it takes "if if", but refuses "if" (make `C` one"#,
        ),
    ] {
        assert_warns(notation, Format::Late, expected);
        assert_eq!(messages(&format!("allow shadowed; {notation}"), Format::Late), [""; 0]);
    }
}

#[test]
fn the_usual_skips_and_tokens_are_no_traps() {
    let skips = [
        r#"skip r"\s+"; skip r"//[^\n]*"; skip r"(?s)/\*.*?\*/";"#,
        r#"skip r"[ \t\r\n]+"; skip r"/\*([^*]|\*+[^*/])*\*+/"; skip r"//.*"; skip r"///.*";"#,
        r#"skip " "; skip r"\s+"; skip r"--.*"; skip from r"--\[(=*)\[" to "]$1]";"#,
        r##"skip r"\s+"; skip r"#[^\n]*"; skip r"\\\n"; skip nested "(*" "*)";"##,
    ];
    let rules = [
        r#"token N = r"\w+"; token S = r"'[^']*'"; s = "let" N N (S | "/" | "*" | "-" | "(")*;"#,
        r#"token KEY = r"[a-z]+"; token REST = r"[^\n]+"; s = (KEY "=" REST)*;"#,
        r#"token DOC = r"//![^\n]*"; s = DOC* "a";"#,
        r#"token C = r"[^'$]+"; s = t*; #[tight] t = "'" (C | "$" "\n")* "'";"#,
    ];
    for notation in skips.iter().flat_map(|skips| rules.map(|rules| format!("{skips} {rules}"))) {
        assert_eq!(messages(&notation, Format::Late), [""; 0], "{notation}");
    }
    for notation in [
        r#"skip r"[ \t]+"; token W = r"[a-z]+"; s = (W "\n")+;"#,
        r#"token W = r"[a-z]+"; token N = r"[0-9]+"; s = W N W* ("," W)?;"#,
        r#"token A = r"a+"; s = A next; next = "ab" | "b";"#,
        r#"token A = r"a+|b"; s = A "ab";"#,
        r#"token A = r"[a-z]+"; s = A ","? "end";"#,
        r#"token A = r"[a-z]+"; s = "(" A A? ")";"#,
        r#"skip r"\s+"; skip r"--[^\n]*"; token OP = r"[-+*/<>=|]+"; s = "a" OP "a";"#,
        r#"skip r"\s+"; skip r"//.*"; skip r"(?s)/\*.*?\*/"; token OP = r"[-+*/]+"; s = "a" OP "a";"#,
        r#"skip r"[ \t\r]+"; token NL = r"[\r\n]+"; s = ("a" NL)+;"#,
        r#"skip r"[^\S\n]+"; token NL = r"[\r\n]+"; s = ("a" NL)+;"#,
        r##"skip r"[ \t]+"; skip r"#[^\n]*"; skip r"\\[ \t]*\n"; s = ("a" "\n")+;"##,
        r##"skip r"\s+"; skip r"#[^\n]*\n"; s = "a"+;"##,
        r#"skip " "; token C = r"[^']"; reserved "if"; s = "if" t; #[tight] t = "'" C* "'";"#,
        r#"skip " "; token N = r"[a-z]+" !" "; token S = r"'[^']*'"; reserved "if"; s = "if" S N;"#,
    ] {
        assert_eq!(messages(notation, Format::Late), [""; 0], "{notation}");
    }
}

#[test]
fn a_terminal_that_no_word_can_be() {
    let expected = r#"1:10 this terminal is blank, so no word is read as it, and its alternative does not match "a" (leave it out"#;
    assert_warns("S -> 'a' ''", Format::Nltk, expected);
    assert_warns("S -> 'in' 'New York'", Format::Nltk, r#"does not match "in New York""#);
}

#[test]
fn adding_to_a_rule_that_is_not_defined() {
    let expected = r#"2:1 `=/` adds to `vreb`, which has no `=`, so "PUT" goes to a new rule (did you mean `verb`?)"#;
    assert_warns("verb = \"GET\"\nvreb =/ \"PUT\"\nvreb =/ \"POST\"", Format::Abnf, expected);
    assert_eq!(messages("Verb =/ \"PUT\"\nverb = DIGIT\nDIGIT =/ \"x\"", Format::Abnf), [""; 0]);
}
