"""A study's averages, with a dimension for each of its lists, and the theories that apply to it."""

from dataclasses import replace

import numpy as np
import xarray as xr

from netalloc.arrays import Array
from netalloc.config.variable_kinds import on_own_grid
from netalloc.ensembles.capacities import capacity_quantile
from netalloc.figures.averages import axis, evaluate, fine_range, remarked, with_recursion
from netalloc.figures.study import GRAPHS, SWEPT, WITHOUT_RECURSION, Case, Settings
from netalloc.measurements.run import Costs
from netalloc.measurements.simulation import why_no_recursion
from netalloc.theory import isotonic, maxwell

BINS = 40
VARIABLES = {
    "graph": "kind of graph, or its file",
    "exponent": "exponent of the degrees' power law",
    "cutoff": "largest degree allowed",
    "capacity_law": "law of the capacities",
    "friction": "friction, a",
    "anharmonicity": "anharmonicity, u",
    "shortage_anharmonicity": "anharmonicity of the shortage cost, v",
    "potential": "bin centre of the potential",
    "current": "bin centre of |y|",
    "potential_density": "probability density of the potentials below 0",
    "current_density": "probability density of |y| in the unsaturated links",
    "critical_bandwidth": "total bandwidth at the transition",
}
NO_LIMIT = (
    "The limit c = ∞ is left out where it does not apply: it needs a regular or Erdős–Rényi "
    "graph and a finite bandwidth, and for the potentials quadratic costs."
)
KINDS = on_own_grid("potential", "potential_density", "potential_density_recursion") | on_own_grid(
    "current", "current_density", "current_density_recursion"
)


def _unfolded(s: Settings, runs: xr.Dataset) -> xr.Dataset:
    """From a row of cases to a dimension for each list. Cases that were not run are NaN."""
    lists = {key: values for key, values in s.lists.items() if key not in SWEPT}
    runs = runs.reindex(case=np.arange(len(s.cases())))
    shape = tuple(map(len, lists.values()))
    variables = {
        name: ((*lists, *v.dims[1:]), v.values.reshape(shape + v.shape[1:]))
        for name, v in runs.data_vars.items()
    }
    return xr.Dataset(variables, {**runs.drop_vars("case").coords, **lists})


def _counts(quantiles: Array, low: float, width: float) -> Array:
    return np.histogram(quantiles[np.isfinite(quantiles)], low + width * np.arange(BINS + 1))[0] / len(
        quantiles
    )


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, recursion: xr.Dataset | None = None) -> xr.Dataset:
    main, bins = _unfolded(s, main), {}
    for name in ("potential", "current") if "profile" in main else ():
        values = main[f"{name}_quantile"].isel(quantile=[2, -3]).fillna(0)  # each curve has its own bins
        low = values.min(["sample", "quantile"])
        high = values.max(["sample", "quantile"])
        bins[name] = low, (high - low).clip(min=1e-9) / BINS

    def terms(runs: xr.Dataset) -> dict[str, xr.DataArray]:
        names = (
            "energy",
            "link_fraction",
            "node_fraction",
            "mean_shortage",
            "balanced_fraction",
            "largest_cluster",
        )
        found = {
            name: runs[name]
            for name in (*names, "profile", "shortage_profile", "shortage_slope")
            if name in runs
        }
        weights = {
            "potential": 1 - runs.node_fraction.isel(node_kind=0, drop=True),
            "current": runs.link_fraction.isel(link_state=1, drop=True),
        }
        for name, (low, width) in bins.items():
            shares = xr.apply_ufunc(
                _counts,
                runs[f"{name}_quantile"],
                low,
                width,
                input_core_dims=[["quantile"], [], []],
                output_core_dims=[["bin"]],
                vectorize=True,
            )
            found[f"{name}_density"] = shares * weights[name] / width
        return found

    data = with_recursion(terms, main, None if recursion is None else _unfolded(s, recursion))
    data.attrs = {}  # its remark on the recursion is replaced by those below
    for name, (low, width) in bins.items():
        data[name] = low + width * xr.DataArray(np.arange(BINS) + 0.5, dims="bin")
    if s.recursion and {*s.show} - WITHOUT_RECURSION:
        for remark in _why_no_recursion(s):
            data = remarked(data, remark)
    if bins:
        data = _with_limits(s, costs, data)
    own = {name: 0.0 for name in vars(costs) if getattr(s, name) is not None}
    if own:
        data = remarked(data, replace(costs, **own).in_words)
    return data.assign_attrs(own_costs=int(bool(own)))


