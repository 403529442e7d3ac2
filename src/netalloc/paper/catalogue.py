"""The figures: file names, captions and the sizes below which a figure is marked as small."""

from typing import NamedTuple


class Entry(NamedTuple):
    stem: str
    caption: str
    full_size: dict[str, int]


_COLLAPSE = {"nodes": 10_000, "samples": 200}

PAPER = {
    "fig01": Entry(
        "fig01_energy_vs_bandwidth",
        "Energy per node against bandwidth, by message passing, price iteration and the recursion (Eq. 13), "
        "with Eq. 28 at W = 0. Inset: the fractions of idle, unsaturated and saturated links, with Eq. 29.",
        {"nodes": 1000, "samples": 200},
    ),
    "fig02": Entry(
        "fig02_bottleneck",
        "One network solved at a wide and a narrow bandwidth. When the links into the poor node saturate, "
        "the links behind them fall idle.",
        {},
    ),
    "fig03": Entry(
        "fig03_capacity_by_saturation",
        "Distribution of capacities among the nodes with a given number of saturated links.",
        {"nodes": 1000, "samples": 4000},
    ),
    "fig04": Entry(
        "fig04_current_collapse",
        "Rescaled distribution of the currents in unsaturated links, with Eqs. 38 and 48. "
        "Inset: the fraction of idle links.",
        _COLLAPSE,
    ),
    "fig05": Entry(
        "fig05_potential_collapse",
        "Rescaled distribution of potentials, each sample centred on its own mean, with Eq. 49. "
        "Inset: their variance within a sample.",
        _COLLAPSE,
    ),
    "fig06": Entry(
        "fig06_mean_shortage",
        "Mean shortage with Eq. 35. Inset: the variance of all potentials less that of Eq. 49, "
        "against the number of nodes, with power-law fits.",
        _COLLAPSE,
    ),
    "fig07": Entry(
        "fig07_maxwell_construction",
        "(a) The turning points of Eq. 58. (b) The plateau that replaces them, with the areas A and B.",
        {},
    ),
    "fig08": Entry(
        "fig08_balanced_fraction",
        "Fraction of balanced nodes against the total bandwidth of a node (Eq. 68).",
        {},
    ),
    "fig09": Entry(
        "fig09_potential_vs_capacity",
        "Potential against capacity of single nodes, with Eq. 66. Inset: a smaller total bandwidth.",
        {"nodes": 10_000, "points": 70_000, "samples": 7},
    ),
    "fig10": Entry(
        "fig10_finite_connectivity",
        "Potential against capacity at several resistances, with Eqs. 70–72. "
        "Inset: the distribution of potentials.",
        {"nodes": 200_000, "points": 65_000},
    ),
    "fig11": Entry(
        "fig11_scale_free",
        "Potential against capacity, with Eqs. 70–72: (a) well-connected nodes of a scale-free network; "
        "(b) its poorly connected nodes, beside a regular network of their degree.",
        {"nodes": 200_000, "points": 2500},
    ),
}

EXTENSIONS = {
    name: Entry(name, caption, full_size)
    for name, caption, full_size in [
        (
            "ext_finite_c",
            "The Kesten–McKay spectrum gives the variance and slope of the potentials at any connectivity "
            "where no link saturates; the paper's formulas are its limit.",
            _COLLAPSE,
        ),
        (
            "ext_hubs",
            "Spread of the potentials of nodes of degree 3. Mean degree, not hubs, makes it "
            "small: a network without hubs does as well or better, except at minimum degree 1.",
            {"nodes": 200_000},
        ),
        (
            "ext_transition",
            "The largest cluster of unsaturated links approaches Eq. 68 as the connectivity grows.",
            {"nodes": 10_000},
        ),
        (
            "ext_convergence",
            "Price iteration needs about 10 c/R sweeps for nine digits, and message passing more. "
            "The work of Newton's method grows far more slowly.",
            {"nodes": 1000},
        ),
        (
            "ext_placement",
            "The same total bandwidth, placed optimally, lowers the energy far more than weighting by degree "
            "does; where it is scarce, it does so by leaving most links without any.",
            {"nodes": 1000, "samples": 20},
        ),
        (
            "ext_costs",
            "Fig. 1 under other costs. With friction or anharmonic transport, the energy and the idle "
            "fraction still rise together as the bandwidth falls.",
            {"nodes": 1000, "samples": 20},
        ),
        (
            "ext_topologies",
            "Real networks show the bottleneck effect too, and behave almost like rewirings with the same "
            "degrees. Networks from TopoHub, after CAIDA, SNDlib and the Internet Topology Zoo.",
            {"samples": 200},
        ),
    ]
}

FIGURES = PAPER | EXTENSIONS
