//! `.gr`, NLTK's format and ABNF.

use crate::{assert_error, messages, rules, tables};
use late_grammar::source::Format::{self, Abnf, Gr, Late, Nltk};

fn start(text: &str, format: Format) -> String {
    let tables = tables(text, format);
    tables.name(tables.starts[0]).to_owned()
}

fn weights(text: &str, format: Format) -> Vec<f64> {
    tables(text, format).log2_weights.iter().map(|weight| weight.exp2()).collect()
}

#[test]
fn gr_has_one_rule_a_line() {
    assert_eq!(
        rules("# note\nS\tA 1 b#c\n\nA\nS\u{a0}x", Gr),
        ["S -> A <1> <b>", "S -> <x>", "A ->"]
    );
}

#[test]
fn gr_starts_at_start_else_root_else_the_first_rule() {
    assert_eq!(start("A a\nROOT A\nSTART A", Gr), "START");
    assert_eq!(start("A START\nROOT A", Gr), "ROOT");
    assert_eq!(start("A B\nB b", Gr), "A");
}

#[test]
fn gr_has_weights_if_every_rule_does() {
    assert_eq!(weights(".5 S a\n2.5e-1 S", Gr), [0.5, 0.25]);
    assert_eq!(weights("2 S a\n2 S 7", Gr), [0.5, 0.5]);
    assert_eq!(rules("S 1 2\n1 a\n2 b", Gr), ["S -> 1 2", "1 -> <a>", "2 -> <b>"]);
    assert_eq!(rules("inf nan\nnan x", Gr), ["inf -> nan", "nan -> <x>"]);
    assert_error("1 S A\n0.5 A a\nA b", Gr, "3:1 this rule has no weight");
    assert_error("1 S a\n-1 S b", Gr, "2:1 the weight `-1` is negative");
    assert_error("0,5 S a", Gr, "1:1 `0,5` is not a weight");
    assert_error("1e999 S a", Gr, "1:1 `1e999` is not a weight");
    assert_error("1 S a\n2", Gr, "2:1 expected a rule after this weight");
}

#[test]
fn words_are_composed() {
    assert_eq!(rules("S E\u{301}\nÉ e\u{301} é", Gr), ["S -> É", "É -> <é> <é>"]);
    assert_eq!(rules("S -> E\u{301}\nÉ -> 'e\u{301}'", Nltk), ["S -> É", "É -> <é>"]);
    assert_eq!(rules("words; s = \"e\u{301}\" | \"é\";", Late), ["s -> <é>"]);
}

#[test]
fn nltk_has_quotes_bars_comments_and_continued_lines() {
    let text =
        "# a \\\n  S -> A/B \"it's\"'#|' | \\ \n  S-1 |\nA/B ->'a \\\n  b' # note\nS-1 -> \\";
    assert_eq!(
        rules(text, Nltk),
        ["S -> A/B <it's> <#|>", "S -> S-1", "S ->", "A/B -> <a b>", "S-1 ->"]
    );
    assert_eq!(start("%start A\nA -> 'a'\n% start B\nB -> A", Nltk), "B");
}

#[test]
fn nltk_has_probabilities() {
    assert_eq!(weights("S -> 'a' [0.25] | [.5] 'b' | [2.5e-1]", Nltk), [0.25, 0.5, 0.25]);
    assert_eq!(weights("S -> 'a' [1.0] | 'b'", Nltk), [1.0, 0.0]);
    assert_error("S -> 'a' [0.5] | 'b'", Nltk, "1:18 this alternative has no probability");
}