def _why_no_recursion(s: Settings) -> list[str]:
    """One remark for each reason, which names the graphs unless it holds for all cases."""
    graphs: dict[str, list[str]] = {}
    for case in s.cases():
        uneven = s.total_bandwidth is not None and case.bandwidth_rule == "link_degrees"
        law = case.ensemble().degree_law() if case.graph in GRAPHS else None
        graphs.setdefault(why_no_recursion(law is not None, uneven, case.resistance), []).append(case.graph)
    drawn, remarks = graphs.pop("", []), []
    for reason, names in graphs.items():
        which = ", ".join(dict.fromkeys(name.replace("_", " ") for name in names))
        scope = "" if not drawn else " for some cases" if {*names} & {*drawn} else f" for {which}"
        remarks.append(f"Eq. 13 is left out{scope}: {reason}.")
    return remarks


def _limit(s: Settings, case: Case, offset: Array) -> Array:
    """−ξ at c = ∞, for each bandwidth and each Λ − ⟨Λ⟩. With quadratic costs that is μ."""
    given = np.atleast_1d(next(value for value in (s.total_bandwidth, s.bandwidth, 1.0) if value is not None))
    profiles = np.full((len(given), len(offset)), np.nan)
    even = case.graph == "regular" or (case.graph == "erdos_renyi" and case.bandwidth_rule != "min_degree")
    if even:
        x = capacity_quantile(case.capacity_law, (np.arange(200_000) + 0.5) / 200_000)
        totals = given * (case.ensemble().average_degree if s.total_bandwidth is None else 1)
        for k in np.flatnonzero(np.isfinite(totals)):
            mu = isotonic.limit_profile(case.mean_capacity + x, totals[k])
            profiles[k] = np.interp(offset, x, mu, np.nan, np.nan)
    return profiles


def _with_limits(s: Settings, costs: Costs, data: xr.Dataset) -> xr.Dataset:
    offset = axis("line_capacity_offset", np.linspace(-4.5, 4.5, 451))
    cases = s.cases()
    limits = np.array([_limit(s, case, offset.values) for case in cases])
    quadratic = np.array([case.costs(costs).quadratic for case in cases])[:, None, None]
    for name, profiles in (
        ("profile", np.where(quadratic, limits, np.nan)),
        ("shortage_profile", 0.0 - limits),
    ):
        if np.isfinite(profiles).any():
            shape = [*map(len, s.lists.values()), len(offset)]
            data = data.assign_coords(line_capacity_offset=offset)
            data[f"line_{name}"] = [*s.lists, "line_capacity_offset"], profiles.reshape(shape)
        if (
            name in s.show
            and np.isnan(profiles).all(axis=-1).any()
            and NO_LIMIT not in data.attrs.get("remark", "")
        ):
            data = remarked(data, NO_LIMIT)
    as_in_paper = all(
        case.graph == "regular"
        and case.capacity_law == "gaussian"
        and case.mean_capacity < 0
        and case.costs(costs).quadratic
        for case in cases
    )
    if as_in_paper and isinstance(s.total_bandwidth, list) and np.isfinite(s.total_bandwidth[-1]):
        line = abs(fine_range("line_total_bandwidth", s.total_bandwidth, 601))
        fraction = evaluate(maxwell.balanced_fraction, line)
        return data.assign(line_balanced_fraction=fraction, critical_bandwidth=maxwell.CRITICAL_BANDWIDTH)
    if "balanced_fraction" in s.show:
        scope = (
            "regular graphs, Gaussian capacities of negative mean, quadratic costs and a list of "
            "total bandwidths"
        )
        return remarked(data, f"Eq. 68 is left out: it is drawn for {scope}.")
    return data
