//! The input, decoded unless it is wanted as bytes.

use crate::args::InputArgs;
use crate::outcome::{Failure, Status};
use late::{Decoder, Grammar};
use late_grammar::escape::Printable;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;

/// One read of a file gives a batch of lines for the threads, so it should be long.
const BUFFER_BYTES: usize = 1 << 18;

/// An input, or a line of one.
pub enum Content {
    Text(String),
    Bytes(Vec<u8>),
}

impl Content {
    /// What an input that `is_raw`, or else decoded, has given as `bytes`.
    pub fn new(bytes: Vec<u8>, is_raw: bool) -> io::Result<Self> {
        match is_raw {
            true => Ok(Self::Bytes(bytes)),
            false => String::from_utf8(bytes).map(Self::Text).map_err(io::Error::other),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    pub fn is_blank(&self) -> bool {
        match self {
            Self::Text(text) => text.trim().is_empty(),
            Self::Bytes(bytes) => bytes.trim_ascii().is_empty(),
        }
    }
}

impl<'t> From<&'t Content> for late::Input<'t> {
    fn from(content: &'t Content) -> Self {
        match content {
            Content::Text(text) => text.into(),
            Content::Bytes(bytes) => bytes.into(),
        }
    }
}

pub struct Input {
    /// What messages call it.
    pub name: String,
    /// Its length before decoding, if that is known.
    pub bytes: Option<u64>,
    pub source: Box<dyn BufRead>,
    /// Whether `source` gives the bytes as they are, and not as UTF-8.
    pub is_raw: bool,
    /// Whether the grammar could read them so.
    may_be_raw: bool,
    /// The most bytes of text to hold at once.
    pub max_bytes: u64,
}

impl Input {
    pub fn open(args: &InputArgs, grammar: &Grammar) -> Result<Self, Failure> {
        let may_be_raw = grammar.reads_characters();
        if args.bytes && !may_be_raw {
            let message = "--bytes is for a grammar of characters, such as one in ABNF";
            return Err(Failure::new(Status::Usage, message));
        }
        let (name, bytes, source): (_, _, Box<dyn Read>) = match &args.input {
            Some(path) if path != Path::new("-") => {
                let name = Printable(&path.to_string_lossy()).to_string();
                let file = File::open(path).map_err(|error| unreadable(&name, &error, false))?;
                let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
                (name, metadata.map(|metadata| metadata.len()), Box::new(file))
            }
            _ => ("<stdin>".to_owned(), None, Box::new(io::stdin())),
        };
        let source = BufReader::with_capacity(BUFFER_BYTES, source);
        let source: Box<dyn BufRead> = match args.bytes {
            true => Box::new(source),
            false => Box::new(Decoder::new(source, args.shared.encoding.as_deref())?),
        };
        // No input can be longer than 32 bits can index.
        let max_bytes = args.shared.max_memory.min(u32::MAX.into());
        Ok(Self { name, bytes, source, is_raw: args.bytes, may_be_raw, max_bytes })
    }

    pub fn read_all(&mut self) -> Result<Content, Failure> {
        let mut bytes = Vec::new();
        let content = match (&mut self.source).take(self.max_bytes + 1).read_to_end(&mut bytes) {
            Ok(len) if len as u64 <= self.max_bytes => Content::new(bytes, self.is_raw),
            Ok(_) => Err(ErrorKind::OutOfMemory.into()),
            Err(error) => Err(error),
        };
        content.map_err(|error| self.unreadable(&error))
    }

    pub fn unreadable(&self, error: &io::Error) -> Failure {
        unreadable(&self.name, error, self.may_be_raw)
    }
}

fn unreadable(name: &str, error: &io::Error, may_be_raw: bool) -> Failure {
    let (status, cause) = match error.kind() {
        ErrorKind::OutOfMemory => (Status::Limit, "the memory limit was reached".to_owned()),
        ErrorKind::InvalidData => {
            let other = if may_be_raw { ", and --bytes reads it undecoded" } else { "" };
            (Status::Usage, format!("{error}\nhelp: --encoding names the input's encoding{other}"))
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
