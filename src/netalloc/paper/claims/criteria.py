"""Statistical tests that stay valid when the points share random numbers.

A test of n points allows each z standard errors, with z from Student's t at 0.001/n (Bonferroni). The
error of a difference is the sum of the errors. Both hold under any correlation.
"""

from typing import Any

import numpy as np
import xarray as xr
from scipy.special import stdtrit

from netalloc.paper.claims.framework import Finding, finding, need

FALSE_ALARM = 1e-3
CONVERGES = (
    "Extrapolated linearly in 1/c from the two largest c, it vanishes within z errors and a third of its "
    "value at the smaller c (the 1/c² term)."
)
TREND = "The ends differ the right way by more than z errors, and no step goes the wrong way by as much."


def allowed_errors(points: int, samples: int) -> float:
    """z"""
    return float(stdtrit(samples - 1, 1 - FALSE_ALARM / (2 * points)))


def pair(data: xr.Dataset, name: str) -> tuple[xr.DataArray, xr.DataArray]:
    return data[name], data[f"{name}_error"]


def _flat(*arrays: Any) -> list[Any]:
    flat = [a.values.ravel() for a in xr.broadcast(*(xr.DataArray(a) for a in arrays))]
    need(flat[0].size and all(np.isfinite(a).all() for a in flat), "a value and an error bar at every point")
    return flat


def agrees(deviation: Any, error: Any, samples: int, allowance: Any = 0.0) -> Finding:
    """Every deviation is within z errors plus the allowance. Reports the one nearest its limit."""
    deviation, error, allowance = _flat(deviation, error, allowance)
    excess = np.abs(deviation) / (allowed_errors(deviation.size, samples) * error + allowance + 1e-300)
    worst = excess.argmax()
    return finding(deviation[worst], error[worst], excess[worst] <= 1)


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
    last, error_last = _flat(last, error_last)
    worst = np.abs(last).argmax()
    return finding(last[worst], error_last[worst], agrees(limit, limit_error, samples, abs(before) / 3).holds)


def steps_rise(step: xr.DataArray, error: xr.DataArray, total_error: Any, dim: str, samples: int) -> Finding:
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


def exceeds(high: tuple[Any, Any], low: tuple[Any, Any], samples: int) -> Finding:
    """One (value, error) is above another by more than z errors."""
    step, error = (xr.DataArray(a).expand_dims("step") for a in (high[0] - low[0], high[1] + low[1]))
    return steps_rise(step, error, error.sum("step"), "step", samples)


def distance(data: xr.Dataset, name: str, width: xr.DataArray, dim: str) -> tuple[xr.DataArray, xr.DataArray]:
    """∫|P − theory| over the bins, and a bound on its error."""
    density, error = pair(data, name)
    return (abs(density - data[f"{name}_theory"]) * width).sum(dim), (error * width).sum(dim)
