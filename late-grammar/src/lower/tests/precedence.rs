use super::trees::trees;
use super::{bnf, diagnostics};
use crate::model::Fixity::{self, Left, Nonassoc, Postfix, Prefix, Right};
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// A sign in one role. `level` is that of the declaration which governs it.
#[derive(Clone)]
struct Operator {
    sign: String,
    level: usize,
    fixity: Fixity,
}

#[derive(Default)]
struct Table {
    infix: Vec<Operator>,
    prefix: Vec<Operator>,
    postfix: Vec<Operator>,
}

/// What the operator of a level is like.
#[derive(Clone, Copy, Debug)]
struct Level {
    fixity: Fixity,
    /// An infix sign is also a prefix one, at the same level.
    has_twin: bool,
    /// The level has a name, which its alternatives give in `#[prec]`.
    is_named: bool,
    /// A named level goes without a sign if it is the first infix one to ask, and takes the sign
    /// of this level if it is the first prefix one to ask for that.
    borrows: Option<Index>,
}

fn levels() -> impl Strategy<Value = Vec<Level>> {
    let fixity = select(&[Left, Right, Nonassoc, Prefix, Postfix][..]);
    let level = (fixity, any::<(bool, bool, Option<Index>)>()).prop_map(
        |(fixity, (has_twin, is_named, borrows))| Level { fixity, has_twin, is_named, borrows },
    );
    prop::collection::vec(level, 1..8)
}

/// The operators and their grammar. Juxtaposition is the infix operator with an empty sign.
fn table(levels: &[Level]) -> (Table, String) {
    let (mut table, mut text) = (Table::default(), String::new());
    let mut rule = r#"e = "n""#.to_owned();
    for (level, &Level { fixity, has_twin, is_named, borrows }) in levels.iter().enumerate() {
        let borrowed = borrows.filter(|_| is_named).and_then(|other| match fixity {
            Postfix => None,
            Prefix => {
                let other = other.index(levels.len());
                let is_free = levels[other].fixity != Prefix && !levels[other].has_twin;
                let sign = other.to_string();
                (is_free && find(&table.prefix, &sign).is_none()).then_some(sign)
            }
            _ => find(&table.infix, "").is_none().then(String::new),
        });
        let sign = borrowed.unwrap_or_else(|| level.to_string());
        let quoted = if sign.is_empty() { String::new() } else { format!("'{sign}'") };
        let (member, attribute) = match is_named {
            true => (format!("L{level}"), format!("#[prec(L{level})]")),
            false => (quoted.clone(), String::new()),
        };
        text += &format!("{} {member};", format!("{fixity:?}").to_lowercase());
        let operator = Operator { sign, level, fixity };
        if fixity == Postfix {
            rule += &format!("| {attribute} e {quoted}");
            table.postfix.push(operator);
            continue;
        }
        if fixity != Prefix {
            rule += &format!("| {attribute} e {quoted} e");
            table.infix.push(operator.clone());
        }
        if fixity == Prefix || has_twin && !quoted.is_empty() {
            rule += &format!("| {attribute} {quoted} e");
            table.prefix.push(operator);
        }
    }
    (table, format!("{text} {rule};"))
}

fn find(operators: &[Operator], sign: &str) -> Option<Operator> {
    operators.iter().find(|it| it.sign == sign).cloned()
}

/// Precedence climbing: the operand of `waiting`, or `None` for an error.
fn climb(table: &Table, words: &mut &[&str], waiting: Option<&Operator>) -> Option<String> {
    let first = *words.split_off_first()?;
    let mut tree = match find(&table.prefix, first) {
        Some(prefix) => format!("[{first}{}]", climb(table, words, Some(&prefix))?),
        None => (first == "n").then(|| first.to_owned())?,
    };
    while let Some(&sign) = words.first() {
        let next = find(&table.infix, sign).or(find(&table.postfix, sign));
        let next = next.or(find(&table.infix, ""))?;
        let sign = &next.sign;
        match waiting.map(|waiting| (next.level.cmp(&waiting.level), waiting.fixity)) {
            Some((order, fixity)) if order.is_lt() || order.is_eq() && fixity == Left => break,
            Some((order, Nonassoc)) if order.is_eq() => return None,
            _ => *words = &words[usize::from(!sign.is_empty())..],
        }
        tree = match next.fixity {
            Postfix => format!("[{tree}{sign}]"),
            _ => format!("[{tree}{sign}{}]", climb(table, words, Some(&next))?),
        };
    }
    Some(tree)
}

/// Operands and operators in an order that could be an expression.
fn sentence<'a>(table: &'a Table, choices: &[Index]) -> Vec<&'a str> {
    let (mut words, mut wants_operand) = (Vec::new(), true);
    for choice in choices {
        if wants_operand {
            let prefix = table.prefix.get(choice.index(table.prefix.len() * 2 + 1));
            words.push(prefix.map_or("n", |prefix| &prefix.sign));
            wants_operand = prefix.is_some();
        } else {
            let next = *choice.get(&table.infix.iter().chain(&table.postfix).collect::<Vec<_>>());
            words.push(&next.sign);
            wants_operand = next.fixity != Postfix;
        }
    }
    words.extend(wants_operand.then_some("n"));
    words.retain(|word| !word.is_empty());
    words
}

proptest! {
    #[test]
    fn the_only_tree_is_that_of_precedence_climbing(
        levels in levels(),
        inputs in prop::collection::vec(prop::collection::vec(any::<Index>(), 0..12), 4),
    ) {
        let (table, text) = table(&levels);
        if table.infix.is_empty() && (table.prefix.is_empty() || table.postfix.is_empty()) {
            prop_assert_eq!(diagnostics(&text).len(), levels.len());
            return Ok(());
        }
        let bnf = bnf(&text);
        for choices in inputs {
            let words = sentence(&table, &choices);
            let expected = Vec::from_iter(climb(&table, &mut &words[..], None));
            prop_assert_eq!(trees(&bnf, &words), expected, "{} on {:?}", text, words);
        }
    }
}

