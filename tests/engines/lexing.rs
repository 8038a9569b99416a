//! The lexer's rules, as data: on every engine, and fed a byte at a time.

use crate::{grammar, parsers};
use late::{Error, ErrorKind, Generator, Grammar, Limit, Limits, Parse, Parser};

#[derive(Clone, Copy)]
enum Want {
    /// One tree, with these tokens between bars. An empty token, or a line end, is shown by name.
    Tokens(&'static str),
    /// A rejection at this byte, whose message has these words in it.
    At(usize, &'static str),
}
use Want::{At, Tokens};

type Case = (&'static str, &'static str, &'static [(&'static str, Want)]);

const LUA: &str = r#"
    skip r"\s+"; skip r"--[^\n]*"; skip from r"--\[(=*)\[" to "]$1]";
    token NAME = r"[a-z]+"; token NUMBER = r"[0-9]+(e[0-9]+)?" !r"[a-z]";
    token LONG = from r"\[(=*)\[" to "]$1]";
    reserved "do" "end" "and" "goto";
    block = (NAME "=" e | "do" block "end")*;
    e = atom ("and" atom)*;
    atom = NAME ("[" e "]")? | NUMBER | LONG;"#;

const PYTHON: &str = r##"
    skip r"[ \t\x0c]+"; skip r"#[^\r\n]*"; skip r"\\(\r\n?|\n)";
    token NAME = r"[a-z]+"; token DOC = r"#:[^\r\n]*"; token CHARS = r"[^']+";
    token NL = newline, IN = indent, OUT = dedent;
    brackets "(" ")", "[" "]";
    file = statement*;
    statement = e NL | DOC NL | "if" e ":" NL IN statement+ OUT;
    e = NAME | "(" e* ")" | "[" e* "]" | string;
    #[tight] string = "'" CHARS? "'";"##;

