//! ANTLR 4 grammars. The tables of trees and tokens hold what ANTLR 4.13 gives.

use crate::accepts;
use crate::imports::Folder;
use late::{Engine, ErrorKind, Format, Grammar, GrammarLimits, Limit, Loader, Parser};

/// A combined grammar with these rules, in which spaces are skipped.
fn grammar(rules: &str) -> Grammar {
    let text = format!("grammar G;\n{rules}\nSPACE : ' ' -> skip ;");
    Grammar::from_text(&text, Format::Antlr).unwrap_or_else(|error| panic!("{rules}: {error}"))
}

/// The first tree, on which every engine must agree.
#[track_caller]
fn tree(grammar: &Grammar, input: &str) -> String {
    let trees = [Engine::Earley, Engine::Late, Engine::Auto].map(|engine| {
        let parse = Parser::new(grammar).engine(engine).parse(input);
        parse.unwrap_or_else(|error| panic!("{input}: {error}")).tree().unwrap().to_string()
    });
    assert!(trees.iter().all(|tree| *tree == trees[0]), "{trees:?}");
    trees[0].clone()
}

/// Each token as `NAME:text`, or `?:text` where nothing matches.
fn tokens(grammar: &Grammar, input: &str) -> String {
    let tokens = Parser::new(grammar).tokenize(input).unwrap();
    let shown = tokens.iter().map(|token| {
        format!("{}:{}", token.terminals().next().map_or("?", |it| grammar.name(it)), token.text())
    });
    Vec::from_iter(shown).join(" ")
}

#[rustfmt::skip]
const TREES: &[(&str, &str, &str)] = &[
    ("s : a | b ; a : 'x' ; b : 'x' ;", "x", "(s (a x))"),
    ("s : a b ; a : 'x' | 'x' 'x' ; b : 'x' | 'x' 'x' ;", "x x x", "(s (a x) (b x x))"),
    ("s : a* b* ; a : 'x' ; b : 'x' ;", "x x", "(s (a x) (a x))"),
    ("s : a*? b* ; a : 'x' ; b : 'x' ;", "x x", "(s (b x) (b x))"),
    ("s : a+? b? ; a : 'x' ; b : 'x' ;", "x x x", "(s (a x) (a x) (b x))"),
    ("s : a?? b? ; a : 'x' ; b : 'x' ;", "x", "(s (b x))"),
    ("s : a? 'x' ; a : 'y' | ;", "x", "(s (a) x)"),
    ("s : (a | b)+ ; a : 'x' ; b : 'x' 'x' | 'y' ;", "x x y", "(s (a x) (a x) (b y))"),
    ("s : 'if' s ('else' s)? | 'go' ;", "if if go else go", "(s if (s if (s go) else (s go)))"),
    ("s : 'if' s | 'if' s 'else' s | 'go' ;", "if if go else go", "(s if (s if (s go) else (s go)))"),
    ("s : 'if' s 'else' s | 'if' s | 'go' ;", "if if go else go", "(s if (s if (s go)) else (s go))"),
    ("e : e '*' e | e '+' e | 'n' ;", "n+n*n+n", "(e (e (e n) + (e (e n) * (e n))) + (e n))"),
    ("e : <assoc=right> e '^' e | '-' e | 'n' ;", "-n^-n^n", "(e - (e (e n) ^ (e - (e (e n) ^ (e n)))))"),
    ("e : '-' e | e '!' | e '+' e | e '?' | 'n' ;", "-n!+n?", "(e (e (e (e - (e n)) !) + (e n)) ?)"),
    ("e : e '+' e | e '?' | 'n' ;", "n?+n", "(e (e (e n) ?) + (e n))"),
    ("e : e e | e '-' e | '-' e | 'n' ;", "n - n", "(e (e n) (e - (e n)))"),
    ("s : e a? ; a : '!' 'n' | 'n' ; e : e '!' | e '!' e | 'n' ;", "n ! n", "(s (e (e n) ! (e n)))"),
    ("e : e 'in' e 'and' e | e 'and' e | 'n' ;", "n in n and n and n",
        "(e (e n) in (e (e n) and (e n)) and (e n))"),
    ("s : line* EOF ; line : 'x' (';' | EOF) ;", "x ; x", "(s (line x ;) (line x))"),
    ("s : ~('a' | B) . 'a' B EOF? ; B : 'b' ; C : 'c' ;", "c b a b", "(s c b a b)"),
];

