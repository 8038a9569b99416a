//! Inputs that are bytes, and the errors that come of reading an input the wrong way.

use late::{Engine, ErrorKind, Format, Grammar, Parser};

fn parser(abnf: &str) -> Parser {
    Parser::new(&Grammar::from_text(abnf, Format::Abnf).unwrap())
}

const OCTETS: &str = "s = 1*(ALPHA / pair / LF)\npair = %xC2-DF %x80-BF";

#[test]
fn each_byte_is_a_token() {
    for engine in [Engine::Auto, Engine::Earley, Engine::Late] {
        let input = "bÄr".as_bytes().to_vec();
        let tree =
            parser(OCTETS).engine(engine).parse(&input).unwrap().tree().unwrap().into_owned();
        drop(input);
        assert_eq!(tree.to_string(), r"(s (ALPHA b) (pair \xC3 \x84) (ALPHA r))");
        let pair = tree.root().child(1).unwrap();
        assert_eq!((pair.span(), pair.text(), pair.bytes()), (1..3, "Ä", &b"\xc3\x84"[..]));
    }
    let tree = parser("s = *OCTET").parse(b"\xff\0\xfe").unwrap().tree().unwrap();
    assert_eq!((tree.root().text(), tree.root().bytes()), ("\u{fffd}", &b"\xff\0\xfe"[..]));
    assert!(tree.json().to_string().contains(r#""span":[2,3],"text":"\\xFE""#));
}

#[test]
fn an_error_counts_and_shows_bytes() {
    let error = parser(OCTETS).recognize(b"a\n\xc3\x84\xffb").unwrap_err();
    let at = error.position().unwrap();
    assert_eq!((at.token(), at.offset(), at.line(), at.column()), (4, 4, 2, 3));
    assert_eq!((error.found(), error.span()), (Some(r"\xFF"), Some(4..5)));
    assert!(error.render("x").ends_with("2 | \\xC3\\x84\\xFFb\n  |         ^^^^"), "{error:?}");
    let error = parser(OCTETS).recognize(b"\xc3").unwrap_err();
    assert_eq!((error.found(), error.expected()), (None, &["%x80-BF".to_owned()][..]));
}

#[test]
fn bytes_can_be_searched_and_repaired() {
    let found = parser(OCTETS).find_longest(b"\xff\xc3\x84b\x80c").unwrap();
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| (it.span(), it.text()))),
        [(1..4, "Äb"), (5..6, "c")]
    );

    let recovery = parser("s = \"(\" *%xC3 \")\"").recover(b"(\xc3\xc3\xc3\xc3)\xff").unwrap();
    let [error] = recovery.errors() else { panic!("{recovery:?}") };
    assert_eq!(error.edits().last().unwrap().span(), 6..7);
    let tree = recovery.tree().unwrap().to_string();
    assert!(tree.contains(r"<stray \xFF>"), "{tree}");
}

#[test]
fn bytes_can_be_fed() {
    let mut input = parser(OCTETS).incremental_bytes().unwrap();
    input.feed(b"b\xc3").unwrap();
    let checkpoint = input.checkpoint();
    assert!(!input.is_complete().unwrap());
    assert_eq!(input.feed(b"\x84\xff").unwrap_err().span(), Some(3..4));
    input.feed(b"\x84r").unwrap();
    assert_eq!(input.text(), "bÄr");
    input.rewind(checkpoint).unwrap();
    let [tail] = input.expected().unwrap()[..] else { panic!() };
    input.feed_token(tail, "?").unwrap();
    assert_eq!(input.parse().unwrap().tree().unwrap().root().bytes(), b"b\xc3?");
}

#[test]
fn only_a_grammar_of_characters_reads_bytes() {
    let mut parser = Parser::new(&r#"s = "a";"#.parse().unwrap());
    assert_eq!(parser.parse(b"a").unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(parser.recover(b"a").unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(parser.incremental_bytes().unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn an_error_names_the_wrong_kind_of_input() {
    let lexed = |text: &str| Parser::new(&text.parse().unwrap());
    for (mut parser, input, remark) in [
        (parser(OCTETS), "bÄr", "seems to describe bytes"),
        (parser(OCTETS), "b€", "seems to describe bytes"),
        (parser("s = 1*(ALPHA CRLF)"), "a\nb\n", "ends in LF alone"),
        (parser("s = 1*(ALPHA CRLF)"), "a\rb\r", "ends in CR alone"),
        (parser("s = 1*(ALPHA LF)"), "a\r\n", "ends in CRLF"),
        (lexed(r#"s = "a" "\r\n";"#), "a\n", "ends in LF alone"),
        (lexed(r#"s = "a" "\n";"#), "a\r\n", "ends in CRLF"),
        (parser("s = ALPHA"), "é", "`é`, expected"),
        (parser("s = ALPHA"), "a\n", "`\\n`, expected"),
    ] {
        let error = parser.recognize(input).unwrap_err();
        assert!(error.message().contains(remark), "{error}");
    }
}
