//! How a command ends.

use late::{Error, ErrorKind};
use std::fmt::Display;
use std::io::{self, Write};

/// The exit status. Of several inputs, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Rejected = 1,
    Usage = 2,
    Limit = 3,
}

impl Status {
    pub fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Rejected => Self::Rejected,
            ErrorKind::Limit(_) => Self::Limit,
            _ => Self::Usage,
        }
    }
}

pub type Outcome = Result<Status, Failure>;

/// What stops a command before its end.
pub struct Failure {
    status: Status,
    message: Option<String>,
}

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: Some(format!("error: {message}")) }
    }

    /// The failure for `error` in the input called `name`.
    pub fn in_input(error: &Error, name: &str) -> Self {
        Self { status: Status::of(error), message: Some(explain(error, name)) }
    }

    pub fn report(self) -> Status {
        self.message.into_iter().for_each(complain);
        self.status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::in_input(&error, "input")
    }
}

/// An error in writing the output. A reader that has left wants no more, and no complaint.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self { status: Status::Success, message: None };
        }
        Self::new(Status::Usage, format_args!("cannot write the output: {error}"))
    }
}

/// The rendering of `error`, with the option that would get past it.
pub fn explain(error: &Error, name: &str) -> String {
    let help = match error.kind() {
        ErrorKind::Limit(late::Limit::Memory) => "--max-memory raises it, if the system has more",
        ErrorKind::Limit(late::Limit::Work) => "--max-work raises it",
        ErrorKind::Limit(late::Limit::GrammarSize) => "--grammar-limit NAME=NUMBER raises it",
        ErrorKind::Encoding => "--grammar-encoding names the grammar's encoding",
        _ => return error.render(name),
    };
    format!("{}\nhelp: {help}", error.render(name))
}

/// Writes a line to standard error. If that is closed, nobody is left to tell.
pub fn complain(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
