"""Describe the page's control for each key of a figure, from the figure's `Settings`."""

from types import UnionType
from typing import Annotated, Literal, NamedTuple, Union, get_args, get_origin

from netalloc.config.catalogue import Entry
from netalloc.config.fields import listed
from netalloc.config.model_keys import BANDWIDTH_LAWS, KEYS
from netalloc.config.schema import Config
from netalloc.config.values import as_config_text, flat, is_under
from netalloc.ensembles.capacities import CapacityLaw
from netalloc.ensembles.kinds import kind_names

SYMBOLS = {name: key.sign for name, key in KEYS.items() if key.sign} | {"capacity": "Λ"}
# The headings of the groups of controls, in the page's order.
MAIN, NOT_SET, COMPUTING = GROUPS = "", "Keys that the study does not set", "Samples, costs and seed"
_DECADE = 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8  # a slider's steps within one power of ten


class Control(NamedTuple):
    """What the page needs to show the field, menu or sliders of one config key."""

    key: str  # in the config, with dots
    name: str  # within its section
    symbol: str
    text: str  # its value in the project's config; empty if it is not set
    choices: list[str]  # if it takes one of a few words; "" among them unsets it
    takes_more: bool  # it also takes what is not among the choices, such as a list or a function's name
    steps: list[float]  # of its sliders, if it takes real numbers
    group: str  # one of GROUPS


def controls_of(entry: Entry, config: Config) -> list[Control]:
    """Return a control for each config key that a figure depends on, in the order of their groups.

    Within a group its own section comes first, then the keys that it reads elsewhere, the costs and the seed.
    """
    controls = []
    for section in (entry.key, *entry.figure.reads, "costs", "seed"):
        for key, value in flat(config.model_dump()).items():
            if is_under(key, section):
                controls.append(_control(entry, config, key, value))
    return sorted(controls, key=lambda control: GROUPS.index(control.group))


def _control(entry: Entry, config: Config, key: str, value: object) -> Control:
    """Return the control of one config key. Only the figure's own keys get a menu or sliders."""
    text = "" if value is None else as_config_text(value)
    name = key.removeprefix(f"{entry.key}.")
    if not is_under(key, entry.key):
        return Control(key, name, _symbol(name), text, [], True, [], COMPUTING)

    is_size = name.endswith(("samples", "points")) or name.startswith("recursion")
    is_physical = not is_size and not is_under(name, "labels")
    numbers = listed(value)
    is_real = bool(numbers) and all(isinstance(number, float) for number in numbers)
    steps = _slider_steps(name) if is_physical and is_real else []
    if not entry.figure.many:
        group = MAIN if is_physical else COMPUTING
    elif name.partition(".")[0] in entry.settings_in(config).model_fields_set:
        group = MAIN
    else:
        group = NOT_SET if is_physical else COMPUTING
    return Control(key, name, _symbol(name), text, *_menu(entry, name), steps, group)


def _menu(entry: Entry, name: str) -> tuple[list[str], bool]:
    """Return the words that one of a figure's keys can take, if any, and whether it takes more than those."""
    field = entry.figure.settings.model_fields.get(name)
    if field is None:  # a key within a subsection
        return [], True
    types = _alternatives(field.annotation)
    words = [word for each in types if get_origin(each) is Literal for word in get_args(each)]
    if bool in types:
        words += [True, False]
    if entry.figure.many:  # these keys are typed as text, since they may also name a function or a file
        built_in = {
            "graph": kind_names(),
            "capacity_law": get_args(CapacityLaw),
            "bandwidth_law": BANDWIDTH_LAWS,
        }
        words += built_in.get(name, [])
    choices = [as_config_text(word) for word in words]
    if choices and type(None) in types:
        choices.insert(0, "")
    return choices, any(each is str or get_origin(each) is list for each in types)


def _alternatives(annotation: object) -> list[object]:
    """Return the types that an annotation allows, with unions taken apart and `Annotated` taken off."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _alternatives(arguments[0])
    if origin in (Union, UnionType):
        return [each for argument in arguments for each in _alternatives(argument)]
    return [annotation]


def _symbol(name: str) -> str:
    """Return the paper's symbol for a config key, or "" if it has none.

    The longest known ending of the name decides, so `inset_mean_capacity` is a ⟨Λ⟩ too.
    """
    endings = [ending for ending in SYMBOLS if name.endswith(ending)]
    return SYMBOLS[max(endings, key=len)] if endings else ""


def _slider_steps(name: str) -> list[float]:
    """Return the values at which a key's slider stops: round numbers from 0.01 to 10.

    A capacity takes both signs, and a connectivity takes whole numbers up to 100.
    """
    steps = {round(step * decade, 4) for decade in (0.01, 0.1, 1) for step in _DECADE} | {10.0}
    if name.endswith("capacity"):
        steps = {sign * step for step in steps if step >= 0.1 for sign in (-1, 1)} | {0.0}
    elif name.endswith("connectivity"):
        steps = {3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 40, 60, 100}
    return sorted(steps)
