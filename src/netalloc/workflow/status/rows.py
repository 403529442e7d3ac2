"""Find the rows of `netalloc status`: the state of each figure and scenario, and the work that it needs."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from netalloc.config.schema import ConfigError
from netalloc.util.text import listed_in_words, plural
from netalloc.workflow.plan.plan import ARTICLE, Plan
from netalloc.workflow.status.effort import describe_effort
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.reasons import why_stale
from netalloc.workflow.store.stored_batches import batch_files_in_use


class Line(NamedTuple):
    """One row of the table that `netalloc status` prints."""

    name: str
    state: State
    reason: str = ""
    cost: str = ""  # the work that a build would do, in words
    targets: Sequence[str] = ()  # what to ask Snakemake for, to bring what has been built up to date

    @property
    def was_never_built(self) -> bool:
        """Whether nothing of this output exists, and nothing is in its way."""
        return self.state == State.MISSING and not self.reason


class Standing(NamedTuple):
    """The joint state of files that are built together, such as a figure's data and pictures."""

    state: State
    reason: str
    is_begun: bool  # some of the files have been built


# The state of files that are built together.


def _files_standing(
    inventory: Inventory, plan: Plan, files: Sequence[Path], batches: Sequence[Path] = ()
) -> Standing:
    """Return the state of a group of outputs (current, stale, missing or edited), with its reason.

    `batches` are the runs and graphs behind them. These may be missing without harm, but a damaged one makes
    the group stale, since a build replaces it.
    """
    states = {path: inventory.state(path) for path in files}
    if edited := [path for path, state in states.items() if state == State.EDITED]:
        return Standing(State.EDITED, f"{edited[0]} was edited", is_begun=True)
    is_begun = any(state in (State.CURRENT, State.STALE) for state in states.values())
    stale = [path for path, state in states.items() if state == State.STALE]
    if is_begun and not stale:
        stale = [path for path in batches if path.exists() and not inventory.is_current(path)]
    foreign = [path for path, state in states.items() if state == State.FOREIGN]
    if foreign:
        reason = f"{foreign[0]} is in the way: netalloc did not write it"
        return Standing(State.STALE if stale else State.MISSING, reason, is_begun)
    if stale:
        return Standing(State.STALE, why_stale(plan, stale), is_begun)
    lacking = [path for path, state in states.items() if state != State.CURRENT]
    if lacking:
        return Standing(State.MISSING, f"it lacks {lacking[0]}" if is_begun else "", is_begun)
    return Standing(State.CURRENT, "", is_begun)


def _figure_standing(inventory: Inventory, plan: Plan, name: str) -> Standing:
    """Return the joint state of a figure's data and pictures, with its reason."""
    return _files_standing(inventory, plan, plan.figure_files([name]), batch_files_in_use(plan, name))


def _claims_standing(inventory: Inventory, plan: Plan) -> Standing:
    """Return the state of the verdicts on the claims (current, stale, missing or edited), with its reason.

    Built verdicts are stale too if data that only they need, and that have no picture, are stale.
    """
    undrawn = [name for name in plan.names(in_paper=True) if name not in plan.drawn]
    verdicts = _files_standing(inventory, plan, [plan.claims_table, plan.claims_page])
    undrawn_standings = [_figure_standing(inventory, plan, name) for name in undrawn]
    behind = [standing for standing in undrawn_standings if standing.state in (State.STALE, State.EDITED)]
    return behind[0] if behind and verdicts.is_begun and verdicts.state != State.EDITED else verdicts


# The rows of the table.


def status_lines(inventory: Inventory) -> list[Line]:
    """Return all rows of the status table: the paper's, one for each built scenario, and the CSV tables'."""
    # The scenarios come first, since `in_use` lists only the plans that have been asked for.
    scenarios = [_scenario_line(inventory, name) for name in inventory.built_scenarios()]
    return [*_paper_lines(inventory), *scenarios, *_csv_lines(inventory, inventory.plans.in_use())]


def _paper_lines(inventory: Inventory) -> list[Line]:
    """Return the status rows of the figures, the studies, the claims and the article, scenarios aside."""
    plan = inventory.plans.paper
    lines = []
    for name in plan.drawn:
        standing = _figure_standing(inventory, plan, name)
        lines.append(_paper_line(inventory, name, standing, [name], "draw"))
    standing = _claims_standing(inventory, plan)
    lines.append(_paper_line(inventory, "claims", standing, plan.names(in_paper=True), "give the verdicts"))
    # Data without a picture get a row only if they were built for a rule of the user's, or for `csv`.
    for name in plan.targets.keys() - plan.drawn.keys():
        standing = _figure_standing(inventory, plan, name)
        if standing.state in (State.STALE, State.EDITED) and not inventory.is_built(plan.claims_page):
            lines.append(_paper_line(inventory, name, standing, [name], "gather"))
    if ARTICLE.exists():
        standing = _files_standing(inventory, plan, [ARTICLE])
        lines.append(_paper_line(inventory, "article", standing, list(plan.targets), "typeset"))
    return lines


