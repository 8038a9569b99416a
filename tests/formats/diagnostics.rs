//! What a diagnostic tells a program.

use late::{Grammar, Loader};
use std::path::Path;

#[test]
fn a_span_is_in_the_text_as_it_was_given() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("span.late");
    for start in ["", "\u{feff}"] {
        for end in ["\n", "\r\n", "\r", "\r\n\u{feff}"] {
            let text = format!("{start}s = 'é' t{end}{end}| first{end};{end}t ={end}second;{end}");
            std::fs::write(&path, &text).unwrap();
            for (result, file) in [(text.parse(), None), (Grammar::load(&path), Some(&*path))] {
                let error = result.unwrap_err();
                let found = error.diagnostics().iter().map(|it| (&text[it.span()], it.file()));
                assert_eq!(Vec::from_iter(found), [("first", file), ("second", file)], "{text:?}");
            }
        }
    }
}

#[test]
fn a_warning_has_the_word_that_silences_it() {
    let text = r#"s = "a" | "a" | s; t = "b";"#;
    let warnings = Loader::new().read(text).unwrap().1;
    let words: Vec<_> = warnings.iter().map(|warning| warning.lint().unwrap()).collect();
    assert_eq!(words, ["cycle", "repeated", "unreachable"]);
    let silenced = format!("allow {}; {text}", words.join(", "));
    assert!(Loader::new().read(&silenced).unwrap().1.is_empty());
    assert_eq!("s = t;".parse::<Grammar>().unwrap_err().diagnostics()[0].lint(), None);
}
