"""Independent answers from Clarabel on the primal problem, and the networks the tests share."""

import clarabel
import numpy as np
from scipy import optimize, sparse

from netalloc import Network


def incidence(network):
    """Inflow of every node per unit current on every link."""
    m = network.n_links
    entries = np.tile([-1.0, 1.0], m), (network.links.ravel(), np.repeat(np.arange(m), 2))
    return sparse.csc_array(entries, shape=(network.n_nodes, m))


def conic(quadratic, linear, rows, right, cones):
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-14
    settings.tol_ktratio = 1e-12
    matrices = sparse.diags_array(quadratic, format="csc"), linear, sparse.csc_array(rows), right
    return clarabel.DefaultSolver(*matrices, cones, settings).solve()


def primal(
    network,
    capacity,
    bandwidth,
    resistance,
    friction=0.0,
    anharmonicity=0.0,
    reverse_bandwidth=None,
    bias=0.0,
):
    """(current, shortage, energy). The variables are y, ξ and, for the cubic term, t ≥ |y|³."""
    n, m = network.n_nodes, network.n_links
    capacity = np.asarray(capacity, float)
    bandwidth, resistance = np.broadcast_to(bandwidth, m), np.broadcast_to(resistance, m)
    cubic = m if anharmonicity else 0
    variables = sparse.eye_array(m + n + cubic, format="csr")
    y, shortage, t = variables[:m], variables[m : m + n], variables[m + n :]
    reverse = bandwidth if reverse_bandwidth is None else np.broadcast_to(reverse_bandwidth, m)
    ahead, back = (np.flatnonzero(np.isfinite(limit)) for limit in (bandwidth, reverse))
    rows = [-incidence(network) @ y - shortage, y[ahead], -y[back]]
    right = [capacity, bandwidth[ahead], reverse[back]]
    if friction:  # otherwise ξ ≥ 0 holds by itself, and stating it makes the problem degenerate
        rows, right = [*rows, -shortage], [*right, np.zeros(n)]
    cones = [clarabel.NonnegativeConeT(sum(map(len, right)))]
    for k in range(cubic):
        rows += [-t[[k]], 0 * t[[k]], -y[[k]]]
        right.append([0.0, 1.0, 0.0])
        cones.append(clarabel.PowerConeT(1 / 3))
    quadratic = np.concatenate([resistance, np.ones(n), np.zeros(cubic)])
    linear = np.concatenate(
        [np.zeros(m) - bias, np.full(n, friction), (resistance * anharmonicity / 3)[:cubic]]
    )
    result = conic(quadratic, linear, sparse.vstack(rows), np.concatenate(right), cones)
    x = np.array(result.x)
    return x[:m], x[m : m + n], result.obj_val


def exact_shortage(network, capacity, bandwidth, resistance):
    """By bounded least squares in y and the surplus, which stays exact where ties slow Clarabel down."""
    used, n = bandwidth > 0, network.n_nodes
    inflow, limit = incidence(network).toarray()[:, used], bandwidth[used]
    rows = np.block([[-inflow, np.eye(n)], [np.diag(np.sqrt(resistance[used])), np.zeros((len(limit), n))]])
    bounds = np.r_[-limit, np.zeros(n)], np.r_[limit, np.full(n, np.inf)]
    return optimize.lsq_linear(
        rows, np.r_[capacity, np.zeros(len(limit))], bounds, "bvls", 1e-14, max_iter=999
    ).fun[:n]


def path(n):
    return Network(np.column_stack([np.arange(n - 1), np.arange(1, n)]), n)


def lattice(side):
    at = np.arange(side * side).reshape(side, side)
    ends = np.r_[at[:, :-1].ravel(), at[:-1].ravel()], np.r_[at[:, 1:].ravel(), at[1:].ravel()]
    return Network(np.column_stack(ends))


def rough(rng, n):
    """(network, capacity, bandwidth, resistance) with chains, hubs, parallel links, gaps and wide scales."""
    later = np.arange(1, n)
    earlier = np.where(
        rng.random(n - 1) < rng.random(), later - 1, (later * rng.random(n - 1) ** 3).astype(int)
    )
    links = np.column_stack([later, earlier])[rng.random(n - 1) < 0.98]
    links = np.concatenate([links, rng.integers(n, size=(int(n * rng.random() ** 2), 2)), links[: n // 20]])
    network = Network(links[links[:, 0] != links[:, 1]], n)
    capacity = 3000 * rng.normal(rng.uniform(-0.5, 0.5), 1, n) * (rng.random(n) < rng.uniform(0.05, 1))
    decades = rng.uniform(0, 4, (2, network.n_links))
    return network, capacity, 10 ** (decades[0] + rng.uniform(-1, 1)), 10 ** (decades[1] - rng.uniform(2, 6))
