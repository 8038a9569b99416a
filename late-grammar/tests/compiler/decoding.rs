//! Encodings, at once and as a stream.

use late_grammar::decode::{Decoder, decode};
use std::io::{BufRead, BufReader, Read};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Decodes `bytes`, and checks that a stream agrees however it is cut.
#[track_caller]
fn decoded(bytes: &[u8], encoding: Option<&str>) -> Result<String, String> {
    let whole = decode(bytes, encoding).map_err(|error| error.to_string());
    for size in [1, 2, 3, 7, 4096] {
        let mut text = String::new();
        let mut decoder = Decoder::new(BufReader::with_capacity(size, bytes), encoding).unwrap();
        let result = decoder.read_to_string(&mut text);
        assert_eq!(result.map(|_| text).map_err(|error| error.to_string()), whole, "by {size}");
    }
    whole
}

#[test]
fn unicode_is_recognised_with_or_without_a_mark() {
    for text in
        ["a b\r\n", "café\u{a0}😀 and more\rwords", "мама мыла раму\n", "一 語 語語 語\n", "\nab\n"]
    {
        for marked in [text.to_owned(), format!("\u{feff}{text}")] {
            for bytes in
                [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into()]
            {
                assert_eq!(decoded(&bytes, None).as_deref(), Ok(text));
            }
        }
    }
    for text in ["", "1\0", "abc\0def\n", "\x01\x7f", &"語".repeat(100)] {
        assert_eq!(decoded(text.as_bytes(), None).as_deref(), Ok(text));
    }
}

#[test]
fn western_text_falls_back_to_windows_1252() {
    assert_eq!(
        decoded(b"\x93le\xed\x94 \x80\xa0l\x92\xe9t\xe9", None).unwrap(),
        "“leí” €\u{a0}l’été"
    );
    let late = [&b"word\n".repeat(5000)[..], b"caf\xe9"].concat();
    assert!(decoded(&late, None).unwrap().ends_with("word\ncafé"));
}

#[test]
fn a_label_overrides_the_guess_but_not_a_mark() {
    assert_eq!(decoded(b"\xec\xe0\xec\xe0", Some("cp1251")).unwrap(), "мама");
    assert_eq!(decoded("é".as_bytes(), Some("Latin-1")).unwrap(), "Ã©");
    assert_eq!(decoded("\u{feff}é".as_bytes(), Some("latin1")).unwrap(), "é");
    assert_eq!(decoded(b"a\0", Some("utf-16-le")).unwrap(), "a");
    assert!(decode(b"", Some("klingon")).unwrap_err().to_string().contains("unknown encoding"));
}

#[test]
fn doubtful_bytes_get_a_message_with_the_cause() {
    for (bytes, encoding, expected) in [
        (&b"a\n\xec\xe0\xec\xe0"[..], None, "byte 0xEC on line 2"),
        (b"caf\x8e", None, "byte 0x8E on line 1"),
        (b"by\xb3o", None, "byte 0xB3 on line 1"),
        (b"caf\xc3\xa9\ncaf\xe9 ", None, "changes on line 2"),
        (b"caf\xe9\n\ncaf\xc3\xa9", None, "changes on line 3"),
        (b"a\ncaf\xe9", Some("utf-8"), "line 2 is not valid UTF-8"),
        (b"\xff\xfea\0b", None, "not valid UTF-16LE"),
        (b"\xff\xfe\0\0a\0\0\0", None, "UTF-32"),
        (b"a\0\0\0b\0\0\0", None, "UTF-32"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0", None, "binary"),
    ] {
        let message = decoded(bytes, encoding).unwrap_err();
        assert!(message.contains(expected), "{bytes:?}: {message}");
    }
}

#[test]
fn a_stream_gives_the_lines_before_an_error() {
    let mut lines = Decoder::new(&b"one\ntwo\n\xff"[..], Some("utf-8")).unwrap().lines();
    assert_eq!([lines.next().unwrap().unwrap(), lines.next().unwrap().unwrap()], ["one", "two"]);
    assert!(lines.next().unwrap().is_err());
}

#[test]
fn bytes_that_are_utf8_by_chance_do_not_decide() {
    for (bytes, text) in [
        (&b"M\xfcller hat Spa\xdf\x85"[..], "Müller hat Spaß…"),
        (b"Spa\xdf\x85 hat M\xfcller", "Spaß… hat Müller"),
        (b"\xab\xa0caf\xe9\xa0\xbb\nCAF\xc9\x92S", "«\u{a0}café\u{a0}»\nCAFÉ’S"),
        (b"Fu\xdf\x94 Gru\xdf\x97 \xe4", "Fuß” Gruß— ä"),
        ("a頻 é\n".as_bytes(), "a頻 é\n"),
        ("SĄŻ a頻".as_bytes(), "SĄŻ a頻"),
        ("a頻\nb".as_bytes(), "a頻\nb"),
    ] {
        assert_eq!(decoded(bytes, None).as_deref(), Ok(text));
    }
    assert_eq!(decode(b"Spa\xdf\x85\nM\xfcller", None).unwrap(), "Spaß…\nMüller");
}

#[test]
fn a_first_line_is_given_without_waiting_for_more() {
    struct Open;
    impl Read for Open {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            panic!("this would wait");
        }
    }
    for line in ["John runs\r", "a\r", "a\x01b\n", "a\x01\n", "\x01\n", "ab\0cd\n", "a頻\n"] {
        let mut forms = vec![line.as_bytes().to_vec(), format!("\u{feff}{line}").into()];
        if line.ends_with('\r') {
            forms.extend([utf16(line, u16::to_le_bytes), utf16(line, u16::to_be_bytes)]);
        }
        for bytes in forms {
            let mut decoder =
                Decoder::new(BufReader::new(Read::chain(&bytes[..], Open)), None).unwrap();
            assert_eq!(decoder.fill_buf().unwrap(), line.as_bytes());
        }
    }
}

#[test]
fn encodings_are_known_by_their_common_names() {
    for (labels, bytes, text) in [
        (&["cp932", "MS932", "sjis", "Windows-31J"][..], &b"\x8c\xea"[..], "語"),
        (&["cp936", "windows-936", "euc_cn"], b"\xd3\xef", "语"),
        (&["cp949", "UHC", "euc_kr"], b"\xb8\xbb", "말"),
        (&["cp950", "big5"], b"\xa4\x40", "一"),
        (&["latin9", "Latin-9", "iso8859_15"], b"\xa4", "€"),
        (&["win1251", "windows1251", "cp-1251"], b"\xff", "я"),
    ] {
        for label in labels {
            assert_eq!(decoded(bytes, Some(label)).as_deref(), Ok(text), "{label}");
        }
    }
}
