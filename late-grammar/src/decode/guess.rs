//! What labels and bytes say about an encoding.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How many of the first bytes tell UTF-16 from other text.
pub const SAMPLE: usize = 4096;

/// The encoding of a label from the Encoding Standard, or of a name that Python, Java, iconv or Windows has
/// for one.
pub fn labelled(label: &str) -> Option<&'static Encoding> {
    let bare = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
    let page = ["cp", "windows", "win", "ms"].iter().find_map(|prefix| bare.strip_prefix(prefix));
    let known = match page.unwrap_or(&bare) {
        "utf8sig" | "utf8bom" | "utf8mb4" | "65001" => "utf-8",
        "utf16" | "utf16le" | "ucs2le" | "1200" => "utf-16le",
        "utf16be" | "ucs2be" | "1201" => "utf-16be",
        "macroman" | "10000" => "macintosh",
        "maccyrillic" | "10007" => "x-mac-cyrillic",
        "shiftjis" | "932" | "31j" => "shift_jis",
        "eucjp" | "ujis" | "51932" => "euc-jp",
        "iso2022jp" | "50220" => "iso-2022-jp",
        "euccn" | "936" => "gbk",
        "54936" => "gb18030",
        "euckr" | "uhc" | "949" | "51949" => "euc-kr",
        "big5hkscs" | "950" => "big5",
        "koi8r" | "20866" => "koi8-r",
        "koi8u" | "21866" => "koi8-u",
        "tis620" | "874" => "windows-874",
        "usascii" | "20127" | "28591" => "windows-1252",
        "latin7" => "iso-8859-13",
        "latin8" => "iso-8859-14",
        "latin9" | "latin0" | "28605" => "iso-8859-15",
        "latin10" | "iso885916" => "iso-8859-16",
        other if page.is_some() => &format!("cp{other}"),
        other => other,
    };
    [label, &label.replace('_', "-"), known]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// Whether text hardly ever holds `byte`.
pub fn is_binary(byte: u8) -> bool {
    matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f)
}

/// Whether `start` is a UTF-32 byte-order mark, or two ASCII characters in UTF-32.
pub fn is_utf32(start: &[u8]) -> bool {
    matches!(
        start,
        [0xff, 0xfe, 0, 0, ..]
            | [0, 0, 0xfe, 0xff, ..]
            | [9..0x7f, 0, 0, 0, 9..0x7f, 0, 0, 0, ..]
            | [0, 0, 0, 9..0x7f, 0, 0, 0, 9..0x7f, ..]
    )
}

/// The UTF-16 without a byte-order mark that `start` looks like. Its ASCII characters, if only its
/// spaces and line ends, give it away by their zero bytes.
pub fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    let start = &start[..start.len().min(SAMPLE)];
    let (pairs, _) = start.as_chunks::<2>();
    let ascii = |unit: fn([u8; 2]) -> u16| {
        let units = pairs.iter().map(|&pair| unit(pair));
        let mut ascii = units.filter(|&unit| unit < 0x80);
        ascii.try_fold(0, |count, unit| (!is_binary(unit as u8)).then_some(count + 1)).unwrap_or(0)
    };
    let (little, big) = (ascii(u16::from_le_bytes), ascii(u16::from_be_bytes));
    let (encoding, ascii) = if little >= big { (UTF_16LE, little) } else { (UTF_16BE, big) };
    // UTF-8 with a stray zero byte stays UTF-8.
    let unlike_utf8 = || {
        start.iter().any(|&byte| byte != 0 && is_binary(byte))
            || str::from_utf8(start).is_err_and(|error| error.error_len().is_some())
    };
    let likely = ascii * 2 > pairs.len() || (ascii * 32 > pairs.len() && unlike_utf8());
    (ascii >= 2 && likely).then_some(encoding)
}

