"""The solvers against cases solved on paper and against a conic solver on the primal problem."""

import networkx as nx
import numpy as np
import pytest
from reference import incidence, lattice, path, primal, rough
from scipy import optimize, sparse

from netalloc import ConvergenceError, LinkState, Network, solve
from netalloc.ensembles import regular, scale_free
from netalloc.solvers import message_passing
from netalloc.solvers.api import METHODS
from netalloc.solvers.newton import elimination, fast
from netalloc.solvers.newton.laplacian import Laplacian
from netalloc.solvers.problem import Problem

every_method = pytest.mark.parametrize("method", METHODS)
PAIR = Network([[0, 1]])
GRAPHS = {
    "regular": lambda rng: regular(200, 3, rng),
    "dense": lambda rng: regular(60, 8, rng),
    "scale-free": lambda rng: scale_free(200, 2.5, 1, 30, rng),
    "star": lambda rng: Network([[0, leaf] for leaf in range(1, 40)]),
    "degenerate": lambda rng: Network([[0, 1], [1, 0], [0, 1], [1, 2], [4, 5], [6, 7], [7, 8], [8, 6]], 11),
}


def instance(graph, uneven=False):
    rng = np.random.default_rng(5)
    network = GRAPHS[graph](rng)
    capacity, m = rng.normal(-0.1, 1, network.n_nodes), network.n_links
    if uneven:
        return network, capacity, rng.choice([0, 0.1, 0.6, np.inf], m), rng.uniform(0.05, 2, m)
    return network, capacity, 0.4, 0.1


def assert_matches(solution, reference, tolerance=1e-6):
    current, shortage, energy = reference
    assert solution.current == pytest.approx(current, abs=tolerance)
    assert solution.shortage == pytest.approx(shortage, abs=tolerance)
    assert solution.energy == pytest.approx(energy, rel=1e-8, abs=1e-7)


@every_method
@pytest.mark.parametrize(
    ("bandwidth", "current", "state"),
    [(0, 0, LinkState.SATURATED), (0.5, 0.5, LinkState.SATURATED), (np.inf, 2 / 1.1, LinkState.UNSATURATED)],
)
def test_one_link(method, bandwidth, current, state):
    s = solve(PAIR, [5.0, -2.0], bandwidth, 0.1, method)
    assert s.current == pytest.approx([current])
    assert s.potential == pytest.approx([0, current - 2])
    assert s.energy == pytest.approx(0.05 * current**2 + (2 - current) ** 2 / 2)
    assert s.state == [state]


@every_method
@pytest.mark.parametrize("friction", [0, 0.5])
def test_without_links_every_node_keeps_its_demand(method, friction):
    s = solve(Network([], n_nodes=3), [1, 0, -2], method=method, friction=friction)
    assert s.shortage.tolist() == [0, 0, 2]
    assert s.energy == 2 + 2 * friction
    assert s.current.shape == s.state.shape == (0,)


def test_no_nodes():
    assert solve(Network([], n_nodes=0), []).energy == 0


@every_method
@pytest.mark.parametrize("uneven", [False, True])
@pytest.mark.parametrize("graph", GRAPHS)
def test_agrees_with_a_qp_solver(method, graph, uneven):
    problem = instance(graph, uneven)
    s = solve(*problem, method)
    assert_matches(s, primal(*problem))
    assert s.error_bound <= 1e-9
    assert (s.state == solve(*problem).state).all()


@every_method
@pytest.mark.parametrize("graph", ["regular", "dense"])
@pytest.mark.parametrize(("friction", "anharmonicity"), [(0.3, 0), (0, 2), (0.3, 2)])
def test_general_costs_agree_with_a_conic_solver(method, graph, friction, anharmonicity):
    problem = instance(graph)
    s = solve(*problem, method, friction=friction, anharmonicity=anharmonicity)
    # Clarabel's power cones are less exact than its quadratic programs.
    assert_matches(s, primal(*problem, friction, anharmonicity), 1e-4 if anharmonicity else 1e-6)


