//! Generates lalrpop's JSON parser, and points `grammar!` at the paper's Java grammar.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("src/json").process()?;
    include_java()
}

/// The paper's grammar is no part of the project, so without the corpora its stand-in is compiled.
fn include_java() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=LATE_CORPORA");
    let package = env::var("CARGO_MANIFEST_DIR")?;
    let root = Path::new(&package).parent().ok_or("the package is outside its workspace")?;
    let public = env::var_os("LATE_CORPORA")
        .map(|corpora| root.join(corpora).join("late-paper/java_no_epsilons.gr"))
        .filter(|file| file.is_file());
    let file = public.unwrap_or_else(|| root.join("examples/java/java.cfg"));
    let file = file.to_str().ok_or("the path of the Java grammar is not UTF-8")?;
    let code = format!(
        "late::grammar! {{ grammar Java = include {file:?}; }}\n\
         const SOURCE: &str = include_str!({file:?});\n"
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("java.rs"), code)?)
}
