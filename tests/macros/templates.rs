//! Templates with types and actions.

use std::collections::BTreeMap;

late::grammar! {
    grammar Shapes;

    start table, pairs, wrapped, nested, sum;
    skip " ";
    token NAME = "[a-z]+";
    token DIGITS = "[0-9]+";

    /// A template is not the start symbol, and has no constant.
    list<T> -> Vec<T> = T* %% ",";
    pair<A, B> -> (A, B) = A B;
    between<Open, T, Close> -> T = Open T Close;
    map<K, V> -> BTreeMap<K, V> = entries:list<(K "=" V)> { entries.into_iter().collect() };
    or_default<T> -> T = value:T? { value.into_iter().fold(T::default(), |_, it| it) };
    depth<T> -> (usize, T) = "(" inner:depth<T> ")" { (inner.0 + 1, inner.1) } | t:T { (0, t) };
    chain<Item, Sign> -> Vec<(Sign, Item)> = (Sign Item)*;

    number -> u8 = digits:DIGITS {? digits.parse() };
    table -> BTreeMap<&'input str, u8> = map<NAME, or_default<number>>;
    pairs -> Vec<((&'input str, &'input str), Vec<u8>)> = list<pair<pair<NAME, "!">, number*>>;
    wrapped -> &'input str = between<"[", or_default<NAME>, "]">;
    nested -> (usize, Option<u8>) = depth<number?>;
    sum -> Vec<(&'input str, u8)> = chain<number, "+">;
}

#[test]
fn a_parameter_stands_for_the_type_of_its_argument() {
    assert_eq!(Shapes::parse("a = 1, b =,").unwrap(), [("a", 1), ("b", 0)].into());
    assert_eq!(Shapes::parse_nested("((7))").unwrap(), (2, Some(7)));
    assert_eq!(Shapes::parse_wrapped("[]").unwrap(), "");
}

#[test]
fn a_literal_argument_has_a_value_if_the_type_mentions_its_parameter() {
    let expected = [(("a", "!"), vec![1, 2]), (("b", "!"), vec![])];
    assert_eq!(Shapes::parse_pairs("a! 1 2, b!").unwrap(), expected);
    assert_eq!(Shapes::parse_sum("+1 +2").unwrap(), [("+", 1), ("+", 2)]);
    assert_eq!(Shapes::parse_wrapped("[ab]").unwrap(), "ab");
}

#[test]
fn a_parameter_may_share_its_name_with_a_type_or_a_variable() {
    #[derive(Debug, PartialEq)]
    struct Item(usize);

    late::grammar! {
        grammar Clash;
        all -> (Vec<Item>, Vec<Item>) = upper<one> ";" lower<one>;
        one -> Item = @at "x" { Item(at.start) };
        upper<Item> -> Vec<Item> = items:Item+ {? Ok(items.into_iter().collect::<Vec<Item>>()) };
        lower<item> -> Vec<item> = item:item { let all: Vec<item> = vec![item]; all };
    }
    assert_eq!(Clash::parse("xx;x").unwrap(), (vec![Item(0), Item(1)], vec![Item(3)]));
}

#[test]
fn each_instance_has_its_own_precedence_levels_and_types() {
    late::grammar! {
        grammar Mixed;
        token DIGIT = "[0-9]";
        left "-";
        left TIMES;
        both -> (i32, f32) = e<whole> ";" e<half>;
        whole -> i32 = d:DIGIT {? d.parse() };
        half -> f32 = d:DIGIT {? d.parse::<f32>().map(|it| it / 2.0) };
        e<Atom> -> Atom
            = a:e<Atom> "-" b:e<Atom> { a - b }
            | #[prec(TIMES)] a:e<Atom> b:e<Atom> { a * b }
            | Atom;
    }
    assert_eq!(Mixed::parse("9-23-1;9-23-1").unwrap(), (2, 2.5));
    assert!(Mixed::grammar().symbol("e<half>").is_some());
}
