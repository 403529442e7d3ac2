"""The names that a user can ask Snakemake for, and what to say about one that is not among them."""

import re
from collections.abc import Iterable
from pathlib import Path

from netalloc.config.catalogue import folders
from netalloc.config.scenarios import SCENARIOS, scenario_of
from netalloc.util.text import closest_match
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.rules.refusals import stop
from netalloc.workflow.rules.session import Session

PAPER = "figures/all"
TABLES = "results/csv"  # `csv` for short. No rule of ours has that name, since a user's may.


def _named(plan: Plan) -> dict[str, list[str]]:
    """The files that each name stands for. A figure answers to figures/fig03, and to its file's name."""
    files = {
        PAPER: [*plan.figure_files(plan.names(in_paper=True)), plan.claims_table],
        "figures/extensions": plan.figure_files(plan.names(in_paper=False)),
    }
    for name, target in plan.drawn.items():
        files[f"figures/{name}"] = files[f"figures/{target.entry.stem}"] = plan.figure_files([name])
    return {str(plan.folder / name): [str(path) for path in paths] for name, paths in files.items()}


def _one_of(names: Iterable[str]) -> str:
    """A wildcard's constraint. It is narrow, so that our rules never compete with the user's."""
    return "|".join(map(re.escape, sorted(set(names)))) or "(?!)"


class Targets:
    def __init__(self, session: Session) -> None:
        self._session, self._snakemake = session, session.snakemake

    def named(self) -> dict[str, list[str]]:
        """Those that are rules."""
        return _named(self._session.plan)

    def paper_files(self) -> list[str]:
        """The paper's figures, their data and the verdicts."""
        return self.named()[PAPER]

    def any_scenario(self) -> str:
        return _one_of(self._session.plan.config.scenarios)

    def any_name(self) -> str:
        return _one_of([*self._session.plan.targets, *self._added_studies()])

    def any_stem(self) -> str:
        return _one_of([*(entry.stem for entry in self._session.plan.entries()), *self._added_studies()])

    def any_table(self) -> str:
        return rf"(?:{self.any_name()})(?:-\w+)*"

    def any_orphan(self) -> str:
        """The files that are left over, and that no rule of ours makes any more."""
        return _one_of([] if self._snakemake.is_spawned() else map(str, self._session.inventory.orphans()))

    def _added_studies(self) -> list[str]:
        edits = self._session.plan.config.scenarios.values()
        sections = (each.get(entry.section) for each in edits for entry in folders() if entry.figure.many)
        return [name for section in sections if isinstance(section, dict) for name in section]

    def expand(self) -> None:
        """Replace the names of scenarios by their files. As rules, they would slow every call."""
        asked, rules = self._snakemake.targets(), self._snakemake.rule_names()
        self._snakemake.replace_targets(
            [file for name in asked for file in ([name] if name in rules else self._expanded(name))]
        )

    def _imported(self, name: str) -> str:
        """Snakemake 9.9 gives a module's prefix to none of the rules that have `name:`."""
        imported = self._snakemake.imported_name(name)
        return imported if imported and imported in self._snakemake.rule_names() else name

    def _expanded(self, asked: str) -> list[str]:
        if asked == "csv":
            return [self._imported(TABLES)]
        scenario = scenario_of(Path(asked))
        if scenario not in self._session.plan.config.scenarios:
            return [asked]
        plan = self._session.scenario_plan(scenario)
        if Path(asked) != plan.folder:
            return _named(plan).get(str(Path(asked)), [asked])
        if not (changed := plan.changed_from(self._session.plan)):
            stop(f"{plan.folder} changes no figure. To draw one all the same, ask for {plan.folder / PAPER}.")
        return [str(file) for file in plan.figure_files(changed)]

    def force_pictures(self) -> None:
        """A rule that only names files has nothing to do, so forcing it means drawing them again."""
        forced = self._snakemake.forced_rules()
        for name, files in self.named().items():
            if self._imported(name) in forced:
                self._snakemake.force(file for file in files if not file.endswith(".nc"))

    def suggestion_after(self, error: str) -> str | None:
        """`error` is Snakemake's message that no rule makes one of the targets."""
        unknown = (name for name in self._snakemake.targets() if f"produce {Path(name)} (" in error)
        return self._suggestion(next(unknown, ""))

    def _suggestion(self, asked: str) -> str | None:
        """For a target that no rule makes. None if it is nothing like ours."""
        path = Path(asked)
        scenarios = self._session.plan.config.scenarios
        scenario = scenario_of(path)
        if scenario is not None and scenario not in scenarios:
            known = f"The config has {', '.join(scenarios)}." if scenarios else "The config has none."
            nearest = closest_match(scenario.lower(), scenarios)
            hint = f"did you mean {SCENARIOS.joinpath(nearest, *path.parts[2:])}?" if nearest else known
            return f"There is no {asked}; {hint[0].lower()}{hint[1:]}"
        plan = self._session.scenario_plan(scenario) if scenario else self._session.plan
        if path.suffix == ".svg" and not scenario and "svg" not in plan.config.style.formats:
            return f"There is no {asked}; add svg to style.formats in the config."
        meant = self._spellings(plan)
        looks_like_ours = path.parent == plan.folder / "figures" and not path.suffix
        padded = re.sub(r"fig(\d)(?!\d)", r"fig0\1", asked.lower())  # or fig1 would be taken for fig11
        nearest = closest_match(padded, meant, likeness=0 if looks_like_ours else 0.75)
        if not nearest or meant[nearest] == asked:
            return None
        return f"There is no {asked}; did you mean {meant[nearest]}?"

    def _spellings(self, plan: Plan) -> dict[str, str]:
        """What a user may have had in mind, each with the target that works."""
        works = {name: name if plan.scenario else self._imported(name) for name in _named(plan)}
        for name, target in plan.drawn.items():
            for file in target.all_pictures:
                works[str(file)] = works[str(file.with_stem(name))] = str(file)
        without_folder = {str(plan.folder / Path(name).name): target for name, target in works.items()}
        if plan.scenario:
            return without_folder | works
        others = {name: name for name in self._snakemake.rule_names()} | {"csv": "csv"}
        for name in plan.config.scenarios:
            others[name] = others[str(SCENARIOS / name)] = str(SCENARIOS / name)
        return others | without_folder | works
