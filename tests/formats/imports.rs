//! Grammars in several files.

use crate::accepts;
use late::{Diagnostic, ErrorKind, Grammar, GrammarLimits, Limit, Loader, Parser};
use std::fs;
use std::path::{Path, PathBuf};

/// A fresh folder of files, whose grammar is `main.late`.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new(name: &str, files: &[(&str, &str)]) -> Self {
        let folder = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("imports").join(name));
        fs::remove_dir_all(&folder.0).ok();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn main(&self) -> PathBuf {
        self.0.join("main.late")
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        Loader::new().load(self.main()).map_or_else(|it| it.diagnostics().to_vec(), |it| it.1)
    }

    /// Each diagnostic on one line, with paths from the folder.
    fn messages(&self) -> Vec<String> {
        let folder = self.0.join("").display().to_string();
        let show = |found: &Diagnostic| found.to_string().replace(&folder, "").replace('\\', "/");
        self.diagnostics().iter().map(show).collect()
    }

    #[track_caller]
    fn tree(&self, text: &str) -> String {
        assert_eq!(self.messages(), [""; 0]);
        let grammar = Grammar::load(self.main()).unwrap();
        let forest = Parser::new(&grammar).parse(text).unwrap().forest();
        forest.trees().map(|tree| tree.unwrap().to_string()).collect()
    }
}

#[test]
fn a_file_that_two_others_import_is_read_once() {
    let folder = Folder::new(
        "diamond",
        &[
            (
                "main.late",
                r#"import "parts/a.late"; import "./parts/b.late"; s = a b; hook = "!";"#,
            ),
            ("parts/a.late", r#"grammar A; import "../words.late"; start a; a = list<WORD>;"#),
            ("parts/b.late", r#"import "../parts/../words.late"; b = WORD hook;"#),
            ("words.late", r#"skip " "; token WORD = "[a-z]+"; list<T> = "[" T* "]";"#),
        ],
    );
    assert_eq!(folder.tree("[x y] z !"), "(s (a (list<WORD> [ x y ])) (b z (hook !)))");
}

#[test]
fn a_file_without_rules_takes_the_start_of_its_first_import() {
    let folder = Folder::new(
        "start",
        &[
            ("main.late", r#"import "a.late"; import "b.late";"#),
            ("a.late", r#"words; start a; first = "no"; a = "a" b;"#),
            ("b.late", r#"start b; b = "b";"#),
        ],
    );
    assert_eq!(folder.tree("a b"), "(a a (b b))");
}

#[test]
fn levels_stand_where_they_are_imported() {
    let folder = Folder::new(
        "levels",
        &[
            (
                "main.late",
                r#"left "<"; import "plus.late"; left "*"; e = e "<" e | e "+" e | e "*" e | "n";"#,
            ),
            ("plus.late", r#"left "+";"#),
        ],
    );
    assert_eq!(folder.tree("n*n+n<n"), "(e (e (e (e n) * (e n)) + (e n)) < (e n))");
}

#[test]
fn a_library_need_not_be_used_in_full_and_its_allow_is_its_own() {
    let library = r#"allow repeated; token UNUSED = "u"; left "+";
        a = "a" | "a"; sum<T> = sum<T> "+" sum<T> | T;
        b = b | "b";"#;
    let main = r#"import "library.late"; s = a | a; t = "t";"#;
    assert_eq!(
        Folder::new("warnings", &[("main.late", main), ("library.late", library)]).messages(),
        [
            "main.late:1:32: `s` already has the alternative `a`",
            "main.late:1:35: `t` is unreachable from the start symbol",
            "library.late:3:9: `b` derives itself in a cycle: b -> b",
        ]
    );
}

#[test]
fn each_mistake_is_one_error_in_the_right_file() {
    let main = "import \"a.late\";\ns = a;\ntoken T = \"t\"; allow unreachable;";
    for (text, expected) in [
        ("a =\n  b;", "a.late:2:3: `b` is not defined"),
        ("a = \"a\"", "a.late:1:5: expected `;` after this"),
        ("a = N; token N = \"(\";", "a.late:1:18: "),
        ("a = ;\0", "a.late:1:6: the grammar holds a zero byte"),
        ("a = ;\n s = ; s = a;", "main.late:2:1: `s` is also defined at a.late:2:2"),
        ("a = ; token T = \"t\";", "main.late:3:7: `T` is also defined at a.late:1:13"),
        ("a = ; T<X> = X;", "main.late:3:7: `T` is also defined at a.late:1:7"),
        ("import \"a.late\";", "a.late:1:8: these imports form a cycle: a.late -> a.late"),
        (
            "import \"main.late\";",
            "a.late:1:8: these imports form a cycle: main.late -> a.late -> main.late",
        ),
        ("import \"none.late\";", "a.late:1:8: cannot import none.late: "),
        (
            "import \"folder.late\";",
            "a.late:1:8: cannot import folder.late: it is not a regular file",
        ),
        ("import \"a.abnf\";", "a.late:1:8: cannot import a.abnf: only a `.late` file"),
        ("import a; a = ;", "a.late:1:8: expected a path in quotes"),
    ] {
        let files = [("main.late", main), ("a.late", text), ("folder.late/file", "")];
        let found = Folder::new("mistakes", &files).messages();
        assert!(matches!(&found[..], [only] if only.starts_with(expected)), "{text}: {found:?}");
    }
}

#[test]
fn an_imported_file_is_decoded_like_any_other() {
    let folder = Folder::new("decoding", &[("main.late", r#"import "a.late"; s = a;"#)]);
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    folder.write("a.late", utf16("\u{feff}// à\r\na = \"café\";\r\n"));
    assert!(accepts(&Grammar::load(folder.main()).unwrap(), "café"));

    folder.write("a.late", utf16("\u{feff}// à\r\na = \"café\" b;\r\n"));
    let [found] = &folder.diagnostics()[..] else { panic!() };
    assert_eq!(
        (found.file(), found.line(), found.column()),
        (Some(&*folder.0.join("a.late")), 2, 12)
    );
    assert!(found.render().contains("2 | a = \"café\" b;\n  |            ^"), "{found:?}");
}

#[test]
fn the_limit_on_text_counts_all_files() {
    let files = [("main.late", r#"import "a.late"; s = a;"#), ("a.late", r#"a = "a";"#)];
    let folder = Folder::new("limit", &files);
    let load =
        |most| Loader::new().limits(GrammarLimits::new().text_bytes(most)).load(folder.main());
    let total = files[0].1.len() + files[1].1.len();
    assert!(load(total).is_ok());
    assert_eq!(load(total - 1).unwrap_err().kind(), ErrorKind::Limit(Limit::GrammarSize));
}

#[test]
fn a_long_chain_of_imports_needs_no_stack() {
    let folder = Folder::new("chain", &[("main.late", r#"import "0.late"; s = end;"#)]);
    (0..5000)
        .for_each(|at| folder.write(&format!("{at}.late"), format!("import \"{}.late\";", at + 1)));
    folder.write("5000.late", r#"end = "x";"#);
    assert_eq!(folder.tree("x"), "(s (end x))");
}

#[test]
fn a_string_reads_no_file() {
    let folder = Folder::new("string", &[("main.late", r#"a = "a";"#)]);
    let error = format!("import {:?}; s = a;", folder.main()).parse::<Grammar>().unwrap_err();
    let expected = "grammar:1:8: a grammar that is given as a string cannot import a file";
    assert_eq!(error.to_string(), expected);
    assert!(accepts(&r#"import = context; context = "a";"#.parse().unwrap(), "a"));
}
