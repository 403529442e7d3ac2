"""Make Snakemake judge our files by their content, and not by their dates.

Every job has one further input, the trigger. While the job's outputs are current, all its inputs are
`ancient`, so no date can make it run. Once an output is stale, the trigger is written anew and dated after
it, and Snakemake runs the job by its ordinary rule.
"""

import os
import secrets
import time
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from snakemake.io import ancient
from snakemake.logging import logger

from netalloc.config.scenarios import scenario_of
from netalloc.util.environment import notify
from netalloc.workflow.plan.batches import DATA, GRAPHS, RUNS
from netalloc.workflow.plan.plan import ARTICLE
from netalloc.workflow.rules.refusals import stop
from netalloc.workflow.rules.session import Session
from netalloc.workflow.status.report import stale_line
from netalloc.workflow.store.inventory import State
from netalloc.workflow.store.removal import ON_COPIES, keep_copy_if_in_doubt
from netalloc.workflow.workers.handover import TRIGGER


def _stage(path: Path) -> int:
    """Return how far down the pipeline a file lies: graphs 0, runs 1, data 2, pictures 3, the article 4."""
    folders = GRAPHS, RUNS, DATA
    if scenario_of(path):
        path = Path(*path.parts[2:])
    for stage, folder in enumerate(folders):
        if path.is_relative_to(folder):
            return stage
    return len(folders) + 1 if path == ARTICLE else len(folders)


def _write_trigger() -> None:
    """Write the trigger file with new content. Snakemake overlooks a newer input with the same checksum."""
    TRIGGER.parent.mkdir(parents=True, exist_ok=True)
    TRIGGER.write_text(
        f"A job whose output is stale runs because this file is newer. {secrets.token_hex(8)}\n"
    )


def _date_trigger_after(output: Path) -> None:
    """Make the trigger file newer than this output.

    An output that is dated in the future puts the trigger there too. Snakemake would fail a job with such an
    input, so `workers.dispatch` resets the trigger's date as the job starts.
    """
    written = max(output.lstat().st_mtime, output.stat().st_mtime)
    for step in 1e-3, 2:  # some file systems keep only every other second
        if TRIGGER.stat().st_mtime <= written:
            os.utime(TRIGGER, (time.time(), written + step))


class Staleness:
    """Chooses the inputs of our jobs so that Snakemake runs those whose outputs are stale, and no others."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.reported: dict[Path, str] = {}  # the stale files that this call has met, each with its message
        self._lines: set[str] = set()
        self._has_told_of_copies = False

    def trigger(self, outputs: Iterable[Path]) -> str:
        """Return the trigger file as an input that makes the job run if one of these outputs is stale.

        For a stale output this also tells the user why, and dates the trigger after it. It stops the call if
        that output holds the user's own work.
        """
        if self._is_building:
            self._session.build_mark.set()
        stale = [path for path in outputs if path.exists() and not self._session.is_current(path)]
        if (stale and not self.reported) or not TRIGGER.exists():
            _write_trigger()
        for path in stale:
            if path not in self.reported:
                self._protect(path)
                self._report(path)
            _date_trigger_after(path)
        return str(TRIGGER) if stale else ancient(str(TRIGGER))

    @cached_property
    def _is_building(self) -> bool:
        """Whether this call may start jobs: it is no dry run, and not itself started for a single job."""
        return not self._session.snakemake.is_dry_run() and not self._session.snakemake.is_spawned()

    def _protect(self, path: Path) -> None:
        """Stop the call if a file that is not current is the user's, and keep a copy if that is in doubt.

        A job cannot do this, since Snakemake deletes its outputs before it starts.
        """
        inventory = self._session.inventory
        if not inventory.may_replace(path):
            if inventory.state(path) == State.EDITED:
                stop(
                    f"A build would replace {path}, which was edited after netalloc wrote it. To keep it, "
                    "give it another name; otherwise delete it."
                )
            stop(f"A build would replace {path}, which netalloc did not write there. Move it away first.")
        try:
            is_copied = self._is_building and keep_copy_if_in_doubt(path)
        except OSError as error:
            stop(f"A build would replace {path}, and cannot keep a copy of it first: {error}")
        if is_copied and not self._has_told_of_copies:
            notify(ON_COPIES)
            self._has_told_of_copies = True

    def _report(self, path: Path) -> None:
        """Tell the user why a file is stale, unless another file of its figure has given the same line."""
        if (line := stale_line(self._session.inventory, path)) not in self._lines:
            logger.info(line)
            self._lines.add(line)
        self.reported[path] = line

    @cached_property
    def _first_forced_stage(self) -> int:
        """The earliest stage of the pipeline at which the user forces a job, or the last stage if none."""
        return min(map(_stage, self._session.snakemake.forced_outputs() or ()), default=_stage(ARTICLE))

    def forces_batches(self) -> bool:
        """Return whether the user forces any job that writes graphs or runs."""
        return self._first_forced_stage <= _stage(RUNS)

    def mark_ancient(self, outputs: list[Path], files: Iterable[Path]) -> list[str]:
        """Return a job's input files, marked `ancient` where their dates must not make it run.

        That is where both the file and the job's outputs are current, and no earlier job is forced.
        """
        is_current = self._session.is_current
        follows_a_forced_job = self._first_forced_stage < _stage(outputs[0])
        if follows_a_forced_job or not all(map(is_current, outputs)):
            return [str(file) for file in files]
        return [ancient(str(file)) if is_current(file) else str(file) for file in files]
