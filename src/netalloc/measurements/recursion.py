"""The snapshots of a sample, by the recursion (Eq. 13). A sample is an independent population."""

import math
from collections.abc import Iterator

import numpy as np

from netalloc.ensembles.capacities import CapacityLaw
from netalloc.measurements.record import numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import Simulation, Snapshot
from netalloc.theory.cavity import Model, sample_nodes
from netalloc.util.arrays import Array

TABULATED = 200_000  # capacities of a user's function, from which its law is taken


def snapshots(run: Simulation, index: int, draw: Draw) -> Iterator[Snapshot]:
    law, size = run.ensemble.degree_law(), run.population
    assert law is not None and size is not None
    links = 1.0
    if run.total_bandwidth is not None:
        lowest = 1 + float(np.flatnonzero(law[1:])[0])
        links = lowest if run.bandwidth_rule == "min_degree" else run.ensemble.average_degree
    costs = run.costs.friction, run.costs.anharmonicity
    capacity_law = _capacity_law(run, index)
    for value in run.sweep:
        model = Model(
            law,
            run.mean_capacity,
            value / links,
            run.resistance,
            *costs,
            capacity_law,
            run.costs.shortage_anharmonicity,
        )
        rng = run.ensemble.rng(run.seed, index)
        plain = type(run) is Simulation
        nodes = sample_nodes(model, size.members, size.generations, rng, with_free_energy=plain)
        totals = numbers(energy=nodes.energy, free_energy=nodes.free_energy)
        yield Snapshot(*nodes[:4], nodes.owner[:, None], nodes.current, nodes.state, value, totals)


def _capacity_law(run: Simulation, index: int) -> CapacityLaw | Array:
    """A user's function is asked for as many capacities at a time as in the simulation."""
    if isinstance(run.capacity_law, str):
        return run.capacity_law
    nodes, rng = run.ensemble.nodes, run.ensemble.rng(run.seed, index).spawn(1)[0]
    networks = range(math.ceil(TABULATED / nodes))
    return np.sort(np.concatenate([run.capacity_law.capacities(nodes, rng) for _ in networks]))
