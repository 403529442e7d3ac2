"""Describe each key of the model in one place: its type, symbol and words, and the theories that cover it.

A study can vary any of these keys. Its pictures, captions and tables, and the controls of the page, take
their words from here. CONTRIBUTING.md has the recipe for a new key.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Annotated, Literal, get_args

from netalloc.config import theories
from netalloc.config.fields import Bandwidth, Count, NonNegative, OneOrAxis, OneOrCurves, Positive, Real
from netalloc.config.function_names import function_or
from netalloc.config.schema import Section
from netalloc.config.theories import Condition, Theory, always
from netalloc.ensembles.capacities import CapacityLaw
from netalloc.measurements.own_code import roles
from netalloc.measurements.simulation import BandwidthRule, Simulation

RECURSION, LIMIT, TRANSITION = Theory.RECURSION, Theory.LIMIT, Theory.TRANSITION
BANDWIDTH_LAWS = "even", "file"  # ours; a study may also name a function
EVERY_THEORY = dict.fromkeys(Theory, always)
_OF_A_COST = {RECURSION: always, LIMIT: always, TRANSITION: theories.quadratic_costs}
# The fields of a run that need no record: they are not part of the model, or hold keys that have records.
_WITHOUT_RECORD = "seed", "tolerance", "population", "ensemble", "costs"


@dataclass(frozen=True, eq=False)
class Key:
    """The record of one key of the model. Its type and default stand beside it, in `Model`."""

    words: str  # as they follow "for each" in a caption
    symbol: str = ""  # in TeX, for pictures
    plain_symbol: str = ""  # for the page and for tables, if `symbol` does not read as plain text
    # The theories that cover the key, each with the condition under which it does. Any other theory is left
    # out wherever the key departs from the default of `Simulation`.
    theories: Mapping[Theory, Condition] = field(default_factory=dict)
    is_of_graph: bool = False  # an argument of some ensembles, which is refused if nothing takes it
    is_offered: bool = False  # passed to each of the user's functions that names it, as those of a graph are
    is_swept: bool = False  # a list of its values is swept within one run, and makes no further runs
    role: roles.Role | None = None  # how its value is called, if that may be a user's function

    @property
    def sign(self) -> str:
        """The key's symbol as plain text, or "" if it has none."""
        return self.plain_symbol or self.symbol

    @property
    def description(self) -> str:
        """The key's words and symbol, as the data describe its dimension: "resistance, R"."""
        return f"{self.words}, {self.sign}" if self.sign else self.words