pub fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `start` holds a whole line, and more bytes would hardly say otherwise about its encoding. Whoever
/// sent it may be waiting for an answer.
pub fn has_line(start: &[u8]) -> bool {
    let (pairs, odd) = start.as_chunks::<2>();
    let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| utf16(start)).filter(|&it| it != UTF_8) {
        let low = usize::from(encoding == UTF_16BE);
        return odd.is_empty()
            && pairs.iter().any(|pair| is_line_end(&pair[low]) && pair[1 - low] == 0);
    }
    // The letters of an alphabet in UTF-16 have a zero or another low byte in every other place.
    let may_be_utf16 = |place: usize| {
        let low = Vec::from_iter(pairs.iter().map(|pair| pair[place]).filter(|&it| is_binary(it)));
        low.len() * 2 > pairs.len() && (low.len() > 1 || low == [0])
    };
    let is_text =
        || !start.contains(&0) || str::from_utf8(start).is_ok() && !is_utf32_so_far(start);
    start.iter().skip(1).any(is_line_end) && !may_be_utf16(0) && !may_be_utf16(1) && is_text()
}

/// Every character of UTF-32 that is likely has two zero bytes in a row.
fn is_utf32_so_far(start: &[u8]) -> bool {
    start.len() < 8 && start.windows(2).any(|pair| pair == [0, 0])
}

/// Whether `run`, which is valid UTF-8 and follows the ASCII byte `before`, may be so by chance: in
/// Windows-1252 it is the last letter of a word and then punctuation, as in `Spaß…` or `«café »`.
pub fn is_utf8_by_chance(before: u8, run: &[u8]) -> bool {
    // `…`, quotes, dashes, `™`, a no-break space, `«`, `®`, `°`, `²`, `³`, `´` and `»`.
    let is_sign = |byte: &u8| matches!(byte, 0x85 | 0x91..=0x94 | 0x96 | 0x97 | 0x99 | 0xa0 | 0xab | 0xae | 0xb0 | 0xb2..=0xb4 | 0xbb);
    let ends_word = |letter: u8| match letter {
        0xdf => before.is_ascii_alphabetic(),
        // `Â` and `Ã` begin the accents of real UTF-8, and `â` its punctuation.
        0xc4..=0xde => before.is_ascii_uppercase() || letter == 0xc9 && before == b' ',
        0xe2 => false,
        0xe0.. => {
            before.is_ascii_alphabetic()
                || matches!((before, letter), (b' ' | b'\'', 0xe0 | 0xe8 | 0xe9))
        }
        _ => false,
    };
    matches!(run, [letter, signs @ ..] if ends_word(*letter) && signs.iter().all(is_sign))
}

/// Whether `bytes`, which follow the ASCII byte `before`, are UTF-8, going by the first whole run beyond ASCII
/// that tells. The last run is whole if they are at the `end`.
pub fn is_utf8_ahead(mut before: u8, bytes: &[u8], end: bool) -> Option<bool> {
    let mut runs = bytes.chunk_by(|one, next| one.is_ascii() == next.is_ascii()).peekable();
    while let Some(run) = runs.next().filter(|_| end || runs.peek().is_some()) {
        match str::from_utf8(run) {
            _ if run[0].is_ascii() => before = run[run.len() - 1],
            Ok(_) if is_utf8_by_chance(before, run) => {}
            read => return Some(read.is_ok()),
        }
    }
    None
}

/// A byte of `run`, which holds no ASCII and stands between two ASCII bytes, that Western text in
/// Windows-1252 would not have there.
pub fn unlike_western(before: u8, run: &[u8], after: u8) -> Option<u8> {
    const NO_BREAK_SPACE: u8 = 0xa0;
    // Other scripts are written in such bytes alone.
    let mut words = run.split(|&byte| byte == NO_BREAK_SPACE);
    if let Some(word) = words.find(|word| word.len() > 3) {
        return Some(word[0]);
    }
    // Other Latin code pages have letters where this one has capitals, signs or nothing.
    let in_word = before.is_ascii_alphabetic() && after.is_ascii_alphabetic();
    run.iter().copied().find(|byte| match byte {
        0x81 | 0x8d | 0x8f | 0x90 | 0x9d => true,
        0x82..=0x84 | 0x87..=0x8e | 0x9f => before.is_ascii_lowercase(),
        0xa1..=0xa9 | 0xb1..=0xb3 | 0xb6 | 0xb9 | 0xbc..=0xbf => in_word,
        _ => false,
    })
}
