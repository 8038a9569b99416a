//! A progress bar on standard error, if that is a terminal.

use crate::input::Input;
use crate::lines::Line;
use crate::outcome::complain;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{self, IsTerminal, Write};

pub struct Progress {
    bar: ProgressBar,
    /// Whether the output goes to a terminal too.
    shares_screen: bool,
}

impl Progress {
    pub fn new(input: &Input) -> Self {
        let is_typed = input.bytes.is_none() && io::stdin().is_terminal();
        let (bar, template) = match input.bytes {
            _ if is_typed || !io::stderr().is_terminal() => (ProgressBar::hidden(), ""),
            Some(bytes) => (ProgressBar::new(bytes), "{wide_bar} {percent:>3}%, {eta} left"),
            None => (ProgressBar::no_length(), "{spinner} {bytes} in {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, shares_screen: io::stdout().is_terminal() }
    }

    /// Counts `line` as done.
    pub fn advance(&self, line: &Line) {
        if !self.bar.is_hidden() {
            self.bar.inc(line.content.bytes().len() as u64 + 1);
        }
    }

    /// Writes the answer for a line, clear of the bar.
    pub fn print(
        &self,
        out: &mut impl Write,
        output: &[u8],
        complaint: Option<String>,
    ) -> io::Result<()> {
        if complaint.is_none() && !self.shares_screen {
            return out.write_all(output);
        }
        self.bar.suspend(|| {
            out.write_all(output)?;
            out.flush()?;
            complaint.into_iter().for_each(complain);
            Ok(())
        })
    }
}
