//! An answer for people to read.

use super::answer::Answer;
use crate::values::Picture;
use late::{Forest, Tree};
use late_grammar::escape::Printable;
use std::io::{self, Write};
use std::sync::LazyLock;

/// The width of a drawing.
static COLUMNS: LazyLock<u16> = LazyLock::new(|| {
    let stated = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    stated.or_else(|| Some(console::Term::stdout().size_checked()?.1)).unwrap_or(100)
});

pub fn write(out: &mut impl Write, answer: &mut Answer<'_>) -> io::Result<()> {
    let (args, has_parse) = (answer.args, answer.is_accepted || answer.repair.is_some());
    if let Some(count) = &answer.count {
        writeln!(out, "{count}")?;
    } else if args.lines && !args.quiet && (!has_parse || answer.stop.is_some()) {
        // Keeps the lines of the output beside those of the input.
        writeln!(out, "{}", if answer.stop.is_some() { "stopped" } else { "rejected" })?;
    }
    answer.each_tree(|tree| draw(out, tree, args.picture))?;
    for tree in answer.best.iter().flatten() {
        let log2 = tree.log2_probability();
        match args.picture {
            Picture::Text => writeln!(out, "{log2}")?,
            Picture::Svg => writeln!(out, "<!-- {log2} -->")?,
            _ => write!(out, "{log2}\t")?,
        }
        draw(out, tree, args.picture)?;
    }
    if args.picture == Picture::Dot && answer.stop.is_none() {
        match answer.forest.as_ref().map(Forest::dot) {
            Some(Ok(dot)) => writeln!(out, "{dot}")?,
            Some(Err(error)) => answer.stop = Some(error),
            None => {}
        }
    }
    if let Some(ambiguities) = answer.ambiguities.as_ref().filter(|_| has_parse) {
        if ambiguities.is_empty() {
            writeln!(out, "unambiguous")?;
        }
        for found in ambiguities {
            let (name, tokens) = (Printable(found.name()), found.tokens());
            writeln!(out, "ambiguous `{name}` at tokens {tokens:?}\n{found}")?;
            writeln!(out, "help: {}\n", found.help())?;
        }
    }
    if let Some(log2) = answer.log2_probability.filter(|_| has_parse) {
        writeln!(out, "log2 probability: {log2}")?;
    }
    if let Some(items) = answer.items {
        writeln!(out, "items: {items}")?;
    }
    if let Some(seconds) = answer.seconds {
        writeln!(out, "seconds: {seconds:.6}")?;
    }
    if let Some(stats) = answer.stats {
        writeln!(out, "engine: {stats}")?;
    }
    Ok(())
}

fn draw(out: &mut impl Write, tree: &Tree<'_>, picture: Picture) -> io::Result<()> {
    match picture {
        Picture::Brackets | Picture::Dot => writeln!(out, "{tree}"),
        Picture::Text => writeln!(out, "{:1$}\n", tree.drawing(), usize::from(*COLUMNS)),
        Picture::Penn => writeln!(out, "{}", tree.penn()),
        Picture::Json => writeln!(out, "{}", tree.json()),
        Picture::Svg => writeln!(out, "{}", tree.svg()),
    }
}
