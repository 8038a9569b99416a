//! JSON into an enum that borrows from the text.
//!
//! `cargo run --example json -- FILE`
//!
//! It accepts what `serde_json` accepts, with two differences. A number too large for an `f64` is
//! infinite, not an error. And the grammar has no nesting limit of 128. This program sets one of its
//! own, because printing or dropping a `Value` recurses.

#[path = "../shared/depth.rs"]
mod depth;
mod grammar;
#[path = "../shared/print.rs"]
mod print;

use grammar::Json;
use std::process::ExitCode;

const SAMPLE: &str = r#"{"name": "caf\u00e9", "open": true, "prices": [2.5, 3e0], "wifi": null}"#;

fn main() -> ExitCode {
    print::main(Json::parser(), SAMPLE, |parse| {
        Json::evaluate(parse).map(|value| println!("{value:#?}"))
    })
}
