//! Finds the end of a block. It reads each byte once, and can wait for more text.

use super::tag::closer_for;
use crate::base::{Limited, Meter};
use late_grammar::tables::{BlockEnding, CloserPlace};
use std::sync::Arc;

/// How far the search has got. A checkpoint copies it, so the closer and the levels are shared.
#[derive(Clone)]
pub(super) struct Body {
    /// The bytes that have been read, opener included.
    len: usize,
    /// If the block nests: the levels that are open, innermost first.
    levels: Option<Arc<Level>>,
    /// How much of the closer the text ends with. None in a line that cannot be the closer.
    matched: Option<usize>,
    /// None if the block nests.
    closer: Option<Arc<Closer>>,
}

/// Where a level's opener stands, and the levels around it.
struct Level {
    at: usize,
    outer: Option<Arc<Level>>,
}

/// Without recursion, since the input chooses the depth.
impl Drop for Level {
    fn drop(&mut self) {
        let mut outer = self.outer.take();
        while let Some(mut level) = outer.and_then(Arc::into_inner) {
            outer = level.outer.take();
        }
    }
}

struct Closer {
    bytes: Vec<u8>,
    /// By the length of a partial match: the longest shorter one that it ends with, as in the
    /// Knuth-Morris-Pratt search. The input chooses the closer, so starting over could be quadratic.
    fallbacks: Vec<u32>,
}

impl Closer {
    fn new(text: String) -> Self {
        let mut closer = Self { bytes: text.into_bytes(), fallbacks: vec![0, 0] };
        for len in 1..closer.bytes.len() {
            let fallback = closer.step(closer.fallbacks[len] as usize, closer.bytes[len]);
            closer.fallbacks.push(fallback as u32);
        }
        closer
    }

    /// The length of the partial match after one of `matched` bytes and then `byte`.
    fn step(&self, mut matched: usize, byte: u8) -> usize {
        while matched > 0 && self.bytes[matched] != byte {
            matched = self.fallbacks[matched] as usize;
        }
        matched + usize::from(self.bytes[matched] == byte)
    }
}

impl Body {
    pub fn new(ending: &BlockEnding, opener: &str, meter: &mut Meter) -> Limited<Self> {
        let mut body = Self { len: opener.len(), levels: None, matched: Some(0), closer: None };
        if let BlockEnding::Closer { place, .. } = ending {
            body.closer = Some(Arc::new(Closer::new(closer_for(ending, opener, meter)?)));
            if *place != CloserPlace::Anywhere && !opener.ends_with(['\n', '\r']) {
                body.matched = None;
            }
        } else {
            body.open(0);
        }
        Ok(body)
    }

    /// The text that would end it, unless the block nests.
    pub fn closer(&self) -> Option<&[u8]> {
        self.closer.as_ref().map(|closer| &closer.bytes[..])
    }

    /// Where the openers stand that have not been balanced yet.
    pub fn open_levels(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(self.levels.as_deref(), |level| level.outer.as_deref())
            .map(|it| it.at)
    }

    fn open(&mut self, at: usize) {
        self.levels = Some(Arc::new(Level { at, outer: self.levels.take() }));
    }

    /// Reads on in `bytes`, which begin with the opener. Returns the block's length once it is known.
    pub fn read(
        &mut self,
        ending: &BlockEnding,
        bytes: &[u8],
        is_whole: bool,
        meter: &mut Meter,
    ) -> Limited<Option<usize>> {
        let before = self.len;
        let is_closed = match (ending, self.closer.clone()) {
            (BlockEnding::Nested { opener, closer }, _) => {
                self.balance([opener.as_bytes(), closer.as_bytes()], bytes, is_whole)
            }
            (BlockEnding::Closer { place: CloserPlace::Anywhere, .. }, Some(closer)) => {
                self.find(&closer, bytes)
            }
            (&BlockEnding::Closer { place, .. }, Some(closer)) => {
                self.find_line(&closer.bytes, place == CloserPlace::IndentedLine, bytes)
                    || (is_whole && self.matched == Some(closer.bytes.len()))
            }
            _ => unreachable!("a function has no body to search"),
        };
        meter.work(self.len - before)?;
        Ok(is_closed.then_some(self.len))
    }

    fn balance(&mut self, delimiters: [&[u8]; 2], bytes: &[u8], is_whole: bool) -> bool {
        let [opener, closer] = delimiters;
        while let Some(level) = &self.levels {
            let begins = |&byte: &u8| byte == opener[0] || byte == closer[0];
            let Some(distance) = bytes[self.len..].iter().position(begins) else {
                self.len = bytes.len();
                return false;
            };
            self.len += distance;
            let rest = &bytes[self.len..];
            if !is_whole
                && delimiters.iter().any(|it| it.len() > rest.len() && it.starts_with(rest))
            {
                return false;
            }
            // If one begins with the other, the longer counts.
            let [opens, closes] =
                delimiters.map(|it| if rest.starts_with(it) { it.len() } else { 0 });
            if closes > opens {
                self.levels = level.outer.clone();
            } else if opens > closes {
                self.open(self.len);
            }
            self.len += opens.max(closes).max(1);
        }
        true
    }

    fn find(&mut self, closer: &Closer, bytes: &[u8]) -> bool {
        let mut matched = self.matched.unwrap_or(0);
        while matched < closer.bytes.len() && self.len < bytes.len() {
            matched = closer.step(matched, bytes[self.len]);
            self.len += 1;
        }
        self.matched = Some(matched);
        matched == closer.bytes.len()
    }

    /// Stops before the line end that follows the closer.
    fn find_line(&mut self, closer: &[u8], may_indent: bool, bytes: &[u8]) -> bool {
        while let Some(&byte) = bytes.get(self.len) {
            self.matched = match (byte, self.matched) {
                (b'\n', _) if bytes[self.len - 1] == b'\r' => Some(0),
                (b'\n' | b'\r', matched) if matched == Some(closer.len()) => return true,
                (b'\n' | b'\r', _) => Some(0),
                (_, Some(matched)) if closer.get(matched) == Some(&byte) => Some(matched + 1),
                (b' ' | b'\t', Some(0)) if may_indent => Some(0),
                _ => None,
            };
            self.len += 1;
        }
        false
    }
}
