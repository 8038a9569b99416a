//! Walks the tree of an ANTLR grammar, which is compiled with the program.
//!
//! `cargo run --example query -- "price < 2 * 10 and not name = 'tea'"`

use late::{Node, Visit};
use std::collections::BTreeSet;
use std::process::ExitCode;

late::grammar! {
    /// A condition on a record.
    grammar Query = include "Query.g4";
}

/// The `# Label` of the alternative that `node` took.
fn label(node: Node<'_>) -> Option<&str> {
    node.rule()?.label()
}

/// Prints the query with brackets round each operation, and the fields that it reads.
fn explain(text: &str) -> Result<(), late::Error> {
    let tree = Query::parse(text)?.tree()?;
    let (mut words, mut fields) = (Vec::new(), BTreeSet::new());
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) if label(node) == Some("Operation") => words.push("("),
            Visit::Leave(node) if label(node) == Some("Operation") => words.push(")"),
            Visit::Enter(node)
                if node.is_token() && node.parent().and_then(label) != Some("Group") =>
            {
                words.push(node.text());
                fields.extend((node.symbol() == Query::NAME).then(|| node.text()));
            }
            _ => {}
        }
    }
    println!("{}", words.join(" "));
    println!("reads: {}", Vec::from_iter(fields).join(", "));
    Ok(())
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or("price < 2 * 10 and not name = 'tea'".to_owned());
    if let Err(error) = explain(&text) {
        eprintln!("{}", error.render("query"));
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
