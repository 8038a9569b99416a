//! The commands and their options.

use crate::values::{self, GrammarLimit, Picture};
use clap::{Args, Parser, Subcommand, ValueHint};
use late::{Engine, Format};
use std::path::PathBuf;
use std::time::Duration;

/// Parse, search and generate text with any context-free grammar
#[derive(Parser)]
#[command(name = "late", version)]
#[command(after_help = "\
Examples:
  echo 'John runs' | late parse english.cfg
  late parse english.cfg corpus.txt --lines --count --json
  late find english.cfg story.txt --start NP --longest
  late generate json.abnf -n 10 --seed 7

Grammars: .late and .g4 (lexed text), .gr, .cfg and .pcfg (words), .abnf (characters)
Exit status: 0 accepted, 1 rejected, 2 bad usage, file or grammar, 3 a limit was reached")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the first tree, or the error
    #[command(after_help = "\
Examples:
  echo 'John runs' | late parse english.cfg --picture text
  late parse english.pcfg sentence.txt --best 3
  late parse lua.late broken.lua --recover
  late parse http.abnf request.bin --import uri.abnf --bytes
  late parse english.cfg sentence.txt --ambiguities
  late parse english.cfg sentence.txt --picture dot | dot -Tsvg > forest.svg
  late parse english.cfg corpus.txt --lines --count --json")]
    Parse(ParseArgs),

    /// Print the chart, one item a line: position, origin and dotted rule
    #[command(after_help = "Example:\n  echo '1 + 2' | late chart sums.gr")]
    Chart(InputArgs),

    /// Print each stretch that the start symbol derives: first token, end and text
    #[command(after_help = "Example:\n  late find english.cfg story.txt --start NP --longest")]
    Find(FindArgs),

    /// Print a grammar's errors and warnings
    #[command(after_help = "\
Examples:
  late check rfc3986.txt --format abnf
  late check http.abnf --import uri.abnf --start Host
  late check sums.late --ambiguity")]
    Check(CheckArgs),

    /// Print random sentences, following the weights
    #[command(after_help = "\
Example:
  late generate english.pcfg -n 100 --seed 7 | late parse english.pcfg --lines --count")]
    Generate(GenerateArgs),

    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(late completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct ParseArgs {
    /// Take each non-blank line as an input, across threads
    #[arg(long)]
    pub lines: bool,
    /// Print every error with its repair, and go on with the repaired input
    #[arg(long)]
    pub recover: bool,
    /// Print the number of trees
    #[arg(long)]
    pub count: bool,
    /// Print the first N trees, or `all`
    #[arg(long, value_name = "N", value_parser = values::tree_count)]
    pub trees: Option<usize>,
    /// Print the N most probable trees, each with log2 of its probability
    #[arg(long, value_name = "N")]
    pub best: Option<usize>,
    /// Print log2 of the total probability of all the trees
    #[arg(long)]
    pub probability: bool,
    /// Draw two readings of each smallest ambiguous stretch
    #[arg(long)]
    pub ambiguities: bool,
    /// How to show trees; `penn` is for NLTK, and `dot` shows the whole forest, for Graphviz
    #[arg(long, value_enum, default_value_t, value_name = "KIND", conflicts_with = "json")]
    pub picture: Picture,
    /// Do not print the first tree
    #[arg(long, short)]
    pub quiet: bool,
    /// Print the size of the chart
    #[arg(long)]
    pub items: bool,
    /// Print the seconds from tokens to verdict
    #[arg(long)]
    pub time: bool,
    /// Print which engine ran, on how many threads, and why
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub struct FindArgs {
    /// Only the longest of the earliest stretches, then the same after it
    #[arg(long)]
    pub longest: bool,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Prove the grammar unambiguous (status 0), show an input with two trees (1), or do neither (3)
    #[arg(long)]
    pub ambiguity: bool,
    #[command(flatten)]
    pub shared: SharedArgs,
}

#[derive(Args)]
pub struct GenerateArgs {
    /// How many sentences to print
    #[arg(long, short = 'n', value_name = "N", default_value_t = 10)]
    pub count: u64,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The most tokens in a sentence
    #[arg(long, value_name = "N", default_value_t = 50)]
    pub max_tokens: usize,
    #[command(flatten)]
    pub shared: SharedArgs,
}

#[derive(Args)]
pub struct InputArgs {
    /// Have a grammar of characters read the input's bytes, undecoded
    #[arg(long, help_heading = None)]
    pub bytes: bool,
    #[command(flatten)]
    pub shared: SharedArgs,
    /// The input's file; standard input if it is missing or `-`
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    pub input: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Shared options")]
pub struct SharedArgs {
    /// The grammar's file
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    pub grammar: PathBuf,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// The start symbol [default: the grammar's]
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
    /// More ABNF, which supplies the rules that the grammar lacks or gives as prose
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub import: Vec<PathBuf>,
    /// The algorithm; all give the same results
    #[arg(long, default_value = "auto", value_parser = values::engine())]
    pub engine: Engine,
    /// How many threads to use; 0 is one for each core
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// The grammar's format [default: by its extension]
    #[arg(long, ignore_case = true, value_parser = values::format())]
    pub format: Option<Format>,
    /// The encoding of the input, and of a grammar that is not UTF-8 [default: detected]
    #[arg(long, value_name = "LABEL", value_parser = values::encoding)]
    pub encoding: Option<String>,
    /// The encoding of the grammar alone
    #[arg(long, value_name = "LABEL", value_parser = values::encoding)]
    pub grammar_encoding: Option<String>,
    /// The most time for each input
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout: Option<Duration>,
    /// The most memory for a chart or a forest, in bytes or with K, M, G or T
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = values::size)]
    pub max_memory: u64,
    /// The most steps, of a few nanoseconds each, for a chart or a forest [default: 1e11]
    #[arg(long, value_name = "STEPS", value_parser = values::number)]
    pub max_work: Option<u64>,
    /// Set a limit on the grammar: size, nesting, repeat, text_bytes or lexer_bytes
    #[arg(long, value_name = "NAME=NUMBER", value_parser = values::grammar_limit)]
    pub grammar_limit: Vec<GrammarLimit>,
}
