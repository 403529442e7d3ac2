"""The names that a study's keys take: of ours, of a function in a file, or of an object from Python."""

import re
from pathlib import Path
from typing import Annotated, get_args

from pydantic import AfterValidator, BeforeValidator

from netalloc.config.fields import parse_number
from netalloc.ensembles.capacities import CapacityLaw
from netalloc.ensembles.kinds import Ensemble, kind_named, kind_names
from netalloc.measurements.own_code.function import Argument
from netalloc.measurements.quantities import QUANTITIES, Quantity, own_quantity
from netalloc.util.text import listed_in_words

GIVEN = "python:"  # opens the name of an object that `netalloc.study` was given
GIVEN_NETWORK = f"{GIVEN}given network"  # one graph for all samples; no function's name has a space


def file_of(name: str) -> str | None:
    """Of a function such as mine.py:gini."""
    found = re.fullmatch(r"(.+\.py):(\w+)", name)
    return found[1] if found else None


def is_own(name: str) -> bool:
    return name.startswith(GIVEN) or file_of(name) is not None


def name_of_ensemble(ensemble: Ensemble) -> str:
    """It holds all that the ensemble is, so that stored data need nothing else."""
    values = ", ".join(f"{key}={value}" for key, value in ensemble.parameters.items() if key != "kind")
    return f"{GIVEN}{ensemble.kind}({values})"


def ensemble_in(name: str) -> tuple[type[Ensemble], dict[str, Argument]] | None:
    """The kind and the keys in such a name."""
    found = re.fullmatch(rf"{GIVEN}(\w+)\((.*)\)", name)
    if not found:
        return None
    values = re.findall(r"(\w+)=([^,]+)", found[2])
    return kind_named(found[1]), {key: _argument(value) for key, value in values}


def in_words(name: str) -> str:
    """Of a graph, a capacity law or a solver."""
    whole = ensemble_in(name)
    if whole or name in kind_names():
        kind = whole[0] if whole else kind_named(name)
        return kind.title or kind.kind.replace("_", " ")
    short = name.rpartition(":")[2] if is_own(name) else Path(name).name
    return {"gaussian": "Gaussian", "newton": "Newton"}.get(name, short.replace("_", " "))


def quantity_named(name: str) -> Quantity:
    return own_quantity(name) if is_own(name) else QUANTITIES[name]


def _one_of(*ours: str) -> AfterValidator:
    def checked(name: str) -> str:
        if name not in ours and not is_own(name):
            choices = listed_in_words([*map(repr, ours), "a function such as mine.py:name"], "or")
            raise ValueError(f"must be {choices}, not {name}")
        return name

    return AfterValidator(checked)


def _argument(value: object) -> Argument:
    """A config's values are text. A whole number stays whole, as a function may need it."""
    value = value.item() if getattr(value, "shape", None) == () else value  # type: ignore[attr-defined]
    if not isinstance(value, Argument):
        raise ValueError(f"takes a number, a word or a list of them, not {value!r}")
    if isinstance(value, str):
        if value.lower() in ("true", "false"):
            return value.lower() == "true"
        number = parse_number(value, int, float, may_be_word=True)
        if number is not None:
            value = number
    if value != value:
        raise ValueError("needs a number, not NaN")
    return value


LawName = Annotated[str, _one_of(*get_args(CapacityLaw))]
QuantityName = Annotated[str, _one_of(*QUANTITIES)]
Parameter = Annotated[Argument, BeforeValidator(_argument)]
