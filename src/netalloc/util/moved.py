"""Old paths of moved modules, which users' figure folders may still import.

A user's figure folder usually starts as a copy of one of ours, so it has the imports of that release.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

NEW_PATHS = {
    "netalloc.arrays": "netalloc.util.arrays",
    "netalloc.palette": "netalloc.util.palette",
    "netalloc.text": "netalloc.util.text",
    "netalloc.user": "netalloc.io",
    "netalloc.user.file_graph": "netalloc.io.file_graph",
}


class _OldPathImporter:
    """An import hook that answers an old path with the module at its new path.

    It does not derive from `importlib.abc.Loader`, which would slow `import netalloc` by half.
    """

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Claim the import of `name` if it is the old path of a moved module."""
        return ModuleSpec(name, self) if name in NEW_PATHS else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python create an empty module, which `exec_module` then replaces."""
        return None

    def exec_module(self, module: ModuleType) -> None:
        """Import a moved module from its new path, and register it under the old one too."""
        sys.modules[module.__name__] = import_module(NEW_PATHS[module.__name__])


def allow_old_paths() -> None:
    """Make each old path in `NEW_PATHS` importable."""
    if not any(isinstance(finder, _OldPathImporter) for finder in sys.meta_path):
        sys.meta_path.insert(0, _OldPathImporter())