#[test]
fn the_first_tree_is_antlr_s() {
    for (rules, input, wanted) in TREES {
        assert_eq!(tree(&grammar(rules), input), *wanted, "{rules}");
    }
}

#[rustfmt::skip]
const TOKENS: &[(&str, &str, &str)] = &[
    ("A : 'if' ; B : [a-z]+ ; C : 'in' ;", "if ifs in", "A:if B:ifs B:in"),
    ("t : 'go' ; B : [a-z]+ ;", "go gone", "go:go B:gone"),
    ("A : '\"' .*? '\"' ;", "\"a\" \"b\"", "A:\"a\" A:\"b\""),
    ("A : '<' .*? '>' | '<' .*? '|' ;", "<a|b> <c>d|", "A:<a|b> A:<c> ?:d ?:|"),
    ("A : 'a' | 'a' 'b'+? | 'abbc' ;", "abb abbc", "A:ab ?:b A:abbc"),
    ("A : '(' (A | ~[()])* ')' ; B : '(' ;", "(a(b((c)))d) (()", "A:(a(b((c)))d) B:( A:()"),
    ("A : '/*' (A | .)*? '*/' ; B : ~' ' ;", "/*a/*b*/c*/ /*/*d*/", "A:/*a/*b*/c*/ A:/*/*d*/"),
    ("A : D+ ('e' A)? ; fragment D : '0'..'9' ;", "1e2e3e", "A:1e2e3 ?:e"),
    ("A : '#' ~'\\n'* ('\\n' | EOF) ;", "#a\n#b", "A:#a\n A:#b"),
    ("A : 'a' ; B : 'a' EOF ;", "aa", "A:a B:a"),
    ("A : [\\p{Lu}\\u{1F600}\\]-]+ ; B : '\\uD83D\\uDE01' | [\\uD800-\\uDFFF] ;", "É😀]-😁", "A:É😀]- B:😁"),
    ("A options { caseInsensitive = true; } : 'é' [a-c] ~[x] ; B : ~' ' ;", "ÉBy éaX", "A:ÉBy B:é B:a B:X"),
    ("A : 'a' -> type(B) ; B : 'b' ; C : 'c' -> channel(HIDDEN) ; D : 'd' C ;", "abcdc", "B:a B:b D:dc"),
    ("A : [\\p{EmojiPresentation=EmojiDefault}] ; B : [\\P{Alnum}] ;", "😀©a", "A:😀 B:© ?:a"),
    ("A : 'a' ; B : 'b' EOF -> type(EOF) ;", "ab", "A:a"),
    ("A : 'a' -> more ; B : 'b' ; C : 'c'* ;", "aab cd", "B:aab C:c ?:d"),
];

#[test]
fn the_tokens_are_antlr_s() {
    for (rules, input, wanted) in TOKENS {
        assert_eq!(tokens(&grammar(&format!("s : .* ; {rules}")), input), *wanted, "{rules}");
    }
}

#[test]
fn the_lexer_does_not_ask_the_parser() {
    let grammar = grammar("s : 'let' NAME ('-' NUMBER)? ; NAME : [a-z]+ ; NUMBER : '-'? [0-9] ;");
    assert!(accepts(&grammar, "let x - 1"));
    for (input, message) in [
        ("let let", "found `let`, expected NAME"),
        ("let x -1", "found `-1`, expected `-` or the end of the input"),
        ("let $", "found `$`, expected NAME"),
    ] {
        assert_eq!(Parser::new(&grammar).parse(input).unwrap_err().message(), message);
    }
}

#[test]
fn the_end_of_the_input_is_no_token() {
    let lines = grammar("s : line* ; line : 'x' (';' | EOF) ;");
    assert!(accepts(&lines, "x;x") && !accepts(&lines, "x x"));
    let anything = grammar("s : 'x' . ; Y : 'y' ;");
    assert!(accepts(&anything, "x y") && !accepts(&anything, "x"));
}

#[test]
fn every_reading_counts_but_precedence_leaves_one() {
    let grammar = grammar("s : 'if' s ('else' s)? | e ; e : e '*' e | e '+' e | 'n' ;");
    let count = |input| Parser::new(&grammar).parse(input).unwrap().forest().count().unwrap();
    assert_eq!((count("n+n*n+n"), count("if if n else n")), (1.into(), 2.into()));
    assert!(matches!(grammar.check_ambiguity(), late::AmbiguityVerdict::Ambiguous(_)));
}

