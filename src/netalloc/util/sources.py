"""The package's source, read once by each process: those bytes are both executed and digested.

So an edit cannot come between a digest and the code that it stands for. A process goes on with what it read.
"""

import sys
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType

PACKAGE = Path(__file__).parents[1]
HAS_SOURCE = (PACKAGE / "util/sources.py").is_file()  # not so in a zip file, or with bytecode alone
_content: dict[Path, bytes] = {}
# The modules that were reloaded. Old and new functions then live side by side, and no digest holds.
reloaded: list[str] = []


def source_bytes(path: Path) -> bytes:
    """Return the bytes of a source file as this process first read them, whatever was edited since."""
    if path not in _content:
        _content[path] = path.read_bytes()
    return _content[path]


def snapshot() -> dict[Path, bytes]:
    """Return the bytes of all netalloc's source files by path, for `adopt` in another process."""
    for path in PACKAGE.rglob("[!.]*.py"):
        with suppress(OSError):  # an editor's stray link
            source_bytes(path)
    return dict(_content)


def adopt(source: Mapping[Path, bytes]) -> None:
    """Make this process import and digest the source in another process's `snapshot`, not that on disk."""
    _content.update(source)


def edited_files() -> list[Path]:
    """Return the source files that have been changed or deleted since this process read them."""
    return [path for path, read in _content.items() if not path.is_file() or path.read_bytes() != read]


class _ReadOnceLoader(SourceFileLoader):
    """A module loader that executes the source as this process first read it."""

    def get_data(self, path: str) -> bytes:
        """Return the module's source as first read, or any other file, such as bytecode, from the disk."""
        return source_bytes(Path(path)) if path == self.path else super().get_data(path)

    def path_stats(self, path: str) -> dict[str, int]:
        """Return the size and "date" by which Python tells whether a module's cached bytecode is current.

        Python would trust bytecode of the same date in seconds, so a checksum stands for the date.
        """
        source = source_bytes(Path(path))
        return {"mtime": zlib.crc32(source), "size": len(source)}


class _ReadOnceFinder:
    """An import hook that has netalloc's modules loaded from the source as first read."""

    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Find a netalloc module as Python would, but give it our loader. Return None for any other."""
        spec = PathFinder.find_spec(name, path) if name.startswith("netalloc.") else None
        if spec is None or spec.origin is None or not isinstance(spec.loader, SourceFileLoader):
            return None
        if target is not None:  # importlib.reload asks for the file as it is now
            _content.pop(Path(spec.origin), None)
            reloaded.append(name)
        spec.loader = _ReadOnceLoader(name, spec.origin)
        return spec


def read_modules_once() -> None:
    """Install the import hook that makes netalloc's modules run the same bytes that are digested."""
    if _ReadOnceFinder not in sys.meta_path:
        sys.meta_path.insert(0, _ReadOnceFinder)
