"""Draw drafts of a figure from more and more of the workflow's samples. The last is the figure itself."""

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
from netalloc.workflow.jobs.picture import draw_figure
from netalloc.workflow.plan.plan import Target, target_in

SHARES = 0.01, 0.04, 0.15, 0.4, 1  # of the config's samples. Drawing takes half a second, so there are few.
# One population of the recursion takes longer than a first draft should, so early drafts have a small one.
SHORT_RECURSION = {"population": 200, "generations": 10, "samples": 1}
SHORT_BELOW = 0.1  # drafts with a smaller share of the samples use the short recursion
LONGEST_FIRST_DRAFT = 30  # seconds, by the runs' own estimates. Nobody waits longer for a slider.
SCREEN_PIXELS = 900
KEPT_LINKS = 2_000_000  # of the largest graph that is kept from one edit to the next


class Draft(NamedTuple):
    """A figure's data and picture from some or all of its samples."""

    data: xr.Dataset
    png: bytes
    samples: int  # of each curve, so far
    wanted: int  # the samples of each curve in the finished figure
    has_short_recursion: bool
    is_final: bool

    @property
    def status(self) -> str:
        """The line above the draft on the page, such as "Draft: 8 of 50 samples"."""
        if self.is_final:
            return f"Finished: all {self.wanted} samples" if self.wanted > 1 else "Finished"
        short = ", with a short recursion" if self.has_short_recursion else ""
        return f"Draft: {self.samples} of {self.wanted} samples{short}"


def with_fewer_samples(config: Config, share: float) -> Config:
    """Return the config with every number of samples cut to this share, rounded up.

    Below a share of SHORT_BELOW, the recursion is also made short.
    """

    def thin(section: dict[str, object]) -> dict[str, object]:
        """Return a copy of a section of the config with fewer samples, in its subsections too."""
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
    """Raise ConfigError if the figure's first draft would take too long for the page."""
    first = target_in(with_fewer_samples(config, SHARES[0]), entry)
    seconds = sum(run.seconds() * samples for run, samples in set(first.runs))
    if seconds > LONGEST_FIRST_DRAFT:
        raise ConfigError(
            f"{entry.key}: a first draft would take about {seconds:,.0f} s, too long for this page. "
            "Choose a smaller size, or build it with Snakemake."
        )


@lru_cache(maxsize=8)
def _cached_sample(seed: int, ensemble: Ensemble, index: int) -> Sample:
    """Draw a graph with its capacities, or return it from a cache of the last few."""
    return draw_sample(seed, ensemble, index)


def _draw_or_reuse_sample(seed: int, ensemble: Ensemble, index: int) -> Sample:
    """Return a graph with its capacities. The first two of an ensemble are cached, unless they are huge.

    Most edits leave the graphs as they were, and the first draft should not wait for them again.
    """
    if index < 2 and ensemble.links <= KEPT_LINKS:
        return _cached_sample(seed, ensemble, index)
    return draw_sample(seed, ensemble, index)


def _sample_count(target: Target) -> int:
    """Return the number of samples of a figure's simulation, or 0 if it has no runs.

    That is the first grid's number, since every figure lists its simulation before its recursion.
    """
    return next((grid.samples for grid in target.grids.values()), 0)


def render_picture(
    entry: Entry, data: xr.Dataset, style: Style, kind: str = "png", heading: str = ""
) -> bytes:
    """Draw figure data, and return the bytes of a PNG for the screen or of a PDF."""
    figure, content = draw_figure(entry, data, style, heading), io.BytesIO()
    figure.set_dpi(SCREEN_PIXELS / style.width)  # before the layout, so that its text sizes are reused
    with styled(style):
        fix_layout(figure)
        figure.savefig(content, format=kind, dpi="figure" if kind == "png" else style.dpi)
    return content.getvalue()


class Drafter:
    """The maker of one worker's drafts. It keeps its measurements, and repeats only what an edit changes."""

    def __init__(self) -> None:
        self._sampler = Sampler(_draw_or_reuse_sample)

    def drafts(self, entry: Entry, config: Config, stop: Event) -> Iterator[Draft]:
        """Yield drafts of a figure from more and more samples, ending with the finished figure.

        Raises `Stopped` soon after `stop` is set.
        """
        whole = target_in(config, entry)
        sampler = self._sampler = self._sampler.restricted_to(whole)
        previous_grids = None
        shares = (1,) if sampler.has_all(whole) else SHARES
        for share in shares:
            fewer = with_fewer_samples(config, share)
            target = target_in(fewer, entry)
            is_final = target.grids == whole.grids
            if target.grids == previous_grids:  # this share rounds to the same samples as the last
                continue
            # A figure without samples, such as a formula, is final at once, and keeps the config's settings.
            data = sampler.figure_data(whole if is_final else target, config if is_final else fewer, stop)
            if stop.is_set():
                raise Stopped
            # Fewer samples leave a run as it is, so only a short recursion makes a new one.
            final_runs = {run for run, _ in whole.runs}
            is_short = any(run not in final_runs for run, _ in target.runs)
            png = render_picture(entry, data, config.style)
            yield Draft(data, png, _sample_count(target), _sample_count(whole), is_short, is_final)
            if is_final:
                return
            previous_grids = target.grids
