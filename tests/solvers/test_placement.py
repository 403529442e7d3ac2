import clarabel
import numpy as np
import pytest
from reference import conic, incidence
from scipy import sparse

from netalloc import solve
from netalloc.ensembles import scale_free
from netalloc.solvers.placement import optimal_bandwidths


@pytest.mark.parametrize("mean_bandwidth", [0.001, 0.05, 0.3, 5])
def test_optimal_placement_agrees_with_a_qp_solver(mean_bandwidth):
    rng = np.random.default_rng(0)
    network, capacity = scale_free(150, 3, 2, 12, rng), rng.normal(size=150)
    m, n, budget = network.n_links, 150, mean_bandwidth * network.n_links
    # The variables are y, ξ and W.
    eye = sparse.eye_array(m)
    blocks = [[-incidence(network), -sparse.eye_array(n), None], [eye, None, -eye], [-eye, None, -eye]]
    rows = sparse.block_array([*blocks, [None, None, np.ones((1, m))]])
    right, quadratic = (
        np.r_[capacity, np.zeros(2 * m), budget],
        np.r_[np.full(m, 0.1), np.ones(n), np.zeros(m)],
    )
    best = conic(quadratic, np.zeros(2 * m + n), rows, right, [clarabel.NonnegativeConeT(len(right))]).obj_val

    bandwidth, gap = optimal_bandwidths(network, capacity, budget, 0.1)
    assert bandwidth.sum() <= budget + 1e-9
    assert solve(network, capacity, bandwidth, 0.1).energy == pytest.approx(best, abs=n * gap + 1e-6)
    assert gap <= 1e-7


def test_no_budget_buys_no_bandwidth():
    rng = np.random.default_rng(0)
    assert not optimal_bandwidths(scale_free(50, 3, 2, 7, rng), rng.normal(size=50), 0, 0.1)[0].any()