@every_method
def test_friction_makes_a_node_that_is_used_up(method):
    # The middle node gives all it has, 1, and friction keeps it from going short for more.
    s = solve(path(3), [0.0, 1.0, -1.05], [0, 5], 0.1, method, friction=1.0)
    assert s.current == pytest.approx([0, 1])
    assert s.shortage == pytest.approx([0, 0, 0.05], abs=1e-8)
    assert s.potential[1:] == pytest.approx([-0.95, -1.05])


@every_method
def test_a_used_up_cluster_that_is_barely_out_of_balance(method):
    # Plain sweeps would need 10⁸ rounds to lower the middle pair to where it accepts its tiny shortage.
    s = solve(path(4), [5, 0, -1e-7, -5], [0.5, 2, 0.5], 0.1, method, friction=1.0, max_iterations=2000)
    assert s.shortage == pytest.approx([0, 0, 1e-7, 4.5], abs=2e-9)


@pytest.mark.parametrize("method", ["price", "message_passing"])
def test_with_friction_the_bound_is_on_the_energy_per_node(method):
    problem = instance("regular")
    s = solve(*problem, method, tol=1e-2, friction=0.3)
    assert 1e-9 < (s.energy - primal(*problem, 0.3)[2]) / 200 <= s.error_bound <= 1e-2


@pytest.mark.parametrize("seed", range(12))
def test_badly_scaled_networks(seed):
    network, capacity, bandwidth, resistance = rough(np.random.default_rng(seed), 400)
    friction = 300.0 * (seed % 2)
    s = solve(network, capacity, bandwidth, resistance, friction=friction)
    _, shortage, energy = primal(network, capacity / 3000, bandwidth / 3000, resistance, friction / 3000)
    assert s.energy / 3000**2 == pytest.approx(energy, rel=1e-7, abs=1e-10)
    assert s.shortage / 3000 == pytest.approx(shortage, abs=1e-5)


@pytest.mark.parametrize("unit", [1e-12, 1e-4, 1e6, 1e15])
def test_units_do_not_matter(unit):
    network, capacity, bandwidth, resistance = rough(np.random.default_rng(1), 300)
    plain, scaled = (solve(network, capacity * f, bandwidth * f, resistance) for f in (1, unit))
    assert scaled.current / unit == pytest.approx(plain.current, abs=1e-3)


@pytest.mark.parametrize(
    ("network", "resistance"), [(path(3000), 1e-3), (path(3000), 1e-9), (lattice(30), 1e-7)]
)
def test_stiff_networks(network, resistance):
    capacity = np.random.default_rng(0).normal(-0.1, 1, network.n_nodes)
    s = solve(network, capacity, 1.0, resistance, tol=1e-9)
    assert s.shortage == pytest.approx(primal(network, capacity, 1.0, resistance)[1], abs=1e-6)


@pytest.mark.parametrize(("c", "mean", "bandwidth"), [(3, 0, 0.5), (20, 0, 1), (15, -1, 0.08), (10, 1, 1)])
def test_the_papers_cases_never_need_the_sure_path(c, mean, bandwidth):
    rng = np.random.default_rng(2)
    problem = Problem.checked(regular(2000, c, rng), rng.normal(mean, 1, 2000), bandwidth, 0.1)
    assert fast.run(problem, 1e-9, 40)[1] <= 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_the_fast_path_does_not_cycle_on_a_stiff_lattice(seed):
    problem = Problem.checked(lattice(150), np.random.default_rng(seed).normal(size=150**2), 1, 1e-3)
    assert fast.run(problem, 1e-9, 120)[1] <= 1e-9


def test_laplacian_solver_is_exact_on_a_tree_and_converges_on_a_lattice():
    rng = np.random.default_rng(0)
    for network, most in ((path(500), 1), (lattice(25), 60)):
        weight, diagonal = 10 ** rng.uniform(-3, 3, network.n_links), rng.uniform(0, 0.01, network.n_nodes)
        right, b = rng.normal(size=network.n_nodes), incidence(network).toarray()
        matrix = Laplacian(network.links, network.n_nodes)
        matrix.set(weight, diagonal)
        assert (np.diag(diagonal) + b * weight @ b.T) @ matrix.solve(right, 1e-8) == pytest.approx(
            right, abs=1e-6
        )
        assert matrix.products <= most