fn parses(grammar: &str, input: &str) -> Vec<String> {
    trees(&bnf(grammar), &input.split(' ').collect::<Vec<_>>())
}

#[test]
fn a_loose_prefix_operator_may_begin_a_right_operand() {
    let grammar = r#"left "+" "-"; prefix "-"; right "^";
        e = e ("+" | "-") e | "-" e | e "^" e | "n";"#;
    assert_eq!(parses(grammar, "n ^ - n ^ n - n"), ["[[n^[-[n^n]]]-n]"]);
}

#[test]
fn inner_operands_are_free() {
    let grammar = r#"left ","; right "?" ":"; left PLUS; postfix "("; token PLUS;
        e = e "," e | e "?" e ":" e | e sign e | e "(" e ")" | "(" e ")" | "n"; sign = PLUS;"#;
    assert_eq!(parses(grammar, "n ? n , n : n ? n : n , n"), ["[[n?[n,n]:[n?n:n]],n]"]);
    assert_eq!(parses(grammar, "n PLUS n ( n , n )"), ["[nPLUS[n([n,n])]]"]);
}

#[test]
fn an_undeclared_operator_keeps_all_its_trees() {
    assert_eq!(parses(r#"left "+"; e = e "+" e | e "*" e | "n";"#, "n + n * n").len(), 2);
}

#[test]
fn a_declaration_is_never_ignored() {
    for (text, errors) in [
        (r#"left "~"; left "^"; v = i | "d"; i = v "~" v | v "^" v;"#, 2),
        (r#"left "-"; e = e "-" e | u | "n"; u = "-" e;"#, 1),
        (r#"left "+"; e = e "+" e | (e "+" "+" e | "n");"#, 1),
        (r#"left "+"; e = e "+" t | t; t = "n";"#, 1),
        (r#"left "+"; left "*"; e = e ("+" | "*") e | "n";"#, 1),
        (r#"right ":"; right "?"; e = e "?" e ":" e | "n";"#, 1),
        (r#"left "+"; prefix "+"; e = e "+" e | "n";"#, 1),
        (r#"left "+"; right "+"; e = e "+" e | "n";"#, 1),
        (r#"left e; e = e e | "n";"#, 1),
        (r#"left "-"; left L; e = #[prec(L)] e "-" e | "n";"#, 1),
    ] {
        let found = diagnostics(text);
        assert_eq!(found.iter().filter(|it| it.is_error()).count(), errors, "{text}\n{found:#?}");
    }
}

#[test]
fn prec_overrides_the_level_of_a_sign() {
    let grammar = r#"left "-"; left "*"; right NEG; right "^";
        e = e "-" e | e "*" e | #[prec(NEG)] "-" e | e "^" e | #[prec("*")] e ("/" "/") e | "n";"#;
    assert_eq!(parses(grammar, "- n ^ n * n - n / / n"), ["[[[-[n^n]]*n]-[n//n]]"]);
}

#[test]
fn after_an_operand_only_the_signs_that_cannot_be_infix_are_prefix() {
    for signs in [r#"("-" | "~")"#, "sign"] {
        let grammar = format!(
            r#"left "+" "-"; left CALL; prefix NEG; sign = "-" | "~"; start e;
            e = e ("+" | "-") e | #[prec(CALL)] e e | #[prec(NEG)] {signs} e | "n";"#
        );
        assert_eq!(parses(&grammar, "n - n ~ - n - - n"), ["[[n-[n[~[-n]]]]-[-n]]"]);
    }
}

#[test]
fn a_level_that_is_misspelt_or_idle_is_one_error() {
    for (text, place, expected) in [
        ("left TIMES; e = #[prec(TIMSE)] e e | 'n';", "TIMSE", "did you mean `TIMES`?"),
        ("e = #[prec(TIMES)] e e | 'n';", "TIMES", "as in `left TIMES;`"),
        ("e = #[prec(e)] e e | 'n';", "e", "it is a rule"),
        ("e = #[prec] e e | 'n';", "#[prec]", "write `#[prec(NAME)]`"),
        ("e = e e %prec L | 'n';", "%", "begin the alternative with `#[prec(LEVEL)]`"),
        ("left TIMES; e = e e | 'n';", "TIMES", "begin an alternative with `#[prec(TIMES)]`"),
        ("token PLUS; left PLSU; e = e PLUS e | 'n';", "PLSU", "did you mean `PLUS`?"),
        ("prefix L; e = #[prec(L)] e e | 'n';", "L", "declare it with `left`, `right` or"),
        ("left L; e = e e | #[prec(L)] 'n';", "L", "must begin or end with `e` itself"),
        ("left L; e = #[prec(L)] '-' e | 'n';", "L", "no other operator of `e` competes"),
        ("left L; e = p | 'n'; p = #[prec(L)] e e;", "e e", "directly in the rule of its operands"),
        ("left '>'; e = e shift e | 'n'; shift = '>' '>';", "'>'", r#"with `#[prec(">")]`"#),
    ] {
        let found = diagnostics(text);
        let [only] = &found[..] else { panic!("{text}\n{found:#?}") };
        assert_eq!(&text[only.span.start as usize..only.span.end as usize], place, "{text}");
        assert!(only.help.as_ref().is_some_and(|help| help.contains(expected)), "{only:?}");
    }
}
