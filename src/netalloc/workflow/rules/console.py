"""What a build shows: a progress bar, each picture as it is written, and at the end how to go on."""

import logging
import os
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from netalloc.workflow.plan.plan import ARTICLE
from netalloc.workflow.rules.preconditions import wants_workers
from netalloc.workflow.rules.progress import Progress
from netalloc.workflow.rules.refusals import is_a_command
from netalloc.workflow.rules.session import Session
from netalloc.workflow.rules.staleness import Staleness
from netalloc.workflow.store.reasons import name_first_few
from netalloc.workflow.workers.pool import Workers


class Console:
    """The progress bar and the closing summary of a build."""

    def __init__(self, session: Session, staleness: Staleness, workers: Workers) -> None:
        self._session, self._workers = session, workers
        self._snakemake = session.snakemake
        self._staleness = staleness
        self._progress = Progress()
        self._has_bar = False
        self._outputs_by_job: dict[int, list[Path]] = {}
        self._outputs: list[Path] = []

    @contextmanager
    def attached(self) -> Iterator[None]:
        """Hook into Snakemake's logging and its start and end, for as long as a build lasts."""
        # A job in a process of its own has the terminal, and the bar would write over a debugger's prompt.
        self._has_bar = wants_workers() and self._snakemake.filter_terminal(self._progress)
        self._snakemake.add_hooks(start=self._on_start, success=self._on_success, error=self._on_error)
        for log_filter in self._name_new_pictures, self._should_show:
            self._snakemake.filter_log(log_filter, True)
        try:
            yield
        finally:
            self._progress.stop()
            for log_filter in self._name_new_pictures, self._should_show:
                self._snakemake.filter_log(log_filter, False)

    def _name_new_pictures(self, record: logging.LogRecord) -> bool:
        """Name the pictures of a job if this log record says that it has finished. It hides no record."""
        details = vars(record)
        if details.get("event") == "job_finished" and not self._snakemake.only_touches():
            for line in self._lines_on_pictures(self._outputs_by_job.get(details.get("job_id", -1), [])):
                self._progress.print_above(line)
        return True

    def _should_show(self, record: logging.LogRecord) -> bool:
        """Return whether to show a log record.

        After Ctrl-C none is, or each ended job would show as an error.
        """
        return not self._workers.was_interrupted

    def _on_start(self, logs: list[str]) -> None:
        """Note which files the build will write, and start the progress bar."""
        jobs = self._snakemake.pending_jobs()
        self._outputs_by_job = {job.number: job.outputs for job in jobs}
        self._outputs = sorted(path for job in jobs for path in job.outputs)
        if self._has_bar and jobs:
            work = {job.number: sum(map(self._expected_seconds, job.outputs)) + 0.01 for job in jobs}
            self._progress.start(work)

    def _expected_seconds(self, output: Path) -> float:
        """Estimate the seconds that it takes to write this output, as its weight in the progress bar."""
        # Only a batch has an estimate, and only in the plan that has its run.
        return max(plan.seconds(output) for plan in self._session.plans.in_use()) or 0.3

    def _lines_on_pictures(self, written: Collection[Path]) -> list[str]:
        """Return a line "Wrote …" for each picture among the files that were `written`."""
        lines = []
        for plan in self._session.plans.in_use():
            for target in plan.drawn.values():
                if target.picture("png") in written:
                    lines.append(f"Wrote {target.picture('png')} and .pdf")
                extras = map(target.picture, target.extras)
                lines += [f"Wrote {path}" for path in extras if path in written]
        return lines

    def _lines_on_outputs(self) -> list[str]:
        """Return the closing lines "Wrote …", for the tables of verdicts and the article of this build.

        In a log file, where they lie among Snakemake's account of every job, the pictures are named again.
        """
        lines = [] if sys.stderr.isatty() else self._lines_on_pictures(self._outputs)
        for plan in self._session.plans.in_use():
            if plan.claims_table in self._outputs:
                tally = plan.claims_page.read_text(encoding="utf-8").splitlines()[2]
                lines.append(f"Wrote {plan.claims_page}. {tally}")
        if ARTICLE in self._outputs:
            lines.append(f"Wrote {ARTICLE}")
        return lines

    def _on_success(self, logs: list[str]) -> None:
        """Close a successful build by saying what was written, and what is still stale or left over."""
        if self._snakemake.only_touches():
            lines = [
                "--touch changed only the dates. That makes nothing current, since netalloc goes by content."
            ]
        else:
            lines = self._lines_on_outputs()
        still_stale = [path for path in self._staleness.reported if not self._session.is_current(path)]
        lines += [f"Still stale: {path}" for path in still_stale[:5]]
        if left_over := self._session.inventory.left_over():
            lines.append(
                f"Left over: {name_first_few(left_over)}. The config no longer asks for these; "
                "`netalloc status` says how to remove them."
            )
        self._print_summary(lines, logs)

    def _on_error(self, logs: list[str]) -> None:
        """Close a build that a failed job or Ctrl-C has ended. After Ctrl-C, say how to go on."""
        if self._snakemake.some_job_failed() and not self._workers.was_interrupted:
            self._print_summary([], logs)
        elif self._snakemake.submits_at_once():  # Snakemake takes the jobs that it has skipped for an error
            advice = "Once the submitted jobs have ended, run the same command without --immediate-submit."
            self._print_summary(
                [f"Aggregation and drawing run on this machine, and were skipped. {advice}"], []
            )
        else:
            self._print_summary(
                ["Interrupted. What was finished is kept; run the same command to go on."], []
            )
            # Without an exception, Snakemake would say that a job failed.
            raise SystemExit(130) if is_a_command() else KeyboardInterrupt

    def _print_summary(self, lines: list[str], logs: list[str]) -> None:
        """Remove the progress bar and print the closing lines, with the path of Snakemake's log."""
        self._progress.stop()
        if self._has_bar and logs:
            lines = [*lines, f"Details: {os.path.relpath(logs[0])}"]
        for line in lines:
            print(line, file=sys.stderr)
