"""What a build shows: a progress bar on a terminal, and at the end what was written or how to go on."""

import logging
import os
import sys
from collections.abc import Iterator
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
        self._outputs: list[Path] = []

    @contextmanager
    def attached(self) -> Iterator[None]:
        """Hook into Snakemake's logging and its start and end, for as long as a build lasts."""
        # A job in a process of its own has the terminal, and the bar would write over a debugger's prompt.
        self._has_bar = wants_workers() and self._snakemake.filter_terminal(self._progress)
        self._snakemake.add_hooks(start=self._on_start, success=self._on_success, error=self._on_error)
        self._snakemake.filter_log(self._should_show, True)
        try:
            yield
        finally:
            self._progress.stop()
            self._snakemake.filter_log(self._should_show, False)

    def _should_show(self, record: logging.LogRecord) -> bool:
        """Return whether to show a log record.

        After Ctrl-C none is, or each ended job would show as an error.
        """
        return not self._workers.was_interrupted

    def _on_start(self, logs: list[str]) -> None:
        """Note which files the build will write, and start the progress bar."""
        jobs = self._snakemake.pending_jobs()
        self._outputs = sorted(path for job in jobs for path in job.outputs)
        if self._has_bar and jobs:
            work = {job.number: sum(map(self._expected_seconds, job.outputs)) + 0.01 for job in jobs}
            self._progress.start(work)

    def _expected_seconds(self, output: Path) -> float:
        """Estimate the seconds that it takes to write this output, as its weight in the progress bar."""
        # Only a batch has an estimate, and only in the plan that has its run.
        return max(plan.seconds(output) for plan in self._session.plans.in_use()) or 0.3

    def _lines_on_outputs(self) -> list[str]:
        """Return a line "Wrote …" for each picture, table of verdicts and article that this build made."""
        lines = []
        for plan in self._session.plans.in_use():
            for target in plan.drawn.values():
                if target.picture("png") in self._outputs:
                    lines.append(f"Wrote {target.picture('png')} and .pdf")
                extras = map(target.picture, target.extras)
                lines += [f"Wrote {path}" for path in extras if path in self._outputs]
            if plan.claims_table in self._outputs:
                tally = plan.claims_page.read_text(encoding="utf-8").splitlines()[2]
                lines.append(f"Wrote {plan.claims_page}. {tally}")
        if ARTICLE in self._outputs:
            lines.append(f"Wrote {ARTICLE}")
        return lines

    def _on_success(self, logs: list[str]) -> None:
        """Close a successful build by saying what was written, and what is still stale or left over."""
        if self._snakemake.only_touches():
            lines = ["Only dates were changed. netalloc judges its files by content."]
        else:
            lines = self._lines_on_outputs()
        still_stale = [path for path in self._staleness.reported if not self._session.is_current(path)]
        lines += [f"Still stale: {path}" for path in still_stale[:5]]
        if left_over := self._session.inventory.left_over():
            lines.append(f"Left over: {name_first_few(left_over)}. See `netalloc status`.")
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
