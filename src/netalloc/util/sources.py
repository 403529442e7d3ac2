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
reloaded: list[str] = []  # after a reload, old and new functions live side by side, and no digest holds


def content(path: Path) -> bytes:
    if path not in _content:
        _content[path] = path.read_bytes()
    return _content[path]


def snapshot() -> dict[Path, bytes]:
    """All of the source, for `adopt` in another process."""
    for path in PACKAGE.rglob("[!.]*.py"):
        with suppress(OSError):  # an editor's stray link
            content(path)
    return dict(_content)


def adopt(source: Mapping[Path, bytes]) -> None:
    _content.update(source)


def edited() -> list[Path]:
    """The files that are no longer as this process read them."""
    return [path for path, read in _content.items() if not path.is_file() or path.read_bytes() != read]


class _Loader(SourceFileLoader):
    def get_data(self, path: str) -> bytes:
        return content(Path(path)) if path == self.path else super().get_data(path)

    def path_stats(self, path: str) -> dict[str, int]:
        """Python trusts cached bytecode of the same date in seconds, so a checksum stands for the date."""
        source = content(Path(path))
        return {"mtime": zlib.crc32(source), "size": len(source)}


class _Finder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith("netalloc.") else None
        if spec is None or spec.origin is None or not isinstance(spec.loader, SourceFileLoader):
            return None
        if target is not None:  # importlib.reload asks for the file as it is now
            _content.pop(Path(spec.origin), None)
            reloaded.append(name)
        spec.loader = _Loader(name, spec.origin)
        return spec


def read_modules_once() -> None:
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
