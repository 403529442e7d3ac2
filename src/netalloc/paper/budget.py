"""Estimates of a run's time and memory, which size its batches and its requests to a cluster."""

import math
import os
from contextlib import suppress
from pathlib import Path

from netalloc.paper.config import listed
from netalloc.paper.naming import Spec

BATCH_SECONDS = 12.0
BASE_BYTES = 500e6  # Python, numba and its compiler


def _size(spec: Spec) -> tuple[float, float]:
    """Nodes and links."""
    if "ensemble" not in spec:
        nodes = (
            Path(spec["network"]).stat().st_size / 8
            if "content" in spec
            else 4000
            if "network" in spec
            else 10
        )
        return nodes, 2 * nodes
    ensemble = spec["ensemble"]
    degree = ensemble.get("connectivity") or ensemble.get("mean_degree")
    if degree is None:  # the mean of the power law, taken as continuous
        low, high, power = ensemble["min_degree"], ensemble["cutoff"] + 1, ensemble["exponent"] + 1e-6
        span = high / low
        degree = low * (1 - power) / (2 - power) * (span ** (2 - power) - 1) / (span ** (1 - power) - 1)
    return ensemble["nodes"], ensemble["nodes"] * degree / 2


def _solves(spec: Spec) -> int:
    return len(listed(spec.get("bandwidth", spec.get("total_bandwidth")))) * len(listed(spec["resistance"]))


def seconds_per_sample(spec: Spec) -> float:
    general = any(spec["costs"].values())
    if spec["experiment"] == "recursion":
        updates = spec["population"] * (spec["warm_up"] + spec["generations"]) * spec["connectivity"]
        return updates * _solves(spec) * (1.5e-6 if general else 1.5e-7)
    nodes, links = _size(spec)
    stiffness = 1 + 2 * links / nodes / min(listed(spec["resistance"]))
    if spec["method"] == "newton":
        per_link = 1e-8 * math.sqrt(stiffness) * (50 if spec["experiment"] == "placement" else 1)
    else:
        per_link = stiffness * (2.5e-7 if spec["method"] == "message_passing" else 1.2e-7)
    return (5e-4 + links * per_link * (10 if general else 1)) * _solves(spec)


def batch_size(spec: Spec) -> int:
    """1, 2 or 5 times a power of ten, so that batches divide round sample counts."""
    fitting = max(BATCH_SECONDS * 2 / seconds_per_sample(spec), 1.0)
    decade = 10 ** int(math.log10(fitting))
    return max(step * decade for step in (1, 2, 5) if step * decade <= fitting)


def stored_bytes(spec: Spec, samples: int) -> float:
    """What the samples of a run take in memory while they are stacked."""
    classes = spec["ensemble"]["connectivity"] + 1 if spec["experiment"] == "saturation" else 0
    points = spec.get("points", 0) * len(spec.get("degree", [0]))
    return samples * _solves(spec) * (6000 + 24.0 * points + 3000 * classes)


def memory_bytes(spec: Spec, samples: int) -> float:
    if spec["experiment"] == "recursion":
        return BASE_BYTES + spec["population"] * (3200.0 + 16 * spec["connectivity"])
    nodes, links = _size(spec)
    return BASE_BYTES + 120 * nodes + 110 * links + stored_bytes(spec, samples)


def machine_memory() -> float:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with suppress(OSError, ValueError):  # a container may allow less
        memory = min(memory, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return memory