#[test]
fn nltk_reports_every_faulty_line() {
    assert_eq!(
        messages("S->A\nA -> 'a\n%begin S\nB -> , \\\n ,\nC -> 'c' [x]\nNP[NUM=sg] -> 'n'", Nltk),
        [
            "1:5 expected `->` after `S->A`, found the end of the line \
             (a name may hold `-` and `>`, so put a space before the arrow)",
            "2:6 this terminal lacks its closing '",
            "3:1 unknown directive; the only one is `%start`",
            "4:6 expected a nonterminal, a quoted terminal or `|`, found `,`",
            "6:11 `x` is not a weight (write a finite number such as `0.25`, `3` or `1e-5`)",
            "7:3 expected `->` after `NP`, found `[` (feature grammars are not supported)",
        ]
    );
}

#[test]
fn abnf_may_be_pasted_with_any_indentation() {
    let expected = ["Ab -> c <x>", "Ab -> <y>", "Ab ->", "c -> <z>"];
    for text in [
        "Ab = C \"x\"\n / \"y\"\nc = \"z\"\naB =/ 0<prose>",
        "   Ab = C ; note\r\n        \"x\" / \"y\"\r\n\r\n   c\r\n     = \"z\"\r\n   AB =/ \"\"\r\n",
        "Ab = C \"x\" /\n\t\"y\" / 0<a>\n   c = \"z\"",
    ] {
        assert_eq!(rules(text, Abnf), expected);
    }
}

#[test]
fn abnf_has_strings_values_and_ranges() {
    assert_eq!(
        rules("a = %s\"Hi\" %d13.10 %b1000001 %X80-10ffff", Abnf),
        ["a -> <H> <i> <%x0D> <%x0A> <A> <%x80-10FFFF>"]
    );
    let runs = |text| tables(text, Abnf).character_starts.into_owned();
    assert_eq!(runs("a = %s\"a\""), [0, 97, 98]);
    assert_eq!(runs("a = %i\"a\""), [0, 65, 66, 97, 98]);
}

#[test]
fn abnf_adds_the_core_rules_that_are_used() {
    assert_eq!(
        rules("a = crlf", Abnf),
        ["a -> CRLF", "CRLF -> CR LF", "CR -> <%x0D>", "LF -> <%x0A>"]
    );
    assert_eq!(rules("a = CHAR\nchar = \"c\"", Abnf), ["a -> char", "char -> <c>"]);
    assert_eq!(rules("a = SP\nsp =/ \"_\"", Abnf), ["a -> SP", "SP -> <_>", "SP -> < >"]);
}

#[test]
fn abnf_errors_name_place_and_cause() {
    for (text, expected) in [
        ("a = <text>", "1:5 prose describes"),
        ("a = \"x\" <text\nb = <y>", "1:9 this `<` lacks its `>`"),
        ("a = char\nchar = <any character>", "2:8 prose describes"),
        ("a = \"x\" # a note", "1:9 this `#` has no element"),
        ("a = 1#*b", "1:5 a repetition has one"),
        ("a = 3#2\"x\"", "1:5 this repeats at least 3 times"),
        (" a = \"x\"\n3.1. Names", "2:1 expected a rule"),
        ("a = b", "1:5 `b` is not defined"),
        ("a = \"x\"\nA = \"y\"", "2:1 `A` is defined twice"),
        ("a = \"x\" | \"y\"", "1:9 expected an element or `/`, found `|` (ABNF separates"),
        ("a = (\"x\"", "1:5 this `(` lacks its `)`"),
        ("a = [\"x\")", "1:9 expected `]`, found `)`"),
        ("a = \"x", "1:5 this string lacks"),
        ("a = \"é\"", "1:5 an ABNF string cannot hold `é` (write `%xE9`)"),
        ("a = \"x\" /", "1:9 expected an element after `/`"),
        ("a = %x39-30", "1:5 this range ends before it begins"),
        ("a = %x110000", "1:5 this value is past"),
        ("a = %xG", "1:5 `%xG` is not a character value"),
        ("a = 3*2\"x\"", "1:5 this repeats at least 3 times, but at most 2"),
        ("a = \"x\"\nSome prose", "2:1 expected a rule"),
        ("", "1:1 the grammar has no rules"),
    ] {
        assert_error(text, Abnf, expected);
    }
}
