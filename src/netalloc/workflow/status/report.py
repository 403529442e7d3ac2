"""Put the inventory into words: first what needs doing, then what is current, and the command to run next."""

import shlex
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from netalloc.config.schema import ConfigError
from netalloc.util.text import listed_in_words, plural
from netalloc.workflow.plan.batches import GRAPHS, RUNS, is_batch
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.status.inquiry import Answer
from netalloc.workflow.status.rows import Line, snakemake_target, solving_cost, status_lines
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.reasons import MOST_NAMED, changed_inputs, why_stale
from netalloc.workflow.store.removal import total_size

WIDEST_REASON = 48  # in letters; a longer reason does not widen its column


def compose_status(
    inventory: Inventory, kept_plans: Callable[[], list[Plan]], config_files: Sequence[str]
) -> Answer:
    """Compose all that `netalloc status` prints: the table, the files left over and the command to run next.

    `kept_plans` gives the plans whose runs `prune` keeps. `config_files` are those of the command line, which
    the commands that we suggest must repeat.
    """
    flags = f" --configfile {shlex.join(config_files)}" if config_files else ""
    lines = status_lines(inventory)
    left_over = inventory.left_over()
    is_tidy = not left_over and all(line.state not in (State.STALE, State.EDITED) for line in lines)
    text = [*_table(lines, inventory.plans.paper), ""]
    if edited := inventory.edited():
        text.append("These files were edited after netalloc wrote them, so no build replaces them:")
        text += [f"  {path}" for path in edited]
        text.append("A build that needs one of these stops until you give it another name or delete it.")
    if left_over:
        text.append("These files are left over, since the config no longer asks for them:")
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
        return f"Stale: {snakemake_target(plan, name)}: {why_stale(plan, stale)}"
    is_page_stale = path == plan.claims_table and inventory.state(plan.claims_page) == State.STALE
    shown = plan.claims_page if is_page_stale else path
    return f"Stale: {shown}: {why_stale(plan, [shown]).replace(f'{shown} is', 'it is')}"


# The table.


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
        "figures/all": {snakemake_target(paper, name) for name in paper_figures} | {"claims"},
        "figures/extensions": {snakemake_target(paper, name) for name in paper.names(in_paper=False)},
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
        cost = solving_cost(inventory, paper, paper.names(in_paper=True), "nothing to solve")
        return f"To build the paper ({cost}): snakemake figures/all{flags}"
    is_stale = any(line.state == State.STALE for line in lines)
    return "Mend the mistake in the config that is named above." if is_stale else "The paper is up to date."
