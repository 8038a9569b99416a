//! ABNF as RFCs print it.

use crate::imports::Folder;
use crate::{accepts, derives};
use late::{AmbiguityVerdict, ErrorKind, Format, Generator, Grammar, GrammarLimits, Limit};
use late::{Loader, Parser};

#[track_caller]
fn abnf(text: &str) -> Grammar {
    Grammar::from_text(text, Format::Abnf).unwrap()
}

fn trees(grammar: &Grammar, input: &str) -> String {
    let parse = Parser::new(grammar).parse(input);
    parse.map_or("0".to_owned(), |parse| parse.forest().count().unwrap().to_string())
}

fn tree(grammar: &Grammar, input: &str) -> String {
    Parser::new(grammar).parse(input).unwrap().tree().unwrap().to_string()
}

/// The first of `files` as the grammar, with the others as its imports.
fn importing(folder: &str, files: &[(&str, &str)], loader: Loader) -> Result<Grammar, late::Error> {
    let Folder(folder) = Folder::new(folder, files);
    let loader = files[1..].iter().map(|(name, _)| folder.join(name)).fold(loader, Loader::import);
    Ok(loader.load(folder.join(files[0].0))?.0)
}

#[test]
fn a_list_has_the_texts_of_a_recipient_and_one_tree_for_each() {
    let spelt_out = abnf("s = [\"a\"] *(*WSP \",\" *WSP [\"a\"])");
    let mut texts = vec![String::new()];
    for index in 0..121 {
        texts.extend(['a', ',', ' '].map(|next| format!("{}{next}", texts[index])));
    }
    for (list, counts) in
        [("#", 0..=9), ("1#", 1..=9), ("2#", 2..=9), ("#1", 0..=1), ("2#2", 2..=2), ("#0", 0..=0)]
    {
        let grammar = abnf(&format!("s = {list}\"a\""));
        for text in &texts {
            let is_list = Parser::new(&spelt_out).recognize(text).is_ok();
            let expected = u8::from(is_list && counts.contains(&text.matches('a').count()));
            assert_eq!(trees(&grammar, text), expected.to_string(), "{list} on {text:?}");
        }
    }
}

#[test]
fn a_list_uses_ows_if_that_is_a_rule() {
    for space in ["", "OWS = <OWS, see [HTTP]>"] {
        let grammar = abnf(&format!("s = 1#item\nitem = 1*ALPHA\n{space}"));
        assert_eq!(trees(&grammar, "a,\tb , c"), "1");
        assert!(matches!(grammar.check_ambiguity(), AmbiguityVerdict::Unambiguous));
    }
    let grammar = abnf("s = 1#( \"a\" \"b\" )\nows = *\"_\"");
    assert_eq!(tree(&grammar, "ab,_ab"), "(s a b (ows) , (ows _) a b)");
}

#[test]
fn only_a_start_that_leads_to_a_hole_is_an_error() {
    let text =
        "s = \"ok\"\nurl = host \"/\"\nhost = <see\n   elsewhere>\nmail = lokal\nlocal = \"l\"";
    let loader = Loader::new().format(Format::Abnf);
    let (grammar, warnings) = loader.read(text).unwrap();
    assert_eq!(trees(&grammar, "ok"), "1");
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|it| (it.line(), it.message(), it.help()))),
        [(
            5,
            "`lokal` is not defined, so `mail` cannot be the start",
            Some("did you mean `local`?")
        )]
    );
    for (name, hole, line) in [
        ("url", "the prose `<see elsewhere>` at grammar:3", 3),
        ("MAIL", "the undefined `lokal` at grammar:5", 5),
    ] {
        let start = grammar.nonterminal(name).unwrap();
        let mut parser = Parser::new(&grammar).start(start);
        for error in [
            parser.parse("x").err(),
            parser.recover("x").err(),
            parser.find("x").err(),
            parser.incremental().err(),
            grammar.check_ambiguity_of(start).err(),
            Generator::new(&grammar).start(start).sentence().err(),
        ] {
            let error = error.unwrap();
            assert!(error.kind() == ErrorKind::Usage && error.message().contains(hole), "{error}");
        }
        let error = loader.clone().start(name).read(text).unwrap_err();
        assert_eq!(error.diagnostics().iter().find(|it| it.is_error()).unwrap().line(), line);
    }
    assert!(accepts(&loader.start("b").read("a = <x>\nb = \"b\"").unwrap().0, "b"));
}

