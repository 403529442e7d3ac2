"""What a job tells of itself: its log file, its messages, its failure and the versions that it ran with."""

import json
import logging
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path

from netalloc.util.environment import line_wiper, set_own_environment
from netalloc.workflow.store import records
from netalloc.workflow.store.labels import Label

log = logging.getLogger("netalloc")
EDITED = "the source code was edited during the build; run the same command again"


@cache
def package_versions() -> str:
    """Return the versions of Python and of the numerical libraries, as JSON.

    A stored batch records them, since numpy does not promise the same random streams in every version.
    """
    packages = {name: import_module(name).__version__ for name in ("numpy", "scipy", "numba", "llvmlite")}
    return json.dumps({"python": platform.python_version()} | packages)


def say(text: str) -> None:
    """Print a job's message for the user, first wiping any progress bar off the line."""
    print(line_wiper(sys.stdout) + text, flush=True)


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Run a job with its log going to the file `path`, and end the process if the job fails.

    The traceback of a failure goes to the log, and only its message to the terminal.
    """
    set_own_environment()
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        logging.raiseExceptions = False  # a full disk is reported once, below
        records.record_file(Path(path)).unlink(missing_ok=True)  # until it has a new one, its label serves
        Path(path).write_text(f"{Label(path).text}\n", encoding="utf-8")
        logging.basicConfig(filename=path, format="%(asctime)s %(message)s", encoding="utf-8", force=True)
        log.setLevel(logging.INFO)
        yield
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        if isinstance(
            error.__cause__ or error.__context__, KeyboardInterrupt
        ):  # a library has wrapped Ctrl-C
            sys.exit(130)
        log.exception("failed")
        message = f"{line_wiper(sys.stderr)}netalloc: {str(error) or repr(error)}"
        notes = getattr(error, "__notes__", [])
        sys.exit("\n".join([message, *notes, f"Details: {path}"]))
    finally:
        with suppress(OSError):
            records.store(records.FileRecord(path).with_content(Path(path).read_bytes()))
