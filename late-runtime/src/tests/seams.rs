//! From text to tree on 2 to 16 threads, with a seam every few bytes and tokens: inside tokens, strings,
//! comments and indented blocks, and at errors.

use super::charts::outcome;
use super::{Random, config, eager};
use crate::engine::Tuning;
use crate::{Engine, Format, Grammar, Parser};

/// A grammar, the parts of its inputs, and what spoils one.
#[rustfmt::skip]
const LANGUAGES: [(&str, &[&str], &[&str]); 7] = [
    (
        r#"skip r"\s+"; skip r"//[^\n]*"; skip r"(?s)/\*.*?\*/"; token S = r"'([^'\\]|\\.)*'", N = r"[0-9]+(\.[0-9]+)?";
           list = value*; value = S | N | N ".." N | "[" value* % "," "]" | "true";"#,
        &["'a, b'", "'1 2'", "'\\' // é'", "','", "[12, 'true', [3.5]]", "1..2 ", "true", " ", "\n   ", "// it's\n", "/* ' [ */"],
        &["'", "]", "é", "/*", "1.", ","],
    ),
    // Keywords that are names too, a `>>` that may be two tokens, and blocks.
    (
        r#"skip " "; skip nested "(*" "*)"; token N = "[a-z]+", L = from r"\[(=*)\[" to "]$1]";
           list = (s ";")*; s = "let" N ":" t | e; t = N ("<" t ">")?; e = e ">>" e | N | L;"#,
        &["let let:a<b<c>>;", "a>>b>>letter;", "[=[ a; ]] b ]=];", "(* a; (* b *) ; *)", " ", "abc;"],
        &[";;", "(*", "[[", ">", "let;"],
    ),
    (
        r##"skip " +"; skip "#[^\n]*"; token N = "[a-z]+", NL = newline, IN = indent, OUT = dedent;
            list = s*; s = N+ NL | N ":" NL IN s+ OUT;"##,
        &["a bc\n", "if:\n  a\n  b:\n     cd # e:\n\n     f\n  g\n", "do:\n x\n", "# a:\n"],
        &["   a\n", ":", "if:\n"],
    ),
    (
        r#"skip " +"; token C = "[^'$]"; list = e*; e = "a" | t; hole = "${" list "}";
           #[tight] t = "'" (C | hole)* "'";"#,
        &["a", " ", "'a a'", "' ${ a 'a' } '"],
        &["'", "}", "$"],
    ),
    (
        r##"lexer ordered; skip " +"; skip "#[^;]*;"; token K = "if", N = "[a-z]+"; #[push(TEXT)] token OPEN = "<";
            #[mode(TEXT)] token T = "[^>]+"; #[mode(TEXT)] #[pop] token CLOSE = ">";
            list = (K N | N | OPEN T? CLOSE)*;"##,
        &["if a ", "iffy ", "< if # a b c d e f g h i j k l m n o p>", "<>", "# < if;", " "],
        &["<", ">", "if if ", "é"],
    ),
    (
        r#"words; list = e*; e = e "plus" e | "é" | "(" list ")";"#,
        &["é ", "é plus é\u{2003}plus é\n", "( é ( ) ) ", "\u{a0} "],
        &["plus plus ", ")", "éé "],
    ),
    ("list = *e\ne = %xE9 / %x1F600 / %x28 list %x29\n", &["é", "😀", "(é(😀))"], &[")", "a"]),
];

/// The tokens, every node and the count; or the error.
fn describe(parser: &mut Parser, text: &str) -> String {
    let verdict = outcome(parser.recognize(text).as_ref().copied());
    let parse = match parser.parse(text) {
        Ok(parse) => parse,
        Err(error) => return format!("{verdict:?} {:?}", outcome(Err(&error))),
    };
    let (spans, tree) = (Vec::from_iter(parse.tokens().spans()), parse.tree().unwrap());
    let nodes = Vec::from_iter(tree.nodes().map(|node| (node.tokens(), node.span())));
    format!("{verdict:?} {spans:?} {tree} {nodes:?} {}", parse.forest().count().unwrap())
}

#[test]
fn a_text_in_pieces_gives_what_one_thread_does() {
    let cases = config(60).cases;
    for (language, (notation, parts, flaws)) in LANGUAGES.into_iter().enumerate() {
        let format = if notation.contains("%x") { Format::Abnf } else { Format::Late };
        let grammar = Grammar::from_text(notation, format).unwrap();
        let random = &mut Random(u64::from(cases) + language as u64);
        let mut serial = Parser::new(&grammar).engine(Engine::Earley);
        let (mut accepted, mut shared) = (0, 0);
        for case in 0..cases as usize {
            let mut text = Vec::from_iter((0..30).map(|_| parts[random.below(parts.len())]));
            if case % 3 == 0 {
                text.insert(random.below(31), flaws[random.below(flaws.len())]);
            }
            let (text, mut threaded) =
                (text.concat(), Parser::new(&grammar).threads(2 + case % 15));
            let wanted = describe(&mut serial, &text);
            // `lr`, states and LATE.
            for (free_actions, tokens_per_class) in [(1 << 14, 0), (0, 0), (0, usize::MAX)] {
                threaded.tuning = Tuning {
                    tokens_per_dotted_rule: 0,
                    free_actions,
                    tokens_per_class,
                    draft_bytes: 1 + random.below(text.len() / 12),
                    long_input: 1,
                    ..eager(random)
                };
                assert_eq!(
                    describe(&mut threaded, &text),
                    wanted,
                    "{text:?} {:?}",
                    threaded.tuning
                );
                shared += u32::from(threaded.stats().unwrap().threads() > 1);
            }
            accepted += u32::from(wanted.starts_with("None"));
        }
        assert!(accepted > cases / 2 && accepted < cases, "{accepted} of language {language}");
        let is_lexed_alone = notation.contains("indent") || notation.contains("tight");
        assert_eq!(shared, if is_lexed_alone { 0 } else { 3 * cases }, "language {language}");
    }
}

#[test]
fn a_search_is_lexed_on_threads_unless_it_guides_the_lexer() {
    let words = r#"words; pair = "a" "b";"#;
    let guided = r#"skip " "; token N = "[ab]"; pair = "a" N;"#;
    for (notation, threads) in [(words, 4), (guided, 1)] {
        let (grammar, text) = (notation.parse::<Grammar>().unwrap(), "a b ? b ".repeat(50));
        let mut parser = Parser::new(&grammar).threads(4);
        parser.tuning.draft_bytes = 5;
        let spans = Vec::from_iter(parser.find(&text).unwrap().iter().map(|found| found.span()));
        assert_eq!(spans, Vec::from_iter((0..50).map(|pair| 8 * pair..8 * pair + 3)));
        assert_eq!(parser.stats().unwrap().threads(), threads, "{notation}");
    }
}
