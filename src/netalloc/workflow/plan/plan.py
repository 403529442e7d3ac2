"""What a config asks for: its targets, their runs, the files that each needs and the stamps they must carry.

It follows from the config and the source. `inventory` holds it against what has been built.
"""

import json
from collections.abc import Iterable, Iterator
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from netalloc.config.catalogue import Entry, entries, folders
from netalloc.config.figure import Grids
from netalloc.config.scenarios import Scenario
from netalloc.config.schema import Config, ConfigError, Section, require_plain_name
from netalloc.config.values import flat, is_under, written
from netalloc.measurements.own_code.modules import files_of
from netalloc.measurements.run import Run
from netalloc.workflow.plan import budget, stamps
from netalloc.workflow.plan.batches import DATA, GRAPHS, RUNS, Batch, graph_folder, run_folder
from netalloc.workflow.store import csv_files, file_checks

CLAIMS_TABLE = Path("results/claims.csv")
CLAIMS_PAGE = Path("results/claims.md")
ARTICLE = Path("results/article.pdf")
LONGEST_YEARS = 10


class Target(NamedTuple):
    entry: Entry
    settings: Section
    grids: Grids
    folder: Path = Path()  # a scenario's, or else the project's
    extras: tuple[str, ...] = ()  # the kinds of file that the style adds to the PDF and the PNG

    @property
    def data(self) -> Path:
        return self.folder / DATA / f"{self.entry.name}.nc"

    def picture(self, kind: str) -> Path:
        return self.folder / "figures" / f"{self.entry.stem}.{kind}"

    @property
    def pictures(self) -> list[Path]:
        """Those that one job draws, whatever `style.formats` says: the article and the report need them."""
        return [self.picture(kind) for kind in ("pdf", "png") if self.entry.caption]

    @property
    def all_pictures(self) -> list[Path]:
        return [*self.pictures, *(self.picture(kind) for kind in self.extras if self.pictures)]

    @property
    def runs(self) -> Iterator[tuple[Run, int]]:
        """Each with its number of samples."""
        return ((run, grid.samples) for grid in self.grids.values() for run in grid.runs)

    @property
    def stacked_bytes(self) -> float:
        return sum(run.stored_bytes() * samples for run, samples in self.runs)


def target(entry: Entry, settings: Section, config: Config) -> Target:
    """Refused at once if it cannot be built."""
    key = entry.key
    try:
        found = Target(entry, settings, entry.figure.runs(settings, config))
    except ConfigError as error:
        raise ConfigError(f"{key}.{error}") from None
    solving = (budget.run_bytes(run, min(n, budget.batch_size(run))) for run, n in found.runs)
    peak = budget.BASE_BYTES + max(found.stacked_bytes, *solving, 0)
    limit = config.memory_limit_gb or budget.machine_memory() / 1e9
    if peak > limit * 1e9:
        raise ConfigError(
            f"{key}: needs about {peak / 1e9:,.1f} GB of memory in one job, but the limit is {limit:,.1f} "
            "GB. Lower its nodes, connectivity or samples; for a cluster with more, set memory_limit_gb."
        )
    if (years := sum(run.seconds() * samples for run, samples in found.runs) / 3.15e7) > LONGEST_YEARS:
        duration = f"about {years:,.0f}" if years < 1e6 else "over a million"
        raise ConfigError(
            f"{key}: would take {duration} years on one core. Lower its nodes or samples; "
            "the paper's own algorithms are also slow at a tiny resistance."
        )
    return found


def target_in(config: Config, entry: Entry) -> Target:
    """With the settings that the config has for it."""
    return target(entry, entry.settings_in(config), config)


def data_job(target: Target, config: Config) -> str:
    """All that the aggregation is told, as JSON."""
    grids = {
        label: {
            "samples": grid.samples,
            "axes": list(grid.axes.items()),
            "runs": [run_folder(run).name for run in grid.runs],
        }
        for label, grid in target.grids.items()
    }
    job = {
        "name": target.entry.name,
        "folder": target.entry.folder,
        "parameters": target.settings.model_dump(),
    }
    shared = {"seed": config.seed, "costs": config.costs.model_dump()}
    return json.dumps(job | shared | {"grids": grids, "settings": _all_settings(target, config)})


