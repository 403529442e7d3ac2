"""Turn the words of a rule's command into a call of the job's function.

The first word names the function, as `module:function`. Each of its parameters is then given by a flag.
"""

import argparse
import inspect
import os
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pkgutil import resolve_name

from netalloc.workflow.jobs.logs import logged
from netalloc.workflow.workers.handover import TRIGGER, expand_argument_files


def perform(words: Sequence[str]) -> None:
    """Run the job that a command's words describe. A failure is logged, and ends the process."""
    parser = argparse.ArgumentParser("command.py", allow_abbrev=False)
    parser.add_argument("job", metavar="MODULE:FUNCTION")
    parser.add_argument("--log", required=True)
    parser.add_argument("--mem-mb", help="idle workers make room for a large job")
    parser.add_argument(
        "--user-code", nargs="?", help="a digest of the user's files, which get their own workers"
    )
    parser.add_argument("--keep", nargs="*", help="outputs that outlast a failure of the job")
    common, others = parser.parse_known_args(words)
    with logged(common.log):
        function = resolve_name(common.job)
        arguments = _parse_arguments(function, expand_argument_files(others))
        files = (text for text in arguments if text.startswith(("results/", "figures/", "scenarios/")))
        _reset_future_dates([str(TRIGGER), *files])
        function(*arguments)


def _parse_arguments(function: Callable[..., None], words: Sequence[str]) -> list[str]:
    """Return the positional arguments for `function`, each read from the flag named like its parameter."""
    parser = argparse.ArgumentParser(function.__name__, allow_abbrev=False)
    for name, parameter in inspect.signature(function).parameters.items():
        count = "*" if parameter.kind is parameter.VAR_POSITIONAL else 1
        parser.add_argument(f"--{name.replace('_', '-')}", nargs=count, required=True)
    return [value for values in vars(parser.parse_args(words)).values() for value in values]


def _reset_future_dates(files: Iterable[str]) -> None:
    """Give the present time to any of these files that is dated in the future.

    Snakemake fails a job whose input has such a date, as it may after a copy from another machine.
    """
    for file in files:
        with suppress(OSError):
            if os.path.getmtime(file) > time.time():
                os.utime(file)
