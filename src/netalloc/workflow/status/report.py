"""The inventory in words: a line for each figure, study and scenario, and what to do next."""

import shlex
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from netalloc.config.schema import ConfigError
from netalloc.util.text import listed_in_words, plural
from netalloc.workflow.plan.batches import GRAPHS, RUNS, Batch
from netalloc.workflow.plan.plan import ARTICLE, Plan
from netalloc.workflow.status.effort import effort
from netalloc.workflow.status.inquiry import Answer
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.reasons import why_stale
from netalloc.workflow.store.removal import megabytes
from netalloc.workflow.store.stored_batches import batches_in_use

WIDEST_REASON = 48  # that the costs are lined up after


class Line(NamedTuple):
    name: str
    state: State
    reason: str = ""
    cost: str = ""
    targets: Sequence[str] = ()  # that bring what has been built up to date


class Standing(NamedTuple):
    """Of files that are built together."""

    state: State
    reason: str
    is_begun: bool  # some of them are there


def _standing(
    inventory: Inventory, plan: Plan, files: Sequence[Path], batches: Sequence[Path] = ()
) -> Standing:
    """Batches may be missing without harm, but a build replaces one that is damaged."""
    states = {path: inventory.state(path) for path in files}
    is_begun = bool({State.CURRENT, State.STALE} & {*states.values()})
    stale = [path for path, state in states.items() if state == State.STALE]
    if is_begun and not stale:
        stale = [path for path in batches if path.exists() and not plan.is_current(path)]
    if theirs := [path for path, state in states.items() if state == State.FOREIGN]:
        reason = f"{theirs[0]} is not netalloc's, and is in the way"
        return Standing(State.STALE if stale else State.MISSING, reason, is_begun)
    if stale:
        return Standing(State.STALE, why_stale(plan, stale), is_begun)
    if lacking := [path for path, state in states.items() if state != State.CURRENT]:
        return Standing(State.MISSING, f"it lacks {lacking[0]}" if is_begun else "", is_begun)
    return Standing(State.CURRENT, "", is_begun)


def figure_standing(inventory: Inventory, plan: Plan, name: str) -> Standing:
    runs = batches_in_use(plan, name)
    batches = dict.fromkeys(batch.path for run in runs for batch in (run, *plan.graphs_of(run)))
    return _standing(inventory, plan, plan.figure_files([name]), list(batches))


def _target(plan: Plan, name: str) -> str:
    return str(plan.folder / "figures" / name if name in plan.drawn else plan.targets[name].data)


def stale_line(inventory: Inventory, path: Path) -> str:
    """What a build says of a stale file. It is the same for all files of a figure."""
    plan = inventory.plans.of(path)
    assert plan
    name = plan.figure_of(path)
    if name and path.suffix != ".csv":
        files = dict.fromkeys([*plan.figure_files([name]), path])
        stale = [file for file in files if inventory.state(file) in (State.STALE, State.LEFT_OVER)]
        return f"Stale: {_target(plan, name)}: {why_stale(plan, stale)}"
    shown = plan.claims_page if path == plan.claims_table else path
    return f"Stale: {shown}: {why_stale(plan, [shown])}"


def _cost(inventory: Inventory, plan: Plan, names: Sequence[str], otherwise: str) -> str:
    unsolved: dict[Batch, None] = {}
    for name in names:
        data = plan.targets[name].data
        for batch in inventory.unsolved(plan, name):
            if batch.path.exists() or not plan.is_current(data):
                unsolved[batch] = None
    return effort(plan, list(unsolved)) if unsolved else otherwise


def _line(inventory: Inventory, name: str, standing: Standing, figures: Sequence[str], work: str) -> Line:
    """Of the paper. `work` is all that is left to do if no run of these figures must be solved."""
    if standing.state == State.CURRENT:
        return Line(name, State.CURRENT)
    plan = inventory.plans.paper
    target = _target(plan, name) if name in plan.targets else name
    cost = _cost(inventory, plan, figures, f"only to {work}")
    return Line(name, standing.state, standing.reason, cost, [target] if standing.is_begun else [])


def _claims_standing(inventory: Inventory, plan: Plan) -> Standing:
    """With the data that only the verdicts need."""
    undrawn = [name for name in plan.names(in_paper=True) if name not in plan.drawn]
    table = _standing(inventory, plan, [plan.claims_table, plan.claims_page])
    parts = [figure_standing(inventory, plan, name) for name in undrawn]
    is_stale = [part for part in parts if part.state == State.STALE]
    return is_stale[0] if is_stale and table.is_begun else table


def _paper_lines(inventory: Inventory) -> list[Line]:
    plan = inventory.plans.paper
    lines = [
        _line(inventory, name, figure_standing(inventory, plan, name), [name], "draw") for name in plan.drawn
    ]
    lines.append(
        _line(inventory, "claims", _claims_standing(inventory, plan), plan.names(in_paper=True), "judge")
    )
    for name in plan.targets.keys() - plan.drawn.keys():  # built for a rule of the user's, or for `csv`
        standing = figure_standing(inventory, plan, name)
        if standing.state == State.STALE and not inventory.is_built(plan.claims_page):
            lines.append(_line(inventory, name, standing, [name], "gather"))
    if ARTICLE.exists():
        standing = _standing(inventory, plan, [ARTICLE])
        lines.append(_line(inventory, "article", standing, list(plan.targets), "typeset"))
    return lines


