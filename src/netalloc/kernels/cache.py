"""Keep compiled kernels on disk, in place of numba's own cache.

numba watches one source file, numbers its files by arrival and trusts what it reads. Here a file is named
after all that went into it and carries a checksum, so neither an edit, a race nor a power cut can spoil it.

It uses private parts of numba. If those change, kernels compile without the cache, and say so.
"""

# mypy: disable-error-code="attr-defined, method-assign, assignment, arg-type"

import hashlib
import os
import pickle
import sys
import tempfile
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING

import numba

from netalloc.kernels import loaded_code
from netalloc.kernels.folder import cache_folder
from netalloc.util import sources
from netalloc.util.atomic import atomic
from netalloc.util.digests import code_digest
from netalloc.util.environment import notify, require_compiler

if TYPE_CHECKING:
    from numba.core.base import BaseContext
    from numba.core.codegen import CPUCodegen
    from numba.core.compiler import CompileResult
    from numba.core.dispatcher import Dispatcher

QUIET_SECONDS, PATIENCE_SECONDS = 10.0, 30.0  # the longest kernel compiles in about 5 seconds
require_compiler()


@cache
def _writable_root() -> Path:
    """Return the folder of the kernel cache, or a new temporary folder if that one cannot be written."""
    root = cache_folder()
    with suppress(OSError):
        root.mkdir(parents=True, exist_ok=True)
    return root if os.access(root, os.W_OK) else Path(tempfile.mkdtemp(prefix="netalloc-"))


def _checksum(payload: bytes) -> bytes:
    """Return the 12 bytes that head a cache file: the payload's CRC-32 and its length."""
    return zlib.crc32(payload).to_bytes(4) + len(payload).to_bytes(8)


@cache
def _warn_of_no_cache() -> None:
    """Tell the user, once a process, that the kernel cache does not work with this version of numba."""
    notify(f"the kernel cache does not work with numba {numba.__version__}, so each process compiles anew")


class KernelCache:
    """The machine code of one kernel on disk, behind the two methods that numba calls on a cache."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._name = function.__name__
        self._code = code_digest(function.__module__)
        self._module = function.__module__
        self._loaded = loaded_code.digest(function)
        self.cache_path = _writable_root() / self._code

    def _file(self, signature: object, codegen: "CPUCodegen") -> Path:
        """Return the kernel's cache file for these argument types, on this processor, numba and Python."""
        machine = codegen.magic_tuple(), numba.__version__, sys.version_info[:2]
        key = repr((self._module, self._loaded, signature, machine))
        return self.cache_path / f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"

    def load_overload(self, sig: object, target_context: "BaseContext") -> object:
        """Load the kernel's machine code for the argument types `sig`, or return None to have it compiled.

        A missing or damaged file gives None, and so does code that was replaced in memory.
        """
        try:
            content = self._file(sig, target_context.codegen()).read_bytes()
            if loaded_code.has_changed() or content[:12] != _checksum(content[12:]):
                return None
            import_module("numba.core.runtime").rtsys.initialize(target_context)
            result = import_module("numba.core.compiler").CompileResult
            return result._rebuild(target_context, *pickle.loads(content[12:]))
        except OSError:
            return None
        except Exception:
            _warn_of_no_cache()
            return None

    def save_overload(self, sig: object, cres: "CompileResult") -> None:
        """Save a newly compiled kernel with a checksum, unless other processes could not safely load it."""
        try:
            if not loaded_code.has_changed() and not cres.library.has_dynamic_globals:
                payload = import_module("numba.core.serialize").dumps(cres._reduce())
                with suppress(OSError), atomic(self._file(sig, cres.codegen)) as scratch:
                    scratch.write_bytes(_checksum(payload) + payload)
        except Exception:
            _warn_of_no_cache()

    @contextmanager
    def compile_lock(self) -> Iterator[None]:
        """Hold this kernel's lock file, after waiting for any other process that is compiling the kernel.

        Where the file system has no locks, both compile.
        """
        with ExitStack() as held:
            with suppress(OSError, ImportError):
                self.cache_path.mkdir(parents=True, exist_ok=True)
                _acquire_lock(held.enter_context((self.cache_path / f"{self._name}.lock").open("a")))
            yield


# Locks that we stopped waiting for. Their holder seems suspended and may hold others, so we wait for no more.
_gave_up: list[str] = []


def _acquire_lock(lock: IO[str]) -> None:
    """Lock an open file, telling the user if the wait is long.

    After PATIENCE_SECONDS it goes on without the lock, and this process takes no further locks.
    """
    import fcntl

    start, notified = time.monotonic(), False
    while not _gave_up:
        with suppress(BlockingIOError):
            return fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        waited = time.monotonic() - start
        if waited > QUIET_SECONDS and not notified:
            notify(f"waiting for another process that compiles the same kernel and holds {lock.name}")
            notified = True
        if waited > PATIENCE_SECONDS:
            notify("that process may be suspended; going on alone")
            _gave_up.append(lock.name)
        time.sleep(0.02)


class _CompilingNotice:
    """Tells the user once that kernels are being compiled, when that has taken two seconds in all."""

    def __init__(self) -> None:
        self.patience, self.notified = 2.0, False

    def _notify_once(self) -> None:
        """Tell the user that kernels are being compiled, unless that has been said already."""
        if not self.notified:
            self.notified = True
            notify("compiling kernels, which later runs will reuse")

    @contextmanager
    def timing(self) -> Iterator[None]:
        """Time one compilation, and show the notice "compiling kernels" if all so far exceed two seconds."""
        start = time.monotonic()
        timer = threading.Timer(max(self.patience, 0), self._notify_once)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            self.patience -= time.monotonic() - start


_notice = _CompilingNotice()


def keep_on_disk(dispatcher: "Dispatcher", function: Callable[..., object]) -> None:
    """Make numba's dispatcher for `function` load and save its machine code through our kernel cache.

    A function outside netalloc, or without source files, is not cached, since no digest covers it.
    """
    if not function.__module__.startswith("netalloc.") or not sources.HAS_SOURCE:  # no digest covers it
        return
    try:
        load_or_compile = dispatcher.compile
        compile_anew = dispatcher._compiler.compile
        has_cache_methods = dispatcher._cache.load_overload and dispatcher._cache.save_overload
    except AttributeError:
        has_cache_methods = None
    if not has_cache_methods:
        _warn_of_no_cache()
        return
    dispatcher._cache = stored = KernelCache(function)

    def compile_under_lock(signature: object) -> object:
        """Load or compile the kernel for these argument types, while holding its lock file."""
        with stored.compile_lock():
            return load_or_compile(signature)

    def compile_with_notice(*arguments: object) -> object:
        """Compile the kernel, and tell the user if compiling takes long."""
        with _notice.timing():
            return compile_anew(*arguments)

    dispatcher.compile = compile_under_lock
    dispatcher._compiler.compile = compile_with_notice
