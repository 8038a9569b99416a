//! Generates lalrpop's JSON parsers, and points `grammar!` at the paper's Java grammar.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    generate_lalrpop()?;
    include_java()
}

/// One grammar in both of lalrpop's forms: as it is written, and without the line that asks for code.
fn generate_lalrpop() -> Result<(), Box<dyn Error>> {
    const GRAMMAR: &str = "src/json/json.lalrpop";
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let (text, folder) = (fs::read_to_string(GRAMMAR)?, PathBuf::from(env::var("OUT_DIR")?));
    fs::write(folder.join("ascent.lalrpop"), &text)?;
    fs::write(folder.join("tables.lalrpop"), text.replace("#[recursive_ascent]", ""))?;
    lalrpop::Configuration::new().set_in_dir(folder).process()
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
