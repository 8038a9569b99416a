//! Small inputs of the kinds that general parsers get wrong, as data, on every engine.

use crate::{grammar, parsers};
use late::{ErrorKind, Format, Grammar, Parser};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
enum Want {
    /// This many trees.
    Count(&'static str),
    /// One tree, this one.
    Only(&'static str),
    /// A rejection at this byte.
    At(usize),
    /// The same, expecting these terminals; `$` is the end.
    Expecting(usize, &'static [&'static str]),
    /// The same, at this line and column.
    Place(usize, usize, usize),
}
use Want::{At, Count, Expecting, Only, Place};

const INFINITE: Want = Count("infinite");
const ONE: Want = Count("1");

type Case = (&'static str, &'static str, &'static [(&'static str, Want)]);

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("an empty rule at the end", r#"G = "hi" T; T = ;"#, &[("hi", Only("(G hi (T))")), ("hi!", At(2))]),
    ("a request after its reply", r#"T = L "!" | A; A = B; B = C; C = L; L = "z";"#, &[("z", ONE), ("z!", ONE)]),
    ("repeating what may be empty", r#"R = ("q"?)+;"#, &[("", INFINITE), ("qq", INFINITE), ("qr", At(1))]),
    ("a cycle that one input avoids", r#"G = "p" | H "q"; H = B | "o"; B = H;"#, &[("oq", INFINITE), ("p", ONE)]),
    ("a cycle through empty siblings", r#"N = N N | "{" N "}" | ;"#, &[("", INFINITE), ("{}{}", INFINITE), ("{}}", At(2))]),
    ("missing trees", r#"J = J "&" J | "e";"#, &[("e&e&e", Count("2")), ("e&e&e&e", Count("5")), ("e&e&e&e&e&e", Count("42"))]),
    ("a choice that varies by run", r#"S = B+; B = "t" | "t" "t" | "t" "t" "t";"#, &[("tttt", Count("7"))]),
    ("precedence", r#"left "~"; left "^"; V = V "~" V | V "^" V | "d";"#, &[("d~d^d", Only("(V (V d) ~ (V (V d) ^ (V d)))"))]),
    ("the first tree costs all of them", r#"B = B B | "y";"#,
        &[("yyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyy", Count("680425371729975800390"))]),
    ("many optionals",
        r#"F = "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? "l"? "m"? "n"? "o"? "p"? "q"? "r"? "s"? "t"?
               "u"? "v"? "w"? "x"? "y"? "z"?;"#,
        &[("dmz", Only("(F d m z)")), ("md", At(1))]),
    ("equal optionals", r#"Q = "f"? "f"? "f"? "f";"#, &[("ff", Count("3"))]),
    ("keyword or name", r#"skip " +"; token N = "[a-z]+"; S = "let" N | N "!";"#,
        &[("let x", ONE), ("letter!", ONE), ("letx", At(4)), ("let let", ONE)]),
    ("a keyword where no name may come", r#"token N = "[a-z]+"; S = "if" "!" N | "i" "f" "x";"#, &[("if!x", ONE), ("ifx", At(0))]),
    ("a longer token that dies", r#"token Q = "q+;"; token P = "p+q+!"; T = "pp" Q | P;"#, &[("ppqq;", Only("(T pp qq;)"))]),
    ("equal patterns", r#"token A = "[ab]+"; token B = "[bc]+"; S = A | B;"#, &[("bb", Count("2")), ("ba", ONE)]),
    ("a longer token that is not acceptable", r#"token N = "-?[0-9]+"; S = N "-" N;"#, &[("1-2", Only("(S 1 - 2)")), ("1--2", ONE)]),
    ("expected sets", r#"Q = Ts "."; Ts = Ts "," T | T; T = "v" | "[" T "]";"#,
        &[("[v", Expecting(2, &["]"])), ("v,v?", Expecting(3, &[",", "."])), ("", Expecting(0, &["[", "v"])),
          ("v.v", Expecting(2, &["$"]))]),
    ("lines and columns", r#"token W = "[a-zñ語😀]+"; T = (W ("\n" | "\r\n"))*;"#,
        &[("語語\nñ😀#\n", Place(13, 2, 3)), ("ab\r\ncd\r\nef#\r\n", Place(10, 3, 3))]),
    ("dangling else", r#"skip " "; s = "if" s ("else" s | !"else") | "go";"#,
        &[("if if go else go", Only("(s if (s if (s go) else (s go)))")), ("if go else", Expecting(10, &["go", "if"]))]),
    ("the longest item", r#"skip " "; list = item*; item = "a"+ !"a";"#, &[("a a a", Only("(list (item a a a))")), ("", ONE)]),
    ("a guard first in its rule", r#"s = !"b" t; t = "a" | "b" | ;"#, &[("a", ONE), ("", ONE), ("b", Expecting(0, &["a", "$"]))]),
    ("declaration or product", r#"skip " "; token N = r"[a-z]"; s = e | #[prefer] N "*" N; e = e "*" N | N;"#,
        &[("a * b", Only("(s a * b)")), ("a * b * c", ONE)]),
    ("a preference across precedence levels",
        r#"token N = r"[a-z]"; left "+"; left "*"; e = e "+" e | e "*" e | #[prefer] N "+" N | N;"#,
        &[("a+b", Only("(e a + b)")), ("a*b", Only("(e (e a) * (e b))"))]),
    ("a preferred operator", r#"token N = r"[a-z]"; left "+"; e = #[prefer] e "+" e | N "+" N | N;"#,
        &[("a+b", Only("(e (e a) + (e b))"))]),
    ("a preference that a guard takes away", r#"s = t "x"?; t = #[prefer] "a" !"x" | u; u = "a";"#,
        &[("a", Only("(s (t a))")), ("ax", Only("(s (t (u a)) x)"))]),
];

fn check(parser: &mut Parser, text: &str, want: Want) {
    let result = parser.parse(text);
    let (Count(_) | Only(_)) = want else {
        let error = result.unwrap_err();
        let position = error.position().unwrap();
        let mut expected = error.expected().to_vec();
        expected.extend(error.expects_end().then(|| "$".to_owned()));
        return match want {
            Expecting(at, names) => {
                assert_eq!((position.offset(), expected.join(" ")), (at, names.join(" ")))
            }
            Place(at, line, column) => assert_eq!(
                (position.offset(), position.line(), position.column()),
                (at, line, column)
            ),
            At(at) => assert_eq!(position.offset(), at),
            Count(_) | Only(_) => unreachable!(),
        };
    };
    let forest = result.unwrap().forest();
    let trees: Vec<_> = forest.trees().take(50).map(|tree| tree.unwrap().to_string()).collect();
    match want {
        Only(tree) => assert_eq!(trees, [tree]),
        Count(count) => {
            assert_eq!(forest.count().unwrap().to_string(), count);
            assert_eq!(trees.len(), count.parse().unwrap_or(50).min(50));
        }
        _ => unreachable!(),
    }
}

#[test]
fn every_case_on_every_engine() {
    for (kind, notation, inputs) in CASES {
        for mut parser in parsers(&grammar(notation)) {
            for &(text, want) in *inputs {
                println!("{kind}: {text:?} with {parser:?}");
                check(&mut parser, text, want);
            }
        }
    }
}

fn trees(parser: &mut Parser, text: &str) -> Vec<String> {
    parser.parse(text).unwrap().forest().trees().map(|tree| tree.unwrap().to_string()).collect()
}

#[test]
fn no_tree_is_missing_or_repeated() {
    for mut parser in parsers(&grammar(r#"J = J "&" J | "e";"#)) {
        assert_eq!(BTreeSet::from_iter(trees(&mut parser, "e&e&e&e&e&e")).len(), 42);
    }
}

#[test]
fn trees_come_in_the_documented_order() {
    let lengths = ["31", "211", "1111", "121", "22", "112", "13"];
    let piece = |len: char| format!(" (B{})", " t".repeat(len.to_digit(10).unwrap() as usize));
    let wanted =
        lengths.map(|lengths| format!("(S{})", lengths.chars().map(piece).collect::<String>()));
    for mut parser in parsers(&grammar(r#"S = B+; B = "t" | "t" "t" | "t" "t" "t";"#)) {
        assert_eq!(trees(&mut parser, "tttt"), wanted);
    }
}

#[test]
fn strings_are_ambiguous_over_characters_but_not_for_the_lexer() {
    let characters =
        Grammar::from_text("S = 1*B\nB = \"t\" / \"tt\" / \"ttt\"\n", Format::Abnf).unwrap();
    parsers(&characters).for_each(|mut parser| check(&mut parser, "tttt", Count("7")));
    let lexed = grammar(r#"S = B+; B = "t" | "tt" | "ttt";"#);
    parsers(&lexed).for_each(|mut parser| check(&mut parser, "tttt", Only("(S (B ttt) (B t))")));
}

#[test]
fn an_empty_node_has_an_empty_span() {
    for mut parser in parsers(&grammar(r#"P = "u" "v" X; X = "w" | ;"#)) {
        let tree = parser.parse("uv").unwrap().tree().unwrap();
        let last = tree.root().children().next_back().unwrap();
        assert_eq!(
            (tree.root().span(), last.name(), last.span(), last.tokens()),
            (0..2, "X", 2..2, 2..2)
        );
    }
}

#[test]
fn an_empty_node_stays_inside_its_parent() {
    let grammar = grammar(r#"skip " +"; S = "a" P; P = E "b" E; E = ;"#);
    let tree = Parser::new(&grammar).parse(" a  b ").unwrap().tree().unwrap();
    let spans: Vec<_> = tree.nodes().map(|node| node.span()).collect();
    assert_eq!(spans, [1..2, 4..4, 4..5, 5..5, 4..5, 1..5]);
}

#[test]
fn a_token_may_be_split_between_chunks() {
    let text = "café=>42";
    for parser in parsers(&grammar(r#"token W = "[a-zé]+"; token N = "[0-9]+"; B = W "=>" N;"#)) {
        for cuts in 0..1 << (text.len() - 1) {
            let (mut input, mut from) = (parser.incremental().unwrap(), 0);
            for end in
                (1..=text.len()).filter(|end| *end == text.len() || cuts >> (end - 1) & 1 == 1)
            {
                input.feed(&text.as_bytes()[from..end]).unwrap();
                from = end;
            }
            let forest = input.parse().unwrap().forest();
            let trees: Vec<_> = forest.trees().map(|tree| tree.unwrap().to_string()).collect();
            assert_eq!(trees, ["(B café => 42)"]);
        }
    }
}

#[test]
fn faulty_grammars_are_refused_by_name() {
    let wrapped = r#"left "~"; left "^"; V = I | "d"; I = V "~" V | V "^" V;"#;
    for (notation, named) in [(wrapped, "~"), (r#"token F = "-*"; L = F* "$";"#, "`F`")] {
        let error = notation.parse::<Grammar>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Grammar);
        assert!(error.to_string().contains(named), "{error}");
    }
}
