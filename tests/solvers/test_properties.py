"""What must hold on every network, tried on small random ones with many ties."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import exact_shortage, incidence

from netalloc import Network, solve
from netalloc.solvers.api import METHODS

pytestmark = pytest.mark.parametrize("method", METHODS)


@st.composite
def problems(draw):
    n = draw(st.integers(2, 9))
    ends = draw(st.lists(st.tuples(st.integers(0, n - 1), st.integers(1, n - 1)), max_size=16))

    def several(size, values):
        return np.array(draw(st.lists(st.sampled_from(values), min_size=size, max_size=size)), float)

    network, m = Network([(i, (i + step) % n) for i, step in ends], n), len(ends)
    capacity = several(n, [0, 1, -1, 0.3, -0.7, 2.5, -3.1])
    return network, capacity, several(m, [0.5, 0, 0.1, 1, np.inf]), several(m, [0.1, 0.03, 1, 5])


@given(problem=problems())
def test_resources_are_conserved_and_bandwidths_kept(method, problem):
    network, capacity, bandwidth, _ = problem
    s = solve(*problem, method)
    left = capacity + incidence(network) @ s.current
    assert (np.abs(s.current) <= bandwidth).all()
    assert s.shortage == pytest.approx(np.maximum(-left, 0), abs=1e-12)
    assert s.potential == pytest.approx(-s.shortage, abs=1e-9)


@given(problem=problems())
def test_the_error_bound_holds_when_stopped_early(method, problem):
    s = solve(*problem, method, tol=0.03)
    assert np.abs(s.potential + exact_shortage(*problem)).max() <= s.error_bound + 1e-12
    assert s.error_bound <= 0.03


@given(problem=problems(), random=st.randoms(use_true_random=False))
def test_relabelling_and_reversing_change_nothing(method, problem, random):
    network, capacity, bandwidth, resistance = problem
    new = np.array(random.sample(range(network.n_nodes), network.n_nodes))
    mirrored = Network(new[network.links][::-1, ::-1], network.n_nodes)
    s, other = (
        solve(*problem),
        solve(mirrored, capacity[np.argsort(new)], bandwidth[::-1], resistance[::-1], method),
    )
    assert other.potential[new] == pytest.approx(s.potential, abs=2e-9)
    assert -other.current[::-1] == pytest.approx(s.current, abs=2e-7)
    assert (other.state[::-1] == s.state).all()


@given(problem=problems())
def test_more_bandwidth_never_costs_energy(method, problem):
    network, capacity, bandwidth, resistance = problem
    energies = [
        solve(network, capacity, bandwidth + extra, resistance, method).energy for extra in (0, 0.2, 2)
    ]
    assert (np.diff(energies) <= 1e-9).all()
