"""A real network with Gaussian capacities, beside a rewiring with the same degrees and capacities."""

from functools import cache
from pathlib import Path

from netalloc.ensembles import Sample, sample_rng
from netalloc.network import Network
from netalloc.pairing import rewired
from netalloc.paper.experiments.common import Record, Spec, along, numbers
from netalloc.paper.experiments.simulation import simulate
from netalloc.user.tables import read_topology


@cache
def _load(source: str, is_table: bool) -> Network:
    if is_table:
        return read_topology(Path(source))
    import topohub

    try:
        stored = topohub.get(source)
    except KeyError:
        raise ValueError(f"{source!r} is neither a file nor a network of topohub") from None
    index = {node["id"]: i for i, node in enumerate(stored["nodes"])}
    links = [(index[edge["source"]], index[edge["target"]]) for edge in stored["edges"]]
    return Network([(i, j) for i, j in links if i != j], len(index))


def measure(spec: Spec, index: int) -> Record:
    real = _load(spec["network"], "content" in spec)
    rng = sample_rng(spec["seed"], {"nodes": real.n_nodes, "links": real.n_links}, index)
    noise = rng.standard_normal(real.n_nodes)
    networks = {"real": real, "rewired": Network(rewired(real.links, real.n_nodes, rng), real.n_nodes)}
    record = along(
        "wiring",
        list(networks),
        lambda name: simulate(spec, index, sample=Sample(networks[name], noise, rng)),
    )
    return record | numbers(n_nodes=real.n_nodes, n_links=real.n_links)
