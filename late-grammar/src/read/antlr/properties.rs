//! The Unicode classes of `\p{…}`.

/// The names that ANTLR has and the regex crate lacks, in lower case and without `_` or `-`. The last five
/// are those of UTS #18, annex C.
const OWN: [(&[&str], &str); 11] = [
    (&["emojipresentation=emojidefault"], r"\p{Emoji}&&\p{Emoji_Presentation}"),
    (&["emojipresentation=textdefault"], r"\p{Emoji}--\p{Emoji_Presentation}"),
    (&["emojipresentation=text"], r"\P{Emoji}"),
    (&["emojirk"], r"\p{Regional_Indicator}*#0-9©®™〰〽"),
    (&["emojinrk"], r"\p{Emoji}--[\p{Regional_Indicator}*#0-9©®™〰〽]"),
    (&["cs", "surrogate", "gc=cs", "generalcategory=surrogate"], "a&&b"),
    (&["alnum"], r"\p{Alphabetic}\p{Nd}"),
    (&["blank"], r"\t\p{Zs}"),
    (&["graph"], r"\p{Assigned}--[\s\p{Cc}]"),
    (&["print"], r"[\p{Assigned}--[\s\p{Cc}]]\p{Zs}"),
    (&["xdigit"], r"\p{Nd}\p{Hex_Digit}"),
];

/// The class called `name` or, if it `is_negated`, its complement, as a part of a regex class.
pub fn class(name: &str, is_negated: bool) -> Option<String> {
    let plain = name.replace(['_', '-'], "").to_lowercase();
    let own = OWN.iter().find(|(names, _)| names.contains(&&*plain));
    let inside = own.map_or_else(|| format!(r"\p{{{name}}}"), |it| it.1.to_owned());
    let class = format!("[{}{inside}]", if is_negated { "^" } else { "" });
    regex_syntax::parse(&class).is_ok().then_some(class)
}
