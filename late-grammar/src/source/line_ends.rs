//! Gives a text one kind of line end and no byte-order marks, and remembers what that removed.

const MARK: char = '\u{feff}';

/// Offsets in the cleaned text, each with how many bytes were removed before it in all.
#[derive(Debug)]
pub struct Removed(Vec<(usize, usize)>);

impl Removed {
    /// Where the byte at `offset` of the cleaned text was.
    pub fn original(&self, offset: usize) -> usize {
        offset + self.0[self.0.partition_point(|&(from, _)| from <= offset) - 1].1
    }
}

/// `text` with `\n` for every line end. It began `skipped` bytes into its file.
pub fn clean(text: &str, skipped: usize) -> (String, Removed) {
    // DOS editors end a file with control-Z.
    let text = text.trim_end_matches('\x1a');
    let mut rest = text.trim_start_matches(MARK);
    let mut removed = vec![(0, skipped + text.len() - rest.len())];
    if !rest.as_bytes().contains(&b'\r') && (rest.is_ascii() || !rest.contains(MARK)) {
        return (rest.to_owned(), Removed(removed));
    }
    let mut cleaned = String::with_capacity(rest.len());
    while let Some(end) = rest.find(['\n', '\r']) {
        cleaned.extend([&rest[..end], "\n"]);
        rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
        // Joined files keep their byte-order marks.
        rest = rest.strip_prefix(MARK).unwrap_or(rest);
        removed.push((cleaned.len(), skipped + text.len() - rest.len() - cleaned.len()));
    }
    (cleaned + rest, Removed(removed))
}
