#!/usr/bin/env bash
# Builds this checkout's late-bench against the library of another commit, and prints the program's
# path, for `--baseline`. Set LATE_CORPORA as for the run.
#
#     late-bench/build-baseline.sh COMMIT [OPTION FOR CARGO]...
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
commit=$(git -C "$root" rev-parse --short --verify "${1:?name a commit}^{commit}")
work=$root/target/baseline/$commit
if [[ -n ${LATE_CORPORA:-} ]]; then
    LATE_CORPORA=$(realpath "$LATE_CORPORA")
fi

mkdir -p "$work"
git -C "$root" archive "$commit" | tar -x -C "$work"
# The benchmark, the examples that it includes, and the same versions of the dependencies.
rm -rf "$work/late-bench" "$work/examples"
cp -R "$root/late-bench" "$root/examples" "$root/Cargo.lock" "$work"

# A target folder of its own: in a shared one, cargo could take one library for the other.
cargo build --release --manifest-path "$work/Cargo.toml" --target-dir "$work/target" \
    --package late-bench --no-default-features "${@:2}" >&2
echo "$work/target/release/late-bench"
