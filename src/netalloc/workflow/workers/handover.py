"""What a rule and its job exchange: the words of the command, and a few files under .snakemake/."""

import json
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path

from netalloc.util.atomic import atomic
from netalloc.util.digests import digest

SCRATCH = Path(".snakemake/netalloc")
TRIGGER = SCRATCH / "trigger"  # an input of every job; see `netalloc.workflow.rules.staleness`
LONGEST = 30_000  # letters. Linux allows 128 kB in one argument, and macOS 1 MB in all.


def fitting(words: Iterable[str | Path]) -> list[str]:
    """These arguments or, if they are too long for a command, `@` and the name of a file that holds them."""
    plain = [*map(str, words)]
    if len(text := json.dumps(plain)) <= LONGEST:
        return plain
    path = SCRATCH / "arguments" / f"{digest(text)}.json"
    if not path.exists():
        with atomic(path) as scratch:
            scratch.write_text(text, encoding="utf-8")
    return [f"@{path}"]


def expanded(words: Iterable[str]) -> list[str]:
    """The reverse of `fitting`."""
    found: list[str] = []
    for word in words:
        found += json.loads(Path(word[1:]).read_bytes()) if word.startswith(f"@{SCRATCH}") else [word]
    return found


def values_of(flag: str, words: Sequence[str]) -> list[str]:
    after = words[words.index(flag) + 1 :] if flag in words else []
    return list(takewhile(lambda word: not word.startswith("--"), after))