#[test]
fn the_start_is_the_rule_that_ends_the_input() {
    let grammar = grammar("e : 'n' # Atom | a=e '+' b+=e # Sum ; file : e EOF ;");
    let tree = Parser::new(&grammar).parse("n+n").unwrap().tree().unwrap();
    let labels = tree.nodes().filter_map(|node| Some((node.name(), node.rule()?.label())));
    let atom = ("e", Some("Atom"));
    assert!(labels.eq([atom, atom, ("e", Some("Sum")), ("file", None)]));
}

const TEMPLATE: [(&str, &str); 4] = [
    (
        "P.g4",
        "parser grammar P; options { tokenVocab = L; } import Q;
         s : (TEXT | '{' e '}')* EOF ; atom : NAME | STRING ;",
    ),
    ("Q.g4", "parser grammar Q; e : atom ('+' atom)* ; atom : 'unknown' {false}? ;"),
    (
        "L.g4",
        "lexer grammar L; options { caseInsensitive = true; } import Names; tokens { STRING }
         OPEN : '{' -> pushMode(CODE) ; TEXT : ~'{'+ ;
         mode CODE; CLOSE : '}' -> popMode ; PLUS : '+' ; NAME : LETTER+ ;
         BLANK : ' '+ -> channel(HIDDEN) ; QUOTE : '\"' -> more, mode(QUOTED) ;
         mode QUOTED; END : '\"' -> type(STRING), mode(CODE) ; ANY : . -> more ;",
    ),
    ("Names.g4", "lexer grammar Names; fragment LETTER : [a-z] ;"),
];

