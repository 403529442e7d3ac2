"""A job's log file, and how a job fails."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

log = logging.getLogger("netalloc")


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Send the traceback of a failure to the log, and only its message to the terminal."""
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        logging.raiseExceptions = False  # a full disk is reported once, below
        logging.basicConfig(filename=path, filemode="w", format="%(asctime)s %(message)s", encoding="utf-8")
        log.setLevel(logging.INFO)
        yield
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        log.exception("failed")
        sys.exit("\n".join([f"netalloc: {error}", *getattr(error, "__notes__", []), f"Details: {path}"]))
