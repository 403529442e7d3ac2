"""From the records of a figure's runs to its data, whether they come from files or from memory."""

import json
from collections.abc import Mapping, Sequence
from importlib import import_module

import numpy as np
import xarray as xr

from netalloc.config.catalogue import Entry
from netalloc.config.schema import Section
from netalloc.config.variable_kinds import MEAN, usual_kind
from netalloc.measurements.run import Costs
from netalloc.storage import Variable, variables_of
from netalloc.workflow.plan import stamps

Variables = Mapping[str, Variable]
AXES = {
    "method": "solver, or the recursion of Eq. 13",
    "nodes": "number of nodes, N",
    "connectivity": "links per node, c",
    "min_degree": "smallest degree of the ensemble",
    "kind": "ensemble of graphs",
    "resistance": "resistance, R",
    "bandwidth": "bandwidth of a link, W",
    "total_bandwidth": "total bandwidth of a node, cW",
    "bandwidth_rule": "how a link's bandwidth follows from the total bandwidth",
    "mean_capacity": "mean capacity, <Lambda>",
    "inset_mean_capacity": "mean capacity in the inset",
    "capacity": "capacity, Lambda",
    "potential": "potential, mu",
    "density": "probability density",
}
_DERIVED = {
    "{}_error": "standard error of",
    "{}_theory": "theory of",
    "{}_recursion": "the recursion's value of",
    "{}_samples": "each sample's value of",
    "line_{}": "along the theory line",
}


def stack(axes: Mapping[str, Sequence[float | str]], runs: Sequence[Variables]) -> xr.Dataset:
    """The runs of a grid as one dataset, with the grid's axes in front."""
    shape, variables = tuple(map(len, axes.values())), {}
    for name, (dims, first, description, _) in runs[0].items():
        if dims != (name,):
            values = np.stack([np.asarray(run[name].values) for run in runs])
            dims = (*axes, *dims)
            first = values.reshape(shape + values.shape[1:])
        variables[name] = xr.Variable(dims, np.asarray(first), {"long_name": description})
    return xr.Dataset(variables, {name: list(values) for name, values in axes.items()})


def figure_result(
    entry: Entry, job: str, grids: Mapping[str, xr.Dataset]
) -> tuple[Variables, dict[str, object]]:
    """The variables and attributes of a figure's file. `job` is that of `plan.data_job`."""
    task = json.loads(job)
    settings = entry.figure.settings.model_validate(task["parameters"])
    data = _aggregated(entry, settings, Costs(**task["costs"]), grids)
    attrs = {"recipe": stamps.data_stamp(entry, job), "figure": entry.folder} | data.attrs
    attrs |= {key: json.dumps(task[key]) for key in ("parameters", "costs", "seed")}
    return variables_of(data), attrs


def _aggregated(entry: Entry, settings: Section, costs: Costs, grids: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """Aggregated by the figure, with the description and the kind of every variable."""
    module = import_module(entry.module("data"))
    known = {
        str(name): v.attrs.get("long_name") for runs in grids.values() for name, v in runs.variables.items()
    }
    known = AXES | {name: text for name, text in known.items() if text} | getattr(module, "VARIABLES", {})
    known |= module.further_variables(settings) if hasattr(module, "further_variables") else {}

    def describe(name: str) -> str:
        if name in known:
            return str(known[name])
        for pattern, words in _DERIVED.items():
            before, after = pattern.split("{}")
            if name.startswith(before) and name.endswith(after):
                return f"{words}: {describe(name.removeprefix(before).removesuffix(after))}"
        raise LookupError(f"the variable {name} needs a description in VARIABLES of {module.__name__}")

    data: xr.Dataset = module.aggregate(settings, costs, **grids)
    fewest = min((runs.sizes["sample"] for runs in grids.values()), default=1)
    for name, variable in data.variables.items():
        attrs: dict[str, str | int] = {"long_name": describe(str(name))}
        if name in data.data_vars:
            attrs |= {"kind": usual_kind(str(name), data)} | getattr(module, "KINDS", {}).get(name, {})
        if attrs.get("kind") == MEAN:  # `averages.estimate` has counted them
            attrs["samples"] = variable.attrs.get("samples", fewest)
            attrs |= {key: count for key, count in variable.attrs.items() if key == "recursion_samples"}
        variable.attrs = attrs
    if bounds := [float(runs.error_bound.max()) for runs in grids.values() if "error_bound" in runs]:
        data.attrs["worst_error_bound"] = max(bounds)
    return data
