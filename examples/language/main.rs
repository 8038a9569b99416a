//! Statements, keywords and comments into a syntax tree.
//!
//! `cargo run --example language -- FILE`

#[path = "../shared/depth.rs"]
mod depth;
mod grammar;
#[path = "../shared/print.rs"]
mod print;

use grammar::Language;
use std::process::ExitCode;

const SAMPLE: &str = "\
// Euclid's algorithm.
fn gcd(a, b) {
    if b == 0 { return a; }
    return gcd(b, a % b);
}
let letters = gcd(26, /* vowels */ 5);
";

fn main() -> ExitCode {
    print::main(Language::parser(), SAMPLE, |parse| {
        Language::evaluate(parse).map(|tree| println!("{tree:#?}"))
    })
}
