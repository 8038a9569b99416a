//! The whole of Lua 5.4 into a syntax tree.
//!
//! `cargo run --example lua -- FILE`. For a file with several errors, try `examples/lua/broken.lua`.

#[path = "../shared/depth.rs"]
mod depth;
mod grammar;
#[path = "../shared/print.rs"]
mod print;
mod syntax;

use grammar::Lua;
use std::process::ExitCode;

const SAMPLE: &str = "\
#!/usr/bin/env lua
--[[ The greatest common divisor. ]]
local function gcd(a, b)
  return b == 0 and a or gcd(b, a % b)
end
print([[gcd: ]] .. gcd(26, 0x10))
";

fn main() -> ExitCode {
    print::main(Lua::parser(), SAMPLE, |parse| {
        Lua::evaluate(parse).map(|tree| println!("{tree:#?}"))
    })
}
