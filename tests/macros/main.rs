//! `grammar!`, through what it generates. The lints below hold for the generated code too.

#![deny(clippy::pedantic, warnings)]
#![forbid(unsafe_code)]

mod actions;
mod ambiguity;
mod contexts;
mod examples;
mod imports;
mod items;
mod json;
mod languages;
mod recovery;
mod tables;
mod templates;
mod tokens;
mod trees;

/// Each file holds one mistake. Run with `TRYBUILD=overwrite` to record a new message.
#[test]
#[ignore = "takes a minute to check the dependencies again; `.ci/run` runs it"]
fn mistakes_are_reported_where_they_are_made() {
    trybuild::TestCases::new().compile_fail("tests/macros/rejected/*.rs");
}
