//! A stream gives the same text as decoding at once, or fails too.

#![no_main]

use late_grammar::decode::{Decoder, decode};
use std::io::{BufReader, Read};

libfuzzer_sys::fuzz_target!(|input: (u8, u8, &[u8])| {
    let (label, chunk, bytes) = input;
    let label = [None, Some("utf-8"), Some("utf-16be"), Some("shift_jis")][usize::from(label % 4)];
    let whole = decode(bytes, label).ok();
    let source = BufReader::with_capacity(usize::from(chunk) + 1, bytes);
    let mut text = String::new();
    let streamed = Decoder::new(source, label).unwrap().read_to_string(&mut text);
    // A stream that begins with a plain line is not waited on to see whether it is UTF-16.
    // Nor is a line that is UTF-8 by chance, so a later one may then be an error.
    let has_changed = streamed.as_ref().is_err_and(|it| it.to_string().contains("partly UTF-8"));
    if label.is_some() || !bytes.contains(&0) && !has_changed {
        assert_eq!(streamed.ok().map(|_| text), whole);
    }
});