def _paper_line(
    inventory: Inventory, name: str, standing: Standing, figures: Sequence[str], last_step: str
) -> Line:
    """Return the status row of one output outside the scenarios: a figure, the claims or the article.

    The output is made from the data of `figures`. `last_step` is a verb, such as "draw", for all that is left
    to do if none of their runs must be solved.
    """
    if standing.state in (State.CURRENT, State.EDITED):
        return Line(name, standing.state, standing.reason)
    plan = inventory.plans.paper
    target = snakemake_target(plan, name) if name in plan.targets else name
    cost = solving_cost(inventory, plan, figures, _only_to(last_step))
    return Line(name, standing.state, standing.reason, cost, [target] if standing.is_begun else [])


def _scenario_line(inventory: Inventory, scenario: str) -> Line:
    """Return the status row of a scenario, which sums up the figures that it has built.

    A figure that the scenario changes but has never built is named, and is not counted as work to do.
    """
    try:
        plan = inventory.plans.scenario(scenario)
    except ConfigError as error:
        return Line(f"scenarios/{scenario}", State.STALE, f"it cannot be built: {str(error).splitlines()[0]}")
    changed = plan.changed_from(inventory.plans.paper)
    built = inventory.built_figures(plan)
    standings = {name: _figure_standing(inventory, plan, name) for name in built}
    if inventory.is_built(plan.claims_page):
        standings["claims"] = _claims_standing(inventory, plan)
    if edited := [standing for standing in standings.values() if standing.state == State.EDITED]:
        return Line(str(plan.folder), State.EDITED, edited[0].reason)
    stale = [name for name, standing in standings.items() if standing.state == State.STALE]
    incomplete = [name for name, standing in standings.items() if standing.state == State.MISSING]
    due = stale + incomplete
    if not due:
        if not standings:  # all that it had is left over
            return Line(str(plan.folder), State.MISSING)
        unbuilt = [name for name in changed if name not in built]
        remark = (
            f"as far as built; never built: {_abridge_names(unbuilt)}; `snakemake {plan.folder}` builds them"
            if unbuilt
            else ""
        )
        return Line(str(plan.folder), State.CURRENT, remark)

    # As a target, the scenario's folder builds every figure that it changes, and no other.
    if set(due) <= set(changed) <= set(built):
        targets = [str(plan.folder)]
    else:
        targets = [
            str(plan.claims_table) if name == "claims" else snakemake_target(plan, name) for name in due
        ]
    figures = [name for name in due if name != "claims"]
    if "claims" in due:
        figures += plan.names(in_paper=True)
    cost = solving_cost(
        inventory, plan, figures, _only_to("give the verdicts" if due == ["claims"] else "draw")
    )
    first = standings[due[0]]
    return Line(str(plan.folder), first.state, f"{_abridge_names(due)}: {first.reason}", cost, targets)


def _csv_lines(inventory: Inventory, plans: Sequence[Plan]) -> list[Line]:
    """Return one status row for all the CSV tables of these plans, or no row if none is built."""
    plan_of_table = {path: plan for plan in plans for path in inventory.built_tables(plan)}
    if not plan_of_table:
        return []
    if edited := [path for path in plan_of_table if inventory.state(path) == State.EDITED]:
        return [Line("csv", State.EDITED, f"{edited[0]} was edited")]
    stale = [path for path in plan_of_table if not inventory.is_current(path)]
    if not stale:
        return [Line("csv", State.CURRENT)]
    figures = list(dict.fromkeys(str(inventory.figure_of(plan_of_table[path], path)) for path in stale))
    reason = f"{_abridge_names(figures)}: {why_stale(plan_of_table[stale[0]], stale[:1])}"
    cost = f"{len(stale)} {plural('table', len(stale))} to write"
    # The target `csv` would build all the paper's data that are not there yet.
    paper = inventory.plans.paper
    has_paper = all(paper.targets[name].data.exists() for name in paper.names(in_paper=True))
    targets = ["csv"] if has_paper else [str(path) for path in stale]
    return [Line("csv", State.STALE, reason, cost, targets)]


def solving_cost(inventory: Inventory, plan: Plan, figures: Sequence[str], otherwise: str) -> str:
    """Say how many runs these figures need solved and how long that takes, or return `otherwise` if none."""
    unsolved = []
    for name in figures:
        data = plan.targets[name].data
        for batch in inventory.unsolved(plan, name):
            # A stale batch is always solved again, a missing one only if the figure's data need it.
            if batch.path.exists() or not inventory.is_current(data):
                unsolved.append(batch)
    if not unsolved:
        return otherwise
    return describe_effort(plan, list(dict.fromkeys(unsolved)))  # figures may share a batch


def _only_to(last_step: str) -> str:
    """Return the cost of an output whose runs are all there, given the verb for what is left to do."""
    return f"nothing to solve, only to {last_step}"


def snakemake_target(plan: Plan, name: str) -> str:
    """Return the target that builds a figure: figures/NAME, or its data file if it has no picture."""
    if name in plan.drawn:
        return str(plan.folder / "figures" / name)
    return str(plan.targets[name].data)


def _abridge_names(names: Sequence[str]) -> str:
    """Join one or two names with "and", and shorten a longer list to "first and 2 more"."""
    return listed_in_words(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more"
