"""Statistical tests that stay valid when the points share random numbers.

A test of n points allows each z standard errors, with z from Student's t at 0.001/n (Bonferroni). The
error of a difference is the sum of the errors. Both hold under any correlation.
"""

from collections.abc import Callable

import numpy as np
import xarray as xr
from scipy.special import stdtrit

from netalloc.claims.verdicts import QUALIFIED, Finding, finding, need
from netalloc.figures.averages import bin_average
from netalloc.util.arrays import Array

FALSE_ALARM = 1e-3
Values = xr.DataArray | float
Estimate = tuple[xr.DataArray, xr.DataArray]  # with its standard error
ORDER = 4.0  # relative corrections are taken to be a series in ORDER/c
CONVERGES = (
    "At the largest c the deviation is within z errors and 4/c. Extrapolated in 1/c through the three "
    "largest c, it vanishes within z errors and the next order, 4³ over their product."
)
FOLLOWS = (
    "In every bin of Λ, 0.5 wide, that holds 10 nodes, the curve runs through the cloud: its mean distance "
    "is within three errors and the standard deviation of nodes about their bins' means."
)
MATCHES = "Within z errors, combined by Welch's rule since the two are independent"
DENSITY_MATCHES = (
    f"{MATCHES}, and 10/N of the peak, in every bin above 3 % of its curve's peak. The recursion's error is "
    "no less than its rms over five bins."
)
SLOPE = (
    "At the paper's own c, the slope over |Λ − ⟨Λ⟩| < 1 is within z errors and 5 % of Eq. 71. Qualified if "
    "it is within 4/c instead, and the recursion gives it."
)
TREND = "The ends differ the right way by more than z errors, and no step goes the wrong way by as much."


def allowed_errors(points: int, samples: int) -> float:
    """z"""
    return float(stdtrit(samples - 1, 1 - FALSE_ALARM / (2 * points)))


def pair(data: xr.Dataset, name: str) -> Estimate:
    return data[name], data[f"{name}_error"]


def _flat(*arrays: Values) -> list[Array]:
    flat = [a.values.ravel() for a in xr.broadcast(*(xr.DataArray(a) for a in arrays))]
    need(flat[0].size and all(np.isfinite(a).all() for a in flat), "a value and an error bar at every point")
    return flat


def agrees(deviation: Values, error: Values, samples: int, allowance: Values = 0.0) -> Finding:
    """Every deviation is within z errors plus the allowance. Reports the one nearest its limit."""
    return _within(*_flat(deviation, error, allowance, samples - 1))


def _within(deviation: Array, error: Array, allowance: Array, freedom: Array) -> Finding:
    z = stdtrit(freedom, 1 - FALSE_ALARM / (2 * deviation.size))
    excess = np.abs(deviation) / (z * error + allowance + 1e-300)
    worst = excess.argmax()
    return finding(deviation[worst], error[worst], excess[worst] <= 1)


def matches(
    simulated: Estimate, recursion: Estimate, samples: int, populations: int, allowance: Values
) -> Finding:
    """See MATCHES."""
    need(populations >= 4, "4 populations of the recursion")
    ours, theirs = simulated[1] ** 2 + 1e-60, recursion[1] ** 2
    freedom = (ours + theirs) ** 2 / (ours**2 / (samples - 1) + theirs**2 / (populations - 1))
    return _within(*_flat(simulated[0] - recursion[0], (ours + theirs) ** 0.5, allowance, freedom))


def recursion_matches(
    data: xr.Dataset, names: list[str], samples: int, populations: int, nodes: int
) -> Finding:
    """Each variable `matches` its x_recursion, with 10/N allowed. Reports the first, unless another fails."""
    need(f"{names[0]}_recursion" in data, "the recursion")
    sizes = samples, populations, 10 / nodes
    return both(*(matches(pair(data, name), pair(data, f"{name}_recursion"), *sizes) for name in names))


def density_matches(data: xr.Dataset, dim: str, samples: int, populations: int, nodes: int) -> Finding:
    """See DENSITY_MATCHES. Reports the difference as a share of the curve's peak."""
    need("density_recursion" in data, "the recursion")
    peak = data.density.max(dim)
    shown = data[["density", "density_error", "density_recursion", "density_recursion_error"]] / peak
    # A few populations can agree in one bin by chance, and Welch's rule would trust that bin's error.
    typical = (shown.density_recursion_error**2).rolling({dim: 5}, center=True, min_periods=1).mean() ** 0.5
    shown["density_recursion_error"] = shown.density_recursion_error.clip(min=typical)
    shown = shown.where(shown.density > 0.03, 0)
    return recursion_matches(shown, ["density"], samples, populations, nodes)


def slope_agrees(
    data: xr.Dataset, formula: xr.DataArray, samples: int, populations: int, nodes: int
) -> Finding:
    """See SLOPE. It is the one standard for Eq. 71, in regular and in scale-free networks."""
    deviation, error = data.central_slope / formula - 1, data.central_slope_error / formula
    close, in_order = (agrees(deviation, error, samples, allowed) for allowed in (0.05, ORDER / data.degree))
    if close.holds or not in_order.holds:
        return close
    explained = recursion_matches(data, ["central_slope"], samples, populations, nodes)
    return close._replace(verdict=QUALIFIED) if explained.holds else close


