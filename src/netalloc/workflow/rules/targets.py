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


def _files_by_name(plan: Plan) -> dict[str, list[str]]:
    """Return the names that a user can ask for in this plan, each with the files that it stands for.

    A figure answers both to figures/fig03 and to the longer name of its picture.
    """
    files = {
        PAPER: [*plan.figure_files(plan.names(in_paper=True)), plan.claims_table],
        "figures/extensions": plan.figure_files(plan.names(in_paper=False)),
    }
    for name, target in plan.drawn.items():
        files[f"figures/{name}"] = files[f"figures/{target.entry.stem}"] = plan.figure_files([name])
    return {str(plan.folder / name): [str(path) for path in paths] for name, paths in files.items()}


def _one_of(names: Iterable[str]) -> str:
    """Return a regular expression that matches exactly these names, as a wildcard's constraint.

    Such narrow constraints keep our rules from competing with the user's.
    """
    return "|".join(map(re.escape, sorted(set(names)))) or "(?!)"  # the latter matches nothing


class Targets:
    """What the rules know as `_netalloc.targets`: names to ask for, and constraints on wildcards."""

    def __init__(self, session: Session) -> None:
        self._session, self._snakemake = session, session.snakemake

    def files_by_name(self) -> dict[str, list[str]]:
        """Return the paper's targets, such as figures/fig03, with their files. Each becomes a rule."""
        return _files_by_name(self._session.plan)

    def paper_files(self) -> list[str]:
        """Return the files of figures/all: the paper's pictures, their data and the verdicts."""
        return self.files_by_name()[PAPER]

    def any_scenario(self) -> str:
        """Return a pattern that matches the name of any scenario."""
        return _one_of(self._session.plan.config.scenarios)

    def any_name(self) -> str:
        """Return a pattern that matches the short name of any figure or study, such as fig03."""
        return _one_of([*self._session.plan.targets, *self._scenario_studies()])

    def any_stem(self) -> str:
        """Return a pattern that matches the name of any figure's picture, without its suffix."""
        return _one_of([*(entry.stem for entry in self._session.plan.entries()), *self._scenario_studies()])

    def any_table(self) -> str:
        """Return a pattern that matches the name of any CSV table: a figure's name, then its dimensions."""
        return rf"(?:{self.any_name()})(?:-\w+)*"

    def any_orphan(self) -> str:
        """Return a pattern that matches the paths of left-over files that no rule of ours makes any more."""
        return _one_of([] if self._snakemake.is_spawned() else map(str, self._session.inventory.orphans()))

    def _scenario_studies(self) -> list[str]:
        """Return the names of the studies that any scenario adds or changes."""
        sections = [entry.section for entry in folders() if entry.figure.many]
        names: list[str] = []
        for edit in self._session.plan.config.scenarios.values():
            for section in sections:
                if isinstance(studies := edit.get(section), dict):
                    names.extend(studies)
        return names

    def expand_short_names(self) -> None:
        """Replace `csv` and the names of scenarios among the user's targets by what they stand for.

        A rule for each name of each scenario would slow every call.
        """
        rules = self._snakemake.rule_names()
        targets = []
        for name in self._snakemake.targets():
            if name in rules:
                targets.append(name)
            else:
                targets.extend(self._expand(name))
        self._snakemake.replace_targets(targets)

    def _rule_name(self, name: str) -> str:
        """Return the name under which one of our rules is known, after any renaming by `use rule … as`.

        Snakemake 9.9 gives a module's prefix to none of the rules that have `name:`.
        """
        imported = self._snakemake.imported_name(name)
        return imported if imported and imported in self._snakemake.rule_names() else name

    def _expand(self, asked: str) -> list[str]:
        """Return the files or the rule that one short name stands for. Any other target is left as it is."""
        if asked == "csv":
            return [self._rule_name(TABLES)]
        scenario = scenario_of(Path(asked))
        if scenario not in self._session.plan.config.scenarios:
            return [asked]
        plan = self._session.scenario_plan(scenario)
        if Path(asked) != plan.folder:
            return _files_by_name(plan).get(str(Path(asked)), [asked])
        if not (changed := plan.changed_from(self._session.plan)):
            stop(
                f"{plan.folder} changes no figure, so there is nothing to build. To draw the paper there "
                f"all the same, ask for {plan.folder / PAPER}."
            )
        return [str(file) for file in plan.figure_files(changed)]

    def force_pictures(self) -> None:
        """Make `-f figures/fig03` draw that figure again.

        Such a rule only names files, so forcing it would otherwise do nothing.
        """
        forced = self._snakemake.forced_rules()
        for name, files in self.files_by_name().items():
            if self._rule_name(name) in forced:
                self._snakemake.force(file for file in files if not file.endswith(".nc"))

    def suggestion_after(self, error: str) -> str | None:
        """Return a hint on the target that Snakemake's `error` says no rule makes, or else None."""
        unknown = (name for name in self._snakemake.targets() if f"produce {Path(name)} (" in error)
        return self._suggestion(next(unknown, ""))

    def _suggestion(self, asked: str) -> str | None:
        """Return a message with the target that the user probably meant, or None if none is like it."""
        path = Path(asked)
        scenarios = self._session.plan.config.scenarios
        scenario = scenario_of(path)
        if scenario is not None and scenario not in scenarios:
            if nearest := closest_match(scenario.lower(), scenarios):
                return f"There is no {asked}; did you mean {SCENARIOS.joinpath(nearest, *path.parts[2:])}?"
            return f"There is no {asked}; the config has {', '.join(scenarios) or 'none'}."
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
        """Return the ways in which a user may write a target, each with the spelling that works."""
        # Each table maps a spelling to the target. Where they are joined, the one on the right wins.
        full_names = {name: name if plan.scenario else self._rule_name(name) for name in _files_by_name(plan)}
        for name, target in plan.drawn.items():
            for file in target.all_pictures:
                full_names[str(file)] = full_names[str(file.with_stem(name))] = str(file)
        bare_names = {str(plan.folder / Path(name).name): target for name, target in full_names.items()}
        if plan.scenario:
            return bare_names | full_names
        others = {name: name for name in self._snakemake.rule_names()} | {"csv": "csv"}
        for name in plan.config.scenarios:
            others[name] = others[str(SCENARIOS / name)] = str(SCENARIOS / name)
        return others | bare_names | full_names
