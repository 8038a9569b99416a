//! Tokens that no pattern describes, and Rust functions for them.

use late::{ErrorKind, Generator, Grammar, Rest, Scanned};

/// Its name is also that of a type in the tables.
struct Block;

impl Block {
    fn regex(rest: Rest<'_>) -> Scanned {
        match rest.text()[1..].find(['/', '\n']) {
            Some(end) if rest.text()[1 + end..].starts_with('/') => Scanned::Match(end + 2),
            Some(_) => Scanned::NoMatch,
            None => Scanned::NeedMore,
        }
    }
}

fn first_line(rest: Rest<'_>) -> Scanned {
    match rest.text().find('\n') {
        _ if !rest.before().is_empty() => Scanned::NoMatch,
        Some(end) => Scanned::Match(end),
        None if rest.is_whole() => Scanned::Match(rest.text().len()),
        None => Scanned::NeedMore,
    }
}

late::grammar! {
    grammar Script;

    skip r"\s+";
    skip from "#!" by { first_line };
    token NAME = "[a-z]+";
    token REGEX = from "/" by { Block::regex };

    product -> Vec<&'input str> = factor+ % "/";
    factor = NAME | REGEX | "/" "!";
}

late::grammar! {
    grammar Faulty;

    token T = from "[0-9]" by { |rest| Scanned::Match(rest.text()[..1].parse().unwrap()) };

    s = T;
}

#[test]
fn a_function_is_asked_where_its_token_can_come() {
    assert_eq!(Script::parse("#! x\na / b / /c d/").unwrap(), ["a", "b", "/c d/"]);
    assert_eq!(Script::parse("/ !\n/ a").unwrap(), ["/ !", "a"]);
    assert_eq!(Script::parse("/!").unwrap(), ["/!"]);
    assert_eq!(Script::parse("a #! x").unwrap_err().position().unwrap().offset(), 2);
}

#[test]
fn a_function_can_wait_for_more_text() {
    let mut input = Script::parser().incremental().unwrap();
    "#! é\n/a b".bytes().for_each(|byte| input.feed([byte]).unwrap());
    assert_eq!((input.pending(), input.text()), ("/a b", "#! é\n/a b"));
    assert_eq!(input.completions().unwrap(), [Script::REGEX]);
    assert!(!input.is_complete().unwrap());
    input.feed("/").unwrap();
    assert_eq!(Script::evaluate(input.parse().unwrap()).unwrap(), ["/a b/"]);
}

#[test]
fn a_bad_length_is_an_error() {
    assert!(Faulty::parse("3é").is_ok());
    for (text, fault) in [
        ("0", "0, but a match cannot be empty"),
        ("9é", "9, which is past the end of the text"),
        ("2é", "2, which ends inside a character"),
    ] {
        let fed = Faulty::parser().incremental().unwrap().feed(text).unwrap_err();
        for error in
            [Faulty::parse(text).unwrap_err(), Faulty::parser().find(text).unwrap_err(), fed]
        {
            assert_eq!(error.kind(), ErrorKind::Usage);
            assert_eq!(
                error.to_string(),
                format!("line 1, column 1: the function of token `T` returned the length {fault}")
            );
        }
    }
}

#[test]
fn generation_does_without_a_function_or_says_why_it_cannot() {
    assert!(Script::parse(&Generator::new(Script::grammar()).sentence().unwrap()).is_ok());
    let error = Generator::new(Faulty::grammar()).sentence().unwrap_err();
    assert!(error.message().contains("a token with a Rust function, such as `T`"), "{error}");
}

#[test]
fn the_macro_and_a_file_give_the_same_tables() {
    macro_rules! check {
        ($($rules:tt)*) => {
            late::grammar! { grammar Inline; $($rules)* }
            assert_eq!(Inline::grammar(), &stringify!($($rules)*).parse::<Grammar>().unwrap());
        };
    }
    check! {
        skip SPACE = " +";
        skip nested "(*" "*)";
        token N = "[0-9]+" !"[a-z]", W = "[a-z]+";
        token H = from r"<<(\w+)" to indented line "$1";
        token NL = newline, IN = indent, OUT = dedent;
        reserved "if" "Do"i;
        brackets "(" ")", "[" "]";
        s = (N | W | H) NL (IN s OUT)?;
    }
}

#[test]
fn an_imported_file_brings_its_lexical_statements() {
    late::grammar! {
        grammar Outline;
        import "grammars/parts/lines.late";
        skip from "#!" by { first_line };
        items = ((NAME | "(" NAME ")") NL (IN items OUT)?)+;
    }
    assert!(Outline::parse("#!\na (* b *)\n (\nc)").is_ok());
    assert!(Outline::parse("a\n end").unwrap_err().message().contains("reserved"));
}
