"""Where our rules stand: in which project, and whether another workflow has loaded them as a module."""

import traceback
from pathlib import Path
from typing import NamedTuple

_IN_EVERY_SNAKEFILE = {"workflow", "config", "rules", "checkpoints"}


class Place(NamedTuple):
    root: Path  # of the project, wherever the rules are installed
    in_module: bool
    folder: Path  # the working directory while they were read
    snakefile: str  # the name of the project's first, which lies in the root


def find_place() -> Place:
    """While the rules are read. Each Snakefile that is being read is then a frame of Python's stack.

    Those that include each other share their names, while a module has names of its own.
    """
    frames = (frame for frame, _ in traceback.walk_stack(None) if frame.f_code.co_name == "<module>")
    snakefiles = [frame for frame in frames if frame.f_globals.keys() >= _IN_EVERY_SNAKEFILE]
    own = [frame for frame in snakefiles if frame.f_globals is snakefiles[0].f_globals]
    first = Path(own[-1].f_code.co_filename).resolve()
    return Place(first.parent, len(own) < len(snakefiles), Path.cwd(), first.name)