def both(first: Finding, *others: Finding) -> Finding:
    """The first finding, unless one of the others fails."""
    return next((found for found in (first, *others) if not found.holds), first)


def converges(deviation: xr.DataArray, error: xr.DataArray, samples: int) -> Finding:
    """See CONVERGES; with two values of c, it is linear. Reports the largest deviation at the largest c.

    The deviation is relative. Neither allowance depends on it, so a wrong formula cannot widen its own.
    """
    c = deviation.connectivity.values[deviation.connectivity.values >= 8][-3:]
    need(
        len(c) > 1 and c[-1] >= 30 and (c[1:] >= 1.5 * c[:-1]).all(),
        "c from 8 to 30 or more, a factor 1.5 apart",
    )
    # Lagrange's weights for 1/c = 0. Each c has its own graphs, so their errors add in quadrature.
    weight = xr.DataArray([np.prod([a / (a - b) for b in c if b != a]) for a in c], {"connectivity": c})
    limit = (weight * deviation).sum("connectivity", skipna=False)
    limit_error = ((weight * error) ** 2).sum("connectivity", skipna=False) ** 0.5
    last = [a.isel(connectivity=-1, drop=True) for a in (deviation, error)]
    near = agrees(last[0], last[1], samples, ORDER / c[-1])
    vanishes = agrees(limit, limit_error, samples, float(np.prod(ORDER / c)))
    values, errors = _flat(*last)
    worst = np.abs(values).argmax()
    return finding(values[worst], errors[worst], near.holds and vanishes.holds)


def in_bins(capacity: Array, distance: Array) -> list[Array]:
    """Nodes' distances from a curve, in the bins of FOLLOWS. `capacity` is counted from its mean."""
    place = np.floor(2 * capacity)
    bins = [part for k in np.unique(place[np.isfinite(place)]) if len(part := distance[place == k]) >= 10]
    need(len(bins) >= 8, "nodes in 8 bins of Λ")
    return bins


def scatter_in(bins: list[Array]) -> float:
    return float(np.concatenate([part - part.mean() for part in bins]).std())


def follows(bins: list[Array]) -> Finding:
    """See FOLLOWS. It is the one standard for the paper's word “follow”."""
    means = np.array([part.mean() for part in bins])
    scatter = scatter_in(bins)
    errors = np.array([part.std() / len(part) ** 0.5 for part in bins])
    worst = (np.abs(means) - 3 * errors).argmax()
    found = finding(means[worst], errors[worst], abs(means[worst]) < scatter + 3 * errors[worst])
    return found.noting(f"that deviation is {scatter:.3f}")


def steps_rise(
    step: xr.DataArray, error: xr.DataArray, total_error: Values, dim: str, samples: int
) -> Finding:
    """See TREND. Reports the whole change, on the curve where it is least clear."""
    need(step.sizes[dim] > 0, f"two values of {dim}")
    z = allowed_errors(step.size + step.size // step.sizes[dim], samples)
    change, change_error = _flat(step.sum(dim, skipna=False), total_error)
    worst = (change - z * change_error).argmin()
    reversal = (step < -z * error - 1e-12).any()
    # A change that the errors hide is no evidence either way, unless it is plainly absent.
    hidden = z * change_error[worst] >= abs(change[worst]) > 2 * change_error[worst]
    need(reversal or not hidden, "smaller error bars")
    return finding(
        change[worst], change_error[worst], change[worst] > z * change_error[worst] and not reversal
    )


def rises(value: xr.DataArray, error: xr.DataArray, dim: str, samples: int) -> Finding:
    step_error = (error + error.shift({dim: 1})).isel({dim: slice(1, None)})
    return steps_rise(value.diff(dim), step_error, error.isel({dim: [0, -1]}).sum(dim), dim, samples)


def negated(found: Finding) -> Finding:
    return found._replace(measured=-found.measured)


def falls(value: xr.DataArray, error: xr.DataArray, dim: str, samples: int) -> Finding:
    return negated(rises(-value, error, dim, samples))


def exceeds(high: tuple[Values, Values], low: tuple[Values, Values], samples: int) -> Finding:
    """One (value, error) is above another by more than z errors."""
    step, error = (xr.DataArray(a).expand_dims("step") for a in (high[0] - low[0], high[1] + low[1]))
    return steps_rise(step, error, error.sum("step"), "step", samples)


def distance(
    density: Estimate,
    theory: Callable[[xr.DataArray], xr.DataArray],
    centre: xr.DataArray,
    width: xr.DataArray,
    dim: str,
) -> Estimate:
    """∫|P − theory| over the bins, and a bound on its error."""
    expected = bin_average(theory, centre - width / 2, centre + width / 2)
    return (abs(density[0] - expected) * width).sum(dim), (density[1] * width).sum(dim)
