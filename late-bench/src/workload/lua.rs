//! Lua files: their extensions, and generated ones.

use fastrand::Rng;

/// nmap's scripts are Lua under another extension.
pub const EXTENSIONS: [&str; 2] = ["lua", "nse"];

/// In each form, `@` stands for a block, `$` for an expression and `?` for a name.
const STATEMENTS: [&str; 9] = [
    "local ? = $",
    "?.? = $",
    "?:?($, $)",
    "-- a remark on ?",
    "if $ then\n@else\n@end",
    "for ?, ? in pairs($) do\n@end",
    "while $ do\n@end",
    "local function ?(?, ...)\n@return $\nend",
    "function ?.?(?)\n@end",
];
const EXPRESSIONS: [&str; 12] = [
    "?",
    "?.?",
    "42",
    "\"a ?\\n\"",
    "[[?]]",
    "nil",
    "$ + $",
    "$ .. $",
    "($ == $ or not $)",
    "?($)",
    "?[ $ ]",
    "{ ? = $, $ }",
];
const NAMES: [&str; 6] = ["host", "port", "result", "index", "buffer_size", "x"];

/// The first so many forms of each kind do not recurse.
const FLAT_FORMS: usize = 4;
const MAX_DEPTH: usize = 4;

pub fn generated_files(count: usize, seed: u64) -> Vec<String> {
    let mut random = Rng::with_seed(seed);
    (0..count).map(|_| expand(&"@".repeat(10), 0, &mut random)).collect()
}

fn expand(form: &str, depth: usize, random: &mut Rng) -> String {
    let one_of = |forms: &[&str], random: &mut Rng| {
        let choices = if depth < MAX_DEPTH { forms.len() } else { FLAT_FORMS };
        expand(forms[random.usize(..choices)], depth + 1, random)
    };
    let fill = |character| match character {
        '@' => (0..random.usize(1..4)).map(|_| one_of(&STATEMENTS, random) + "\n").collect(),
        '$' => one_of(&EXPRESSIONS, random),
        '?' => NAMES[random.usize(..NAMES.len())].to_owned(),
        other => other.to_string(),
    };
    form.chars().map(fill).collect()
}
