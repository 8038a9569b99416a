//! Grammars of ANTLR's collection, with their examples.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::Workload;

/// Names and folders of the five largest grammars that have 4 kB of examples or more.
pub const LARGEST: [(&str, &str); 5] = [
    ("antlr-snowflake", "sql/snowflake"),
    ("antlr-mysql", "sql/mysql/Positive-Technologies"),
    ("antlr-nasm", "asm/nasm"),
    ("antlr-sysml", "sysml-v2"),
    ("antlr-ptx", "asm/ptx/ptx-isa-2.1"),
];

/// It is read from its file, since its lexer may be in another.
#[derive(Clone, Serialize, Deserialize)]
pub struct AntlrGrammar {
    pub path: PathBuf,
    pub start: String,
    /// Where Java finds ANTLR's parser, once that is generated.
    pub class_path: Option<OsString>,
}

/// The grammar in `folder`, with all the inputs that the corpora list for it.
pub fn read(corpora: &Path, name: &str, folder: &str) -> Result<Workload> {
    let text = |path: PathBuf| {
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
    };
    let collection = corpora.join("antlr");
    let (mut grammar, mut texts) = (None, Vec::new());
    for line in text(collection.join("expected.tsv"))?.lines() {
        if let [found, file, start, input, ..] = line.split('\t').collect::<Vec<_>>()[..]
            && found == folder
        {
            let path = collection.join(folder).join(file);
            grammar = Some(AntlrGrammar { path, start: start.to_owned(), class_path: None });
            texts.push(text(collection.join(folder).join(input))?);
        }
    }
    let grammar = grammar.with_context(|| format!("antlr/expected.tsv does not list {folder}"))?;
    Ok(Workload { antlr: Some(grammar), ..Workload::texts(name, texts) })
}
