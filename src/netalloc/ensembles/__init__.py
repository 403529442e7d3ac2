"""Random graphs and capacities, drawn reproducibly from a seed.

Read in this order:

- `kinds`: the ensembles, as values that name a set of samples.
- `samples`: drawing one sample, and storing and reading many.
- `graphs`: the functions that draw each kind of graph.
- `pairing`: random graphs with given degrees, on which most of those build.
- `capacities`: the laws of the capacities.
"""

from typing import TYPE_CHECKING

from netalloc.util.lazy import on_first_use

if TYPE_CHECKING:
    from netalloc.ensembles.capacities import capacity_quantile
    from netalloc.ensembles.graphs import barabasi_albert, erdos_renyi, hub_free, lattice, regular, scale_free
    from netalloc.ensembles.kinds import BarabasiAlbert, ErdosRenyi, HubFree, Lattice, Regular, ScaleFree
    from netalloc.ensembles.samples import Sample, draw_sample, load_sample

__all__ = [
    "BarabasiAlbert",
    "ErdosRenyi",
    "HubFree",
    "Lattice",
    "Regular",
    "Sample",
    "ScaleFree",
    "barabasi_albert",
    "capacity_quantile",
    "draw_sample",
    "erdos_renyi",
    "hub_free",
    "lattice",
    "load_sample",
    "regular",
    "scale_free",
]
__getattr__ = on_first_use(
    __name__,
    BarabasiAlbert="kinds",
    ErdosRenyi="kinds",
    HubFree="kinds",
    Lattice="kinds",
    Regular="kinds",
    Sample="samples",
    ScaleFree="kinds",
    barabasi_albert="graphs",
    capacity_quantile="capacities",
    draw_sample="samples",
    erdos_renyi="graphs",
    hub_free="graphs",
    lattice="graphs",
    load_sample="samples",
    regular="graphs",
    scale_free="graphs",
)
