#!/usr/bin/env bash
# Uses the project as others will. Packages every published crate; runs the calculator in a new crate
# outside the checkout, from those packages and from a git URL; and installs the command.
#
# The git checks see the last commit. Builds are unoptimised, and most share target/check-packages.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}/check-packages
crates=(late-grammar late-runtime late-macros late-parser late-cli)
version=$(cd "$root" && cargo pkgid -p late-parser | sed 's/.*[@#]//')

expect() { # what, expected, actual
    if [[ $3 != "$2" ]]; then
        echo "FAILED: $1: expected '$2', got '$3'" >&2
        exit 1
    fi
    echo "ok: $1"
}

# A fresh folder: cargo takes a packaged version to be immutable, and would verify against the last run's.
(cd "$root" && cargo package --quiet --locked --allow-dirty --target-dir "$work/target" \
    "${crates[@]/#/--package=}")
echo "[patch.crates-io]" > "$work/packages.toml"
for crate in "${crates[@]}"; do
    # Fresh times, or cargo would take the last run's build for this one.
    tar -xmzf "$work/target/package/$crate-$version.crate" -C "$work"
    for file in LICENSE-APACHE LICENSE-MIT README.md; do
        cmp "$root/$file" "$work/$crate-$version/$file"
    done
    [[ $crate == late-cli ]] || echo "$crate.path = '$work/$crate-$version'" >> "$work/packages.toml"
done
echo "ok: ${crates[*]} are packaged with their licences and readme"

calculator() { # what, the dependency's line, the library's name in code, options for cargo
    rm -rf "$work/user"
    mkdir -p "$work/user/src"
    printf '[package]\nname = "user"\nedition = "2024"\n\n[dependencies]\n%s\n' "$2" \
        > "$work/user/Cargo.toml"
    sed "s/late::/$3::/g" > "$work/user/src/main.rs" <<'RUST'
late::grammar! {
    /// Integer arithmetic.
    pub grammar Calc;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    left "+" "-";
    left "*";

    expr -> i64
        = a:expr "+" b:expr { a + b }
        | a:expr "-" b:expr { a - b }
        | a:expr "*" b:expr { a * b }
        | "(" e:expr ")"    { e }
        | n:NUMBER          {? n.parse() }
        ;
}

fn main() -> Result<(), late::Error> {
    println!("{} {}", Calc::parse("10 - 2 * (1 + 2) - 1")?, Calc::parse("1 +").is_err());
    Ok(())
}
RUST
    expect "$1" "3 true" "$(cd "$work/user" && cargo run --quiet "${@:4}")"
}

from() { # what, where the dependency comes from, options for cargo
    calculator "$1" "late-parser = { $2 }" late "${@:3}"
    calculator "$1, renamed" "cfg = { package = 'late-parser', $2 }" cfg "${@:3}"
    calculator "$1, macro only" "late-parser = { $2, default-features = false }" late "${@:3}"
}

from "from the packages" "version = '$version'" --config "$work/packages.toml"
from "from git" "git = 'file://$root', rev = '$(git -C "$root" rev-parse HEAD)'"

cargo install --quiet --debug --path "$work/late-cli-$version" --root "$work/installed" \
    --config "$work/packages.toml"
expect "the installed command" 2 "$(echo 'Ada saw the heron with a telescope' |
    "$work/installed/bin/late" parse "$root/examples/english.pcfg" --count)"