def _all_settings(target: Target, config: Config) -> dict[str, object]:
    """Whatever in the config or in the user's files bears on a figure's data, for its label."""
    sections = {"seed", "costs", *(["tolerance"] if target.grids else []), *target.entry.figure.reads}
    paths = (path for file in target.settings.user_files() for path in files_of(Path(file)))
    files = {str(path): csv_files.content_digest(path.read_bytes()) for path in paths}
    outer = flat(config.model_dump(include={section.partition(".")[0] for section in sections}))
    read = {key: value for key, value in outer.items() if any(is_under(key, each) for each in sections)}
    return flat(target.settings.model_dump()) | read | files


class Plan:
    def __init__(self, config: Config, scenario: Scenario | None = None) -> None:
        self.config, self.scenario = config, scenario
        self.style = config.style.model_dump_json(exclude={"formats"})
        self.folder = scenario.folder if scenario else Path()
        self.claims_table = self.folder / CLAIMS_TABLE
        self.claims_page = self.folder / CLAIMS_PAGE
        self.targets: dict[str, Target] = {}
        taken = {"all", "extensions", *(name for e in folders() for name in (e.name, e.stem, e.section))}
        for entry in entries(config):
            if entry.figure.many:
                require_plain_name(entry.key, entry.name, taken)
                taken.add(entry.name.lower())
            placed = target_in(config, entry)._replace(folder=self.folder)
            self.targets[entry.name] = placed._replace(extras=config.style.extras)
        self.drawn = {name: each for name, each in self.targets.items() if each.pictures}
        self.runs = {run_folder(run): run for each in self.targets.values() for run, _ in each.runs}
        used = dict.fromkeys(run.graphs for run in self.runs.values())
        self._folders = {e: graph_folder(config.seed, e) for e in used if e and e.is_stored}
        self.ensembles = {folder: ensemble for ensemble, folder in self._folders.items()}
        self.name_of_stem = {each.entry.stem: name for name, each in self.drawn.items()}
        self._figure_of = {file: name for name in self.targets for file in self.figure_files([name])}
        if scenario:  # whose rules draw an SVG for whoever asks
            self._figure_of |= {each.picture("svg"): name for name, each in self.drawn.items()}
        self._data_jobs: dict[str, str] = {}

    def names(self, in_paper: bool) -> list[str]:
        return [name for name, each in self.targets.items() if each.entry.figure.in_paper == in_paper]

    def entries(self) -> list[Entry]:
        """Of the figures that have a picture."""
        return [target.entry for target in self.drawn.values()]

    def figure_files(self, names: Iterable[str]) -> list[Path]:
        """Their pictures and their data."""
        return [
            file for name in names for file in (*self.targets[name].all_pictures, self.targets[name].data)
        ]

    def figure_of(self, path: Path) -> str | None:
        """The figure whose data, picture or table has this path."""
        if path.parent != self.folder / csv_files.TABLES or path.suffix != ".csv":
            return self._figure_of.get(path)
        # A table's name goes on with its dimensions, and a study's name may hold a hyphen too.
        fitting = [name for name in self.targets if f"{path.stem}-".startswith(f"{name}-")]
        label = file_checks.label_of(csv_files.record_of(path)) if fitting and path.exists() else None
        if label:
            return label.figure if label.figure in fitting else None
        return max(fitting, key=len, default=None)

    def makes(self, path: Path) -> bool:
        """Batches aside."""
        others = self.claims_table, self.claims_page, *([] if self.scenario else [ARTICLE])
        return path in others or self.figure_of(path) is not None

    def batches(self, name: str) -> list[Batch]:
        """Of all its runs. Only a run's last batch depends on the number of samples."""
        batches = []
        for run, samples in self.targets[name].runs:
            folder, size = run_folder(run), budget.batch_size(run)
            batches += [Batch(folder, start, min(start + size, samples)) for start in range(0, samples, size)]
        return list(dict.fromkeys(batches))

    def run_files(self, name: str) -> list[Path]:
        return [batch.path for batch in self.batches(name)]

    def graphs_of(self, batch: Batch) -> list[Batch]:
        """The stored graphs that a batch of a run reads."""
        ensemble = self.runs[batch.folder].graphs
        if ensemble not in self._folders:
            return []
        ranges = takewhile(lambda samples: samples.start < batch.stop, budget.graph_ranges(ensemble))
        return [Batch(self._folders[ensemble], r.start, r.stop) for r in ranges if r.stop > batch.start]

    def data_job(self, name: str) -> str:
        if name not in self._data_jobs:
            self._data_jobs[name] = data_job(self.targets[name], self.config)
        return self._data_jobs[name]

    def settings_of(self, name: str, drawn: bool = False) -> dict[str, object]:
        """As the label of its data holds them, or that of its pictures."""
        style = flat({"style": json.loads(self.style_of(name))}) if drawn else {}
        return dict(json.loads(self.data_job(name))["settings"]) | style

    def seconds(self, output: Path) -> float:
        """A guess of the time that it takes to make a batch; 0 for any other file."""
        if output.parent in self.runs:
            return len(Batch.at(output).samples) * self.runs[output.parent].seconds()
        if output.parent in self.ensembles:
            return len(Batch.at(output).samples) * budget.graph_seconds(self.ensembles[output.parent])
        return 0.0

    def needs(self, batch: Batch) -> budget.Needs:
        if batch.folder in self.runs:
            memory = budget.run_bytes(self.runs[batch.folder], len(batch.samples))
        else:
            memory = 20 * budget.graph_bytes(self.ensembles[batch.folder]) + 3 * budget.GRAPH_FILE_BYTES
        return budget.needs(memory, self.seconds(batch.path))

    def data_needs(self, name: str) -> budget.Needs:
        return budget.needs(self.targets[name].stacked_bytes, self.targets[name].stacked_bytes / 1e8)

    def data_stamp(self, name: str) -> str:
        return stamps.data_stamp(self.targets[name].entry, self.data_job(name))

    def style_of(self, name: str) -> str:
        """All that the drawing is told, as JSON."""
        if not self.scenario:
            return self.style
        entry = self.targets[name].entry
        sections = "seed", "tolerance", "costs", "style", entry.key, *entry.figure.reads
        changes = ", ".join(
            f"{key} = {written(value)}"
            for key, value in self.scenario.changes.items()
            if key != "style.formats" and any(is_under(key, section) for section in sections)
        )
        heading = f"Scenario {self.scenario.name}: {changes or 'no key of this figure differs'}"
        return json.dumps(json.loads(self.style) | {"heading": heading})

    def changed_from(self, base: "Plan") -> list[str]:
        """The figures whose data or style are not those of `base`."""
        return [name for name in self.drawn if self.changes(name, base)]

    def changes(self, name: str, base: "Plan") -> bool:
        if name not in base.targets or (name in self.drawn and self.config.style != base.config.style):
            return True
        return self._inputs(name) != base._inputs(name)

    def _inputs(self, name: str) -> dict[str, object]:
        """The seed and the other sections count only through the runs that use them."""
        return json.loads(self.data_job(name)) | {"seed": None, "settings": None}

    def judged_data(self) -> dict[str, str]:
        """The stamp of each figure's data that the verdicts rest on."""
        return {name: self.data_stamp(name) for name in self.names(in_paper=True)}

    def article_config(self) -> str:
        return self.config.model_dump_json(exclude={"archive"})

    def article_stamp(self) -> str:
        pictures = [
            stamps.picture_stamp(t.entry, self.data_stamp(n), self.style) for n, t in self.drawn.items()
        ]
        return stamps.article_stamp(self.article_config(), [*map(self.data_stamp, self.targets), *pictures])

    def is_current(self, path: Path) -> bool:
        """Whether the file is whole, and was made by the present settings and code."""
        if path.parent.parent in (RUNS, GRAPHS):
            return file_checks.carries(path, Batch.at(path).stamp)
        if path in (self.claims_table, self.claims_page):
            wanted = stamps.claims_stamp(self.judged_data().values(), self.claims_table)
            return file_checks.carries(self.claims_page, wanted)
        if path == ARTICLE:
            return file_checks.carries(path, self.article_stamp())
        if (name := self.figure_of(path)) is None:
            return False
        data = self.data_stamp(name)
        if path.suffix == ".csv":
            record = csv_files.record_of(path)
            return csv_files.is_our_table(path) and file_checks.carries(record, stamps.table_stamp(data))
        if path.suffix == ".nc":
            return file_checks.carries(path, data)
        return file_checks.carries(
            path, stamps.picture_stamp(self.targets[name].entry, data, self.style_of(name))
        )
