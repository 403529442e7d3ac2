"""Questions on which of the distributed algorithms needs the fewest sweeps."""

import numpy as np
import xarray as xr

from netalloc.claims.verdicts import need
from netalloc.reports.article.question import (
    Numbers,
    Questions,
    expect,
    list_text,
    range_text,
    single_setting,
)

questions = Questions()
TIE = 0.15  # two counts of sweeps that differ by less than this share are taken as equal


def _sweeps(data: xr.Dataset) -> xr.DataArray:
    """Return the sweeps that each algorithm needs, with infinity where it failed on some sample.

    Raises Inconclusive if backward messages, forward messages or price iteration failed.
    """
    main = data.converged.sel(scheme=["backward", "forward", "price"])
    need((main == 1).all(), "a max_sweeps within which the three main algorithms converge")
    return data.sweeps.where(data.converged == 1, np.inf)


def _lead_of_forward(data: xr.Dataset) -> xr.DataArray:
    """Return how many times fewer sweeps forward messages need than price iteration, at each bandwidth."""
    sweeps = _sweeps(data)
    return sweeps.sel(scheme="price", drop=True) / sweeps.sel(scheme="forward", drop=True)


@questions.add("ext_convergence", "forward messages")
def forward_is_fastest(data: xr.Dataset) -> Numbers:
    """Check that forward messages need the fewest sweeps at narrow bandwidths, and say up to which."""
    ahead = data.bandwidth[_lead_of_forward(data) > 1 + TIE]
    expect(ahead.size > 0, "they beat price iteration at no bandwidth")
    sweeps = _sweeps(data).sel(bandwidth=slice(float(ahead.max())))
    expect(sweeps.idxmin("scheme") == "forward", "they are not the fastest at all the narrow bandwidths")
    gain = sweeps.sel(scheme="backward") / sweeps.sel(scheme="forward")
    return {"forward": f"{ahead.max():g}", "gain": range_text(gain, ".1f")}


@questions.add("ext_convergence", "price iteration")
def price_is_fastest(data: xr.Dataset) -> Numbers:
    """Check that price iteration needs the fewest sweeps at wide bandwidths, and say from which on."""
    ahead = data.bandwidth[_lead_of_forward(data) < 1 / (1 + TIE)]
    expect(ahead.size > 0, "it beats forward messages at no bandwidth")
    sweeps = _sweeps(data).sel(bandwidth=slice(float(ahead.min()), None))
    expect(sweeps.idxmin("scheme") == "price", "it is not the fastest at all the wide bandwidths")
    return {"price": f"{ahead.min():g}"}


@questions.add("ext_convergence", "where price iteration and forward messages tie")
def tie(data: xr.Dataset) -> Numbers:
    """Find the bandwidths at which price iteration and forward messages need about equally many sweeps."""
    tied = data.bandwidth[abs(np.log(_lead_of_forward(data))) <= np.log(1 + TIE)]
    need(tied.size, "a bandwidth near their crossing")
    return {"tied": list_text(tied), "margin": f"{100 * TIE:.0f}"}


@questions.add("ext_convergence", "the work of price iteration")
def price_work(data: xr.Dataset) -> Numbers:
    """Measure the sweeps of price iteration as a multiple of the stiffness c/R."""
    ratio = data.work.sel({"method": "price"}) / data.stiffness
    return {"ratio": range_text(ratio, ".0f"), "bandwidth": f"{single_setting(data, 'bandwidth'):g}"}


@questions.add("ext_convergence", "independent working points")
def independent_currents(data: xr.Dataset) -> Numbers:
    """Find the bandwidths at which messages never converge if a link's two working points are independent."""
    converged = data.converged == 1
    need(
        converged.sel(scheme=["backward", "independent_damped"]).all(),
        "a max_sweeps within which both cures work",
    )
    share = data.converged.sel(scheme="independent")
    expect((share == 0).any(), "they converged in some run at every bandwidth here")
    failing = data.bandwidth[share == 0]
    between = share.sel(bandwidth=slice(float(failing[0]), float(failing[-1])))
    return {"bandwidths": range_text(failing, "g") if (between == 0).all() else list_text(failing)}