#[test]
fn a_loader_can_start_at_any_rule() {
    let start = |format, name, text| Loader::new().format(format).start(name).read(text);
    let (grammar, _) = start(Format::Abnf, "hexdig", "a = <x>").unwrap();
    assert_eq!(tree(&grammar, "7"), "(HEXDIG (DIGIT 7))");
    assert!(accepts(&start(Format::Gr, "T", "S T T\nT t").unwrap().0, "t"));
    assert_eq!(start(Format::Abnf, "b", "a = \"a\"").unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn pages_may_break_anywhere() {
    let rules =
        ["   sum = term", "         *( \"+\"", "         term ) ; see [Page 3]", "   term = DIGIT"];
    let footer = "O'Brien, et al.        Standards Track        [Page 12]";
    let header = "RFC 9999         The \"sum\" Scheme          March 2031";
    for page_break in [
        format!("\n\n{footer}\n\x0c\n{header}\n\n"),
        format!("{footer}\n\x0c{header}"),
        format!("{footer}\n^L\nDraft        Sums        1 May 2031"),
        "O'Brien Expires 1 May 2031 Page 2\nInternet-Draft Sums May 2031".to_owned(),
        header.to_owned(),
        "\x0c".to_owned(),
        "<CODE BEGINS> file \"sum.abnf\"\n<CODE ENDS>".to_owned(),
    ] {
        for at in 0..=rules.len() {
            let text = [&rules[..at], &[&page_break], &rules[at..]].concat().join("\n");
            assert!(abnf(&text) == abnf(&rules.join("\n")), "{text}");
        }
    }
    assert!(accepts(&abnf("rfc822 = \"a\" ; since 1982\nrfc1 =/ 0<x> ; [Page 1]"), "a"));
}

#[test]
fn the_habits_of_rfcs_are_read() {
    for (text, input) in [
        ("a = b\nb = \"b\"\nB = \"b\" ; again, in an appendix", "b"),
        ("a = \"a\"\na /= \"b\"", "b"),
        ("a = 1*<b>\nb = \"b\"", "bb"),
        ("a = b\nb = <b, see [RFC1]>\nb = \"b\"", "b"),
        ("a = DIGIT ALPHA\nDIGIT = <Defined in RFC 5234>\nALPHA = <ALPHA, see [X]>", "1a"),
        ("a = \"a\"\nb = <any TEXT but <\">> / <all but \">\"> / <\">\nc = <x < y>", "a"),
    ] {
        assert_eq!(trees(&abnf(text), input), "1", "{text}");
    }
}

#[test]
fn an_import_keeps_its_own_rules_where_names_clash() {
    let web = "Host = uri-host [\":\" port] note\nuri-host = <host, see [URI], Section 3>\n\
               port = <port, see [URI]>\nlabel = \"L\"\nnote = [\"!\" label CHAR]";
    let uri = "host = label\nlabel = char\nchar = \"x\"\nport = DIGIT\nrest = lacking <prose>";
    let grammar =
        importing("clash", &[("web.abnf", web), ("uri.txt", uri)], Loader::new()).unwrap();
    assert_eq!(
        tree(&grammar, "x:8!L?"),
        "(Host (uri-host (uri.host (uri.label (char x)))) : (port (DIGIT 8)) (note ! (label L) (CHAR ?)))"
    );
    assert!(derives(&grammar, grammar.nonterminal("uri.host").unwrap(), "x"));
    let error = Parser::new(&grammar).start(grammar.nonterminal("rest").unwrap()).parse("");
    assert!(error.unwrap_err().message().contains("`lacking` at uri.txt:5"));

    // Without the file that has `host`, the rule `Host` does not stand in for it.
    let user = ("user.abnf", "s = name\nname = <host, see [URI]>");
    let error = importing("unlike", &[user, ("web.abnf", web)], Loader::new()).unwrap_err();
    assert!(error.message().contains("user.abnf:2:8: prose"), "{error}");
}

#[test]
fn imports_supply_each_other_in_order_unless_prose_cites_one() {
    let files = [
        ("main.abnf", "s = a b c\na = <any letter> / \"-\"\nb = <b, see [RFC2]>\nc =/ \"+\""),
        ("rfc1.abnf", "a = <a, as defined elsewhere>\nb = \"1\"\nc = d\ns =/ \"s\""),
        ("rfc2.abnf", "a = \"a\"\nb = \"2\"\nc = \"?\"\nd = \"d\""),
    ];
    let grammar = importing("order", &files, Loader::new()).unwrap();
    let verdicts = ["a2d", "a2+", "s", "a1d", "a2?", "-2d"].map(|text| accepts(&grammar, text));
    assert_eq!(verdicts, [true, true, true, false, false, false]);
    assert!(accepts(&importing("order", &files, Loader::new().start("D")).unwrap(), "d"));
}

#[test]
fn a_faulty_import_is_named() {
    let main = ("main.abnf", "s = t");
    let error = importing("faulty", &[main, ("t.abnf", "\nt = (")], Loader::new()).unwrap_err();
    assert!(error.message().contains("t.abnf:2:5"), "{error}");
    let small = Loader::new().limits(GrammarLimits::new().text_bytes(10));
    let error = importing("long", &[main, ("t.abnf", "t = \"t\"")], small).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::GrammarSize));
    let missing = Loader::new().import("missing.abnf");
    assert_eq!(missing.read("s = \"s\";").unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(missing.format(Format::Abnf).read("s = t").unwrap_err().kind(), ErrorKind::Io);
}
