#![no_main]

use late_grammar::source::Format;

libfuzzer_sys::fuzz_target!(|text: &str| {
    late_fuzz::compile(text, Format::Abnf);
});