def test_a_factor_that_runs_out_of_room_gets_more(monkeypatch):
    problem = Problem.checked(lattice(12), np.random.default_rng(0).normal(size=144), 1, 1e-8)
    expected, empty = solve(problem.network, problem.capacity, 1, 1e-8), elimination._empty_factor
    rooms = []

    def cramped(branches, n, room):
        rooms.append(10 if room == 8 * problem.network.n_links + 16 else room)
        return empty(branches, n, rooms[-1])

    monkeypatch.setattr(elimination, "_empty_factor", cramped)
    assert (solve(problem.network, problem.capacity, 1, 1e-8).potential == expected.potential).all()
    assert rooms[:3] == [10, 20, 40]


@every_method
def test_running_out_of_iterations_raises(method):
    with pytest.raises(ConvergenceError, match=f"{method} stopped after 2 iterations") as caught:
        solve(*instance("regular"), method, max_iterations=2)
    assert caught.value.error_bound > 1e-9


def test_a_tolerance_below_rounding_raises():
    with pytest.raises(ConvergenceError):
        solve(*instance("regular"), tol=1e-25)


def test_message_passing_is_random_and_needs_antisymmetric_currents():
    problem = Problem.checked(*instance("regular"))
    early = [message_passing.run(problem, 1e-9, 3, seed).potential for seed in (0, 0, 1)]
    assert (early[0] == early[1]).all()
    assert (early[0] != early[2]).any()
    sweeps = [message_passing.run(problem, 1e-9, 3000, 0, flag).iterations for flag in (True, False)]
    assert 2 * sweeps[0] < sweeps[1]


@pytest.mark.parametrize("anharmonicity", [0, 1])
def test_the_multiplier_is_the_saving_from_more_bandwidth(anharmonicity):
    network, capacity, bandwidth, resistance = instance("regular")
    s = solve(network, capacity, bandwidth, resistance, anharmonicity=anharmonicity)
    for link in (s.multiplier.argmax(), s.multiplier.argmin()):
        wider = bandwidth + 1e-5 * (np.arange(network.n_links) == link)
        saving = s.energy - solve(network, capacity, wider, resistance, anharmonicity=anharmonicity).energy
        assert s.multiplier[link] == pytest.approx(saving / 1e-5, abs=1e-3)


def test_networkx_graphs_and_sparse_matrices():
    graph = nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c")])
    assert solve(graph, [9, 0, -5], 1.0).current == pytest.approx([1 / 2.1, 1 / 2.1, 1.0])
    assert Network.from_networkx(graph).labels == ["a", "b", "c"]
    for matrix in ([[0, 1, 0], [1, 0, 7], [0, 7, 0]], [[0, 0, 0], [1, 0, 0], [0, -1, 0]]):
        assert Network.from_sparse(sparse.coo_matrix(matrix)).links.tolist() == [[0, 1], [1, 2]]
        assert solve(sparse.csr_array(matrix), [9, 9, -5], 1.0).shortage == pytest.approx([0, 0, 4])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"capacity": [1, np.nan]}, r"capacity\[1\] is NaN"),
        ({"capacity": [1, -np.inf]}, r"capacity\[1\] is -inf"),
        ({"capacity": np.ma.array([1, 2], mask=[0, 1])}, "capacity has masked values"),
        ({"reverse_bandwidth": -1}, "reverse_bandwidth is -1"),
        ({"bias": np.inf}, "bias is inf"),
        ({"capacity": [1, 2, 3]}, "capacity must have shape"),
        ({"capacity": ["a", "b"]}, "capacity must hold real numbers"),
        ({"bandwidth": -1}, "bandwidth is -1"),
        ({"bandwidth": [np.nan]}, r"bandwidth\[0\] is NaN"),
        ({"bandwidth": [1, 1]}, "bandwidth must be a number or have shape"),
        ({"resistance": 0}, "resistance is 0"),
        ({"resistance": np.nan}, "resistance is NaN"),
        ({"friction": -1}, "friction"),
        ({"anharmonicity": np.nan}, "anharmonicity"),
        ({"method": "simplex"}, "method"),
        ({"tol": 0}, "tol"),
        ({"max_iterations": -1}, "max_iterations"),
        ({"network": [[0, 1]]}, "network must be"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        solve(**{"network": PAIR, "capacity": [1, -1], **arguments})


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ([[0, 1], [2, 2]], "link 1 is a self-loop"),
        ([[0, 3]], "out of range"),
        ([[-1, 0]], "out of range"),
        ([[0, 2**32 + 1]], "out of range"),
        ([0, 1], "shape"),
        ([[0, 1], [2]], "shape"),
        ([[0, 1.5]], "integers"),
        ([[0, np.nan]], "NaN"),
    ],
)
def test_bad_links_are_named(links, message):
    with pytest.raises(ValueError, match=message):
        Network(links, n_nodes=3)


