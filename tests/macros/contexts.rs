//! Actions with a context.

use late::ErrorKind;
use std::cell::OnceCell;

#[derive(Default)]
pub struct Interner<'t>(Vec<&'t str>);

impl<'t> Interner<'t> {
    fn intern(&mut self, name: &'t str) -> usize {
        self.0.iter().position(|other| *other == name).unwrap_or_else(|| {
            self.0.push(name);
            self.0.len() - 1
        })
    }
}

#[derive(Debug, PartialEq)]
pub enum Term<'a> {
    Variable(usize),
    Apply(&'a Term<'a>, &'a Term<'a>),
}

/// Hands out the cells of a slice.
pub struct Arena<'a>(std::slice::Iter<'a, OnceCell<Term<'a>>>);

impl<'a> Arena<'a> {
    fn add(&mut self, term: Term<'a>) -> Result<&'a Term<'a>, &'static str> {
        Ok(self.0.next().ok_or("the arena is full")?.get_or_init(|| term))
    }
}

late::grammar! {
    grammar Terms;

    context arena: &mut Arena<'a>;
    context names: &mut Interner<'input>;
    start term, all, name;
    skip " ";
    token NAME = "[a-z]+";
    left APPLY;

    term -> &'a Term<'a>
        = #[prec(APPLY)] f:term x:term {? arena.add(Term::Apply(f, x)) }
        | n:NAME                       {? arena.add(Term::Variable(names.intern(n))) };
    all -> Vec<&'a Term<'a>> = reversed<term>;
    reversed<T> -> Vec<T> = items:T+ % "," { items.into_iter().rev().collect::<Vec<T>>() };
    name = NAME;
}

#[test]
fn values_live_in_an_arena_and_outlive_the_text() {
    let cells = [const { OnceCell::new() }; 7];
    let mut arena = Arena(cells.iter());
    let term = {
        let (text, mut names) = (String::from("f x f"), Interner::default());
        let term = Terms::parse(&text, &mut arena, &mut names).unwrap();
        assert_eq!(names.0, ["f", "x"]);
        term
    };
    let [f, x] = [0, 1].map(Term::Variable);
    assert_eq!(*term, Term::Apply(&Term::Apply(&f, &x), &f));

    let mut names = Interner::default();
    let parse = Terms::parser().start(Terms::ALL).parse("a, b").unwrap();
    assert_eq!(Terms::evaluate_all(parse, &mut arena, &mut names).unwrap(), [&x, &f]);
    assert_eq!(Terms::parse("c", &mut arena, &mut names).unwrap_err().kind(), ErrorKind::Action);
    assert!(Terms::parse_name("untyped").is_ok());
}

#[test]
fn no_action_touches_the_context_of_a_rejected_input() {
    let (cells, mut names) = ([const { OnceCell::new() }; 7], Interner::default());
    assert!(Terms::parse("f x ?", &mut Arena(cells.iter()), &mut names).is_err());
    assert!(names.0.is_empty());
}

#[test]
fn a_context_may_be_any_reference_with_any_name() {
    late::grammar! {
        grammar Odd;
        context text: &'a [&'a str];
        context parse: &mut dyn for<'x> FnMut(&'x str) -> &'x str;
        context -> (&'a str, &'input str) = word:context_free { (text[1], parse(word)) };
        context_free = " a ";
    }
    assert_eq!(Odd::parse(" a ", &["x", "y"], &mut str::trim).unwrap(), ("y", "a"));
}
