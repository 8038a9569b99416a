//! Decodes chunk by chunk, and puts off a guess for as long as the bytes are ASCII.

use super::{Cause, DecodeError, guess};
use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

/// How much of a run of bytes beyond ASCII is enough to judge it.
const LONG_RUN: usize = 64;

enum Mode {
    /// Nothing is decoded yet; the caller may have named an encoding.
    Start(Option<&'static Encoding>),
    /// ASCII so far or, once `western`, Windows-1252.
    Guessing {
        western: bool,
    },
    Settled {
        decoder: encoding_rs::Decoder,
        guessed_utf8: bool,
    },
}

pub struct State {
    mode: Mode,
    /// Bytes that cannot be judged until more come.
    held: Vec<u8>,
    /// While guessing: the last ASCII byte, and whether any was binary.
    last: u8,
    binary: bool,
    /// Line ends in earlier chunks.
    lines: usize,
}

impl State {
    pub fn new(label: Option<&str>) -> Result<Self, DecodeError> {
        let named = label.map(|label| {
            guess::labelled(label).ok_or_else(|| DecodeError(Cause::UnknownLabel(label.to_owned())))
        });
        let mode = Mode::Start(named.transpose()?);
        Ok(Self { mode, held: Vec::new(), last: b'\n', binary: false, lines: 0 })
    }

    /// Replaces `text` with what the next `chunk` holds; on an error, with what comes before it.
    pub fn push(&mut self, chunk: &[u8], end: bool, text: &mut String) -> Result<(), DecodeError> {
        self.lines += line_ends(text);
        text.clear();
        let mut joined = std::mem::take(&mut self.held);
        let bytes = if joined.is_empty() {
            chunk
        } else {
            joined.extend_from_slice(chunk);
            &joined
        };
        self.held = self.advance(bytes, end, text).map_err(DecodeError)?.to_vec();
        Ok(())
    }

    fn settle(&mut self, encoding: &'static Encoding, guessed_utf8: bool) {
        let decoder = encoding.new_decoder_without_bom_handling();
        self.mode = Mode::Settled { decoder, guessed_utf8 };
    }

    fn line(&self, text: &str) -> usize {
        1 + self.lines + line_ends(text)
    }

    /// Decodes what it can of `bytes`, and returns the rest.
    fn advance<'b>(
        &mut self,
        mut bytes: &'b [u8],
        end: bool,
        text: &mut String,
    ) -> Result<&'b [u8], Cause> {
        if let Mode::Start(named) = self.mode {
            let enough = if named.is_some() { "\u{feff}".len() } else { guess::SAMPLE };
            if bytes.len() < enough && !end && !guess::has_line(bytes) {
                return Ok(bytes);
            }
            if named.is_none() && guess::is_utf32(bytes) {
                return Err(Cause::Utf32);
            }
            let marked = Encoding::for_bom(bytes);
            bytes = &bytes[marked.map_or(0, |(_, length)| length)..];
            match marked.map(|(encoding, _)| encoding).or(named).or_else(|| guess::utf16(bytes)) {
                Some(encoding) => self.settle(encoding, false),
                None => self.mode = Mode::Guessing { western: false },
            }
        }
        if let Mode::Guessing { .. } = self.mode {
            bytes = self.guess(bytes, end, text)?;
        }
        let Mode::Settled { decoder, guessed_utf8 } = &mut self.mode else { return Ok(bytes) };
        let (guessed_utf8, encoding) = (*guessed_utf8, decoder.encoding().name());
        loop {
            text.reserve(bytes.len() + 16);
            let (result, read) = decoder.decode_to_string_without_replacement(bytes, text, end);
            bytes = &bytes[read..];
            match result {
                DecoderResult::InputEmpty => return Ok(bytes),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) if guessed_utf8 => {
                    return Err(self.unless_binary(bytes, Cause::Mixed { line: self.line(text) }));
                }
                DecoderResult::Malformed(..) => {
                    return Err(Cause::Invalid { line: self.line(text), encoding });
                }
            }
        }
    }

    /// Decodes ASCII and Windows-1252, and stops at UTF-8 or at a run that may go on.
    fn guess<'b>(
        &mut self,
        mut bytes: &'b [u8],
        end: bool,
        text: &mut String,
    ) -> Result<&'b [u8], Cause> {
        while let Mode::Guessing { western } = self.mode {
            let ascii;
            (ascii, bytes) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
            text.push_str(&String::from_utf8_lossy(ascii));
            self.last = ascii.last().copied().unwrap_or(self.last);
            if !(end && bytes.is_empty() && !western) {
                self.binary |= ascii.iter().any(|&byte| guess::is_binary(byte));
            }
            if western && self.binary {
                return Err(Cause::Binary);
            }
            let length = bytes.iter().take(LONG_RUN).take_while(|byte| !byte.is_ascii()).count();
            let (run, after) = bytes.split_at(length);
            if run.is_empty() || (after.is_empty() && !end && length < LONG_RUN) {
                break;
            }
            let is_cut =
                |error: std::str::Utf8Error| length == LONG_RUN && error.error_len().is_none();
            if str::from_utf8(run).err().is_none_or(is_cut) {
                let is_utf8 = match guess::is_utf8_by_chance(self.last, run) {
                    false => true,
                    true if western => false,
                    // What comes later decides, but the end of a line does not wait for it.
                    true => match guess::is_utf8_ahead(self.last, bytes, end) {
                        Some(is_utf8) => is_utf8,
                        None if end
                            || bytes.len() >= guess::SAMPLE
                            || bytes.iter().any(guess::is_line_end) =>
                        {
                            true
                        }
                        None => break,
                    },
                };
                if is_utf8 && western {
                    return Err(self.unless_binary(bytes, Cause::Mixed { line: self.line(text) }));
                } else if is_utf8 {
                    self.settle(UTF_8, true);
                    break;
                }
            } else {
                let next = after.first().copied().unwrap_or(b'\n');
                if let Some(byte) = guess::unlike_western(self.last, run, next) {
                    let line = self.line(text);
                    return Err(self.unless_binary(bytes, Cause::Doubtful { line, byte }));
                }
            }
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(run).0);
            self.mode = Mode::Guessing { western: true };
            bytes = after;
        }
        Ok(bytes)
    }

    fn unless_binary(&self, rest: &[u8], cause: Cause) -> Cause {
        let binary = self.binary || rest.iter().any(|&byte| guess::is_binary(byte));
        if binary { Cause::Binary } else { cause }
    }
}

fn line_ends(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}
