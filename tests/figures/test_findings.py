"""Each statement under Findings in docs/replication.md, on the full-size data."""

import numpy as np
import pytest
from project import ROOT

from netalloc import open_result
from netalloc.theory import maxwell

PAGE = " ".join((ROOT / "docs/replication.md").read_text(encoding="utf-8").split())


def stored(name):
    return open_result(ROOT / f"tests/figures/paper_size/{name}.nc")


def test_the_limits():
    data = stored("ext_limits").sel(connectivity=400)
    for name in ("slope_ratio", "donor_capacity", "balanced_fraction"):
        assert (abs(data[name] - data[f"{name}_limit"]) < 4 * data[f"{name}_error"] + 0.01 * data[name]).all()
    slopes = data.slope_ratio_limit.sel(total_bandwidth=[3, 2, 1.7]).values
    assert "{:.2f} times Eq. 71 at W̃ = 3, {:.2f} times at W̃ = 2 and {:.2f} times".format(*slopes) in PAGE
    assert f"holds {100 * data.balanced_fraction_limit:.1f} % of the nodes" in PAGE
    assert f"{data.donor_capacity_limit:.3f} where Eq. 59 gives {data.donor_capacity_theory:.3f}" in PAGE


def test_hubs():
    data = stored("ext_hubs")
    hubs = data.whole_spread.sel(kind="scale_free")
    assert (data.whole_spread.sel(kind="hub_free") < hubs).all()
    assert ((hubs < data.regular_whole_spread) == (data.bandwidth_rule == "min_degree")).all()


def test_finite_connectivity():
    data = stored("ext_finite_c")
    applies = data.link_fraction.sel(link_state="saturated") < 1e-3
    assert applies.sum() > 10
    for name in ("within_ratio", "slope_ratio"):
        assert abs(data[name] / data[f"{name}_theory"] - 1).where(applies).max() < 0.01
    assert f"Eq. 49 is {100 - 100 / data.within_ratio.sel(connectivity=10, resistance=0.1):.0f} % low" in PAGE


def test_the_transition():
    fraction = stored("ext_transition").balanced_fraction
    above = fraction.sel(total_bandwidth=slice(1.4, None))
    assert abs(above - [*map(maxwell.balanced_fraction, above.total_bandwidth.values)]).max() < 0.05
    assert (fraction.sel(total_bandwidth=1.2, connectivity=[30, 100, 300]).diff("connectivity") < -0.1).all()


def test_work():
    data = stored("ext_convergence")
    price, messages = (data.work.sel({"method": name}) for name in ("price", "message_passing"))
    assert (price / data.stiffness).values == pytest.approx(np.full(price.shape, 10), rel=0.2)
    assert (messages > price).all()
    assert ((messages / price).diff("connectivity") > 0).all()


def test_placement():
    data = stored("ext_placement")
    optimal, uniform = data.sel(scheme="optimal"), data.sel(scheme="uniform")
    assert (optimal.energy.sel(bandwidth=0.4) < 1.01 * optimal.energy.sel(bandwidth=0.8)).all()
    assert (optimal.energy.sel(bandwidth=0.4) < uniform.energy.sel(bandwidth=0.8)).all()
    assert (optimal.idle_fraction > uniform.idle_fraction).sel(bandwidth=slice(0.3)).all()
    gain = 1 - data.energy.sel(scheme=["degree", "inverse_degree"]) / uniform.energy
    assert f"gains at most {np.ceil(100 * float(gain.max())):.0f} %" in PAGE


@pytest.mark.parametrize("name", ["ext_costs", "ext_topologies"])
def test_the_bottleneck_effect_is_general(name):
    data = stored(name)
    for values in (data.energy, data.link_fraction.sel(link_state="idle")):
        assert (values.isel(bandwidth=0) > values.isel(bandwidth=-1)).all()
