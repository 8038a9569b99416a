//! The input, decoded.

use crate::args::InputArgs;
use crate::outcome::{Failure, Status};
use late::Decoder;
use late_grammar::escape::Printable;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read};
use std::path::Path;

/// One read of a file gives a batch of lines for the threads, so it should be long.
const BUFFER_BYTES: usize = 1 << 18;

pub struct Input {
    /// What messages call it.
    pub name: String,
    /// Its length before decoding, if that is known.
    pub bytes: Option<u64>,
    pub text: Decoder<BufReader<Box<dyn Read>>>,
    /// The most bytes of text to hold at once.
    pub max_bytes: u64,
}

impl Input {
    pub fn open(args: &InputArgs) -> Result<Self, Failure> {
        let (name, bytes, source): (_, _, Box<dyn Read>) = match &args.input {
            Some(path) if path != Path::new("-") => {
                let name = Printable(&path.to_string_lossy()).to_string();
                let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
                let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
                (name, metadata.map(|metadata| metadata.len()), Box::new(file))
            }
            _ => ("<stdin>".to_owned(), None, Box::new(io::stdin())),
        };
        let source = BufReader::with_capacity(BUFFER_BYTES, source);
        let text = Decoder::new(source, args.shared.encoding.as_deref())?;
        // No input can be longer than 32 bits can index.
        Ok(Self { name, bytes, text, max_bytes: args.shared.max_memory.min(u32::MAX.into()) })
    }

    pub fn read_all(&mut self) -> Result<String, Failure> {
        let mut text = String::new();
        let read = (&mut self.text).take(self.max_bytes + 1).read_to_string(&mut text);
        match read {
            Ok(len) if len as u64 <= self.max_bytes => Ok(text),
            Ok(_) => Err(unreadable(&self.name, &ErrorKind::OutOfMemory.into())),
            Err(error) => Err(unreadable(&self.name, &error)),
        }
    }
}

pub fn unreadable(name: &str, error: &io::Error) -> Failure {
    let (status, cause) = match error.kind() {
        ErrorKind::OutOfMemory => (Status::Limit, "the memory limit was reached".to_owned()),
        ErrorKind::InvalidData => {
            (Status::Usage, format!("{error}\nhelp: --encoding names the input's encoding"))
        }
        ErrorKind::NotFound
            if name.contains(' ') && Path::new(name).extension().is_none_or(OsStr::is_empty) =>
        {
            let help = "INPUT names a file; send a sentence to standard input: echo '…' | late …";
            (Status::Usage, format!("{error}\nhelp: {help}"))
        }
        _ => (Status::Usage, error.to_string()),
    };
    Failure::new(status, format_args!("cannot read {name}: {cause}"))
}
