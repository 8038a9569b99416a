use super::Draft;

#[test]
fn a_guess_from_inside_a_string_is_mended() {
    let notation = r#"token S = "'[^']*'"; s = (S | ",")*;"#;
    let (grammar, text) = (notation.parse::<crate::Grammar>().unwrap(), "'ab',".repeat(100));
    for start in 0..5 {
        let draft = Draft::new(grammar.tables(), &text, start..text.len());
        assert_eq!(draft.after(10).len(), 2 * 98 - 1, "from {start}");
        assert!(draft.after(11).is_empty());
    }
}
