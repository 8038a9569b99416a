//! The `late` command, run as users run it.

mod abnf;
mod advice;
mod ambiguity;
mod corpora;
mod files;
mod limits;
mod lines;
mod others;
mod parse;
mod recover;

use serde_json::Value;
use std::io::{Seek, Write};
use std::process::{Child, Command, Stdio};
use tempfile::TempDir;

const SUMS: &str = "SUM SUM + SUM\nSUM 1\nSUM é\n";

/// A folder to run the command in.
struct Folder(TempDir);

struct Output {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    /// A folder with `sums.gr` in it.
    fn new() -> Self {
        Self(TempDir::new().unwrap()).with("sums.gr", SUMS)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_late"));
        command.args(args.split_whitespace()).current_dir(&self.0).env_remove("COLUMNS");
        command
    }

    fn spawn(&self, args: &str) -> Child {
        let mut command = self.command(args);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, args: &str, input: impl AsRef<[u8]>) -> Output {
        run(&mut self.command(args), input)
    }
}

fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Output {
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input.as_ref()).unwrap();
    stdin.rewind().unwrap();
    let output = command.stdin(stdin).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Output { status: output.status.code().expect("no signal ends the command"), out, err }
}

impl Output {
    fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    #[track_caller]
    fn object(&self) -> Value {
        let [object] = self.objects().try_into().expect(&self.err);
        object
    }

    #[track_caller]
    fn assert_prints(&self, status: i32, out: &str) {
        assert_eq!((self.status, self.out.as_str()), (status, out), "{}", self.err);
    }

    #[track_caller]
    fn assert_complains(&self, status: i32, complaint: &str) {
        assert!(
            self.status == status && self.err.contains(complaint),
            "{}: {}",
            self.status,
            self.err
        );
    }
}
