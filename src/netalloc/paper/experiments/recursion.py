"""One population of the recursion (Eq. 13) at each bandwidth. A sample is an independent population."""

from netalloc.ensembles import sample_rng
from netalloc.observables import LINK_STATES, NODE_KINDS
from netalloc.paper.experiments.common import Record, Spec, numbers, over_bandwidths
from netalloc.theory.cavity import Model, population_averages


def measure(spec: Spec, index: int) -> Record:
    def at(bandwidth: float) -> Record:
        model = Model(
            spec["connectivity"], spec["mean_capacity"], bandwidth, spec["resistance"], **spec["costs"]
        )
        rng = sample_rng(spec["seed"], {name: spec[name] for name in ("connectivity", "population")}, index)
        averages = population_averages(model, spec["population"], spec["warm_up"], spec["generations"], rng)
        return numbers(energy=averages.energy) | {
            "link_state": (("link_state",), LINK_STATES),
            "link_fraction": (("link_state",), averages.link_fraction),
            "node_kind": (("node_kind",), NODE_KINDS),
            "node_fraction": (("node_kind",), averages.node_fraction),
        }

    return over_bandwidths(spec, at)
