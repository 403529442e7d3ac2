"""The caption of a study, from what it shows and what it varies."""

from collections.abc import Sequence

from netalloc.text import listed_in_words

QUANTITIES = {
    "energy": "the energy per node",
    "link_fraction": "the fractions of idle, unsaturated and saturated links",
    "node_fraction": "the fractions of the kinds of node",
    "shortage": "the mean shortage",
    "balanced_fraction": "the share of the nodes in the fullest window of potentials of width 12RW",
    "largest_cluster": "the share of the nodes in the largest cluster of unsaturated links",
    "potential_distribution": "the distribution of potentials",
    "current_distribution": "the distribution of currents",
    "profile": "the mean potential against the capacity",
    "shortage_profile": "the mean shortage against the capacity",
    "shortage_slope": "the slope −dξ/dΛ of the shortage over |Λ − ⟨Λ⟩| < 1",
}
# The other keys read well with a space for their underscore.
KEYS = {
    "graph": "kind of graph",
    "nodes": "number of nodes",
    "exponent": "exponent of the degrees",
    "min_degree": "least degree",
    "cutoff": "largest degree",
    "capacity_law": "distribution of capacities",
    "anharmonicity": "anharmonicity u of the transport cost",
    "shortage_anharmonicity": "anharmonicity v of the shortage cost",
    "method": "solver",
}


def in_words(shown: Sequence[str], varied: Sequence[str]) -> str:
    text = listed_in_words([QUANTITIES[quantity] for quantity in shown])
    if varied:
        text += ", for each " + listed_in_words([KEYS.get(key, key.replace("_", " ")) for key in varied])
    return f"{text[0].upper()}{text[1:]}. Points are simulations, and the key names any lines."
