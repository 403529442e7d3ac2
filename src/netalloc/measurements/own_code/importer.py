"""Run the user's modules from the very text that was digested.

Python's own import would keep a module after an edit, and would mix up two helpers of one name. So these
modules import each other through a function of ours, and the user's own session never sees them.
"""

import builtins
import sys
from collections.abc import Mapping, Sequence
from functools import lru_cache
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType

from netalloc.measurements.own_code.modules import digest_of, modules_of, name_of, package_of
from netalloc.util.outside import located


@lru_cache(maxsize=32)
def imported(file: Path, code: str, data_files: tuple[tuple[str, str], ...]) -> ModuleType:
    """Run a user's file and return its module. `code` is its digest when the run was planned.

    The module may keep what it reads, so it is run anew for other checksums of the study's `data_files`.
    """
    return _Importer(file, code).module(name_of(file))


class _Importer:
    """A private import system for one file of the user's and the user's modules that it imports."""

    def __init__(self, file: Path, code: str) -> None:
        """Read the sources, and raise ImportError if their digest is no longer `code`."""
        self._sources, self._prefix = modules_of(file), f"_own_{code}_"
        self._modules: dict[str, ModuleType] = {}
        if digest_of(self._sources) != code:
            raise ImportError("its code was edited during the build; run the same command again")

    def module(self, name: str) -> ModuleType:
        """Return the user's module of this dotted name, running it and its packages on first use."""
        parent, _, last = name.rpartition(".")
        package = self.module(parent) if parent else None
        if name not in self._modules:
            source, module = self._sources[name], ModuleType(self._prefix + name)
            module.__file__ = str(located(source.path).absolute())
            module.__package__ = package_of(name, source)
            vars(module)["__builtins__"] = vars(builtins) | {"__import__": self._import}
            # Dataclasses and pickle look a module up by its name.
            self._modules[name] = sys.modules[module.__name__] = module
            exec(compile(source.tree, module.__file__, "exec"), vars(module))
            if package:
                setattr(package, last, module)
        return self._modules[name]

    def _import(
        self,
        name: str,
        globals: Mapping[str, object] | None = None,
        locals: Mapping[str, object] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        """Stand in for `__import__`: load the user's modules here, and leave libraries to Python."""
        name = resolve_name("." * level + name, str((globals or {}).get("__package__", "")))
        if name not in self._sources:
            return builtins.__import__(name, None, None, fromlist or ())
        module = self.module(name)
        for member in fromlist or ():
            if f"{name}.{member}" in self._sources and not hasattr(module, member):
                setattr(module, member, self.module(f"{name}.{member}"))
        return module if fromlist else self.module(name.partition(".")[0])
