"""Find out which files a user's functions read, by watching them through Python's audit hook.

A hook can never be removed, so only a job installs it, and never a notebook. It does not see what compiled
code or another program opens; a study names those files under `files`.
"""

import os
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

from netalloc.measurements.own_code.function import OwnFunction, call_start_times
from netalloc.measurements.own_code.importer import Checksums, forget
from netalloc.measurements.own_code.modules import files_of
from netalloc.measurements.own_code.user_paths import is_the_users
from netalloc.util.checksums import file_checksum
from netalloc.util.outside import located
from netalloc.workflow.store.records import changed_files

_NUMBA_CACHE_SUFFIXES = ".nbi", ".nbc"
_WRITING = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
_CLOCK_TICK = 0.01  # seconds by which a file's date may lag behind the time


class Watch:
    """The user's files that the functions of one job have read, each with its checksum at that moment."""

    def __init__(self, functions: Sequence[OwnFunction], read_before: Mapping[str, str]) -> None:
        self._read = dict(read_before)
        self._opened: set[Path] = set()
        self.written: set[Path] = set()
        self._project = Path.cwd()
        self._folders = [Path(), *(located(function.file).parent for function in functions)]
        self._real_folders = [folder.resolve() for folder in self._folders]
        # These are part of the run's name, where comments do not count.
        self._code = {located(file).resolve() for function in functions for file in files_of(function.file)}
        for function in functions:
            self._read.update(function.files)

    @property
    def has_seen_a_file(self) -> bool:
        """Whether a function has opened any file of the user's under this watch."""
        return bool(self._opened)

    def include(self, imported: "_Import") -> None:
        """Count the files that were read and written while a function's file was imported."""
        self._read = imported.read | self._read
        self.written |= imported.written

    def files(self) -> dict[str, str]:
        """Return the checksum of each file that was read, or raise RuntimeError if one has changed since.

        Files that the functions have also written are their own scratch or cache, and are left out.
        """
        read = {}
        for name, checksum in sorted(self._read.items()):
            path = Path(os.path.normpath(self._project / located(Path(name))))
            if path in self.written:
                continue
            if file_checksum(path) == checksum:
                read[name] = checksum
            elif located(Path(name)) != Path(name) and file_checksum(self._project / name) == checksum:
                raise RuntimeError(
                    f"your function reads {name}, which differs from this project's copy of it. "
                    f"Have the function read {located(Path(name))}, or delete that copy"
                )
            else:
                raise RuntimeError(f"{name} was edited during the build; run the same command again")
        return read

    def note(self, given: str, is_written: bool) -> None:
        """Take note that a user's function opens, renames or deletes the file at the path `given`.

        For the bytecode of a user's module this raises OSError, upon which Python reads the source instead.
        """
        path = Path(os.path.abspath(given))
        if not is_the_users(path, self._real_folders) or path.suffix in _NUMBA_CACHE_SUFFIXES:
            return
        if path.parent.name == "__pycache__":
            if path.suffix == ".pyc" and not is_written:
                raise OSError("netalloc has Python read the source instead, so that it sees that file")
            return
        if is_written:
            self.written.add(path)
        elif path in self._opened or path in self.written or path.resolve() in self._code:
            return
        elif self._is_an_input(path):
            self._opened.add(path)  # first, since taking the checksum opens the file too
            self._read.setdefault(self._name_of(given, path), file_checksum(path))

    def _is_an_input(self, path: Path) -> bool:
        """Return whether a file that is being opened for reading was there before the present call.

        We go by the date of its last change, and take a younger file for one that compiled code or another
        program has written for this call. A missing file counts if it is in the project, since the function
        may act otherwise once it exists.
        """
        if not path.exists():
            # Libraries try to open each entry of the search path as a zip file.
            return path.is_relative_to(self._project) and str(path) not in map(os.path.abspath, sys.path)
        is_new = call_start_times[0] - _CLOCK_TICK < path.stat().st_ctime <= time.time()
        return path.is_file() and not is_new

    def _name_of(self, given: str, path: Path) -> str:
        """Return the name under which to record a file. It is relative where it can be, so copies work."""
        if not os.path.isabs(given) or Path(given).is_relative_to(self._project):
            return os.path.relpath(path, self._project)
        for folder, real_folder in zip(self._folders, self._real_folders, strict=True):
            if path.is_relative_to(real_folder):
                return str(folder / path.relative_to(real_folder))
        return str(path)


_watches: list[Watch] = []  # that of the running job, if it has a user's function


def _on_event(event: str, arguments: tuple[object, ...]) -> None:
    """Pass the events that concern a file to the running job's watch, while a user's function is called."""
    if not _watches or not call_start_times:
        return
    if event == "open":
        flags = arguments[2]
        paths, is_written = arguments[:1], isinstance(flags, int) and bool(flags & _WRITING)
    elif event in ("os.rename", "os.remove"):
        paths, is_written = arguments[:2], True
    else:
        return
    for path in paths:
        if isinstance(path, str | bytes | os.PathLike):  # and no file descriptor
            _watches[-1].note(os.fsdecode(path), is_written)


@cache
def _install_hook() -> None:
    sys.addaudithook(_on_event)


@contextmanager
def watching(functions: Sequence[OwnFunction], read_before: Mapping[str, str]) -> Iterator[Watch]:
    """Watch which files these functions read within the block, and yield the `Watch` that lists them.

    `read_before` has the checksums of the files behind any results that the job reuses.
    """
    watch = Watch(functions, read_before)
    for function in functions:
        _install_hook()
        watch.include(_import_under_watch(function))
    try:
        with _listening(watch):
            yield watch
    finally:
        # A module may keep what a call has read, and the worker's next job must be seen to read it too.
        if watch.has_seen_a_file:
            for function in functions:
                _imports.pop(function.file.absolute(), None)


class _Import(NamedTuple):
    """The version of a user's file that this process has imported, and the files that the import used."""

    version: tuple[str, Checksums]
    read: dict[str, str]
    written: set[Path]


_imports: dict[Path, _Import] = {}  # by the absolute path of the user's file


def _import_under_watch(function: OwnFunction) -> _Import:
    """Import a function's file, and return which files that has read and written.

    The import of an earlier job serves as long as the files that it read are unchanged.
    """
    key, version = function.file.absolute(), (function.code, function.files)
    earlier = _imports.pop(key, None)
    if earlier and earlier.version == version and not changed_files(earlier.read):
        _imports[key] = earlier
    else:
        forget(function.file)
        with _listening(watch := Watch([function], {})):
            function.load()
        _imports[key] = _Import(version, watch.files(), watch.written)
    return _imports[key]


@contextmanager
def _listening(watch: Watch) -> Iterator[None]:
    """Have the hook pass its events to this watch within the block."""
    _watches.append(watch)
    try:
        yield
    finally:
        _watches.pop()
