//! Source files in a folder.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

/// In order of name. Links would repeat files, and not every parser reads what is not UTF-8.
pub fn files_under(folder: &Path, extensions: &[&str]) -> Result<Vec<String>> {
    let context = || format!("cannot read {}", folder.display());
    let mut entries = fs::read_dir(folder).with_context(context)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries {
        let (path, kind) = (entry.path(), entry.file_type()?);
        let is_wanted =
            path.extension().is_some_and(|found| extensions.iter().any(|it| found == *it));
        if kind.is_dir() {
            files.extend(files_under(&path, extensions)?);
        } else if kind.is_file() && is_wanted {
            files.extend(String::from_utf8(fs::read(&path).with_context(context)?));
        }
    }
    Ok(files)
}
