"""The benchmark's problems, as the link list and capacities that every solver starts from."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netalloc.ensembles import draw_sample
from netalloc.util.arrays import Array


class Case(NamedTuple):
    name: str
    links: Array
    capacity: Array
    bandwidth: float
    resistance: float | Array
    friction: float = 0.0
    is_one_way: bool = False

    @property
    def reverse_bandwidth(self) -> float:
        return 0.0 if self.is_one_way else self.bandwidth


def lattice(rows: int, columns: int) -> Array:
    at = np.arange(rows * columns).reshape(rows, columns)
    return np.column_stack(
        [np.r_[at[:, :-1].ravel(), at[:-1].ravel()], np.r_[at[:, 1:].ravel(), at[1:].ravel()]]
    )


def regular(
    nodes: int, c: int, mean: float, bandwidth: float, resistance: float = 0.1, name: str = ""
) -> Case:
    sample = draw_sample(1, {"kind": "regular", "nodes": nodes, "connectivity": c}, 0)
    name = name or f"N={nodes}, c={c}, ⟨Λ⟩={mean}, W={bandwidth}"
    return Case(name, sample.network.links.astype(np.int64), mean + sample.noise, bandwidth, resistance)


def core() -> Iterator[Case]:
    yield regular(1000, 3, 0, 0.5)
    yield regular(10_000, 3, -5, 1)
    yield regular(10_000, 10, -5, 1)
    yield regular(10_000, 20, 0, 1)
    yield regular(10_000, 15, -1, 0.2)
    yield regular(10_000, 15, -1, 0.08)


def large() -> Iterator[Case]:
    for resistance in (0.1, 2):
        yield regular(200_000, 12, -5, 0.25, resistance, f"Fig. 10, R={resistance}")
    ensemble = {"kind": "scale_free", "nodes": 200_000, "exponent": 3, "min_degree": 3, "cutoff": 447}
    network, noise, _ = draw_sample(1, ensemble, 0)
    yield Case(
        "Fig. 11, scale-free", network.links.astype(np.int64), noise - 1, 3 / network.degree.mean(), 0.1
    )


def stiff() -> Iterator[Case]:
    rng = np.random.default_rng(1)
    yield Case("300×300 lattice, R=0.001", lattice(300, 300), rng.standard_normal(300**2), 1, 1e-3)
    path = np.column_stack([np.arange(9999), np.arange(1, 10_000)])
    yield Case("path of 10000, R=0.001", path, rng.standard_normal(10_000), 1, 1e-3)


def stiffest() -> Iterator[Case]:
    """These take the interior-point path, where a sparse factorisation is at its best."""
    rng, n = np.random.default_rng(2), 10_000
    later = np.arange(1, n)
    graphs = {
        "path of 10000": np.column_stack([later - 1, later]),
        "tree of 10000": np.column_stack([rng.integers(later), later]),
        "100×100 lattice": lattice(100, 100),
    }
    for name, links in graphs.items():
        yield Case(f"{name}, R=1e-5", links, rng.standard_normal(n), 1, 1e-5)
        spread = 10 ** rng.uniform(-5, 0, len(links))
        yield Case(f"{name}, R from 1e-5 to 1", links, rng.standard_normal(n), 1, spread)


def awkward() -> Iterator[Case]:
    """Where netalloc is weakest: narrow or small graphs, with friction or one-way links."""
    rng = np.random.default_rng(3)
    yield Case("3×3000 strip, R=0.01, friction 10", lattice(3, 3000), rng.standard_normal(9000), 1, 0.01, 10)
    streets = lattice(5, 5)
    both_ways = np.concatenate([streets, streets[:, ::-1]])
    yield Case(
        "5×5 one-way streets, R=1e-8", both_ways, rng.integers(-4, 5, 25) * 1.0, 1, 1e-8, is_one_way=True
    )
    # The size and shape of a test grid for power flows: a chain, with short cuts to nearby nodes.
    starts = rng.integers(110, size=69)
    grid = np.concatenate([lattice(1, 118), np.column_stack([starts, starts + rng.integers(2, 9, 69)])])
    spread = 10 ** rng.uniform(-7, -4, len(grid))
    yield Case("grid of 118, R from 1e-7 to 1e-4", grid, rng.standard_normal(118), 1, spread)
