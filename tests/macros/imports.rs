//! Grammars that import files.

#[test]
fn actions_see_imported_rules_as_text() {
    late::grammar! {
        grammar Scaled;
        import "grammars/vector.late";
        import "grammars/parts/numbers.late";
        scaled -> (f64, &'input str, &'input str) = factor vector list<factor>;
        factor -> f64 = text:decimal {? text.parse() };
    }
    assert_eq!(Scaled::parse("1.5 [1, 2] [3]").unwrap(), (1.5, "[1, 2]", "[3]"));
    assert_eq!(Scaled::grammar().name(Scaled::DECIMAL), "decimal");
}

#[test]
fn an_included_file_may_import_others() {
    late::grammar! {
        grammar Vector = include "grammars/vector.late";
        start vector, decimal;
    }
    assert!(Vector::parse("[1.5, 2]").is_ok());
    assert!(Vector::parse_decimal("1.5").is_ok());
}

#[test]
fn included_abnf_takes_what_it_lacks_from_imports() {
    late::grammar! {
        grammar Tags = include "grammars/tags.abnf";
        import "grammars/parts/words.abnf";
        start tags, digit;
    }
    assert!(Tags::parse("a, b").is_ok());
    assert!(Tags::parser().parse(b"a, \xff").is_ok());
    assert!(Tags::parse_digit("7").is_ok());
    let error = Tags::parser().start(Tags::SIGNED).parse("a").unwrap_err();
    assert!(error.message().contains("`<a signature>` at tags.abnf:3"), "{error}");
}