#[test]
fn a_split_grammar_has_modes_and_imports() {
    let folder = Folder::new("antlr-split", &TEMPLATE);
    let grammar = Grammar::load(folder.0.join("P.g4")).unwrap();
    let input = r#"a + {Bc  + "}"} d"#;
    let wanted = r#"TEXT:a +  OPEN:{ NAME:Bc PLUS:+ STRING:"}" CLOSE:} TEXT: d"#;
    assert_eq!(tokens(&grammar, input), wanted);

    let mut parser = Parser::new(&grammar);
    let parse = parser.parse(input).unwrap();
    let gap: Vec<_> = parse.tokens().get(3).unwrap().skipped_before().collect();
    assert_eq!((gap.len(), gap[0].text(), gap[0].name()), (1, "  ", Some("BLANK")));
    assert_eq!(parser.parse(r#"{"a"#).unwrap_err().position().unwrap().offset(), 1);
    let recovery = parser.recover("{a +} b {$}").unwrap();
    assert_eq!(recovery.errors().len(), 2);
    assert_eq!(
        parser.start(grammar.nonterminal("e").unwrap()).find_longest(input).unwrap()[0].text(),
        r#"Bc  + "}""#
    );

    let mut fed = Parser::new(&grammar).incremental().unwrap();
    input.bytes().for_each(|byte| fed.feed([byte]).unwrap());
    assert_eq!(fed.parse().unwrap().tree().unwrap().to_string(), tree(&grammar, input));
}

#[test]
fn a_fault_in_a_neighbour_is_shown_in_its_file() {
    let mut files = TEMPLATE;
    files[3].1 = "lexer grammar Names;\nfragment LETTER : [z-a] ;";
    let error = Grammar::load(Folder::new("antlr-fault", &files).0.join("P.g4")).unwrap_err();
    assert!(error.to_string().ends_with("Names.g4:2:20: this range runs backwards"), "{error}");

    let folder = Folder::new("antlr-missing", &TEMPLATE[..3]);
    let error = Grammar::load(folder.0.join("P.g4")).unwrap_err().to_string();
    assert!(error.contains("L.g4:1:") && error.contains("Names.g4"), "{error}");
    let error = Grammar::from_text(TEMPLATE[0].1, Format::Antlr).unwrap_err();
    assert!(error.to_string().ends_with("cannot name another"), "{error}");
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = "grammar G;\ns : 'é' A ; // one\nA : [a-z]+ ;\n";
    let utf16 = "\u{feff}".encode_utf16().chain(clean.encode_utf16()).flat_map(u16::to_le_bytes);
    let (folder, wanted) =
        (Folder::new("antlr-saved", &[]), Grammar::from_text(clean, Format::Antlr).unwrap());
    for bytes in [
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{}", clean.replace(' ', "\u{a0}")).into_bytes(),
        clean.chars().map(|c| c as u8).collect(),
        utf16.collect(),
    ] {
        folder.write("G.G4", bytes);
        assert_eq!(Grammar::load(folder.0.join("G.G4")).unwrap(), wanted);
    }
    folder.write("G.late", clean);
    let error = Grammar::load(folder.0.join("G.late")).unwrap_err();
    assert!(error.to_string().contains("this looks like ANTLR's format"), "{error}");
}

#[test]
fn harmless_code_gets_one_warning() {
    let text = "grammar G; @members { int type; }
        s [int n] returns [int v] locals [int[] w] @init { log(\"}\"); } : t[1] { $v = '{'; } A ;
        catch [Exception e] { throw e; } finally { done(); }
        t [int n] : ; A : 'a' { count++; /* skip */ } ;";
    let (grammar, warnings) = Loader::new().format(Format::Antlr).read(text).unwrap();
    assert_eq!(tree(&grammar, "a"), "(s (t) a)");
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert_eq!(warning.to_string(), "grammar:1:21: this is passed over, and so are 11 more places");
    assert_eq!(warning.lint(), Some("ignored"));
}

#[rustfmt::skip]
const FAULTS: &[(&str, &str)] = &[
    ("s : {ok()}? 'a' ;", "2:5: a predicate is not supported: its code decides the parse"),
    ("options { superClass = B; } s : 'a' ;", "2:11: `superClass` is not supported: that class may change the parse"),
    ("s : A ; A : 'a' { setType(B); } ;", "2:17: this code is not supported: with `setType` it may change the parse"),
    ("s : t ;", "2:5: `t` is not defined"),
    ("s : A ; A : B ;", "2:13: there is no lexer rule `B`"),
    ("s : A ; A : 'a'? A 'b' ;", "2:9: the pattern of `A` can call itself before it has matched a character"),
    ("s : A ; A : 'a' -> pushMode(M) ;", "2:29: nothing is declared in the mode `M`"),
    ("s : A ; A : 'a' -> hide ;", "2:20: this is no command"),
    ("s : A ; A : 'a' | 'b' -> skip ;", "2:26: a rule with a command cannot have several alternatives"),
    ("s : A ; A : ~'ab' ;", "2:14: in a lexer rule, `~` takes single characters, ranges and sets"),
    ("s : A ; A : '\\q' ;", "2:14: this is no escape"),
    ("s : A ; A : [\\p{Nope}] ;", "2:14: the Unicode class `Nope` is not known here"),
    ("s : 'a ;", "2:5: this literal is not closed on its line"),
    ("s : 'a' t : 'b' ;", "2:11: expected `;`, found `:`"),
    ("s : 'a' ; s : 'b' ;", "2:11: the rule `s` is defined twice"),
    ("s : 'a' { ;", "2:9: this `{` is never closed"),
];

#[test]
fn a_fault_has_its_place_and_cause() {
    for (rules, wanted) in FAULTS {
        let error = Grammar::from_text(&format!("grammar G;\n{rules}"), Format::Antlr).unwrap_err();
        assert_eq!(error.diagnostics()[0].to_string(), format!("grammar:{wanted}"));
    }
}

#[test]
fn the_grammar_limits_hold() {
    let doubling: String = (0..40).map(|n| format!("fragment F{n} : F{0} F{0} ;", n + 1)).collect();
    let tokens: String = (0..100).map(|n| format!("T{n} : '{n}' ;")).collect();
    let limits = GrammarLimits::new().size(1000).lexer_bytes(100_000);
    for rules in [
        format!("s : {}'a'{} ;", "(".repeat(100_000), ")".repeat(100_000)),
        format!("s : A ; A : F0 ; {doubling} fragment F40 : 'a'? ;"),
        format!("s : A ; A : .* 'a' {} ;", ". ".repeat(30)),
        format!("s : {} ; {tokens}", ". ".repeat(20)),
    ] {
        let loader = Loader::new().format(Format::Antlr).limits(limits.clone());
        let error = loader.read(&format!("grammar G; {rules}")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(Limit::GrammarSize), "{error}");
    }
    let deepest = format!("s : A ; A : {}'a'{} ;", "('b' | 'c' ".repeat(100), ")+".repeat(100));
    assert!(accepts(&grammar(&deepest), "cb"));
}
