"""Why a file is stale, in the words of the config."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from netalloc.config.values import as_config_text
from netalloc.measurements.own_code.modules import files_of
from netalloc.workflow.plan.batches import is_batch
from netalloc.workflow.plan.plan import ARTICLE, Plan
from netalloc.workflow.plan.stamps import CRASHED
from netalloc.workflow.store.conditions import Condition, examine
from netalloc.workflow.store.records import FileRecord

MOST_NAMED = 3
LONGEST_VALUE = 24  # in letters; of a longer one we say only that it changed


def changed_settings(plan: Plan, name: str, path: Path) -> list[str]:
    """Return a phrase for each of a figure's settings that has changed since this file of it was made."""
    is_picture = path.parent.name == "figures"
    return _describe_changes(examine(path).record.settings, plan.settings_of(name, drawn=is_picture))


def changed_inputs(plan: Plan, path: Path) -> list[str]:
    """Return a phrase for each setting, and each file of the user's, that has changed since this output."""
    record = examine(path).record
    changes = []
    if record.figure in plan.targets:
        changes = changed_settings(plan, record.figure, path)
    elif path == plan.claims_page:
        changes = _describe_changes(record.settings, plan.judged_data())
    changes += [f"{name} changed" for name in record.changed_user_files()]
    changes += [f"{file} is new" for file in _new_user_files(record)]
    return list(dict.fromkeys(changes))


def _new_user_files(record: FileRecord) -> list[Path]:
    """Return the files that are new, since an output was made, in the folders of its study's `files`."""
    named = record.settings.get("files")
    folders = [Path(name) for name in named if Path(name).is_dir()] if isinstance(named, list) else []
    return [file for folder in folders for file in files_of(folder) if str(file) not in record.user_files]


def why_stale(plan: Plan, files: Iterable[Path]) -> str:
    """Return one reason why these files are stale.

    They belong together, as a figure's data and pictures do.
    """
    files = list(files)
    changes = list(dict.fromkeys(change for path in files for change in changed_inputs(plan, path)))
    if len(changes) > MOST_NAMED:
        return f"{', '.join(changes[:MOST_NAMED])} and {len(changes) - MOST_NAMED} more"
    if changes:
        return ", ".join(changes)
    for path in files:
        if fault := _fault_of(plan, path):
            return fault
    return "its figures, text or commit changed" if files == [ARTICLE] else "its code changed"


def _fault_of(plan: Plan, path: Path) -> str:
    """Return why an output is stale although its settings are today's, or "" if only its code has changed."""
    condition, record = examine(path)
    if record.stamp == CRASHED:
        return "a check crashed"
    if condition == Condition.DAMAGED:
        return f"{path} is damaged"
    if condition != Condition.INTACT:
        return "it has no record in the hidden folder .records"
    if is_batch(path) or record.stamp != plan.stamp_of(path, record.figure or None):
        return ""
    if changed := record.changed_results():
        source = Path(changed[0])
        verbs = {Condition.INTACT: "was made again", Condition.DAMAGED: "is damaged"}
        return f"{source} {verbs.get(examine(source).condition, 'was edited')}"
    return ""


def _describe_changes(before: Mapping[str, object], now: Mapping[str, object]) -> list[str]:
    """Return a phrase for each setting that differs, and for each section that was added or dropped.

    Any other key that only one side has is new to the code, and is not named.
    """
    now = json.loads(json.dumps(now))  # as a record holds it
    keys = [key for key in now if key in before and before[key] != now[key]]
    # A section that is switched off is one key with the value null. Switched on, it is several dotted keys.
    all_keys = before.keys() | now.keys()
    sections = {key.partition(".")[0] for key in before.keys() ^ now.keys()} & all_keys
    switched = [key for key in sorted(sections) if any(each.startswith(f"{key}.") for each in all_keys)]
    # A scenario's heading only repeats the keys that it changes.
    keys = [key for key in keys if key != "style.heading"] or keys
    return [
        *(_describe_change(key, before[key], now[key]) for key in keys),
        *(f"{key} {'dropped' if key in now else 'added'}" for key in switched),
    ]


def _describe_change(key: str, before: object, now: object) -> str:
    """Describe how one setting has changed, as in "resistance 0.1 → 0.2". Long values are left out."""
    if max(len(as_config_text(before)), len(as_config_text(now))) <= LONGEST_VALUE:
        return f"{key} {as_config_text(before)} → {as_config_text(now)}"
    if isinstance(before, list) and isinstance(now, list):
        moves = {"gains": [v for v in now if v not in before], "loses": [v for v in before if v not in now]}
        summary = " and ".join(f"{verb} {as_config_text(values)}" for verb, values in moves.items() if values)
        if 0 < len(summary) <= 2 * LONGEST_VALUE:
            return f"{key} {summary}"
    return f"{key} changed"


def name_first_few(files: list[Path]) -> str:
    """Return the first few of these paths as text, with a count of the others."""
    others = f" and {len(files) - MOST_NAMED} more" if len(files) > MOST_NAMED else ""
    return ", ".join(map(str, files[:MOST_NAMED])) + others


def why_left_over(path: Path) -> str:
    """Return the message for a user whose rule reads a file that the config no longer asks for."""
    return (
        f"{path} is left over: the config no longer asks for it, so it cannot be kept up to date. "
        "Change the rule that reads it. To keep it as a file of your own, give it another name."
    )
