#!/usr/bin/env python3
"""Compares the Lua and Python example grammars with the languages' own parsers.

    scripts/check-languages.py lua /usr/share/nmap /usr/share/lua    # needs luac5.4
    scripts/check-languages.py python                                # this Python's standard library

Every file that the language accepts must have exactly one tree. Then one token is deleted from each,
and the verdicts must agree in 99% of cases, leaving out errors that are not syntax. Debian's
`nmap-common` and `lua-penlight` have Lua files. Set LATE to use a command that is already built.
"""

import argparse
import ast
import io
import json
import os
import random
import re
import subprocess
import sys
import sysconfig
import tokenize
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LEAST_AGREEMENT = 0.99

LUA_TOKEN = re.compile(
    r"""(?P<skipped> --\[(?P<c>=*)\[.*?\](?P=c)\] | --[^\n]* | \s+ | \A\#[^\n]* )
    | \[(?P<s>=*)\[.*?\](?P=s)\] | "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)*'
    | \.?\d(?:[eEpP][+-]|[\w.])* | \w+ | \.\.\.? | [<>~=]= | << | >> | // | :: | .""",
    re.DOTALL | re.VERBOSE,
)


def lua_error(text: str) -> str | None:
    run = subprocess.run(["luac5.4", "-p", "-"], input=text.encode("latin-1"), capture_output=True)
    return run.stderr.decode("latin-1").strip() if run.returncode else None


def lua_tokens(text: str) -> Iterator[tuple[int, int]]:
    return (token.span() for token in LUA_TOKEN.finditer(text) if not token["skipped"])


def read_lua(path: Path) -> str:
    """Lua reads bytes, so each becomes a character."""
    return path.read_bytes().removeprefix(b"\xef\xbb\xbf").decode("latin-1")


def python_error(text: str) -> str | None:
    with warnings.catch_warnings(action="ignore"):
        try:
            ast.parse(text)
        except (SyntaxError, ValueError) as error:
            return str(error)
    return None


def python_tokens(text: str) -> Iterator[tuple[int, int]]:
    starts = [0]
    for line in io.StringIO(text):
        starts.append(starts[-1] + len(line))
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.string and token.type not in (tokenize.COMMENT, tokenize.NL):
            yield starts[token.start[0] - 1] + token.start[1], starts[token.end[0] - 1] + token.end[1]


def read_python(path: Path) -> str:
    data = path.read_bytes()
    return data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])


@dataclass(frozen=True)
class Language:
    grammar: str
    suffixes: tuple[str, ...]
    read: Callable[[Path], str]
    error: Callable[[str], str | None]
    tokens: Callable[[str], Iterator[tuple[int, int]]]
    # The errors that are about scopes or the inside of a token.
    not_syntax: str


LANGUAGES = {
    "lua": Language(
        "examples/lua/lua.late", (".lua", ".nse"), read_lua, lua_error, lua_tokens,
        "break outside|no visible label|outside a vararg|const variable|already defined|into the scope"
        "|unknown attribute|too many",
    ),
    "python": Language(
        "examples/python/python.late", (".py",), read_python, python_error, python_tokens,
        "f-string|unicode error",
    ),
}


def count_trees(late: str, language: Language, text: str) -> str:
    command = [late, "parse", ROOT / language.grammar, "--count", "--json", "--encoding", "utf-8"]
    run = subprocess.run(command, input=text.encode(), capture_output=True)
    if run.returncode > 1:
        raise RuntimeError(run.stderr.decode())
    return json.loads(run.stdout)["count"]


def check(late: str, language: Language, seed: int, path: Path) -> list[str]:
    """What became of one file, as words to tally. Prints each disagreement."""
    try:
        text = language.read(path)
    except (SyntaxError, UnicodeDecodeError):
        return ["invalid"]
    if language.error(text):
        return ["invalid"]
    if (trees := count_trees(late, language, text)) != "1":
        print(f"{path}: {trees} trees")
        return ["wrong"]
    if not (tokens := list(language.tokens(text))):
        return ["right"]
    start, end = random.Random(f"{seed} {path.name}").choice(tokens)
    cut = text[:start] + text[end:]
    error = language.error(cut)
    if error and re.search(language.not_syntax, error):
        return ["right", "not syntax"]
    if (trees := count_trees(late, language, cut)) == ("0" if error else "1"):
        return ["right", "agreed"]
    line = text.count("\n", 0, start) + 1
    print(f"{path}:{line}: without {text[start:end][:40]!r}, {trees} trees, but {error or 'valid'}")
    return ["right", "disagreed"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--seed", type=int, default=0, help="chooses the tokens to delete")
    arguments = parser.parse_args()
    language, folders = LANGUAGES[arguments.language], arguments.folders
    if arguments.language == "python":
        if sys.version_info[:2] != (3, 11):
            parser.error("the grammar is of Python 3.11, so run this with that version")
        folders = folders or [Path(sysconfig.get_path("stdlib"))]
    found = (path for folder in folders for path in folder.rglob("*") if path.suffix in language.suffixes)
    files = sorted({path.resolve() for path in found if path.is_file() and "site-packages" not in path.parts})
    if not files:
        parser.error("no files: name a folder that has some")

    if not (late := os.environ.get("LATE")):
        subprocess.run(["cargo", "build", "--quiet", "--release", "--package", "late-cli"], cwd=ROOT, check=True)
        late = str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "late")
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(check, late, language, arguments.seed), files, chunksize=8)
        tally = Counter(word for words in results for word in words)

    cuts = tally["agreed"] + tally["disagreed"]
    print(f"{tally['right']} of {tally['right'] + tally['wrong']} valid files have one tree ({tally['invalid']} invalid)")
    print(f"{tally['agreed']} of {cuts} verdicts agree with a token deleted ({tally['not syntax']} not syntax)")
    return int(tally["wrong"] > 0 or cuts == 0 or tally["agreed"] < LEAST_AGREEMENT * cuts)


if __name__ == "__main__":
    sys.exit(main())
