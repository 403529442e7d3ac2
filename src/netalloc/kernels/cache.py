"""Compiled kernels on disk, in place of numba's own cache.

numba watches one source file, numbers its files by arrival and trusts what it reads. Here a file is named
after all that went into it and carries a checksum, so neither an edit, a race nor a power cut can spoil it.
"""

import hashlib
import os
import pickle
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys

from netalloc.atomic import atomic
from netalloc.sources import fingerprint


@cache
def _root() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or home) / "netalloc"
    with suppress(OSError):
        root.mkdir(parents=True, exist_ok=True)
    return root if os.access(root, os.W_OK) else Path(tempfile.mkdtemp(prefix="netalloc-"))


def _checksum(payload: bytes) -> bytes:
    return zlib.crc32(payload).to_bytes(4) + len(payload).to_bytes(8)


class KernelCache(caching.NullCache):
    def __init__(self, function: Callable[..., object]) -> None:
        self._name, self._code = function.__name__, fingerprint(function.__module__)

    def _file(self, signature: object, codegen: Any) -> Path:
        key = repr((signature, codegen.magic_tuple(), numba.__version__, sys.version_info[:2]))
        return _root() / self._code / f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"

    def load_overload(self, sig: object, target_context: Any) -> object:
        try:
            content = self._file(sig, target_context.codegen()).read_bytes()
        except OSError:
            return None
        if content[:12] != _checksum(content[12:]):
            return None
        rtsys.initialize(target_context)
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(content[12:]))

    def save_overload(self, sig: object, cres: Any) -> None:
        if cres.library.has_dynamic_globals:
            return
        payload = serialize.dumps(cres._reduce())
        with suppress(OSError), atomic(self._file(sig, cres.codegen)) as scratch:
            scratch.write_bytes(_checksum(payload) + payload)

    @contextmanager
    def turn(self) -> Iterator[None]:
        """Wait for another job that is compiling the same kernel. Without locks, both compile."""
        lock = None
        with suppress(OSError, ImportError):
            import fcntl

            (_root() / self._code).mkdir(parents=True, exist_ok=True)
            lock = (_root() / self._code / f"{self._name}.lock").open("a")
            fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            yield
        finally:
            if lock:
                lock.close()
