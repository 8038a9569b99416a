//! Bytes as people save them, to text.

use crate::base::{Error, ErrorKind};
use late_grammar::decode::{self, DecodeError};
use std::io::{self, BufRead, Read};

/// Turns the bytes of a file into text, leaving line ends and spaces as they are.
///
/// A byte-order mark decides the encoding, and is dropped. Without one, `encoding` does: a label
/// from the [Encoding Standard](https://encoding.spec.whatwg.org/#names-and-labels), such as
/// `"latin1"` or `"shift_jis"`. Without either, the bytes are taken as UTF-8, UTF-16 or Windows-1252
/// (which covers Latin-1), whichever they look like.
///
/// ```
/// # use late_runtime as late;
/// assert_eq!(late::decode(b"caf\xe9", None)?, "café");
/// assert_eq!(late::decode(b"\xec\xe0\xec\xe0", Some("windows-1251"))?, "мама");
/// # Ok::<(), late::Error>(())
/// ```
///
/// # Errors
///
/// If the label is unknown, the bytes are not valid in the encoding, or they look like binary data
/// or some other encoding.
pub fn decode(bytes: &[u8], encoding: Option<&str>) -> Result<String, Error> {
    decode::decode(bytes, encoding).map_err(undecodable)
}

/// Reads a stream as UTF-8, in bounded memory, by the rules of [`decode`](fn@decode).
///
/// Bytes that cannot be decoded give an [`io::Error`] of kind `InvalidData`, after all the text
/// before them.
///
/// ```
/// # use late_runtime as late;
/// use std::io::BufRead;
///
/// let file: &[u8] = b"tea\ncaf\xe9\n";
/// let lines = late::Decoder::new(file, None)?.lines().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(lines, ["tea", "café"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Decoder<R>(decode::Decoder<R>);

impl<R: BufRead> Decoder<R> {
    /// Decodes `source`, working out its encoding unless `encoding` names it.
    ///
    /// # Errors
    ///
    /// If the label is unknown.
    pub fn new(source: R, encoding: Option<&str>) -> Result<Self, Error> {
        decode::Decoder::new(source, encoding).map(Self).map_err(undecodable)
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R: BufRead> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.0.consume(amount);
    }
}

fn undecodable(cause: DecodeError) -> Error {
    Error::new(ErrorKind::Encoding, cause.to_string())
}
