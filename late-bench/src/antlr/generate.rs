//! Has ANTLR generate a grammar's Java parser, and compiles it with the program that times it.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

const DRIVER: &str = include_str!("../../TimeAntlr.java");

pub fn has_java() -> bool {
    let runs = |program| Command::new(program).arg("-version").output();
    ["java", "javac"].into_iter().all(|program| runs(program).is_ok_and(|it| it.status.success()))
}

/// Fills `folder` with the classes for `grammar` and the lexer beside it, and gives their class path.
pub fn parser(jar: &Path, grammar: &Path, folder: &Path) -> Result<OsString> {
    let sources = grammar.parent().context("the grammar is in no folder")?;
    run(Command::new("java")
        .current_dir(sources)
        .arg("-jar")
        .arg(jar)
        .args(["-Dlanguage=Java", "-encoding", "UTF-8", "-no-listener", "-o"])
        .arg(folder)
        .args(names_in(sources, "g4")?))?;
    fs::write(folder.join("TimeAntlr.java"), DRIVER)?;
    run(Command::new("javac")
        .current_dir(folder)
        .args(["-encoding", "UTF-8", "-cp"])
        .arg(jar)
        .args(names_in(folder, "java")?))?;
    Ok(env::join_paths([folder, jar])?)
}

fn names_in(folder: &Path, extension: &str) -> Result<Vec<OsString>> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name()));
    let mut names = entries.collect::<Result<Vec<_>>>()?;
    names.retain(|name| Path::new(name).extension().is_some_and(|found| found == extension));
    names.sort();
    Ok(names)
}

fn run(command: &mut Command) -> Result<()> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{complaint}");
    Ok(())
}
