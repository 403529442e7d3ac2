"""Public names that are imported on first use, so that planning a build never loads numba."""

import sys
from collections.abc import Callable
from importlib import import_module


def on_first_use(package: str, **homes: str) -> Callable[[str], object]:
    """Return a `__getattr__` for a package that imports each name in its `__all__` when first asked for.

    `homes` gives the submodule that defines each name. A name without one is a submodule itself.
    """

    def import_public_name(name: str) -> object:
        """Import one of the package's public names, and keep it on the package for the next time."""
        module = sys.modules[package]
        if name not in module.__all__:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home = import_module(f"{package}.{homes.get(name, name)}")
        setattr(module, name, getattr(home, name) if name in homes else home)
        return getattr(module, name)

    return import_public_name
