//! Imports point one way.

use std::path::{Path, PathBuf};

/// Each may import only from those before it.
const RANKS: [&[&str]; 9] = [
    &["base"],
    &["engine"],
    &["input"],
    &["forest"],
    &["tree"],
    &["parser"],
    &["generate", "picture"],
    &["ambiguity"],
    &["load"],
];

/// Each line of code below `folder`, with its file. Comments and tests may name anything.
fn code(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut lines = Vec::new();
    for entry in
        std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)).unwrap()
    {
        let path = entry.unwrap().path();
        if path.is_dir() {
            lines.extend(code(&path));
        } else if !path.ends_with("tests.rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let text = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            lines.extend(text.map(|line| (path.clone(), line.to_owned())));
        }
    }
    lines
}

#[test]
fn a_folder_imports_only_from_those_above_it() {
    let mut imports = 0;
    for (rank, folders) in RANKS.iter().enumerate() {
        for folder in *folders {
            let allowed = [RANKS[..rank].concat(), vec![folder]].concat();
            for (file, line) in code(Path::new(folder)) {
                for path in line.split("crate::").skip(1) {
                    let target = path.split(|c: char| !c.is_alphabetic()).next().unwrap();
                    assert!(allowed.contains(&target), "{}: {line}", file.display());
                    imports += 1;
                }
            }
        }
    }
    assert!(imports > 100);
}

#[test]
fn no_engine_names_another_or_the_chooser() {
    let folders = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/engine")).unwrap();
    let folders = folders.map(Result::unwrap).filter(|entry| entry.path().is_dir());
    let names: Vec<_> = folders.map(|entry| entry.file_name().into_string().unwrap()).collect();
    assert!(names.len() >= 4);
    for engine in names.iter().filter(|name| *name != "auto") {
        for (file, line) in code(&Path::new("engine").join(engine)) {
            // The cache of states is no engine, and serves two.
            for other in names.iter().filter(|&other| other != engine && other != "cache") {
                assert!(!line.contains(&format!("{other}::")), "{}: {line}", file.display());
            }
        }
    }
}
