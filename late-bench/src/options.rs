//! The command line.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::contenders::Contender;
use crate::sections::{SECTIONS, Section};

pub const CHILD_FLAG: &str = "--child";

pub const USAGE: &str = "\
Usage: cargo run --release -p late-bench -- [SECTION]... [OPTION]...

Sections, all of them by default:
  values         JSON text to typed values
  lua            Lua text to a syntax tree
  antlr          text to a tree by large ANTLR grammars, against its Java parsers
  trees          the first tree, and one pass over its nodes
  forests        tree counts and best parses
  nltk           the same against NLTK, if python3 can import it
  recovery       repairs of broken Python and Lua
  peers          verdicts against other general parsers
  engines        verdicts of earley, late and auto, on one thread and on all
  threads        two threads against one, in fresh processes
  strong         one input on more and more threads
  weak           more input for more threads
  ambiguity      items a second as ambiguity grows
  critical-path  estimates for more cores than there are
  growth         ten times the input

Options:
  --only A,B       these workloads; `java` means all that begin with `java-`
                     c-varied java-varied java-paper arith-1 arith-10 english-paper
                     english-large dense-400 dense-3000 right atis treebank json lua
                     in engines: c-bench java-large
                     in threads: those, the trees' and values', and treebank-longest
                     in antlr: antlr-snowflake antlr-mysql antlr-nasm antlr-sysml antlr-ptx
                     in trees: abnf-canada abnf-citm
                     in values: json-canada json-citm json-generated json-tiny
                     in recovery: repairs lua python
                     in growth: left left-empty right right-empty right-tail nesting
                     operators-left operators-right operators-mixed
  --with A,B       these contenders: auto late earley gearley glr earlgrey bnf nltk
                     auto-ambiguous auto-compiled lalrpop lalrpop-tables winnow pest
                     full_moon tree-sitter antlr-ll antlr-two-stage
  --lua FOLDER     where to find Lua files; it may be repeated [default: generated ones]
  --python FOLDER  the same for Python files, in recovery [default: none]
  --antlr JAR      ANTLR's complete jar; antlr also needs java, javac and LATE_CORPORA
  --baseline FILE  another build to take turns with ours, from late-bench/build-baseline.sh
  --quick          small inputs and short limits: checks answers, and its times mean little
  --threads N      the most threads to use [default: the machine's]
  --rounds N       child processes for each measurement [default: 3]
  --limit SECONDS  the time limit of every run
  --out FOLDER     where the report goes [default: target/late-bench]

LATE_CORPORA names the folder of public grammars. Without it, generated workloads stand in.";

pub enum Command {
    Help,
    Child,
    Run(Box<Options>),
}

pub struct Options {
    pub sections: Vec<&'static Section>,
    only: Option<Vec<String>>,
    with: Option<Vec<Contender>>,
    pub quick: bool,
    pub threads: usize,
    pub rounds: usize,
    pub limit: Option<Duration>,
    pub out: PathBuf,
    pub lua: Vec<PathBuf>,
    #[cfg_attr(not(feature = "current"), expect(dead_code))]
    pub python: Vec<PathBuf>,
    pub antlr: Option<PathBuf>,
    pub baseline: Option<PathBuf>,
    pub corpora: Option<PathBuf>,
}

impl Command {
    pub fn from_arguments() -> Result<Self> {
        let mut arguments = pico_args::Arguments::from_env();
        if arguments.contains(["-h", "--help"]) {
            return Ok(Self::Help);
        }
        if arguments.contains(CHILD_FLAG) {
            return Ok(Self::Child);
        }
        let quick = arguments.contains("--quick");
        let threads: Option<NonZeroUsize> = arguments.opt_value_from_str("--threads")?;
        let rounds: Option<NonZeroUsize> = arguments.opt_value_from_str("--rounds")?;
        Ok(Self::Run(Box::new(Options {
            only: arguments.opt_value_from_fn("--only", list)?,
            with: arguments.opt_value_from_fn("--with", list)?,
            quick,
            threads: threads.map_or_else(std::thread::available_parallelism, Ok)?.get(),
            rounds: rounds.map_or(if quick { 1 } else { 3 }, NonZeroUsize::get),
            limit: arguments.opt_value_from_fn("--limit", seconds)?,
            out: arguments.opt_value_from_str("--out")?.unwrap_or_else(default_folder),
            lua: arguments.values_from_str("--lua")?,
            python: arguments.values_from_str("--python")?,
            antlr: arguments.opt_value_from_fn("--antlr", |path| std::fs::canonicalize(path))?,
            baseline: arguments
                .opt_value_from_fn("--baseline", |path| std::fs::canonicalize(path))?,
            corpora: std::env::var_os("LATE_CORPORA").filter(|v| !v.is_empty()).map(PathBuf::from),
            sections: sections(arguments)?,
        })))
    }
}

impl Options {
    pub fn wants_workload(&self, name: &str) -> bool {
        let family = name.split_once('-').map_or(name, |(family, _)| family);
        self.only.as_ref().is_none_or(|only| only.iter().any(|word| word == name || word == family))
    }

    pub fn wants(&self, contender: Contender) -> bool {
        self.with.as_ref().is_none_or(|with| with.contains(&contender))
    }
}

fn list<T: std::str::FromStr>(text: &str) -> Result<Vec<T>, T::Err> {
    text.split(',').map(str::parse).collect()
}

fn seconds(text: &str) -> Result<Duration> {
    let limit = Duration::try_from_secs_f64(text.parse()?)?;
    ensure!(!limit.is_zero(), "the limit must be above zero");
    Ok(limit)
}

fn default_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("target").join("late-bench")
}

fn sections(arguments: pico_args::Arguments) -> Result<Vec<&'static Section>> {
    let names = arguments.finish();
    if names.is_empty() {
        return Ok(SECTIONS.iter().collect());
    }
    let find = |name: &std::ffi::OsString| {
        let section = SECTIONS.iter().find(|section| name == section.name);
        section.with_context(|| format!("{name:?} is no section or option: see --help"))
    };
    names.iter().map(find).collect()
}
