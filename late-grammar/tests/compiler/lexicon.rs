//! Mistakes in the statements about tokens.

use crate::{assert_error, bnf};
use late_grammar::source::Format::Late;

#[test]
fn each_mistake_has_one_error() {
    for (declarations, expected) in [
        (r#"reserved if;"#, "1:10 expected a word in quotes, found `if`"),
        (r#"reserved "a", "b";"#, "1:13 expected `;`, found `,` (reserved words have only spaces"),
        (r#"reserved "";"#, "1:10 a reserved word cannot be empty"),
        (r#"token T = "a" !"b*";"#, "1:16 the `!` pattern of token `T` can match the empty text"),
        (r#"token T = "a.*?b" !"c";"#, "1:20 the `!` pattern of token `T` cannot follow a pattern"),
        (r#"skip nested "" "b";"#, "1:13 this `skip` opener can match the empty text"),
        (r#"skip nested "a" "";"#, "1:17 a closer cannot be empty"),
        (r#"skip nested "a" "a";"#, "1:17 what closes with its own opener cannot nest"),
        (r#"skip nested "a"i "b";"#, "1:13 a delimiter cannot ignore case"),
        (r#"token T = from "(" to "b";"#, "1:16 the opener of token `T` is not a valid regular"),
        (r#"token T = from "a" "b";"#, "1:20 expected `to` or `by`"),
        (r#"token T = from "a" to "$1";"#, "1:23 `$1` stands for the opener's first group"),
        (r#"token T = from "<(?:(a)|b)" to "$1";"#, "1:16 this opener can match without its first"),
        (r#"token T = from "<(-)?(a)" to "$1";"#, "1:16 this opener can match without its first"),
        (r#"token T = from "(a)(b)" to "$2";"#, "1:28 a closer can repeat only the opener's first"),
        (r#"token T = from "a" to line "b\n";"#, "1:28 a closer that is a line cannot hold"),
        (r#"token T = from "a" to indented "b";"#, "1:32 expected `line`"),
        (r#"token T = from "a" by { f };"#, "1:20 only `grammar!` can hold a Rust function"),
        (r#"token T = newline, U = newline;"#, "1:24 the token `T` is already `newline`"),
        (r#"token T = newline, U = indent;"#, "1:24 `indent` needs a token that is `dedent`"),
        (r#"token T = indent, U = dedent;"#, "1:11 `indent` needs a token that is `newline`"),
        (r#"brackets "(" ")";"#, "1:10 `brackets` needs a token that is `newline`"),
        (r#"token T = newline; brackets "|" "|";"#, "1:33 a bracket cannot both open and close"),
        (r#"token T = newline; brackets s ")";"#, "1:29 a bracket is a literal or a token"),
        (r#"token T = newline; brackets "(" ")" "[" "]";"#, "1:37 expected `,` or `;`"),
        (r#"token T = newline; skip r"\s+";"#, "1:25 this `skip` pattern matches line ends"),
        (r#"words; reserved "a" "b";"#, "1:17 a grammar over words cannot have a reserved word"),
        (r#"words; token T = newline;"#, "1:18 a grammar over words cannot have a token that is"),
        (
            r#"words; token T = nested "a" "b";"#,
            "1:25 a grammar over words cannot have a token with",
        ),
    ] {
        assert_error(&format!("{declarations} allow unreachable; s = \"x\";"), Late, expected);
    }
}

#[test]
fn the_words_of_these_statements_can_name_rules() {
    let names = "reserved brackets nested from newline";
    let rules: String = names.split(' ').map(|name| format!("{name} = \"x\";")).collect();
    assert_eq!(bnf(&format!("s = {names}; {rules}")).nonterminals.len(), 6);
}
