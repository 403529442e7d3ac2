"""One progress bar in place of Snakemake's account of every job, which still goes to its log."""

import logging
import sys
import threading
import time
from collections.abc import Mapping
from typing import NoReturn

from tqdm import tqdm

BAR_FORMAT = "{percentage:3.0f}% |{bar}| {elapsed} gone, {remaining} left{postfix}"
# How Snakemake's routine messages before the first job begin.
_OPENING = ("Assuming unrestricted", "Using shell", "Provided ", "Rules claiming", "host:", "Building DAG")


class Progress(logging.Filter):
    """A progress bar that follows the jobs as a filter on Snakemake's log to the terminal."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: tqdm[NoReturn] | None = None
        self._seconds: Mapping[int, float] = {}
        self._running: dict[int, tuple[str, float]] = {}  # the rule and the start of each job
        self._done, self._ended = 0.0, threading.Event()

    def start(self, seconds: Mapping[int, float]) -> None:
        """Show the bar. `seconds` gives the expected work of each job, by its number."""
        self._seconds = seconds
        self._bar = tqdm(
            total=sum(seconds.values()), bar_format=BAR_FORMAT, smoothing=0, leave=False, dynamic_ncols=True
        )
        threading.Thread(target=self._tick, args=[self._bar], daemon=True).start()

    def _tick(self, bar: "tqdm[NoReturn]") -> None:
        """Advance the bar twice a second until it is stopped, counting running jobs as partly done."""
        while not self._ended.wait(0.5):
            running, now = self._running.copy(), time.monotonic()
            partly = sum(
                min(now - since, 0.9 * self._seconds.get(job, 0)) for job, (_, since) in running.items()
            )
            bar.n = min(max(bar.n, self._done + partly), sum(self._seconds.values()))
            bar.set_postfix_str(" ".join(sorted({rule for rule, _ in running.values()}))[:30].ljust(22))

    def print_above(self, line: str) -> None:
        """Print a line for the user, above the progress bar if there is one."""
        tqdm.write(line, file=sys.stderr)

    def stop(self) -> None:
        """Take the progress bar off the terminal."""
        self._ended.set()
        if self._bar is not None:
            self._bar.close()

    def filter(self, record: logging.LogRecord) -> bool:
        """Note the start or end of a job from a log record, and return whether to print that record.

        Warnings and errors are always printed.
        """
        details = vars(record)
        event = details.get("event")
        if event == "job_info":
            self._running[details.get("jobid", -1)] = details.get("rule_name", ""), time.monotonic()
        if event == "job_finished":
            self._running.pop(details.get("job_id", -1), None)
            self._done += self._seconds.get(details.get("job_id", -1), 0)
        if record.levelno >= logging.WARNING:
            if self._bar is not None:
                self._bar.clear()
            return True
        return self._bar is None and event is None and not record.getMessage().startswith(_OPENING)
