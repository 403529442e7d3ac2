"""Drafts of a figure from more and more of the workflow's samples. The last is the figure itself."""

import io
import math
from collections.abc import Iterator
from functools import lru_cache
from threading import Event
from typing import NamedTuple

import xarray as xr

from netalloc.api.sampling import Sampler, Stopped
from netalloc.config.catalogue import Entry
from netalloc.config.loading import load_config
from netalloc.config.schema import Config, ConfigError, Style
from netalloc.ensembles.kinds import Ensemble
from netalloc.ensembles.samples import Sample, draw_sample
from netalloc.figures.page import fix_layout, styled
from netalloc.workflow.jobs.picture import picture
from netalloc.workflow.plan.plan import Target, target_in

SHARES = 0.01, 0.04, 0.15, 0.4, 1  # of the config's samples. Drawing takes half a second, so there are few.
# One population of the recursion takes longer than a first draft should, so early drafts have a small one.
SHORT_RECURSION = {"population": 200, "generations": 10, "samples": 1}
SHORT_BELOW = 0.1
LONGEST_FIRST_DRAFT = 30  # seconds, by the runs' own estimates. Nobody waits longer for a slider.
SCREEN_PIXELS = 900
KEPT_LINKS = 2_000_000  # of the largest graph that is kept from one edit to the next


class Draft(NamedTuple):
    data: xr.Dataset
    png: bytes
    samples: int  # of each curve
    wanted: int
    has_short_recursion: bool
    is_final: bool

    @property
    def status(self) -> str:
        if self.is_final:
            return f"Finished: all {self.wanted} samples" if self.wanted > 1 else "Finished"
        short = ", with a short recursion" if self.has_short_recursion else ""
        return f"Draft: {self.samples} of {self.wanted} samples{short}"


def thinned(config: Config, share: float) -> Config:
    """With this share of every number of samples."""

    def thin(section: dict[str, object]) -> dict[str, object]:
        fewer = dict(section)
        for key, value in section.items():
            if key == "recursion" and isinstance(value, dict) and share < SHORT_BELOW:
                fewer[key] = {name: min(size, value[name]) for name, size in SHORT_RECURSION.items()}
            elif isinstance(value, dict) and key != "parameters":
                fewer[key] = thin(value)
            elif key.endswith("samples") and type(value) is int:
                fewer[key] = math.ceil(share * value)
        return fewer

    return load_config([], thin(config.model_dump()))


def require_quick_draft(config: Config, entry: Entry) -> None:
    first = target_in(thinned(config, SHARES[0]), entry)
    seconds = sum(run.seconds() * samples for run, samples in set(first.runs))
    if seconds > LONGEST_FIRST_DRAFT:
        raise ConfigError(
            f"{entry.key}: a first draft would take about {seconds:,.0f} s, too long for this page. "
            "Choose a smaller size, or build it with Snakemake."
        )


@lru_cache(maxsize=8)
def _kept_sample(seed: int, ensemble: Ensemble, index: int) -> Sample:
    return draw_sample(seed, ensemble, index)


def _sample(seed: int, ensemble: Ensemble, index: int) -> Sample:
    """Most edits leave the graphs as they were, and the first draft should not wait for them again."""
    is_kept = index < 2 and ensemble.links <= KEPT_LINKS
    return (_kept_sample if is_kept else draw_sample)(seed, ensemble, index)


def _samples(target: Target) -> int:
    """Of the simulation, which every figure lists before its recursion."""
    return next((grid.samples for grid in target.grids.values()), 0)


def rendered(entry: Entry, data: xr.Dataset, style: Style, kind: str = "png", heading: str = "") -> bytes:
    """For the screen, or as a PDF."""
    figure, content = picture(entry, data, style, heading), io.BytesIO()
    figure.set_dpi(SCREEN_PIXELS / style.width)  # before the layout, whose sizes of text are then reused
    with styled(style):
        fix_layout(figure)
        figure.savefig(content, format=kind, dpi="figure" if kind == "png" else style.dpi)
    return content.getvalue()


class Drafts:
    """Of one worker. What an edit leaves as it was is not measured again."""

    def __init__(self) -> None:
        self._sampler = Sampler(_sample)

    def of(self, entry: Entry, config: Config, stop: Event) -> Iterator[Draft]:
        """Raises `Stopped` soon after `stop` is set."""
        whole = target_in(config, entry)
        sampler = self._sampler = self._sampler.following(whole)
        earlier = None
        for share in [1] if sampler.has_all(whole) else SHARES:
            fewer = thinned(config, share)
            target = target_in(fewer, entry)
            is_final = target.grids == whole.grids
            if target.grids == earlier:
                continue
            # A figure without samples, such as a formula, is final at once, and keeps the config's settings.
            data = sampler.figure_data(whole if is_final else target, config if is_final else fewer, stop)
            if stop.is_set():
                raise Stopped
            is_short = not {run for run, _ in target.runs} <= {run for run, _ in whole.runs}
            png = rendered(entry, data, config.style)
            yield Draft(data, png, _samples(target), _samples(whole), is_short, is_final)
            if is_final:
                return
            earlier = target.grids
