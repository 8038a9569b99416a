#!/usr/bin/env bash
# Runs the Spark recipe of docs/command-line.md, as it is printed there, in local mode on 127.0.0.1,
# and compares its answers with those of one process.
#
# Needs Java 17 or later, and a Python with pyspark: set PYTHON if that is not python3. Set LATE to
# use a command that is already built.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
python=$(command -v "${PYTHON:-python3}")
if [[ -z ${LATE:-} ]]; then
    cargo build --quiet --manifest-path "$root/Cargo.toml" --package late-cli
    LATE=${CARGO_TARGET_DIR:-$root/target}/debug/late
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$LATE" "$work/late"
cp "$root/examples/english.pcfg" "$work"
cd "$work"

./late generate english.pcfg -n 2000 --max-tokens 20 > corpus.txt
printf 'Ada saw\n\n \t\nAda saw the héron\n' >> corpus.txt
./late generate english.pcfg -n 2000 --max-tokens 20 --seed 1 >> corpus.txt
./late parse english.pcfg corpus.txt --lines --json --count --encoding utf-8 > expected.jsonl || [[ $? == 1 ]]

{
    cat <<'PYTHON'
from pyspark import SparkConf, SparkContext

conf = SparkConf().setMaster("local[2]").setAppName("late")
conf.set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1")
sc = SparkContext(conf=conf.set("spark.ui.enabled", "false"))
PYTHON
    sed -n '/^```python$/,/^```$/{/^```/!p}' "$root/docs/command-line.md"
    cat <<'PYTHON'
def gist(answer):
    return answer["accepted"], answer["tokens"], answer["count"], answer.get("error", {}).get("found")

found = [gist(answer) for answer in answers.collect()]
assert answers.getNumPartitions() > 1
assert found == [gist(json.loads(line)) for line in open("expected.jsonl", encoding="utf-8")]
assert len(found) == 4002 and sum(not accepted for accepted, *_ in found) == 2
print(f"ok: {len(found)} answers from {answers.getNumPartitions()} partitions")
PYTHON
} > recipe.py

SPARK_LOCAL_IP=127.0.0.1 PYSPARK_PYTHON=$python PATH=$work:$PATH "$python" recipe.py
