"""Bring figure data of earlier releases into the form that today's plots read."""

import json

import numpy as np
import xarray as xr

# The files of 0.1.0 do not say which figure they are. The first of these names that one has, as a variable or
# a parameter, tells.
_MARKS = {
    "narrow_bandwidth": "evidence",
    "show": "study",  # as `netalloc.study` returned it up to 0.3.0
    "energy_step": "fig01",
    "links": "fig02",
    "class_fraction": "fig03",
    "rescaled_current": "fig04",
    "rescaled_potential": "fig05",
    "inset_nodes": "fig06",
    "branch": "fig07",
    "max_total_bandwidth": "fig08",
    "inset_total_bandwidth": "fig09",
    "hub_degree": "fig11",
    "points": "fig10",
    "residual": "ext_convergence",
    "friction": "ext_costs",
    "within_ratio": "ext_finite_c",
    "regular_spread": "ext_hubs",
    "placement_gap": "ext_placement",
    "networks": "ext_topologies",
    "balanced_fraction": "ext_transition",
}


def figure_folder(data: xr.Dataset) -> str | None:
    """Return the folder of the figure that a dataset belongs to, such as "fig03", or None if unknown."""
    if "figure" in data.attrs or "parameters" not in data.attrs:
        return data.attrs.get("figure")
    names = {*data.variables, *json.loads(data.attrs["parameters"])}
    return next((folder for mark, folder in _MARKS.items() if mark in names), None)


def upgrade_data(folder: str, data: xr.Dataset) -> xr.Dataset:
    """Return a copy of an earlier release's figure data with the variables that today's plot reads.

    What was stored under another name gets today's. What was not stored is not drawn.
    """
    data = data.copy()
    if folder == "fig01" and "line_energy" not in data and "recursion" in data["method"]:
        for name in ("energy", "link_fraction"):
            curve = data[name].sel({"method": "recursion"}, drop=True)
            data[f"line_{name}"] = curve.rename(bandwidth="line_bandwidth")
    if folder == "fig06" and "line_mean_shortage" in data and "line_limit_shortage" not in data:
        axis = data.get("line_crowded_capacity", data.line_mean_capacity).values
        data.coords["line_crowded_capacity"] = axis
        data["line_limit_shortage"] = "line_crowded_capacity", np.maximum(-axis, 0)  # Eq. 35
    if folder == "fig10" and "profile_gap" not in data:
        data.coords["capacity_offset"] = [0.0]
        data["profile_gap"] = data["profile_gap_error"] = np.nan * data.resistance * data.capacity_offset
        data.attrs["remark"] = f"{data.attrs.get('remark', '')} These data have no means for (b).".strip()
    if folder == "ext_costs" and "energy_theory" in data and "energy_recursion" not in data:
        for name in ("energy", "link_fraction", "node_fraction"):
            data[f"{name}_recursion"] = data[f"{name}_theory"]
    return data
