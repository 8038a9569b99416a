//! The Lua and Python examples. `scripts/check-languages.py` tries them on real programs.

#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/syntax.rs"]
mod syntax;

use grammar::Lua;
use late::{Engine, Generator, Grammar, Parser};
use syntax::{Expression, Statement, Variable};

late::grammar! { grammar LuaFile = include "../../examples/lua/lua.late"; }
late::grammar! { grammar Python = include "../../examples/python/python.late"; }

/// The byte at which `text` is refused; `None` if it has exactly one tree.
fn refusal(grammar: &Grammar, text: &str) -> Option<usize> {
    let outcome = |engine| {
        let parse = Parser::new(grammar).engine(engine).parse(text);
        parse.and_then(|parse| parse.tree()).map_err(|error| error.to_string())
    };
    assert_eq!(outcome(Engine::Auto), outcome(Engine::Earley), "{text}");
    match Parser::new(grammar).parse(text) {
        Ok(parse) => {
            assert_eq!(parse.forest().count().unwrap(), 1, "{text}");
            None
        }
        Err(error) => Some(error.position().unwrap().offset()),
    }
}

/// In each text, `‸` marks where it is refused.
fn check(grammar: &Grammar, texts: &[&str]) {
    for text in texts {
        assert_eq!(refusal(grammar, &text.replace('‸', "")), text.find('‸'), "{text}");
    }
}

#[test]
fn the_macro_s_table_takes_a_first_small_input_without_a_chart() {
    for (mut parser, text) in [(Lua::parser(), "x = -f(1) ^ #t"), (Python::parser(), "x = f(1)\n")]
    {
        parser.parse(text).unwrap();
        assert_eq!(parser.stats().unwrap().engine(), "lr");
    }
}

#[test]
fn lua_has_one_reading_and_refuses_at_the_fault() {
    let texts = [
        "#!/usr/bin/lua\nreturn #t",
        "x = #y",
        "#",
        "--[[ a ]] x = #y",
        "-- c\n‸# not lua\nx=1",
        " ‸#x\nx=1",
        "\n‸#x",
        "--[[c]]‸#x",
        "#x\n‸#y",
        r"s = '\255\0011\25x\9\99\2555\u{7FFFFFFF}\u{000000000}\26'",
        r#"s = ‸"\256""#,
        r"s = ‸'\1\300'",
        r"s = ‸'\u{80000000}'",
        "a = b + c\n(print or io.write)('done')",
        "f()\n(g)()",
        "a --[==[ ]] ]==] = [[\n--]] .. t[ [=[k]=] ]",
        "local x <const>, y = 0x.8p-1, 3. goto done ::done::",
        "s = 'a\\z  \n b' .. \"\\u{1F600}\\x41\\065\"",
        "endless = not nothing",
        "x = 1\n‸end",
        "x = ‸3and 4",
        "local ‸goto = 1",
        "x = ‸[=[ never closed ]]",
        "return 1 ‸x = 2",
        "f() ‸= 1",
    ];
    check(LuaFile::grammar(), &texts);
    check(Lua::grammar(), &texts);
}

#[test]
fn the_two_lua_grammars_accept_each_others_sentences() {
    for (source, other) in
        [(LuaFile::grammar(), Lua::grammar()), (Lua::grammar(), LuaFile::grammar())]
    {
        let mut generator = Generator::new(source).max_tokens(60);
        for _ in 0..200 {
            let sentence = generator.sentence().unwrap();
            assert_eq!(refusal(other, &sentence), None, "{sentence}");
            Lua::parse(&sentence).unwrap();
        }
    }
}

fn bracketed(expression: &Expression<'_>) -> String {
    match expression {
        Expression::Numeral(text) | Expression::Variable(Variable::Name(text)) => {
            (*text).to_owned()
        }
        Expression::Unary(sign, operand) => format!("({sign} {})", bracketed(operand)),
        Expression::Binary(sign, pair) => {
            format!("({} {sign} {})", bracketed(&pair[0]), bracketed(&pair[1]))
        }
        Expression::Call(call) => format!("{}({})", bracketed(&call.callee), call.arguments.len()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn lua_builds_the_tree_that_its_manual_means() {
    let chunk =
        Lua::parse("x = f\n(g)(1, 2) return -a ^ -b ^ c .. d .. 1 + 2 < 3 or ~e ~ f & 1").unwrap();
    let [Statement::Assign { values, .. }] = &chunk.statements[..] else { panic!("{chunk:?}") };
    assert_eq!(bracketed(&values[0]), "f(1)(2)");
    let wanted = "((((- (a ^ (- (b ^ c)))) .. (d .. (1 + 2))) < 3) or ((~ e) ~ (f & 1)))";
    assert_eq!(bracketed(&chunk.returns.unwrap()[0]), wanted);
}

#[test]
fn python_has_one_reading_and_refuses_at_the_fault() {
    let texts = [
        "match = case = _ = 1\nmatch(x)\nmatch[x]: int\nprint(match, case)",
        "match (x):\n  case [1, *_] | {'k': -1 + 2j, **rest} if x: pass\n  case P(a, b=_) as c: ...",
        "with (a, b): pass\nwith (a as b, c,): pass\nwith (a) as b, (c): pass",
        "def f(a, /, b=1, *c: *T, d, **e) -> g:\r\n\treturn (yield)\r\n",
        "x = [\n  1,  # one\n\n2] + \\\n  3if y else f'{z!r}' '\\\n'",
        "if a:\n  if b:\n    \"\"\"c\n\"\"\"\n\x0c\n # d\nelse: é = lambda *, k=1: k",
        "from ...a.b import (c as d,)\ntry: pass\nexcept* E as e: del x[1:, ::2], y.z",
        r#"x = """a\""""  Rf""""b""\\""" "" 'c' ''"d" """""""#,
        "x = '''a\\\n''b\\''''",
        "x = ‸\"\"\"abc\"\ny = 1\n",
        "x = ‸'''a'",
        r"x = ‸r'''a\'''",
        "x = b''‸'a'",
        "x = ‸pass",
        "f(a=1, b‸)",
        "def f(a=1, b‸): pass",
        "x = 'a' ‸b'b'",
        "if a:\n    b\n  ‸c",
        "if a:\n‸b",
        "match x:\n  case 1 as ‸_: pass",
    ];
    check(Python::grammar(), &texts);
}

#[test]
fn python_gives_its_own_sentences_one_tree() {
    let mut generator = Generator::new(Python::grammar()).max_tokens(80);
    for _ in 0..200 {
        let sentence = generator.sentence().unwrap();
        assert_eq!(refusal(Python::grammar(), &sentence), None, "{sentence}");
    }
}
