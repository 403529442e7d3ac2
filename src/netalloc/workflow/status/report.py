"""Put the inventory into words: first what needs doing, then what is current, and the command to run next."""

import shlex
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from netalloc.config.schema import ConfigError
from netalloc.util.text import listed_in_words, plural
from netalloc.workflow.plan.batches import GRAPHS, RUNS, is_batch
from netalloc.workflow.plan.plan import ARTICLE, Plan
from netalloc.workflow.status.effort import describe_effort
from netalloc.workflow.status.inquiry import Answer
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.reasons import changed_inputs, why_stale
from netalloc.workflow.store.removal import total_size
from netalloc.workflow.store.stored_batches import batch_files_in_use

WIDEST_REASON = 48  # in letters; a longer reason does not widen its column
MOST_NAMED = 3  # of the figures or studies that were never built; more are only counted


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


def compose_status(
    inventory: Inventory, kept_plans: Callable[[], list[Plan]], config_files: Sequence[str]
) -> Answer:
    """Compose all that `netalloc status` prints: the table, the files left over and the command to run next.

    `kept_plans` gives the plans whose runs `prune` keeps. `config_files` are those of the command line, which
    the commands that we suggest must repeat.
    """
    flags = f" --configfile {shlex.join(config_files)}" if config_files else ""
    lines = _status_lines(inventory)
    left_over = inventory.left_over()
    is_tidy = not left_over and all(line.state not in (State.STALE, State.EDITED) for line in lines)
    text = [*_table(lines, inventory.plans.paper), ""]
    if edited := inventory.edited():
        text.append("Edited after netalloc wrote them, so no build replaces them:")
        text += [f"  {path}" for path in edited]
        text.append("A build that needs one of these stops until you give it another name or delete it.")
    if left_over:
        text.append("Left over, since the config no longer asks for them:")
        text += [f"  {path}" for path in left_over]
        text.append(f"`netalloc clean --left-over{flags}` removes them.")
    if any(RUNS.glob("*/*")) or any(GRAPHS.glob("*/*")):
        is_settled = is_tidy and not any(line.targets for line in lines)
        text += _pruning_advice(inventory, kept_plans, flags, is_settled)
    text.append(_next_step(lines, inventory, flags))
    return Answer("\n".join(text), is_tidy, str(Path.cwd()), [str(path) for path in left_over])


def stale_line(inventory: Inventory, path: Path) -> str:
    """Return the line in which a build says that a file is stale, and why.

    A figure's data and pictures all give the same line.
    """
    plan = inventory.plan_of(path)
    assert plan
    if is_batch(path) and (changes := changed_inputs(plan, path)):  # a study may have thousands of these
        return f"Stale: runs of your functions: {changes[0]}"
    name = plan.figure_of(path)
    if name and path.suffix != ".csv":
        files = dict.fromkeys([*plan.figure_files([name]), path])
        stale = [file for file in files if inventory.state(file) in (State.STALE, State.LEFT_OVER)]
        return f"Stale: {_snakemake_target(plan, name)}: {why_stale(plan, stale)}"
    is_page_stale = path == plan.claims_table and inventory.state(plan.claims_page) == State.STALE
    shown = plan.claims_page if is_page_stale else path
    return f"Stale: {shown}: {why_stale(plan, [shown]).replace(f'{shown} is', 'it is')}"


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
        reason = f"{foreign[0]} is not netalloc's, and is in the way"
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


def _status_lines(inventory: Inventory) -> list[Line]:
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
    lines.append(_paper_line(inventory, "claims", standing, plan.names(in_paper=True), "judge"))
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
    target = _snakemake_target(plan, name) if name in plan.targets else name
    cost = _solving_cost(inventory, plan, figures, f"only to {last_step}")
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
            f"never built: {_abridge_names(unbuilt)}; the target {plan.folder} has all" if unbuilt else ""
        )
        return Line(str(plan.folder), State.CURRENT, remark)

    # As a target, the scenario's folder builds every figure that it changes, and no other.
    if set(due) <= set(changed) <= set(built):
        targets = [str(plan.folder)]
    else:
        targets = [
            str(plan.claims_table) if name == "claims" else _snakemake_target(plan, name) for name in due
        ]
    figures = [name for name in due if name != "claims"]
    if "claims" in due:
        figures += plan.names(in_paper=True)
    cost = _solving_cost(inventory, plan, figures, "only to judge" if due == ["claims"] else "only to draw")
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


def _solving_cost(inventory: Inventory, plan: Plan, figures: Sequence[str], otherwise: str) -> str:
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


