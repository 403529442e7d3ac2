"""The recursion at finite temperature against integration, Metropolis sampling and a QP solver."""

import numpy as np
import pytest
from reference import incidence, primal

from netalloc import Network
from netalloc.theory.thermal import Thermal

# Node 0 is the root; 1 hangs from it with the leaves 2 and 3.
TREE, CAPACITY, W, R = Network([[1, 0], [2, 1], [3, 1]]), np.array([-1.0, 0.2, 0.9, -0.4]), 0.7, 0.5


def energy(currents):
    shortage = np.maximum(-CAPACITY - currents @ incidence(TREE).toarray().T, 0)
    return R * (currents**2).sum(axis=-1) / 2 + (shortage**2).sum(axis=-1) / 2


def middle(model):
    return model.branch(CAPACITY[1], [model.branch(capacity) for capacity in CAPACITY[2:]])


@pytest.mark.parametrize("temperature", [0.05, 1])
def test_the_free_energy_is_that_of_direct_integration(temperature):
    x, weight = np.polynomial.legendre.leggauss(80)
    currents = W * np.stack(np.meshgrid(x, x, x), axis=-1)
    z = W**3 * np.einsum("ijk,i,j,k", np.exp(-energy(currents) / temperature), weight, weight, weight)
    model = Thermal(temperature, W, R, points=401)
    assert model.free_energy(CAPACITY[0], [middle(model)]) == pytest.approx(
        -temperature * np.log(z), abs=2e-5
    )


def test_a_current_has_the_law_that_metropolis_sampling_gives():
    rng, model, walkers = np.random.default_rng(0), Thermal(0.2, W, R), np.zeros((20_000, 3))
    for _ in range(150):
        tried = walkers + rng.normal(0, 0.4, walkers.shape)
        taken = (abs(tried) <= W).all(axis=1) & (
            rng.exponential(0.2, len(tried)) > energy(tried) - energy(walkers)
        )
        walkers[taken] = tried[taken]
    law = model.current_law(middle(model), model.branch(CAPACITY[0]))
    for power in (1, 2):
        assert law @ model.current**power == pytest.approx(np.mean(walkers[:, 0] ** power), abs=0.008)


def test_it_tends_to_eq_13_as_the_temperature_falls():
    below = Network([[1, 0], [2, 0]])
    ground = [primal(below, CAPACITY[1:] - [y, 0, 0], W, R)[2] for y in np.linspace(-W, W, 5)]
    gaps = [abs(middle(Thermal(t, W, R, points=401))[::100] - ground).max() for t in (1e-2, 1e-3, 1e-4)]
    assert gaps[0] > 5 * gaps[1] > 25 * gaps[2]  # as T ln T
    assert gaps[2] < 2e-3
