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
@pytest.mark.parametrize("points", [None, 401])
def test_the_free_energy_is_that_of_direct_integration(temperature, points):
    x, weight = np.polynomial.legendre.leggauss(80)
    currents = W * np.stack(np.meshgrid(x, x, x), axis=-1)
    z = W**3 * np.einsum("ijk,i,j,k", np.exp(-energy(currents) / temperature), weight, weight, weight)
    model = Thermal(temperature, W, R, points)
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


@pytest.mark.parametrize("temperature", [1e-3, 1e-5])
def test_a_saturated_current_lies_an_exponential_distance_below_its_limit(temperature):
    model = Thermal(temperature, bandwidth=0.5, resistance=0.1)
    law = model.current_law(model.branch(5.0), model.branch(-2.0))
    distance, mean = 0.5 - model.current, temperature / (1.5 - 0.1 * 0.5)  # T/(Δμ − RW)
    assert law @ distance == pytest.approx(mean, rel=0.003)
    assert (law @ distance**2 - (law @ distance) ** 2) ** 0.5 == pytest.approx(mean, rel=0.003)
    energy = 0.05 * model.current**2 + (2 - model.current) ** 2 / 2
    assert law @ energy - (0.05 * 0.25 + 1.5**2 / 2) == pytest.approx(temperature, rel=0.003)


def test_the_free_energy_of_saturated_links_at_a_low_temperature():
    # Two rich leaves feed one poor node. Each link adds −T ln(T/slope), with slope = ξ − RW.
    model = Thermal(1e-4, bandwidth=0.5, resistance=0.1)
    expected = 2 * 0.05 * 0.25 + 2.0**2 / 2 - 2e-4 * np.log(1e-4 / 1.95)
    assert model.free_energy(-3.0, [model.branch(5.0)] * 2) == pytest.approx(expected, abs=1e-7)


def test_an_even_grid_that_is_too_coarse_says_what_would_do():
    def mean_distance(points):
        model = Thermal(1e-3, 0.5, 0.1, points)
        return model.current_law(model.branch(5.0), model.branch(-2.0)) @ (0.5 - model.current)

    with pytest.raises(ValueError, match="give at least") as caught:
        mean_distance(101)
    assert mean_distance(int(str(caught.value).split()[-1])) == pytest.approx(1e-3 / 1.45, rel=0.02)