class Model(Section):
    """The keys of the model, as a study takes them. Their order is that of the dimensions of its data."""

    #: `regular`, `erdos_renyi`, `scale_free` (uncorrelated degrees), `barabasi_albert`, `lattice` (square and
    #: periodic) or `hub_free` (`min_degree` plus a Poisson number, with the parameter `mean_degree`). Or a
    #: function, or the path of a network file.
    graph: Annotated[
        OneOrCurves[str],
        Key(
            "kind of graph",
            theories={
                RECURSION: theories.tree_like_graph,
                LIMIT: theories.even_degrees,
                TRANSITION: theories.regular_graph,
            },
            role=roles.GRAPH,
        ),
    ] = "regular"
    #: The number of nodes N, by default 1000. A lattice needs a square number, and has 1024.
    nodes: Annotated[
        OneOrAxis[Count] | None, Key("number of nodes", "N", theories=EVERY_THEORY, is_of_graph=True)
    ] = None
    #: c of a regular graph, or ⟨c⟩ of an Erdős–Rényi graph. By default 3.
    connectivity: Annotated[
        OneOrAxis[Positive] | None, Key("connectivity", "c", theories=EVERY_THEORY, is_of_graph=True)
    ] = None
    #: γ of scale-free degrees. By default 3.
    exponent: Annotated[
        OneOrAxis[Positive] | None,
        Key("exponent of the degrees", r"\gamma", "γ", theories={RECURSION: always}, is_of_graph=True),
    ] = None
    #: The least degree of `scale_free`, `barabasi_albert` and `hub_free`. By default 3.
    min_degree: Annotated[
        OneOrAxis[Count] | None,
        Key("least degree", r"c_\mathrm{min}", "c_min", theories={RECURSION: always}, is_of_graph=True),
    ] = None
    #: The largest degree of `scale_free`. By default √N.
    cutoff: Annotated[
        OneOrAxis[Count] | None,
        Key("largest degree", r"c_\mathrm{max}", "c_max", theories={RECURSION: always}, is_of_graph=True),
    ] = None
    #: `gaussian`, `uniform`, `exponential` or `bimodal` (two Gaussian peaks at ±0.95), each of variance 1. Or
    #: a function.
    capacity_law: Annotated[
        OneOrCurves[Annotated[str, function_or(*get_args(CapacityLaw))]],
        Key(
            "distribution of capacities",
            theories={
                RECURSION: theories.capacities_ignore_the_graph,
                LIMIT: theories.built_in_capacities,
                TRANSITION: theories.gaussian_capacities,
            },
            role=roles.CAPACITIES,
        ),
    ] = "gaussian"
    mean_capacity: Annotated[
        OneOrAxis[Real],
        Key(
            "mean capacity",
            r"\langle\Lambda\rangle",
            "⟨Λ⟩",
            theories=EVERY_THEORY | {TRANSITION: theories.overall_shortage},
            is_offered=True,
        ),
    ] = 0
    resistance: Annotated[
        OneOrAxis[Positive],
        Key(
            "resistance",
            "R",
            theories=EVERY_THEORY | {RECURSION: theories.moderate_resistance},
            is_offered=True,
        ),
    ] = 0.1
    #: The friction a. By default that of `costs`.
    friction: Annotated[
        OneOrAxis[NonNegative] | None, Key("friction", "a", theories=_OF_A_COST, is_offered=True)
    ] = None
    #: u of the transport cost. By default that of `costs`.
    anharmonicity: Annotated[
        OneOrAxis[NonNegative] | None,
        Key("anharmonicity of the transport cost", "u", theories=_OF_A_COST, is_offered=True),
    ] = None
    #: v of the shortage cost. By default that of `costs`.
    shortage_anharmonicity: Annotated[
        OneOrAxis[NonNegative] | None,
        Key("anharmonicity of the shortage cost", "v", theories=_OF_A_COST, is_offered=True),
    ] = None
    #: The solver: `newton`, `price`, `message_passing` or `message_passing_forward`.
    method: Annotated[
        OneOrCurves[Literal["newton", "price", "message_passing", "message_passing_forward"]],
        Key("solver", theories=EVERY_THEORY),
    ] = "newton"
    #: How W follows from W̃ when degrees differ. By default `mean_degree`.
    bandwidth_rule: Annotated[
        OneOrCurves[BandwidthRule] | None,
        Key(
            "bandwidth rule",
            theories={
                RECURSION: theories.rule_gives_one_bandwidth,
                LIMIT: theories.rule_keeps_the_total,
                TRANSITION: always,
            },
        ),
    ] = None
    #: Weights that make the bandwidths uneven: a function, `file`, or by default `even`.
    bandwidth_law: Annotated[
        OneOrCurves[Annotated[str, function_or(*BANDWIDTH_LAWS)]] | None,
        Key("bandwidth law", theories=dict.fromkeys(Theory, theories.even_bandwidths), role=roles.BANDWIDTHS),
    ] = None
    #: W of every link, or their mean under a `bandwidth_law`. By default 1.
    bandwidth: Annotated[
        OneOrAxis[Bandwidth] | None, Key("bandwidth", "W", theories=EVERY_THEORY, is_swept=True)
    ] = None
    #: W̃, in place of W.
    total_bandwidth: Annotated[
        OneOrAxis[Bandwidth] | None,
        Key("total bandwidth", r"\tilde W", "W̃", theories=EVERY_THEORY, is_swept=True),
    ] = None


KEYS = {
    name: record
    for name, declared in Model.model_fields.items()
    for record in declared.metadata
    if isinstance(record, Key)
}


def why_left_out(theory: Theory, run: Simulation) -> str:
    """Return why a theory may not be drawn beside this run, or "" if the record of every key allows it.

    A key that is in use, and whose record does not name the theory or is missing, rules the theory out.
    """
    for key in KEYS.values():
        if theory in key.theories and (reason := key.theories[theory](run)):
            return reason
    for name in _keys_in_use(run):
        key = KEYS.get(name) or Key(name)
        if theory not in key.theories:
            return f"it does not cover this {key.words}"
    return ""


def _keys_in_use(run: Simulation) -> list[str]:
    """Return the names of the keys that a run gives another value than the default, and its graph's keys."""
    names = [name for name, key in KEYS.items() if key.is_of_graph and hasattr(run.ensemble, name)]
    names += [name for name, value in vars(run.costs).items() if value]
    for each in fields(Simulation):
        if each.name not in _WITHOUT_RECORD and getattr(run, each.name) != each.default:
            names.append(each.name)
    return names