def _scenario_line(inventory: Inventory, scenario: str) -> Line:
    try:
        plan = inventory.plans.scenario(scenario)
    except ConfigError as error:
        return Line(f"scenarios/{scenario}", State.STALE, f"it cannot be built: {str(error).splitlines()[0]}")
    changed, built = plan.changed_from(inventory.plans.paper), inventory.built_figures(plan)
    standings = {name: figure_standing(inventory, plan, name) for name in dict.fromkeys([*built, *changed])}
    if is_judged := inventory.is_built(plan.claims_page):
        standings["claims"] = _claims_standing(inventory, plan)
    stale = [name for name, standing in standings.items() if standing.state == State.STALE]
    missing = [name for name, standing in standings.items() if standing.state == State.MISSING]
    if not stale and not missing:
        return Line(str(plan.folder), State.CURRENT)
    # Whoever asked for the verdicts wanted the paper's figures, and not all that the scenario changes.
    due = stale + [name for name in missing if name in built or not is_judged]
    if {*due} <= {*changed} and {*missing} <= {*due}:
        targets = [str(plan.folder)] if due else []
    else:
        targets = [str(plan.claims_table) if name == "claims" else _target(plan, name) for name in due]
    reason = f"{_some(stale)}: {standings[stale[0]].reason}" if stale else f"it lacks {_some(missing)}"
    cost = _cost(inventory, plan, [name for name in due or missing if name in plan.targets], "only to draw")
    return Line(str(plan.folder), State.STALE if stale else State.MISSING, reason, cost, targets)


def _some(names: Sequence[str]) -> str:
    return listed_in_words(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more"


def _table_lines(inventory: Inventory, plans: Sequence[Plan]) -> list[Line]:
    tables = {path: plan for plan in plans for path in inventory.built_tables(plan)}
    stale = [path for path, plan in tables.items() if not plan.is_current(path)]
    if not stale:
        return [Line("csv", State.CURRENT)] if tables else []
    figures = list(dict.fromkeys(str(tables[path].figure_of(path)) for path in stale))
    reason = f"{_some(figures)}: {why_stale(tables[stale[0]], stale[:1])}"
    paper = inventory.plans.paper
    has_paper = all(paper.targets[name].data.exists() for name in paper.names(in_paper=True))
    cost = f"{len(stale)} {plural('table', len(stale))} to write"
    return [Line("csv", State.STALE, reason, cost, ["csv"] if has_paper else [*map(str, stale)])]


def lines(inventory: Inventory) -> list[Line]:
    scenarios = [_scenario_line(inventory, name) for name in inventory.built_scenarios()]
    return [*_paper_lines(inventory), *scenarios, *_table_lines(inventory, inventory.plans.in_use())]


def _table(found: Sequence[Line]) -> list[str]:
    names = max(len(line.name) for line in found)
    reasons = max((len(line.reason) for line in found if len(line.reason) <= WIDEST_REASON), default=0)
    return [
        f"{line.name:{names}}  {line.state:7}  {line.reason:{reasons}}  {line.cost}".rstrip()
        for line in found
    ]


def _pruning(inventory: Inventory, kept_plans: Callable[[], list[Plan]], flags: str) -> list[str]:
    if not any(RUNS.glob("*/*")) and not any(GRAPHS.glob("*/*")):
        return []
    try:
        unused = inventory.unused(kept_plans(), time.time())
    except ConfigError as error:
        return [f"`snakemake prune` would be refused. {str(error).splitlines()[0]}"]
    if not unused:
        return ["`snakemake prune` would free nothing."]
    count = f"{len(unused)} {plural('file', len(unused))}"
    return [f"`snakemake prune{flags}` would free {megabytes(unused)}, in {count} of old graphs and runs."]


def _command(found: Sequence[Line], paper: Plan, flags: str) -> str:
    """It builds nothing that was never built, unless all else is current."""
    targets = [target for line in found for target in line.targets]
    of_paper = [name for name in paper.names(in_paper=True) if name in paper.drawn]
    unbuilt = [line.name for line in found if line.state == State.MISSING and not line.targets]
    for name, figures in ("figures/all", of_paper), ("figures/extensions", paper.names(in_paper=False)):
        members = {_target(paper, figure) for figure in figures} | (
            {"claims"} if figures is of_paper else set()
        )
        if len(members & {*targets}) > 1 and not any({f"figures/{each}", each} & members for each in unbuilt):
            targets = [name, *(target for target in targets if target not in members)]
    if targets:
        return f"To bring everything up to date: snakemake {shlex.join(targets)}{flags}"
    if {*unbuilt} & {*of_paper, "claims"}:
        return f"To build the paper: snakemake figures/all{flags}"
    is_stale = any(line.state == State.STALE for line in found)
    return "Mend the config first." if is_stale else "The paper is up to date."


def answer(inventory: Inventory, kept_plans: Callable[[], list[Plan]], config_files: Sequence[str]) -> Answer:
    """`config_files` are those of the command line, which the commands that we name must repeat."""
    flags = f" --configfile {shlex.join(config_files)}" if config_files else ""
    found, left_over = lines(inventory), inventory.left_over()
    text = [*_table(found), ""]
    if left_over:
        text += ["Left over, since the config no longer asks for them:", *(f"  {path}" for path in left_over)]
        text.append(f"`netalloc clean --left-over{flags}` removes them.")
    text += _pruning(inventory, kept_plans, flags)
    text.append(_command(found, inventory.plans.paper, flags))
    is_tidy = not left_over and all(line.state != State.STALE for line in found)
    return Answer("\n".join(text), is_tidy, str(Path.cwd()), [*map(str, left_over)])
