"""The picture of Fig. 5: the rescaled distribution of potentials, and their variance."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig05 import Settings
from netalloc.figures.style import (
    FORMULA,
    MEAN,
    RECURSION,
    key,
    legend,
    line,
    looks,
    points,
    series_keys,
    setting,
    stretch_near_zero,
    value,
    with_inset,
)


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 5: (a) the distribution of the rescaled potentials and (b) their variance against ⟨Λ⟩."""
    figure, main, inset = with_inset(setting(s, "nodes", "resistance", "bandwidth", "samples"))
    palette = looks(len(s.connectivity))
    keys = series_keys("connectivity", s.connectivity)
    for k, c in enumerate(s.connectivity):
        curve = data.sel(connectivity=c)
        points(main, data.rescaled_potential, curve, "density", **palette[k], markersize=3)
        line(
            main, data.rescaled_potential, curve, "density_recursion", color=palette[k]["color"], **RECURSION
        )
        points(inset, data.inset_mean_capacity, curve, "within_variance", **palette[k])
        if "variance_theory" in data:
            inset.axhline(float(curve.variance_theory), color=palette[k]["color"], linestyle=":")
    if "density_recursion" in data:
        keys.append(key("Eq. 13", **RECURSION))
    if "line_density" in data:
        main.plot(data.line_potential, data.line_density, color="k", **FORMULA)
        keys += [key(s.formula_range.marked("Eq. 49"), **FORMULA), key("$(1+c/R)^{-2}$", linestyle=":")]
    visible = (data.density > 0.02 * data.density.max("potential_bin")).any("connectivity")
    reach = 1.1 * float(abs(data.rescaled_potential).where(visible).max().fillna(1))
    main.set(xlabel=r"$(1+c/R)(\mu-\bar\mu)$", ylabel=r"$P[(1+c/R)(\mu-\bar\mu)]$ $/(1+c/R)$")
    main.set(title=value("mean_capacity", s.mean_capacity), xlim=(-reach, reach), ylim=(0, None))
    stretch_near_zero(inset.xaxis, 0.1, s.inset_mean_capacity)
    inset.set(xlabel=f"${MEAN}$", ylabel=r"$\sigma_\mu^2$")
    if (data.within_variance > 0).any():
        inset.set_yscale("log")
    legend(figure, keys, columns=7)
    return figure
