//! Error recovery: how good its repairs are, and how long they take. There is no peer, so it runs in
//! this process.

mod files;
mod nonsense;
mod pairs;

use anyhow::Result;
use late::Grammar;

use super::Bench;
use crate::contenders::Contender;
use crate::workload::files::files_under;

late::grammar! { grammar Lua = include "../../../../examples/lua/lua.late"; }

struct Language<'a> {
    name: &'a str,
    grammar: &'a Grammar,
    /// The name of its rule for a statement.
    statement: &'a str,
    files: Vec<String>,
}

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let options = bench.options;
    if !options.wants(Contender::Auto) {
        return Ok(());
    }
    if let Some(corpora) = options.corpora.as_ref().filter(|_| options.wants_workload("repairs")) {
        pairs::run(bench, &corpora.join("repairs"))?;
    }
    let python: Grammar = include_str!("../../../../examples/python/python.late").parse()?;
    let mut python_files = Vec::new();
    for folder in &options.python {
        python_files.extend(files_under(folder, &["py"])?);
    }
    let lua_files = bench.catalog.lua(&options.lua)?.inputs.into_iter().map(|file| file.text);
    let lua_files = match options.lua.is_empty() {
        // Generated files are short.
        true => vec![lua_files.map(|text| format!("do\n{text}end\n")).collect()],
        false => lua_files.collect(),
    };
    let mut languages = vec![
        Language { name: "lua", grammar: Lua::grammar(), statement: "stat", files: lua_files },
        Language { name: "python", grammar: &python, statement: "statement", files: python_files },
    ];
    languages.retain(|language| options.wants_workload(language.name));
    files::run(bench, &languages)?;
    nonsense::run(bench, &languages)
}
