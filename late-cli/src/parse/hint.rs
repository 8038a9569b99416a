//! Says how a rejected input would fare better: by lines, as bytes, or with other line ends.

use crate::input::Content;
use crate::lines::Line;
use late::{Error, ErrorKind, Input, Parser};

/// The rendering of `error`, by which `parser` has refused `line`. That is a whole input, unless it
/// `is_cut` from one.
pub fn explain_rejection(
    error: &Error,
    name: &str,
    line: &Line,
    is_cut: bool,
    parser: &mut Parser,
) -> String {
    let content = &line.content;
    let offset = error.position().map_or(0, |at| at.offset() - line.offset);
    let help = bytes_hint(content, offset, parser)
        .or_else(|| line_end_hint(content, is_cut, parser))
        .or_else(|| lines_hint(error, content.bytes().get(offset..)?, content, parser));
    match help {
        Some(help) => format!("{}\nhelp: {help}", error.render(name)),
        None => error.render(name),
    }
}

/// For a text that is rejected at `offset`, and whose bytes are not.
fn bytes_hint(content: &Content, offset: usize, parser: &mut Parser) -> Option<&'static str> {
    let Content::Text(text) = content else { return None };
    if text.is_ascii() || !parser.grammar().reads_characters() {
        return None;
    }
    // Taking only the first byte of a character is no better.
    let next = offset + text[offset..].chars().next().map_or(1, char::len_utf8);
    let is_better = parser.recognize(text.as_bytes()).err().is_none_or(|error| {
        error.kind() == ErrorKind::Rejected && error.span().is_some_and(|it| it.start >= next)
    });
    is_better
        .then_some("with --bytes, the grammar reads the input's bytes instead of its characters")
}

/// A grammar that takes a stray LF in some places, as mail's does, rejects an LF file far from any line end.
fn line_end_hint(content: &Content, is_cut: bool, parser: &mut Parser) -> Option<&'static str> {
    if !parser.grammar().reads_characters() {
        return None;
    }
    let (bytes, mut with_crlf) = (content.bytes(), Vec::new());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\n").filter(|rest| !rest.ends_with(b"\r")) {
            Some(rest) => with_crlf.extend(rest.iter().chain(b"\r\n")),
            None => with_crlf.extend(line),
        }
    }
    with_crlf.extend(if is_cut { &b"\r\n"[..] } else { b"" });
    (with_crlf.len() > bytes.len() && accepts(parser, &with_crlf, content)).then_some(
        match is_cut {
            true => "the grammar wants a CRLF here, and --lines takes each line's end off",
            false => "the input's lines end in LF; with CRLF, the grammar accepts it",
        },
    )
}

/// For an input that seems to have a sentence on each line, and of which `rest` was not taken.
fn lines_hint(
    error: &Error,
    rest: &[u8],
    content: &Content,
    parser: &mut Parser,
) -> Option<&'static str> {
    let at = error.position().filter(|_| error.expects_end())?;
    if matches!(error.found(), Some("\n" | "\r")) {
        return Some(
            "this grammar sees line ends; with --lines, each line is an input without one",
        );
    }
    // A line that fails on its own too, such as a stray `end`, is simply a mistake.
    let line = rest.split(|byte| matches!(byte, b'\n' | b'\r')).next()?;
    (at.column() == 1 && at.token() > 0 && accepts(parser, line, content))
        .then_some("the lines before this are a whole input; with --lines, each line is one")
}

/// Whether `parser` accepts `bytes`, if they are read as `like` was.
fn accepts(parser: &mut Parser, bytes: &[u8], like: &Content) -> bool {
    let input = match like {
        Content::Text(_) => str::from_utf8(bytes).ok().map(Input::from),
        Content::Bytes(_) => Some(bytes.into()),
    };
    input.is_some_and(|input| parser.recognize(input).is_ok())
}
