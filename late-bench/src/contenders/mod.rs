//! The parsers that are measured, each behind a small adapter.

mod bnf;
pub mod compiled;
mod earlgrey;
mod gearley;
mod glr;
mod ours;

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use crate::measure::child::{Stopwatch, Timed};
use crate::measure::{Job, Task};
use crate::workload::{Input, Verdict, Workload};
use crate::{antlr, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Contender {
    Auto,
    /// `Auto` on the ambiguous twin of the JSON grammar.
    Ambiguous,
    /// `Auto` on the Java grammar that `grammar!` compiled.
    Compiled,
    Late,
    Earley,
    Gearley,
    Glr,
    Earlgrey,
    Bnf,
    Lalrpop,
    LalrpopTables,
    Winnow,
    Pest,
    FullMoon,
    TreeSitter,
    Nltk,
    /// ANTLR's generated Java parser, as it predicts by default.
    AntlrLl,
    /// The same with SLL prediction, and LL only for an input on which that fails.
    AntlrTwoStage,
}

const NAMES: [(Contender, &str); 18] = [
    (Contender::Auto, "auto"),
    (Contender::Ambiguous, "auto-ambiguous"),
    (Contender::Compiled, "auto-compiled"),
    (Contender::Late, "late"),
    (Contender::Earley, "earley"),
    (Contender::Gearley, "gearley"),
    (Contender::Glr, "glr"),
    (Contender::Earlgrey, "earlgrey"),
    (Contender::Bnf, "bnf"),
    (Contender::Lalrpop, "lalrpop"),
    (Contender::LalrpopTables, "lalrpop-tables"),
    (Contender::Winnow, "winnow"),
    (Contender::Pest, "pest"),
    (Contender::FullMoon, "full_moon"),
    (Contender::TreeSitter, "tree-sitter"),
    (Contender::Nltk, "nltk"),
    (Contender::AntlrLl, "antlr-ll"),
    (Contender::AntlrTwoStage, "antlr-two-stage"),
];

impl Contender {
    pub const ENGINES: [Self; 3] = [Self::Earley, Self::Late, Self::Auto];
    pub const GENERAL_PEERS: [Self; 4] = [Self::Gearley, Self::Glr, Self::Earlgrey, Self::Bnf];

    pub fn is_ours(self) -> bool {
        Self::ENGINES.contains(&self) || matches!(self, Self::Ambiguous | Self::Compiled)
    }
}

impl fmt::Display for Contender {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (_, name) = NAMES.iter().find(|(contender, _)| contender == self).ok_or(fmt::Error)?;
        formatter.write_str(name)
    }
}

impl FromStr for Contender {
    type Err = anyhow::Error;

    fn from_str(wanted: &str) -> Result<Self> {
        let named = NAMES.iter().find(|(_, name)| *name == wanted);
        Ok(named.with_context(|| format!("no contender is called `{wanted}`"))?.0)
    }
}

/// Does the job, inside the thread pool that was made for it.
pub fn run(job: Job, workload: &Workload, stopwatch: Stopwatch) -> Result<Timed> {
    let inputs = &workload.inputs;
    // gearley does not finish on a cycle of unit rules.
    let rules = || workload.rules_without_unit_cycles();
    match (job.contender, job.task) {
        (contender, Task::JsonValue) => json::run(contender, &inputs[0].text, stopwatch),
        #[cfg(feature = "current")]
        (_, Task::LuaTree | Task::LuaStatements) => crate::lua::run(job, inputs, stopwatch),
        (Contender::Auto, Task::WarmTree) => antlr::with_late::run(workload, stopwatch),
        (contender, _) if contender.is_ours() => ours::run(job, workload, stopwatch),
        (Contender::Gearley, task) => gearley::run(task, &rules()?, inputs, stopwatch),
        (Contender::Glr, _) => glr::run(&rules()?, inputs, stopwatch),
        (Contender::Earlgrey, _) => earlgrey::run(&rules()?, inputs, stopwatch),
        (Contender::Bnf, _) => bnf::run(&rules()?, inputs, stopwatch),
        (contender, task) => bail!("{contender} has no adapter for {task:?}"),
    }
}

/// Times a peer on every input. One with an unknown word has no tokens, and is rejected for free.
fn time_peer<T>(
    stopwatch: Stopwatch,
    inputs: &[Input],
    tokens: &[Option<T>],
    accepts: impl Fn(&T) -> bool,
) -> Result<Timed> {
    let verdict = |tokens: &Option<T>| match tokens {
        Some(tokens) if accepts(tokens) => Verdict::Accepted,
        _ => Verdict::Rejected,
    };
    stopwatch.time(
        || tokens.iter().map(verdict).collect::<Vec<_>>(),
        |verdicts| check_verdicts(inputs, &verdicts).map(|()| Vec::new()),
    )
}

fn check_verdicts(inputs: &[Input], found: &[Verdict]) -> Result<()> {
    for (index, (input, &found)) in inputs.iter().zip(found).enumerate() {
        let right = match input.verdict {
            Verdict::Accepted => found == Verdict::Accepted,
            Verdict::Rejected => found != Verdict::Accepted,
            Verdict::Prefix => found != Verdict::Rejected,
        };
        ensure!(right, "input {index} should be {:?}, and was {found:?}", input.verdict);
    }
    Ok(())
}
