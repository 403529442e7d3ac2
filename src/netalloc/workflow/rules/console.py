"""What a build shows: a progress bar on a terminal, and at the end what was written or how to go on."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netalloc.workflow.plan.plan import ARTICLE
from netalloc.workflow.rules.progress import Progress
from netalloc.workflow.rules.refusals import is_a_command
from netalloc.workflow.rules.session import Session
from netalloc.workflow.rules.staleness import Staleness
from netalloc.workflow.store.reasons import in_brief
from netalloc.workflow.workers.pool import Workers


class Console:
    def __init__(self, session: Session, staleness: Staleness, workers: Workers) -> None:
        self._session, self._workers = session, workers
        self._snakemake = session.snakemake
        self._staleness = staleness
        self._progress = Progress()
        self._has_bar = False
        self._outputs: list[Path] = []

    @contextmanager
    def attached(self) -> Iterator[None]:
        self._has_bar = self._snakemake.filter_terminal(self._progress)
        self._snakemake.add_hooks(start=self._start, success=self._succeeded, error=self._failed)
        self._snakemake.filter_log(self._is_news, True)
        try:
            yield
        finally:
            self._progress.stop()
            self._snakemake.filter_log(self._is_news, False)

    def _is_news(self, record: logging.LogRecord) -> bool:
        """Snakemake reports each job that Ctrl-C has ended as an error."""
        return not self._workers.was_interrupted

    def _start(self, logs: list[str]) -> None:
        jobs = self._snakemake.pending_jobs()
        self._outputs = sorted(path for job in jobs for path in job.outputs)
        if self._has_bar and jobs:
            self._progress.start({job.number: sum(map(self._seconds, job.outputs)) + 0.01 for job in jobs})

    def _seconds(self, output: Path) -> float:
        """Only the plan that has a run knows how long it takes."""
        return max(plan.seconds(output) for plan in self._session.plans.in_use()) or 0.3

    def _written(self) -> list[str]:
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

    def _succeeded(self, logs: list[str]) -> None:
        if self._snakemake.only_touches():
            lines = ["Only dates were changed. netalloc judges its files by content."]
        else:
            lines = self._written()
        left = [path for path in self._staleness.found if not self._session.is_current(path)]
        lines += [f"Still stale: {path}" for path in left[:5]]
        if left_over := self._session.inventory.left_over():
            lines.append(f"Left over: {in_brief(left_over)}. See `netalloc status`.")
        self._end(lines, logs)

    def _failed(self, logs: list[str]) -> None:
        if self._snakemake.some_job_failed() and not self._workers.was_interrupted:
            self._end([], logs)
        else:
            self._end(["Interrupted. What was finished is kept; run the same command to go on."], [])
            # Or Snakemake would say that a job failed.
            raise SystemExit(130) if is_a_command() else KeyboardInterrupt

    def _end(self, lines: list[str], logs: list[str]) -> None:
        self._progress.stop()
        if self._has_bar and logs:
            lines = [*lines, f"Details: {os.path.relpath(logs[0])}"]
        for line in lines:
            print(line, file=sys.stderr)
