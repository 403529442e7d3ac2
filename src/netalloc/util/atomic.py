"""Write files so that they appear whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a scratch file's path, and rename it to `path` if the block raises nothing. No lock is needed."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    # The name is random, since process numbers repeat across the nodes of a cluster.
    scratch = path.with_name(f".{path.name}.{os.urandom(4).hex()}.partial")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
