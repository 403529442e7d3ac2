"""The multiplier is what extra bandwidth saves, also where the potentials are not unique."""

import numpy as np
import pytest

from netalloc import Network, solve


@pytest.mark.parametrize("seed", range(12))
def test_against_finite_differences(seed):
    """Relays, round numbers and friction put saturated links in series, side by side and round loops."""
    rng = np.random.default_rng(seed)
    tree = [[rng.integers(max(0, k - 2), k), k] for k in range(1, 12)]
    network = Network([*tree, *(rng.choice(12, 2, replace=False) for _ in range(seed % 4))], 12)
    capacity = rng.choice([-3.0, 0, 0, 0, 4], 12)
    bandwidth = rng.choice([0.5, 0.5, 1], network.n_links)
    options = {"friction": [10, 1, 0][seed % 3], "tol": 1e-12}
    s, step = solve(network, capacity, bandwidth, **options), 1e-5
    wider = [
        solve(network, capacity, bandwidth + more, **options).energy for more in step * np.eye(len(bandwidth))
    ]
    assert s.multiplier == pytest.approx((s.energy - np.array(wider)) / step, abs=1e-3)