def general_optimiser(network, capacity, bandwidth, resistance, friction, bend, cubic):
    """SLSQP on the primal problem in (y, ξ), which knows nothing of potentials."""
    inflow, m, unit = incidence(network).toarray(), network.n_links, 1 + cubic

    def energy(x):
        y, s = x[:m], x[m:]
        value = np.sum(resistance * (y**2 / 2 + bend * abs(y) ** 3 / 3)) + np.sum(
            friction * s + s**2 / 2 + cubic * s**3 / 3
        )
        return value / unit, np.r_[resistance * y * (1 + bend * abs(y)), friction + s + cubic * s**2] / unit

    covered = optimize.LinearConstraint(np.hstack([inflow, np.eye(network.n_nodes)]), -capacity)
    limit = np.broadcast_to(bandwidth, m)
    bounds = [(-w, w) for w in limit] + [(0, None)] * network.n_nodes
    start, options = np.r_[np.zeros(m), np.maximum(-capacity, 0)], {"ftol": 1e-15, "maxiter": 1000}
    found = optimize.minimize(
        energy, start, jac=True, method="SLSQP", bounds=bounds, constraints=covered, options=options
    )
    return found.x[:m], found.x[m:], found.fun * unit


@every_method
@pytest.mark.parametrize(("friction", "bend", "cubic"), [(0, 0, 1), (0.3, 0.5, 0.4), (0, 0, 20)])
@pytest.mark.parametrize("graph", ["star", "degenerate"])
def test_a_cubic_shortage_cost(method, friction, bend, cubic, graph):
    network, capacity, bandwidth, resistance = instance(graph, uneven=True)
    costs = {"friction": friction, "anharmonicity": bend, "shortage_anharmonicity": cubic}
    s = solve(network, capacity - 0.5, bandwidth, resistance, method, **costs)
    assert_matches(
        s, general_optimiser(network, capacity - 0.5, bandwidth, resistance, friction, bend, cubic), 1e-5
    )


@pytest.mark.parametrize("resistance", [0.1, 1e-7])  # by the fast path and by the interior point
@pytest.mark.parametrize(("unit", "cubic"), [(1, 1), (1e4, 1), (1e-4, 1e5)])
def test_a_cubic_shortage_cost_on_a_loopy_graph_in_any_units(resistance, unit, cubic):
    rng = np.random.default_rng(2)
    network, capacity = regular(30, 3, rng), rng.normal(-1, 1, 30)
    s = solve(network, unit * capacity, unit * 0.4, resistance, shortage_anharmonicity=cubic)
    _, shortage, _ = general_optimiser(network, capacity, 0.4, resistance, 0, 0, cubic * unit)
    assert s.shortage / unit == pytest.approx(shortage, abs=1e-4)
    assert -s.potential == pytest.approx(
        s.shortage * (1 + cubic * s.shortage), rel=1e-13, abs=1.01 * s.error_bound
    )


@every_method
def test_the_error_bound_holds_with_a_cubic_shortage_cost(method):
    network, capacity, *links = instance("regular")
    exact = solve(network, capacity - 3, *links, tol=1e-11, shortage_anharmonicity=2)
    rough = solve(network, capacity - 3, *links, method, 1e-2, shortage_anharmonicity=2)
    assert 0 < abs(rough.potential - exact.potential).max() <= rough.error_bound + 1e-11


def test_forward_provision_takes_fewer_sweeps_while_links_saturate():
    network, capacity, _, resistance = instance("regular")
    backward, forward = (
        solve(network, capacity, 0.2, resistance, method).iterations
        for method in ("message_passing", "message_passing_forward")
    )
    assert 2 * forward < backward
