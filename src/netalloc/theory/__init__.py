"""The paper's theory: closed forms and the recursion. Nothing here imports a solver; see docs/api.md."""

from typing import TYPE_CHECKING

from netalloc.util.lazy import on_first_use

if TYPE_CHECKING:
    from netalloc.theory import (
        cavity,
        high_connectivity,
        kesten_mckay,
        maxwell,
        narrow,
        plateaus,
        random_field,
        thermal,
    )
    from netalloc.theory.isotonic import limit_profile

__all__ = [
    "cavity",
    "high_connectivity",
    "kesten_mckay",
    "limit_profile",
    "maxwell",
    "narrow",
    "plateaus",
    "random_field",
    "thermal",
]
__getattr__ = on_first_use(__name__, limit_profile="isotonic")
