"""Move drifting clusters in one step, as a short cut for the paper's algorithms under friction.

A cluster of used-up nodes behind saturated links has no restoring force. If it is out of balance by δ,
sweeps only slide its potentials together, by about δR each, until something at its edge gives way. δ can
be as small as chance makes it, so the slide is made in one move.
"""

import numpy as np

from netalloc.observables import clusters
from netalloc.solvers.certificate import Certificate
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array


def cluster_shifts(problem: Problem, potential: Array, proof: Certificate, tol: float) -> Array:
    """Return the shift of each potential that slides each unbalanced cluster until its edge gives way.

    A cluster is a set of nodes joined by unsaturated links. The shift changes no current.
    """
    links, size = problem.network.links, np.abs(proof.current)
    count = problem.network.n_nodes
    cluster = clusters(links[problem.is_free(proof.current)], count)
    imbalance = np.bincount(cluster, proof.remainder, count)
    direction = (np.sign(imbalance) * (np.abs(imbalance) > tol))[cluster]

    # How far a node can go before it has a surplus or goes short; nowhere, if it has or is already.
    used_up = (potential < 0) & (potential > -problem.friction)
    room = np.full(count, np.inf)
    np.minimum.at(room, cluster, used_up * np.where(direction > 0, -potential, potential + problem.friction))
    # A saturated link must stay so even if both of its ends move.
    held = problem.drop_for(size)
    drive = problem.drive(potential)
    is_open = problem.bandwidth + problem.backward > 0
    for sign, (here, there) in ((-1, links.T), (1, links.T[::-1])):
        closing = sign * drive * direction[here]
        stops = (closing > 0) & is_open & (cluster[here] != cluster[there])
        np.minimum.at(room, cluster[here[stops]], np.maximum(closing - held, 0)[stops] / 2)
    return direction * room[cluster]
