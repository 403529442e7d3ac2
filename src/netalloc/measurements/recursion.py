"""Make the snapshots of a sample by the recursion (Eq. 13). A sample is an independent population."""

import math
from collections.abc import Iterator

import numpy as np

from netalloc.ensembles.capacities import CapacityLaw
from netalloc.measurements.record import numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import Simulation, Snapshot
from netalloc.theory.cavity import Model, sample_nodes
from netalloc.util.arrays import Array

TABULATED = 200_000  # how many capacities are drawn from a user's function to stand for its law


def snapshots(run: Simulation, index: int, draw: Draw) -> Iterator[Snapshot]:
    """Solve the recursion at each value of the run's sweep, and yield the drawn nodes as a snapshot."""
    degree_law, size = run.ensemble.degree_law(), run.population
    assert degree_law is not None and size is not None
    links_sharing = 1.0  # W is the swept value divided by this
    if run.total_bandwidth is not None:
        min_degree = 1 + float(np.flatnonzero(degree_law[1:])[0])
        links_sharing = min_degree if run.bandwidth_rule == "min_degree" else run.ensemble.average_degree
    capacity_law = _capacity_law(run, index)
    for value in run.sweep:
        model = Model(
            connectivity=degree_law,
            mean_capacity=run.mean_capacity,
            bandwidth=value / links_sharing,
            resistance=run.resistance,
            friction=run.costs.friction,
            anharmonicity=run.costs.anharmonicity,
            capacity_law=capacity_law,
            shortage_anharmonicity=run.costs.shortage_anharmonicity,
        )
        rng = run.ensemble.rng(run.seed, index)
        is_base_class = type(run) is Simulation
        nodes = sample_nodes(model, size.members, size.generations, rng, with_free_energy=is_base_class)
        totals = numbers(energy=nodes.energy, free_energy=nodes.free_energy)
        yield Snapshot(
            capacity=nodes.capacity,
            degree=nodes.degree,
            potential=nodes.potential,
            shortage=nodes.shortage,
            ends=nodes.owner[:, None],
            current=nodes.current,
            state=nodes.state,
            swept=value,
            totals=totals,
        )


def _capacity_law(run: Simulation, index: int) -> CapacityLaw | Array:
    """Return the name of the run's law of capacities, or sorted draws from the user's function.

    That function is asked for as many capacities at a time as in the simulation.
    """
    if isinstance(run.capacity_law, str):
        return run.capacity_law
    nodes, rng = run.ensemble.nodes, run.ensemble.rng(run.seed, index).spawn(1)[0]
    networks = range(math.ceil(TABULATED / nodes))
    return np.sort(np.concatenate([run.capacity_law.capacities(nodes, rng) for _ in networks]))
