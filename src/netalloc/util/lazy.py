"""Public names that are imported on first use, so that planning a build never loads numba."""

import sys
from collections.abc import Callable
from importlib import import_module


def on_first_use(package: str, **homes: str) -> Callable[[str], object]:
    """A package's `__getattr__`. Each name is found in the module given for it, or is a module itself."""

    def find(name: str) -> object:
        module = sys.modules[package]
        if name not in module.__all__:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home = import_module(f"{package}.{homes.get(name, name)}")
        setattr(module, name, getattr(home, name) if name in homes else home)
        return getattr(module, name)

    return find
