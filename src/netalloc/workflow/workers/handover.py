"""What a rule and its job exchange: the words of the command, and a few files under .snakemake/."""

import json
import os
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from netalloc.util.atomic import atomic
from netalloc.util.digests import digest

SCRATCH = Path(".snakemake/netalloc")
TRIGGER = SCRATCH / "trigger"  # an input of every job; see `netalloc.workflow.rules.staleness`
LONGEST = 30_000  # characters of one flag. Linux allows 128 kB in one argument, and macOS 1 MB in all.


class Request(NamedTuple):
    """A job as its command hands it to the workers."""

    folder: str  # the working directory
    variables: dict[str, str]  # the environment
    words: list[str]


def read_request(content: bytes) -> Request:
    """Return the job that a command has sent as these bytes."""
    folder, count, *rest = os.fsdecode(content).split("\0")
    variables = (entry.partition("=") for entry in rest[: int(count)])
    return Request(folder, {name: value for name, _, value in variables}, rest[int(count) :])


def fit_in_command(words: Iterable[str | Path]) -> list[str]:
    """Return these words as arguments for a command. If they are too long, store them and return `@file`."""
    plain = [str(word) for word in words]
    if len(text := json.dumps(plain)) <= LONGEST:
        return plain
    path = SCRATCH / "arguments" / f"{digest(text)}.json"
    if not path.exists():
        with atomic(path) as scratch:
            scratch.write_text(text, encoding="utf-8")
    return [f"@{path}"]


def expand_argument_files(words: Iterable[str]) -> list[str]:
    """Replace each `@file` from `fit_in_command` by the words that the file holds."""
    arguments: list[str] = []
    for word in words:
        if word.startswith(f"@{SCRATCH}"):
            arguments += json.loads(Path(word[1:]).read_bytes())
        else:
            arguments.append(word)
    return arguments


def values_of_flag(flag: str, words: Sequence[str]) -> list[str]:
    """Return the words of a command between this flag and the next one."""
    after = words[words.index(flag) + 1 :] if flag in words else []
    return list(takewhile(lambda word: not word.startswith("--"), after))
