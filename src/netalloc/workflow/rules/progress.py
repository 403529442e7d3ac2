"""One progress bar in place of Snakemake's account of every job, which still goes to its log."""

import logging
import threading
import time
from collections.abc import Mapping
from typing import NoReturn

from tqdm import tqdm

SHAPE = "{percentage:3.0f}% |{bar}| {elapsed} gone, {remaining} left{postfix}"
_OPENING = ("Assuming unrestricted", "Using shell", "Provided ", "Rules claiming", "host:", "Building DAG")


class Progress(logging.Filter):
    """A filter on the handler that writes to the terminal. Warnings and errors pass."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: tqdm[NoReturn] | None = None
        self._seconds: Mapping[int, float] = {}
        self._running: dict[int, tuple[str, float]] = {}
        self._done, self._ended = 0.0, threading.Event()

    def start(self, seconds: Mapping[int, float]) -> None:
        """`seconds` is the expected work of each job, by its number."""
        self._seconds = seconds
        self._bar = tqdm(
            total=sum(seconds.values()), bar_format=SHAPE, smoothing=0, leave=False, dynamic_ncols=True
        )
        threading.Thread(target=self._tick, args=[self._bar], daemon=True).start()

    def _tick(self, bar: "tqdm[NoReturn]") -> None:
        while not self._ended.wait(0.5):
            running, now = self._running.copy(), time.monotonic()
            partly = sum(
                min(now - since, 0.9 * self._seconds.get(job, 0)) for job, (_, since) in running.items()
            )
            bar.n = min(max(bar.n, self._done + partly), sum(self._seconds.values()))
            bar.set_postfix_str(" ".join(sorted({rule for rule, _ in running.values()}))[:30].ljust(22))

    def stop(self) -> None:
        self._ended.set()
        if self._bar is not None:
            self._bar.close()

    def filter(self, record: logging.LogRecord) -> bool:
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
