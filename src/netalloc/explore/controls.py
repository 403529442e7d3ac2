"""A control for each key of a figure, from its `Settings`."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from netalloc.config.catalogue import Entry
from netalloc.config.fields import listed
from netalloc.config.schema import Config
from netalloc.config.values import flat, written
from netalloc.figures import style

SYMBOLS = style.SYMBOLS | {"capacity": r"\Lambda", "hub_degree": "c_i"}
MOST_SLIDERS = 3  # of one list; a longer one is typed
_DECADE = 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8


class Control(NamedTuple):
    key: str  # in the config, with dots
    name: str  # within its section
    value: object  # in the project's config
    shipped: str  # the value that netalloc comes with, as text; empty for a study
    choices: list[str]  # if it takes one of a few words
    is_physical: bool  # or else it says how the figure is computed

    @property
    def symbol(self) -> str:
        """As TeX, by the longest known ending of its name: `inset_mean_capacity` is a ⟨Λ⟩ too."""
        endings = [name for name in SYMBOLS if self.name.endswith(name)]
        return SYMBOLS[max(endings, key=len)] if endings else ""


def controls(entry: Entry, config: Config, shipped: Config) -> list[Control]:
    """Its own section first, then the sections that it reads, the costs and the seed."""
    values = flat(config.model_dump())
    defaults = flat(shipped.model_dump())
    found = []
    own = dict(_annotations(entry.figure.settings, entry.key))
    for section in (entry.key, *entry.figure.reads, "costs", "seed"):
        for key, value in values.items():
            if key == section or key.startswith(f"{section}."):
                name = key.removeprefix(f"{entry.key}.")
                annotation = own.get(key)
                choices = list(get_args(annotation)) if get_origin(annotation) is Literal else []
                default = written(defaults[key]) if key in defaults else ""
                is_size = name.endswith(("samples", "points")) or name.startswith("recursion")
                found.append(
                    Control(key, name, value, default, choices, section == entry.key and not is_size)
                )
    return found


def _annotations(settings: type[BaseModel], section: str) -> Iterator[tuple[str, object]]:
    return ((f"{section}.{name}", field.annotation) for name, field in settings.model_fields.items())


def slider_values(value: object) -> list[float]:
    """The real numbers of a setting, if they are few enough for a slider each."""
    numbers = listed(value)
    is_real = all(isinstance(number, float) and abs(number) < float("inf") for number in numbers)
    return numbers if is_real and len(numbers) <= MOST_SLIDERS else []  # type: ignore[return-value]


def slider_steps(control: Control, value: float) -> list[float]:
    """Round values from 0.01 to 10, and the present one. Capacities take both signs."""
    steps = {round(step * decade, 4) for decade in (0.01, 0.1, 1) for step in _DECADE} | {10.0}
    if control.name.endswith("capacity"):
        steps = {sign * step for step in steps if step >= 0.1 for sign in (-1, 1)} | {0.0}
    return sorted(steps | {value})
