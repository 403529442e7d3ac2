"""The data of `ext_transition`: the balanced fraction across the transition."""

import math

import numpy as np
import xarray as xr

from netalloc.figures.averages import axis, estimate, evaluate, remarked
from netalloc.figures.ext_transition import Settings
from netalloc.figures.study import data as study
from netalloc.measurements.run import Costs
from netalloc.theory import random_field

VARIABLES = study.VARIABLES | {
    "sharp_connectivity": "links per node at the small resistance",
    "sharp_bandwidth": "total bandwidth at the small resistance",
    "sharp_fraction": "fraction of balanced nodes at the small resistance",
    "sharp_critical_bandwidth": "total bandwidth at the transition, as R tends to 0",
    "inverse_connectivity": "1/c",
}
KINDS = study.KINDS
LINE_CONNECTIVITIES = 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, 100, math.inf


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, sharp: xr.Dataset) -> xr.Dataset:
    """Return the balanced fraction at two resistances, with Eq. 68 and the random-field theory of R → 0."""
    data = study.aggregate(s.as_study, costs, main)
    data.update(estimate("sharp_fraction", sharp.balanced_fraction.rename(total_bandwidth="sharp_bandwidth")))
    if not costs.quadratic or s.mean_capacity >= 0:
        return remarked(data, "The theory of R → 0 is left out: it is drawn for quadratic costs and ⟨Λ⟩ < 0.")
    c = data.sharp_connectivity
    critical = evaluate(random_field.critical_bandwidth, c)
    # Each curve leaves zero as a square root, so points crowd in just above its transition.
    onsets = critical.values[:, None] + np.linspace(0, 0.4, 9) ** 2
    end = min(max(s.sharp_total_bandwidth), 10.0)
    line = axis("line_sharp_bandwidth", np.union1d(np.linspace(0, end, 61), onsets[onsets < end].round(6)))
    inverse = axis("line_inverse_connectivity", [1 / each for each in LINE_CONNECTIVITIES[::-1]])
    return data.assign(
        sharp_fraction_theory=evaluate(random_field.balanced_fraction, c, data.sharp_bandwidth),
        line_sharp_fraction=evaluate(random_field.balanced_fraction, c, line),
        sharp_critical_bandwidth=critical,
        line_sharp_critical_bandwidth=inverse.copy(
            data=[*map(random_field.critical_bandwidth, LINE_CONNECTIVITIES[::-1])]
        ),
    )
