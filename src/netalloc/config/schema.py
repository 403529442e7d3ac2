"""The top level of config.yaml. Each figure adds its own section; a key that is left out has its default."""

import re
from collections.abc import Container, Iterable
from typing import Annotated, Literal, TypedDict, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from netalloc.config.fields import Count, Curves, Index, NonNegative, Positive, Several
from netalloc.measurements.run import Costs
from netalloc.util.environment import import_matplotlib


class ConfigError(ValueError):
    """Each line of the message begins with the key that it is about."""

    def __init__(self, message: str, keys: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.keys = list(keys)  # those whose own value, or whose name, is wrong

    def under(self, section: str) -> "ConfigError":
        """The same, for keys that stand in this section."""
        return ConfigError(re.sub(r"^(?=\S+:)", f"{section}.", str(self), flags=re.M))


def require_plain_name(key: str, name: str, taken: Container[str]) -> None:
    """Of a study or a scenario. It becomes part of a path, and some file systems ignore case."""
    if name.lower() in taken:
        raise ConfigError(f"{key}: this name is taken")
    if not re.fullmatch(r"\w[\w-]*", name, re.A):
        raise ConfigError(f"{key}: this name may hold only letters, digits, _ and -")


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, validate_default=True, ser_json_inf_nan="constants"
    )

    def user_files(self) -> list[str]:
        """The paths among its values, which an archive must take along."""
        return []

    def own_functions(self) -> list[str]:
        """The user's functions among its values, such as mine.py:gini."""
        return []


def _colour(name: str) -> str:
    # matplotlib is slow to import, and seldom needed.
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", name) and not import_matplotlib().colors.is_color_like(name):
        raise ValueError(f"{name!r} is not a colour")
    return name


Colour = Annotated[str, AfterValidator(_colour)]


class CostSection(Section):
    friction: NonNegative = 0
    anharmonicity: NonNegative = 0
    shortage_anharmonicity: NonNegative = 0


class Style(Section):
    font_size: Annotated[Positive, Field(le=72)] = 9
    width: Annotated[Positive, Field(ge=2, le=40)] = 7
    dpi: Annotated[Count, Field(ge=20, le=1200)] = 200
    colors: Curves[Colour] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
    formats: Curves[Literal["pdf", "png", "svg"]] = ["pdf", "png"]  # the first two are always written
    headings: bool = True  # or else the text above and below a picture goes into a file beside it
    editable_text: bool = False  # of an SVG, in place of outlines

    @property
    def extras(self) -> tuple[str, ...]:
        """The kinds of file that come beside the PDF and the PNG."""
        return *(["svg"] if "svg" in self.formats else []), *([] if self.headings else ["txt"])


class About(Section):
    """Who made a build, for the article and the archive."""

    authors: Several[str] = []
    url: str | None = None


class Archive(Section):
    include: Several[str] = []  # patterns, relative to the project


class Common(TypedDict):
    seed: int
    tolerance: float
    costs: Costs


S = TypeVar("S", bound=Section)


class Config(Section):
    seed: Index = 1
    tolerance: Annotated[Positive, Field(le=1e-6)] = 1e-9
    memory_limit_gb: Positive | None = None
    costs: CostSection = Field(default_factory=CostSection)
    style: Style = Field(default_factory=Style)
    about: About = Field(default_factory=About)
    archive: Archive = Field(default_factory=Archive)
    # The user's keys, which change none of our results.
    own: object = Field(default_factory=dict, exclude=True)
    # As they were written; `scenarios.py` checks them.
    scenarios: dict[str, dict[str, object]] = Field(default_factory=dict, exclude=True)

    def with_extras(self) -> dict[str, object]:
        """All of it as plain values; `model_dump` leaves out what changes no result."""
        extras = {"scenarios": self.scenarios, "own": self.own}
        return self.model_dump() | {key: value for key, value in extras.items() if value}

    @property
    def common(self) -> Common:
        """What every run takes from the top level."""
        return Common(seed=self.seed, tolerance=self.tolerance, costs=Costs(**self.costs.model_dump()))

    def section(self, kind: type[S]) -> S:
        """Another figure's settings."""
        return next(value for _, value in self if type(value) is kind)
