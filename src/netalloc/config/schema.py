"""Define the top level of config.yaml.

Each figure adds its own section. A key that is left out has its default. A comment that starts with `#:`
is the key's entry in docs/config.md.
"""

import re
from collections.abc import Container, Iterable
from typing import Annotated, Literal, TypedDict, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from netalloc.config.fields import Count, Curves, Index, NonNegative, Positive, Several
from netalloc.measurements.run import Costs
from netalloc.util.environment import import_matplotlib


class ConfigError(ValueError):
    """A mistake in the config. Each line of the message begins with the key that it is about."""

    def __init__(self, message: str, keys: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.keys = list(keys)  # the dotted keys whose own value, or whose name, is wrong

    def under(self, section: str) -> "ConfigError":
        """Return an error with this message, but with `section.` put before the key of each line."""
        return ConfigError(re.sub(r"^(?=\S+:)", f"{section}.", str(self), flags=re.M))


def require_plain_name(key: str, name: str, taken: Container[str]) -> None:
    """Raise ConfigError unless a study's or scenario's `name` is free and safe to use in a path.

    `taken` holds names in lower case, since some file systems ignore case.
    """
    if name.lower() in taken:
        raise ConfigError(f"{key}: this name is taken")
    if not re.fullmatch(r"\w[\w-]*", name, re.A):
        raise ConfigError(f"{key}: this name may hold only letters, digits, _ and -")


class Section(BaseModel):
    """The base of every group of config keys. It is immutable, and refuses unknown keys."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, validate_default=True, ser_json_inf_nan="constants"
    )

    def user_files(self) -> list[str]:
        """Return the paths of the user's files that this section names, which an archive must take along."""
        return []

    def own_functions(self) -> list[str]:
        """Return the names of the user's functions that this section uses, such as mine.py:gini."""
        return []


def _require_colour(name: str) -> str:
    """Return `name`, or raise ValueError unless matplotlib knows it as a colour."""
    # matplotlib is slow to import, and seldom needed.
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", name) and not import_matplotlib().colors.is_color_like(name):
        raise ValueError(f"{name!r} is not a colour")
    return name


Colour = Annotated[str, AfterValidator(_require_colour)]


class CostSection(Section):
    """The config's `costs`: the terms that are added to the quadratic costs."""

    #: a in the shortage cost ψ = aξ + ξ²/2 + vξ³/3.
    friction: NonNegative = 0
    #: u in the transport cost φ = y²/2 + u|y|³/3.
    anharmonicity: NonNegative = 0
    #: v in the shortage cost ψ.
    shortage_anharmonicity: NonNegative = 0


class Style(Section):
    """The config's `style`: the size, font, colours and file formats of all pictures."""

    #: The size of the lettering, in points.
    font_size: Annotated[Positive, Field(le=72)] = 9
    #: The width of each picture, in inches.
    width: Annotated[Positive, Field(ge=2, le=40)] = 7
    #: The resolution of the PNG files.
    dpi: Annotated[Count, Field(ge=20, le=1200)] = 200
    #: The colours of the curves. If there are more curves, they take steps of a colour scale.
    colors: Curves[Colour] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
    #: PDF and PNG are always written, and `svg` may be added.
    formats: Curves[Literal["pdf", "png", "svg"]] = ["pdf", "png"]
    #: `false` moves the text above and below a picture into a file beside it.
    headings: bool = True
    #: `true` keeps the lettering of an SVG as text, in place of outlines.
    editable_text: bool = False

    @property
    def extras(self) -> tuple[str, ...]:
        """The suffixes of the files that are written beside each picture's PDF and PNG."""
        suffixes = []
        if "svg" in self.formats:
            suffixes.append("svg")
        if not self.headings:
            suffixes.append("txt")
        return tuple(suffixes)


class About(Section):
    """The config's `about`: who made a build, for the article and the archive."""

    #: Who made this build, for the article and the archive.
    authors: Several[str] = []
    #: Where its code can be found.
    url: str | None = None


class Archive(Section):
    """The config's `archive`: which figures to pack, if not all, and which further files."""

    #: The only figures or studies to pack. By default, the paper and all else that is built.
    figures: Several[str] = []
    #: Patterns for further files to pack, relative to the project.
    include: Several[str] = []


class Common(TypedDict):
    """The arguments that every run takes from the top level of the config."""

    seed: int
    tolerance: float
    costs: Costs


S = TypeVar("S", bound=Section)


class Config(Section):
    """The top-level keys of the config. `load_config` returns a subclass with a section for each figure.

    The scenarios' edits stay as they were written; `scenarios.py` checks them.
    """

    #: The seed of all random numbers.
    seed: Index = 1
    #: The largest error bound that a solve may have, at most 10⁻⁶.
    tolerance: Annotated[Positive, Field(le=1e-6)] = 1e-9
    #: The memory for one job, and for all local jobs together. `null` means this machine's memory.
    memory_limit_gb: Positive | None = None
    costs: CostSection = Field(default_factory=CostSection)
    style: Style = Field(default_factory=Style)
    about: About = Field(default_factory=About)
    archive: Archive = Field(default_factory=Archive)
    #: Any keys that your own rules read. They are not checked, and change none of our results.
    own: object = Field(default_factory=dict, exclude=True)
    #: Named edits of the config, which build into folders of their own.
    scenarios: dict[str, dict[str, object]] = Field(default_factory=dict, exclude=True)

    def with_extras(self) -> dict[str, object]:
        """Return the whole config as plain values, with `scenarios` and `own`.

        `model_dump` leaves those two out, as they change no result.
        """
        extras = {"scenarios": self.scenarios, "own": self.own}
        return self.model_dump() | {key: value for key, value in extras.items() if value}

    @property
    def common(self) -> Common:
        """The seed, tolerance and costs, as the keyword arguments that every run takes."""
        return Common(seed=self.seed, tolerance=self.tolerance, costs=Costs(**self.costs.model_dump()))

    def section(self, kind: type[S]) -> S:
        """Return the section whose class is `kind`, so that one figure can read another's settings."""
        return next(value for _, value in self if type(value) is kind)
