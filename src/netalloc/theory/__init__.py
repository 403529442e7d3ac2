"""The paper's theory: closed forms and the recursion. Nothing here imports a solver.

Read the closed forms in this order:

- `gaussian`: the integrals that they share.
- `narrow`: the limit W → 0.
- `high_connectivity`: many links of fixed bandwidth; `kesten_mckay` has exact results at finite c.
- `maxwell`: many links that share a total bandwidth; `isotonic` extends it to any law of capacities.
- `plateaus`: the shape of the plateaus, which corrects `maxwell`.
- `random_field`: the transition at finite c, as R → 0.

Then the recursion:

- `cavity`: population dynamics at T = 0.
- `curves`, `feeds`, `generations`: its kernels, for one member, one node and one generation.
- `thermal`: the recursion at T > 0.
"""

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