const INTERPOLATION: &str = r##"
    skip r"\s+"; token NAME = r"[a-z]+"; token CHARS = r#"[^"$]+"#;
    reserved "if" "then" "else";
    stmt = "if" expr "then" stmt ("else" stmt | !"else") | expr ";";
    expr = NAME | string;
    #[tight] string = "\"" (CHARS | hole)* "\"";
    hole = "${" expr "}";"##;

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("a broad pattern and punctuation", r#"token K = r"[a-z]+"; token REST = r"[^\n]+"; s = K "=" REST;"#, &[("a=b", Tokens("a|=|b"))]),
    ("the same, where it cannot come", r##"token TOP = r"#[^\n]*"; token N = r"[a-z]+"; s = TOP? N "=" "#" N;"##,
        &[("x=#y", Tokens("x|=|#|y"))]),
    ("a string's body and a word", r#"token T = r"[^']+"; s = "say" "(" "'" T "'" ")";"#, &[("say('hi')", Tokens("say|(|'|hi|'|)"))]),
    ("a sign is no keyword", r#"token OP = r"[-+]+"; token N = "[0-9]"; s = "-" "+" N | N OP N;"#, &[("-+1", Tokens("-|+|1"))]),
    ("a word is a keyword of a name", r#"skip " "; token N = "[a-z]+"; s = "let" N;"#, &[("let x", Tokens("let|x")), ("letx", At(0, "`letx`"))]),

    ("a keyword taken for a name", r#"skip " "; token N = r"[a-z]+"; reserved "from"; s = "pick" N+ % "," ("from" N)?;"#,
        &[("pick a, from", At(8, "found `from` (a reserved word), expected N")), ("pick fromage", Tokens("pick|fromage")),
          ("pick fro from a", Tokens("pick|fro|from|a"))]),
    ("reserved in either case, and in no rule", r#"skip " "; token N = r"[a-zA-Z]+"; reserved "int"i; s = N | "in" N;"#,
        &[("INT", At(0, "reserved")), ("int", At(0, "reserved")), ("in t", Tokens("in|t"))]),
    ("a reserved word is more than a keyword", r#"token N = "[a-z]+"; reserved "int"; s = "in" "t" | "!" N;"#, &[("int", At(0, "`int`"))]),
    ("a guard sees a keyword in a name", r#"skip " "; token N = "[a-z]+"; s = !"if" N | "!" "if" "x";"#,
        &[("if", At(0, "`if` (which a `!` rules out here), expected `!` or N")), ("iffy", Tokens("iffy")), ("! if x", Tokens("!|if|x")), ("! ifx", At(2, "`ifx`"))]),
    ("Lua's words and numbers", LUA,
        &[("x = 1\nend", At(6, "`end` (a reserved word)")), ("goto = 1", At(0, "reserved")), ("x = 1y = 2", At(4, "`1y`")),
          ("x = 3and 4", At(4, "runs into")), ("x = 1e5 y = 2", Tokens("x|=|1e5|y|=|2")), ("x = 1e", At(4, "`1e`"))]),

    ("long brackets", LUA,
        &[("x = [==[a]]]=]===]==]", Tokens("x|=|[==[a]]]=]===]==]")), ("x = [[]] y = [[é]]", Tokens("x|=|[[]]|y|=|[[é]]")),
          ("x = a[ [[b]] ]", Tokens("x|=|a|[|[[b]]|]")), ("x = [=[a]]", At(4, "`[=[` is never closed: no `]=]` follows it"))]),
    ("long comments", LUA,
        &[("a--[[c]]=b", Tokens("a|=|b")), ("a--[=[\n]]\n]=]=b", Tokens("a|=|b")), ("a--[=c]]=b\n=c", Tokens("a|=|c")),
          ("a---[[\n=b", Tokens("a|=|b")), ("a=b --[[\n", At(4, "`--[[` is never closed"))]),
    ("nested comments", r#"skip " "; skip nested "{-" "-}"; token OP = "[-{}]+"; s = ("a" | "{-#" | OP)*;"#,
        &[("a {- {- -} {--} -}a", Tokens("a|a")), ("{-}-}a", Tokens("a")), ("{-# a", Tokens("{-#|a")),
          ("a {- {- -} a", At(2, "`{-` is never closed: no `-}` balances it"))]),
    ("a nested token", r#"token C = nested "«" "««»"; s = C "!";"#, &[("«a«b««»««»!", Tokens("«a«b««»««»|!"))]),
    ("raw strings", r###"skip " "; token N = "[a-z]+"; token RAW = from r#"b?r(#*)""# to "\"$1"; s = (N | RAW | "#")*;"###,
        &[(r###"r br##"a"#"## r"" r#x"###, Tokens(r###"r|br##"a"#"##|r""|r|#|x"###))]),
    ("a closer that overlaps itself", r#"token Q = from r"\$([a-z]*)\$" to "$1$1!"; s = Q ".";"#, &[("$ab$abababab!.", Tokens("$ab$abababab!|."))]),
    ("here-documents", r#"skip r"\s+"; token H = from r"<<'?(\w+)'?\r?\n" to line "$1"; token I = from r"<<~(\w+)" to indented line "$1";
                          s = (H | I | "x")*;"#,
        &[("<<A\n A\nAA\nA\nx", Tokens("<<A\n A\nAA\nA|x")), ("<<'É'\r\nÉ\r\nx", Tokens("<<'É'\r\nÉ|x")), ("<<A\nA", Tokens("<<A\nA")),
          ("<<~A A\n\t A\nx", Tokens("<<~A A\n\t A|x")), ("x <<A\nA \n", At(2, "`<<A` is never closed: no later line is `A`"))]),
    ("a tag that is quoted or bare", r#"skip r"\s+"; token H = from r"<<(?:'(\w+)'|(\w+)(!)?)\n" to line "$1"; s = H "x";"#,
        &[("<<E\na\n\nE\nx", Tokens("<<E\na\n\nE|x")), ("<<'E'\n\nE\nx", Tokens("<<'E'\n\nE|x")), ("<<E!\n!\nE\nx", Tokens("<<E!\n!\nE|x")),
          ("<<E\n\nx", At(0, "no later line is `E`"))]),
    ("an opener that cannot come", r#"token L = from r"\[\[" to "]]"; s = "a" "[" "[" "]" | L;"#, &[("a[[]", Tokens("a|[|[|]"))]),

    ("indentation", PYTHON,
        &[("", Tokens("")), ("a", Tokens("a|NL")), ("if a:\n  b\n  if c:\n     d\ne\n", Tokens("if|a|:|NL|IN|b|NL|if|c|:|NL|IN|d|NL|OUT|OUT|e|NL")),
          ("if a:\r\n  b\r  c # d", Tokens("if|a|:|NL|IN|b|NL|c|NL|OUT")), ("\n  # a\nif a:\n\n# b\n      # c\n b\n   ", Tokens("if|a|:|NL|IN|b|NL|OUT")),
          ("if a:\n  #: b\n  c", Tokens("if|a|:|NL|IN|#: b|NL|c|NL|OUT")), ("if a:\n b\n  \x0c c", Tokens("if|a|:|NL|IN|b|NL|c|NL|OUT")),
          ("if a:\n\tb\n\tc", Tokens("if|a|:|NL|IN|b|NL|c|NL|OUT"))]),
    ("lines that go on", PYTHON,
        &[("(a\n    [b # c\n\n])\nd", Tokens("(|a|[|b|]|)|NL|d|NL")), ("if \\\n     a:\n b", Tokens("if|a|:|NL|IN|b|NL|OUT")),
          ("if a:\n\\\n b\n \\\n     c", Tokens("if|a|:|NL|IN|b|NL|c|NL|OUT")), ("a \\\n", At(4, "the end of the input")),
          ("(a\n", At(3, "the end of the input")), ("('\n#(')\n'\n' # a", Tokens("(|'|\n#(|'|)|NL|'|CHARS|'|NL"))]),
    ("faults of indentation", PYTHON,
        &[(" a", At(1, "unexpected indent")), ("a\n  b", At(4, "unexpected indent")), ("if a:\nb", At(6, "expected IN")),
          ("if a:\n    b\n  c", At(14, "does not match the indentation")), ("if a:\n\tb\n        c", At(17, "tabs and spaces")),
          ("if a:\n    if b:\n\tc", At(17, "tabs and spaces")), ("if a:\n if b:\nc", At(13, "unexpected dedent, expected IN")),
          ("if a\n", At(4, "the end of the line, expected `:`")), ("if a:", At(5, "the end of the input, expected IN"))]),
    ("line ends alone", r#"skip " "; token W = "[a-z]+"; token NL = newline; brackets "(" ")"; s = ("\t"? (W | "(" W* ")") NL)*;"#,
        &[("\n  a\n\n(b\nc)\n\td", Tokens("a|NL|(|b|c|)|NL|\t|d|NL"))]),
    ("a start that has no line end", r#"token NL = newline; s = "a" | "b" NL;"#, &[("a", Tokens("a")), ("b", Tokens("b|NL"))]),

    ("spaces in a string", r#"skip r"\s+"; token C = r"[^']"; #[tight] s = "'" C* "'";"#,
        &[("'a  b'", Tokens("'|a| | |b|'")), (" '  ' ", Tokens("'| | |'")), ("'  ", At(3, "expected `'` or C"))]),
    ("a comment opens in a string", r#"skip r"//.*"; skip nested "/*" "*/"; token T = r"[^']+"; #[tight] s = "'" T "'";"#,
        &[("'//x'", Tokens("'|//x|'")), ("'/*'/**/", Tokens("'|/*|'"))]),
    ("`>>` closes two brackets", r#"skip " "; token N = r"[a-z]"; t = N "<" (t | e) ">"; e = N (shift N)?; #[tight] shift = ">" ">";"#,
        &[("m<l<c>>", Tokens("m|<|l|<|c|>|>")), ("m<a>>b>", Tokens("m|<|a|>|>|b|>")), ("m<a> >b>", At(5, "expected the end of the input"))]),
    ("a gap that cannot be", r#"skip " "; #[tight] s = "a" "b";"#, &[("a b", At(1, "` ` (nothing is skipped here), expected `b`")), ("a ", At(1, "`b`"))]),
    ("indentation in a tight rule", r#"token N = "[a-z]"; token NL = newline, IN = indent, OUT = dedent; #[tight] s = N NL | N ":" NL IN s+ OUT;"#,
        &[("a:\n b\n", At(4, "after skipped text, which a tight rule does not allow"))]),
    ("interpolation", INTERPOLATION,
        &[(r#"if a then " b ${ " ${c} " } " ;"#, Tokens(r#"if|a|then|"| b |${|"| |${|c|}| |"|}| |"|;"#)), ("if a then else;", At(10, "reserved"))]),
];

fn shown(parse: Parse<'_>) -> String {
    let tree = parse.tree().unwrap();
    crate::skipped::assert_rebuilds(parse.tokens(), &tree);
    assert_eq!(parse.forest().count().unwrap(), 1);
    let tokens = tree.nodes().filter(|node| node.is_token());
    let shown = tokens.map(|node| match node.text() {
        "" | "\n" | "\r" | "\r\n" => node.name(),
        text => text,
    });
    shown.collect::<Vec<_>>().join("|")
}

fn by_bytes(parser: &Parser, text: &str) -> Result<String, Error> {
    let mut input = parser.incremental()?;
    text.bytes().try_for_each(|byte| input.feed([byte]))?;
    let is_complete = input.is_complete()?;
    let result = input.parse().map(shown);
    assert_eq!(is_complete, result.is_ok());
    result
}

#[test]
fn every_case_on_every_engine_and_in_chunks() {
    for (kind, notation, inputs) in CASES {
        for mut parser in parsers(&grammar(notation)) {
            for &(text, want) in *inputs {
                let place = format!("{kind}: {text:?} with {parser:?}");
                match (want, parser.parse(text).map(shown), by_bytes(&parser, text)) {
                    (Tokens(tokens), Ok(whole), Ok(fed)) => {
                        assert_eq!([&*whole, &*fed], [tokens; 2], "{place}");
                    }
                    (At(at, words), Err(whole), Err(fed)) => {
                        let offsets =
                            [&whole, &fed].map(|error| error.position().unwrap().offset());
                        assert_eq!(offsets, [at; 2], "{place}");
                        assert_eq!(whole.expected(), fed.expected(), "{place}");
                        assert!(whole.message().contains(words), "{place}: {whole}");
                    }
                    (_, whole, fed) => panic!("{place}: {whole:?}, and in chunks {fed:?}"),
                }
            }
        }
    }
}

#[test]
fn generated_sentences_parse() {
    for (kind, notation, _) in CASES {
        let grammar = grammar(notation);
        let mut generator = Generator::new(&grammar).max_tokens(30);
        for _ in 0..20 {
            let sentence = generator.sentence().unwrap_or_else(|error| panic!("{kind}: {error}"));
            assert!(Parser::new(&grammar).recognize(&sentence).is_ok(), "{kind}: {sentence:?}");
        }
    }
}

#[test]
fn generation_reaches_every_kind_of_token() {
    for (notation, sought) in [
        (PYTHON, ":\n        "),
        (LUA, "==]"),
        (r#"skip r"\s+"; token H = from "<<([A-Z])" to line "$1"; s = H "x";"#, "\nx"),
        (r#"skip nested "(*" "*)"; token W = "[a-z]+"; s = W W;"#, "*)"),
        (r#"skip " "; s = t t; #[tight] t = "a" e e "b" u; e = ; u = e "c" "d";"#, "abc d abc d"),
    ] {
        let mut generator = Generator::new(&grammar(notation));
        assert!((0..100).any(|_| generator.sentence().unwrap().contains(sought)), "{notation}");
    }
}

#[test]
fn generation_obeys_guards_among_words() {
    let mut generator = Generator::new(&grammar(r#"words; s = !"a" w; w = "a" | "b";"#));
    assert!((0..20).all(|_| generator.sentence().unwrap() == "b"));
    let error = Generator::new(&grammar(r#"words; s = !"a" "a";"#)).sentence().unwrap_err();
    assert_eq!(error.message(), "`s` has no sentence in 512 attempts that no `!` rules out");
}

fn found<'t>(grammar: &Grammar, start: &str, text: &'t str) -> Vec<&'t str> {
    let mut all = parsers(grammar).map(|parser| {
        let matches = parser.start(grammar.nonterminal(start).unwrap()).find_longest(text).unwrap();
        matches.iter().map(|found| found.text()).collect::<Vec<_>>()
    });
    let first = all.next().unwrap();
    assert!(all.all(|other| other == first));
    first
}

#[test]
fn a_search_reads_tokens_as_a_parse_does() {
    let lua = grammar(LUA);
    assert_eq!(found(&lua, "atom", "end [=[ ? --[[a]] [[b]] 1x"), ["[[b]]"]);
    let strings =
        grammar(r#"skip r"\s+"; token C = "[^']"; s = "say" t "!"; #[tight] t = "'" C* "'";"#);
    assert_eq!(found(&strings, "s", "so say  '  a  b'  ! ok"), ["say  '  a  b'  !"]);
    let text = "? (\nif a:\n    ? ) ?\n    if b:\n        (c\n)\n\n  ?\nif d:\n e";
    let blocks = found(&grammar(PYTHON), "statement", text);
    assert_eq!(blocks, ["if b:\n        (c\n)\n", "if d:\n e"]);
}

#[test]
fn a_search_finds_a_long_block_after_many_unclosed_ones_in_linear_work() {
    let blocks = r#"token NEST = nested "(*" "*)"; token LONG = from r"\[(=*)\[" to "]$1]"; s = NEST | LONG;"#;
    for (unclosed, opener, closer) in [("(* ", "(*", "*)"), ("[=[ ", "[[", "]]")] {
        let block = format!("{opener}{}{closer}", "x".repeat(5_000));
        let text = unclosed.repeat(100_000) + &block;
        let limits = late::Limits::new().work(100 * text.len() as u64);
        let found = Parser::new(&grammar(blocks)).limits(limits).find(&text).unwrap();
        assert_eq!(Vec::from_iter(found.iter().map(late::Match::text)), [block]);
    }
    let mut tags = Parser::new(&grammar(r#"token T = from "<([a-z0-9]+)>" to "$1!"; s = T;"#));
    for name in ["z", "longerthanapiece"] {
        let block = format!("<{name}>{}{name}!", " ".repeat(5_000));
        let text = String::from_iter((0..100).map(|tag| format!("<{tag}><{name}{tag}>"))) + &block;
        assert_eq!(
            Vec::from_iter(tags.find(&text).unwrap().iter().map(late::Match::text)),
            [block]
        );
    }
}

#[test]
fn incremental_input_tells_what_may_come() {
    let (python, lua) = (grammar(PYTHON), grammar(LUA));
    let after = |grammar: &Grammar, text: &str| {
        let mut input = Parser::new(grammar).incremental().unwrap();
        input.feed(text).unwrap();
        let names =
            |all: Vec<_>| all.iter().map(|&it| grammar.name(it)).collect::<Vec<_>>().join(" ");
        (names(input.expected().unwrap()), input.is_complete().unwrap())
    };
    assert_eq!(after(&python, "if a:\n  b"), ("NL".into(), true));
    assert_eq!(after(&python, "if a:\n"), ("IN".into(), false));
    assert_eq!(after(&lua, "x = [=[ ]]"), ("LONG".into(), false));
    assert_eq!(after(&lua, "x = 1 --[["), (String::new(), false));
    let shift = grammar(r#"skip " "; s = t | ">" "x"; #[tight] t = ">" ">";"#);
    assert_eq!(after(&shift, ">").0, "> x");
    assert_eq!(after(&shift, "> ").0, "x");
}

#[test]
fn tokens_of_your_own_take_part_in_lines() {
    let python = grammar(PYTHON);
    let mut input = Parser::new(&python).incremental().unwrap();
    input.feed("if a:\n  ").unwrap();
    input.feed_token(python.terminal("(").unwrap(), "(").unwrap();
    input.feed("\n)\n  b").unwrap();
    assert_eq!(shown(input.parse().unwrap()), "if|a|:|NL|IN|(|)|NL|b|NL|OUT");
}

#[test]
fn hard_inputs_take_linear_work() {
    const N: usize = 20_000;
    let tags = r#"token T = from "<([a-z0-9]+)>" to "$1!"; skip nested "(*" "*)"; s = T;"#;
    let spaces = r#"skip " "; token C = "[^']"; #[tight] s = "'" C* "'";"#;
    let linear = |notation: &str, text: &str| {
        Parser::new(&grammar(notation)).limits(Limits::new().work(600 * text.len() as u64))
    };
    for (notation, text) in [
        (LUA, "--[[c]]".repeat(N)),
        (tags, format!("<{}b>{}b!", "a".repeat(N), "a".repeat(3 * N))),
        (spaces, format!("'{}'", " ".repeat(N))),
        (
            PYTHON,
            (0..200).map(|level| " ".repeat(level) + "if a:\n").collect::<String>()
                + &" ".repeat(200)
                + "b",
        ),
    ] {
        linear(notation, &text).recognize(&text).unwrap();
    }
    for text in ["(*".repeat(N), (0..N).map(|tag| format!("<{tag}>")).collect()] {
        assert_eq!(linear(tags, &text).find(&(text.clone() + "<a>a!")).unwrap().len(), 1);
        assert!(
            linear(tags, &text).recognize(&text).unwrap_err().message().contains("never closed")
        );
    }

    // Each chunk is a call of its own, so none may read the body again.
    let parser = Parser::new(&grammar(LUA)).limits(Limits::new().work(1));
    let text = format!("x = [[{}", "a".repeat(10 * N));
    assert_eq!(parser.clone().recognize(&text).unwrap_err().kind(), ErrorKind::Limit(Limit::Work));
    let mut input = parser.incremental().unwrap();
    text.as_bytes().chunks(100).try_for_each(|chunk| input.feed(chunk)).unwrap();
}