def _snakemake_target(plan: Plan, name: str) -> str:
    """Return the target that builds a figure: figures/NAME, or its data file if it has no picture."""
    if name in plan.drawn:
        return str(plan.folder / "figures" / name)
    return str(plan.targets[name].data)


def _abridge_names(names: Sequence[str]) -> str:
    """Join one or two names with "and", and shorten a longer list to "first and 2 more"."""
    return listed_in_words(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more"


def _table(lines: Sequence[Line], paper: Plan) -> list[str]:
    """Return the text of the status table: what needs doing, what is current, and what was never built.

    Outputs that were never built share one line, unless there is only one.
    """
    never_built = [line for line in lines if line.was_never_built]
    if len(never_built) < 2:
        never_built = []
    rows = [line for line in lines if line not in never_built]
    rows.sort(key=lambda line: (line.was_never_built, line.state == State.CURRENT))
    text = _align_columns(rows) if rows else []
    if never_built:
        text.append(f"Missing, never built: {_in_groups([line.name for line in never_built], paper)}.")
    return text


def _in_groups(names: Sequence[str], paper: Plan) -> str:
    """List outputs briefly, as in "9 figures of the paper, the claims, 8 extensions and my_study"."""
    groups: dict[str, list[str]] = {"figures of the paper": [], "others": [], "extensions": [], "studies": []}
    for name in names:
        if name not in paper.targets:
            groups["others"].append("the claims" if name == "claims" else name)
        elif paper.targets[name].entry.figure.in_paper:
            groups["figures of the paper"].append(name)
        else:
            groups["studies" if paper.targets[name].entry.figure.many else "extensions"].append(name)
    parts = []
    for kind, members in groups.items():
        parts += members if len(members) <= MOST_NAMED else [f"{len(members)} {kind}"]
    return listed_in_words(parts)


def _align_columns(lines: Sequence[Line]) -> list[str]:
    """Format the rows of the status table as text, with their columns lined up."""
    name_width = max(len(line.name) for line in lines)
    reason_width = max((len(line.reason) for line in lines if len(line.reason) <= WIDEST_REASON), default=0)
    return [
        f"{line.name:{name_width}}  {line.state:7}  {line.reason:{reason_width}}  {line.cost}".rstrip()
        for line in lines
    ]


# The advice below the table.


def _pruning_advice(
    inventory: Inventory, kept_plans: Callable[[], list[Plan]], flags: str, is_settled: bool
) -> list[str]:
    """Return a line on how much space `snakemake prune` would free or why it would be refused, or no line.

    It is offered only if no edit is left to build (`is_settled`). Until then, the old runs make undoing free.
    """
    try:
        plans = kept_plans()
    except ConfigError as error:
        return [f"`snakemake prune` would be refused. {str(error).splitlines()[0]}"]
    unused = inventory.unused(plans, time.time()) if is_settled else []
    if not unused:
        return []
    count = f"{len(unused)} {plural('file', len(unused))}"
    return [
        f"`snakemake prune{flags}` would free {total_size(unused)}, in {count} of old graphs and runs. "
        "Going back to earlier values would then solve them again."
    ]


def _next_step(lines: Sequence[Line], inventory: Inventory, flags: str) -> str:
    """Return the last sentence of the status: the Snakemake command to run next, or why there is none.

    The command builds nothing that was never built, unless all else is current.
    """
    paper = inventory.plans.paper
    targets = [target for line in lines for target in line.targets]
    unbuilt = [
        line.name for line in lines if line.state in (State.MISSING, State.EDITED) and not line.targets
    ]
    paper_figures = [name for name in paper.names(in_paper=True) if name in paper.drawn]
    groups = {
        "figures/all": {_snakemake_target(paper, name) for name in paper_figures} | {"claims"},
        "figures/extensions": {_snakemake_target(paper, name) for name in paper.names(in_paper=False)},
    }
    # One group may stand for several of its members, unless it would also build one that never was, or
    # stop at one that was edited.
    for group, members in groups.items():
        has_unbuilt = any(name in members or f"figures/{name}" in members for name in unbuilt)
        if len(members.intersection(targets)) > 1 and not has_unbuilt:
            targets = [group] + [target for target in targets if target not in members]
    if targets:
        return f"To bring everything up to date: snakemake {shlex.join(targets)}{flags}"
    if any(line.state == State.EDITED for line in lines):
        return "Apart from the edited files, all that was built is up to date."
    if any(name in paper_figures or name == "claims" for name in unbuilt):
        cost = _solving_cost(inventory, paper, paper.names(in_paper=True), "nothing to solve")
        return f"To build the paper ({cost}): snakemake figures/all{flags}"
    is_stale = any(line.state == State.STALE for line in lines)
    return "Mend the config first." if is_stale else "The paper is up to date."
