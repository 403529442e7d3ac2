"""Every picture stays legible far from the paper's values. The cases are generated from the keys."""

import numpy as np
import pytest
from legibility import faults

import netalloc
from netalloc.config.catalogue import FIGURES
from netalloc.config.loading import load_config

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error:.*layout.*")]

SHIPPED = load_config([]).model_dump()
PAGES = {"width": 3.4, "font_size": 8}, {"width": 7}
# The length of the lists, the sign of ⟨Λ⟩, and whether c, R and W are large. Any two meet in every way.
CASES = [(1, -1, False), (1, 1, True), (4, 1, False), (4, -1, True), (9, -1, False), (9, 1, True)]
SMALL = {"nodes": 60, "samples": 2, "scheme_samples": 2, "max_sweeps": 200, "points": 300}
SMALL["recursion"] = {"population": 40, "generations": 2, "samples": 2}
STUDIES = {
    "fractions": ("resistance", ["energy", "link_fraction", "node_fraction"], {}),
    "shapes": ("mean_capacity", ["profile", "potential_distribution"], {"bandwidth": 0.5}),
    "map": ("connectivity", ["shortage", "largest_cluster"], {"y": "connectivity"}),
}


def values(key, count, sign, is_large):
    """Return `count` values of a config key, far from the paper's, or [] for a key that is not varied."""
    if key.endswith("mean_capacity"):
        return (sign * np.geomspace(5 if is_large else 0.3, 0.05, count).round(3)).tolist()
    if key.endswith("connectivity"):
        return list(range(16, 50, 4) if is_large else range(3, 12))[:count]
    if key.endswith(("resistance", "bandwidth")):
        return (np.geomspace(1, 10, count) * (3 if is_large else 0.01)).round(5).tolist()
    return {"inset_nodes": list(range(60, 600, 60)), "min_degree": list(range(1, 10))}.get(key, [])[:count]


def edited(shipped, case):
    """Return the keys that turn a figure's shipped settings into a small version of this case."""
    keys = {key: SMALL[key] for key in shipped if key in SMALL}
    for key, value in shipped.items():
        if chosen := values(key, *case):
            keys[key] = chosen if isinstance(value, list) else chosen[len(chosen) // 2]
    if "cutoff" in shipped:
        keys |= {"nodes": 200, "cutoff": 40}
    return keys


def figure_data(name, case):
    keys = edited(SHIPPED[name], case)
    if name == "fig08":
        keys["claims"] = {"nodes": 60, "samples": 2}
        keys["claims"] |= {
            key: values(key, *case) for key in ("connectivity", "mean_capacity", "total_bandwidth")
        }
    if name == "ext_topologies":
        zoo = ["Abilene", "Aarnet", "Agis", "Ans", "Arnes", "Basnet", "Bics", "Cesnet2001", "Geant2012"]
        keys["networks"] = [f"topozoo/{each}" for each in zoo[: case[0]]]
    return netalloc.figure_data(name, progress=False, **keys)


def study_data(name, case):
    key, show, further = STUDIES[name]
    keys = {each: values(each, 1, *case[1:])[0] for each in ("mean_capacity", "connectivity", "resistance")}
    keys |= {each: values(each, *case) for each in (key, "bandwidth")} | further
    return netalloc.study(
        **keys, show=show, nodes=60, samples=2, recursion=SMALL["recursion"], progress=False
    )


@pytest.mark.parametrize("case", CASES, ids=str)
@pytest.mark.parametrize("name", [*FIGURES, *STUDIES])
def test_it_can_be_read(name, case):
    data = (study_data if name in STUDIES else figure_data)(name, case)
    assert [faults(netalloc.plot(data, **page)) for page in PAGES] == [[], []]
