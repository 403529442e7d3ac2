"""Statistical tests that stay valid when the points share random numbers.

A test of n points allows each z standard errors, with z from Student's t at 0.001/n (Bonferroni). The
error of a difference is the sum of the errors. Both hold under any correlation.
"""

from collections.abc import Callable

import numpy as np
import xarray as xr
from scipy.special import stdtrit

from netalloc.arrays import Array
from netalloc.figures.averages import bin_average
from netalloc.paper.verdicts import Finding, finding, need

FALSE_ALARM = 1e-3
Values = xr.DataArray | float
Estimate = tuple[xr.DataArray, xr.DataArray]  # with its standard error
CONVERGES = (
    "Extrapolated linearly in 1/c from the two largest c, it vanishes within z errors and a third of the "
    "1/c term at the smaller c (for the 1/c² term)."
)
APPROACHES = f"The distance falls with c. {CONVERGES}"
DISTANCE = "∫|P − theory| at the largest c: tends to 0"
MATCHES = "Within z errors, combined by Welch's rule since the two are independent"
DENSITY_MATCHES = f"{MATCHES}, and 10/N of the peak, in every bin above 3 % of its curve's peak."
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
    shown = shown.where(shown.density > 0.03, 0)
    return recursion_matches(shown, ["density"], samples, populations, nodes)


def both(first: Finding, *others: Finding) -> Finding:
    """The first finding, unless one of the others fails."""
    return next((found for found in (first, *others) if not found.holds), first)


def converges(deviation: xr.DataArray, error: xr.DataArray, samples: int) -> Finding:
    """See CONVERGES. Reports the deviation at the largest c, on the curve where it is largest."""
    c = deviation.connectivity.values
    need(
        len(c) > 1 and c[-2] >= 8 and c[-1] >= 1.5 * c[-2],
        "two connectivities of 8 or more, a factor 1.5 apart",
    )
    (before, last), (error_before, error_last) = (
        [a.isel(connectivity=k, drop=True) for k in (-2, -1)] for a in (deviation, error)
    )
    limit = (c[-1] * last - c[-2] * before) / (c[-1] - c[-2])
    limit_error = (c[-1] * error_last + c[-2] * error_before) / (c[-1] - c[-2])
    values, errors = _flat(last, error_last)
    worst, holds = np.abs(values).argmax(), agrees(limit, limit_error, samples, abs(before - limit) / 3).holds
    return finding(values[worst], errors[worst], holds)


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


def approaches(gap: Estimate, samples: int) -> Finding:
    """See APPROACHES."""
    limit, trend = converges(*gap, samples), falls(*gap, "connectivity", samples)
    return limit if trend.holds else limit._replace(verdict=trend.verdict)
