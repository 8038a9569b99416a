//! Lua text to a syntax tree, file by file. Each parser builds a tree of its own kind.

#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../../examples/lua/syntax.rs"]
mod syntax;

use std::hint::black_box;

use anyhow::{Result, bail, ensure};
use full_moon::LuaVersion;

use crate::contenders::Contender;
use crate::measure::child::{Stopwatch, Timed};
use crate::measure::{Job, NO_ANSWER, Task};
use crate::workload::Input;

pub fn run(job: Job, files: &[Input], mut stopwatch: Stopwatch) -> Result<Timed> {
    match job.contender {
        Contender::Auto => {
            let parse = |text| grammar::Lua::parse(text).ok();
            time(job.task, files, stopwatch, parse, late_statements)
        }
        Contender::FullMoon => {
            let parse =
                |text| full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().ok();
            time(job.task, files, stopwatch, parse, full_moon_statements)
        }
        Contender::TreeSitter => {
            let mut parser = tree_sitter::Parser::new();
            stopwatch.prepare(|| parser.set_language(&tree_sitter_lua::LANGUAGE.into()))?;
            let parse =
                |text| parser.parse(text, None).filter(|tree| !tree.root_node().has_error());
            time(job.task, files, stopwatch, parse, tree_sitter_statements)
        }
        other => bail!("{other} does not read Lua"),
    }
}

fn time<'t, T>(
    task: Task,
    files: &'t [Input],
    stopwatch: Stopwatch,
    mut parse: impl FnMut(&'t str) -> Option<T>,
    statements: impl Fn(&T) -> usize,
) -> Result<Timed> {
    let texts = || files.iter().map(|file| file.text.as_str());
    if task == Task::LuaStatements {
        let mut answer = |text| parse(text).map_or(NO_ANSWER, |tree| statements(&tree) as f64);
        return stopwatch.time(|| texts().map(&mut answer).collect(), Ok);
    }
    stopwatch.time(
        || texts().all(|text| black_box(parse(text)).is_some()),
        |accepted| {
            ensure!(accepted, "a file was rejected");
            Ok(Vec::new())
        },
    )
}

fn late_statements(block: &syntax::Block<'_>) -> usize {
    let written = block.statements.iter().filter(|it| !matches!(it, syntax::Statement::Empty));
    written.count() + block.returns.iter().count()
}

fn full_moon_statements(tree: &full_moon::ast::Ast) -> usize {
    tree.nodes().stmts().count() + tree.nodes().last_stmt().iter().count()
}

fn tree_sitter_statements(tree: &tree_sitter::Tree) -> usize {
    let others = ["comment", "empty_statement", "hash_bang_line"];
    tree.root_node()
        .named_children(&mut tree.walk())
        .filter(|it| !others.contains(&it.kind()))
        .count()
}
