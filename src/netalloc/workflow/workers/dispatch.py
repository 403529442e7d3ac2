"""From the words of a command to the call of a job. Each parameter of the job's function is a flag."""

import argparse
import inspect
import os
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib import import_module

from netalloc.workflow.jobs.logs import logged
from netalloc.workflow.workers.handover import TRIGGER, expanded

# A job is the function of its name in its module.
MODULES = {
    **{job: f"netalloc.workflow.jobs.{job}" for job in ("graphs", "solve", "aggregate", "draw", "claims")},
    **{job: f"netalloc.workflow.jobs.{job}" for job in ("csv", "table", "prune")},
    "article": "netalloc.reports.article.job",
    "archive": "netalloc.reports.archive.job",
}


def perform(words: Sequence[str]) -> None:
    """A failure ends the process."""
    parser = argparse.ArgumentParser("command.py", allow_abbrev=False)
    parser.add_argument("job", choices=MODULES)
    parser.add_argument("--log", required=True)
    parser.add_argument("--mem-mb", help="idle workers make room for a large job")
    parser.add_argument("--keep", nargs="*", help="outputs that outlast a failure of the job")
    common, others = parser.parse_known_args(words)
    with logged(common.log):
        function = getattr(import_module(MODULES[common.job]), common.job)
        arguments = _arguments(function, expanded(others))
        files = (text for text in arguments if text.startswith(("results/", "figures/", "scenarios/")))
        _date_back([str(TRIGGER), *files])
        function(*arguments)


def _arguments(function: Callable[..., None], words: Sequence[str]) -> list[str]:
    parser = argparse.ArgumentParser(function.__name__, allow_abbrev=False)
    for name, parameter in inspect.signature(function).parameters.items():
        count = "*" if parameter.kind is parameter.VAR_POSITIONAL else 1
        parser.add_argument(f"--{name.replace('_', '-')}", nargs=count, required=True)
    return [value for values in vars(parser.parse_args(words)).values() for value in values]


def _date_back(files: Iterable[str]) -> None:
    """Snakemake fails a job whose input is dated in the future, as after a copy from another machine."""
    for file in files:
        with suppress(OSError):
            if os.path.getmtime(file) > time.time():
                os.utime(file)
