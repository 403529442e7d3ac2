"""Simple graphs with given degrees: pair the link ends at random, then switch away loops and doubles.

A graph is held as `mate`: end s belongs to node owner[s] and is joined to end mate[s]. Node i owns the
ends start[i] to start[i + 1].
"""

import numpy as np

from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.splitmix import below, new_state
from netalloc.util.arrays import Array

# Switches tried after the repair. They mix a small graph fully, where the repair's bias would show.
MIXING_SWITCHES = 1000


def simple_graph(degree: Array, rng: np.random.Generator) -> Array:
    """Return the links of a random graph with these degrees, without self-loops or parallel links."""
    if degree.sum() % 2:
        raise ValueError("the degrees must have an even sum")
    start, owner = _number_ends(degree)
    state = new_state(rng)
    mate = np.empty(len(owner), np.uint32)
    for _ in range(100):
        _pair(np.arange(len(owner), dtype=np.uint32), mate, state)
        if _repair(start, owner, mate, np.full(len(degree), -1, np.int32), state):
            return _mix_and_list_links(start, owner, mate, MIXING_SWITCHES, state)
    raise ValueError("found no simple graph with these degrees; lower the largest degree")


def rewired(links: Array, n_nodes: int, rng: np.random.Generator) -> Array:
    """Return the links of a random rewiring that keeps all degrees, by 50 attempted switches a link."""
    start, owner = _number_ends(np.bincount(links.ravel(), minlength=n_nodes))
    order = np.argsort(links.ravel(), kind="stable")
    # In the flat list, the two ends of a link differ in the last bit of their index.
    mate = np.argsort(order)[order ^ 1].astype(np.uint32)
    return _mix_and_list_links(start, owner, mate, 50 * len(links), new_state(rng))


def _number_ends(degree: Array) -> tuple[Array, Array]:
    """Number the link ends node by node, and return each node's first end and each end's node."""
    start = np.concatenate([[0], np.cumsum(degree, dtype=np.int64)]).astype(np.uint32)
    return start, np.repeat(np.arange(len(degree), dtype=np.uint32), degree)


def _mix_and_list_links(start: Array, owner: Array, mate: Array, switches: int, state: Array) -> Array:
    """Try this many random switches on the paired ends, and return the links as pairs of nodes."""
    links = np.empty((len(mate) // 2 + 1, 2), np.int32)
    if len(mate):
        _mix(start, owner, mate, switches, state)
        _list_links(owner, mate, links)
    return links[:-1]


@kernel
def _pair(pool: Array, mate: Array, state: Array) -> None:
    """Pair all link ends at random into `mate`, as in the configuration model.

    The last free end in `pool` is joined to a random other, until none is left.
    """
    for last in range(len(pool) - 1, 0, -2):
        pick = np.uint32(below(state, last))
        a, b = pool[last], pool[pick]
        pool[pick] = pool[last - 1]
        mate[a], mate[b] = b, a


@helper
def _is_self_or_neighbour(start: Array, owner: Array, mate: Array, i: int, j: int) -> bool:
    """Return whether node j is i or is linked to i, so that a new link i–j would be a loop or a double."""
    is_joined = i == j
    for end in range(start[i], start[i + 1]):
        is_joined |= owner[mate[end]] == j
    return is_joined


@helper
def _try_switch(start: Array, owner: Array, mate: Array, a: int, state: Array) -> bool:
    """Turn the link a–b and a random link c–d into a–c and b–d, and return whether that was done.

    A switch that would make a loop or a double link is refused.
    """
    c = below(state, len(mate))
    b, d = mate[a], mate[c]
    i, j, k, m = owner[a], owner[b], owner[c], owner[d]
    if _is_self_or_neighbour(start, owner, mate, i, k) or _is_self_or_neighbour(start, owner, mate, j, m):
        return False
    if (i == j and k == m) or (i == m and j == k):
        return False
    mate[a], mate[c], mate[b], mate[d] = c, a, d, b
    return True


@kernel
def _repair(start: Array, owner: Array, mate: Array, seen_from: Array, state: Array) -> bool:
    """Remove each loop and double link by a switch with a random link. Return False if one cannot be."""
    for i in range(len(seen_from)):
        seen_from[i] = i
        for end in range(start[i], start[i + 1]):
            if seen_from[owner[mate[end]]] == i:
                tries = 0
                while not _try_switch(start, owner, mate, end, state):
                    tries += 1
                    if tries == 10_000:
                        return False
            seen_from[owner[mate[end]]] = i
    return True


@kernel
def _mix(start: Array, owner: Array, mate: Array, switches: int, state: Array) -> None:
    """Randomise a graph by trying switches of two links.

    This is a Markov chain whose stationary law is uniform over the graphs of these degrees.
    """
    for _ in range(switches):
        _try_switch(start, owner, mate, below(state, len(mate)), state)


@kernel
def _list_links(owner: Array, mate: Array, links: Array) -> None:
    """Write each pair of joined ends into `links` once, sorted by source. `links` has a spare last row."""
    count = 0
    for end in range(len(mate)):
        # Writing always and advancing sometimes avoids a branch that fails half the time.
        links[count, 0], links[count, 1] = owner[end], owner[mate[end]]
        count += end < mate[end]
