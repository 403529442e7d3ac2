"""Why a file is stale, in the words of the config."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from netalloc.config.values import as_config_text
from netalloc.workflow.plan.plan import ARTICLE, Plan
from netalloc.workflow.plan.stamps import CRASHED
from netalloc.workflow.store import csv_files, file_checks

MOST_NAMED = 3
LONGEST_VALUE = 24  # in letters; of a longer one we say only that it changed


def changed_settings(plan: Plan, name: str, path: Path) -> list[str]:
    """Return a phrase for each of a figure's settings that has changed since this file of it was made."""
    label = file_checks.label_of(csv_files.record_of(path) if path.suffix == ".csv" else path)
    return _describe_changes(label.settings, plan.settings_of(name, drawn=bool(label.data))) if label else []


def why_stale(plan: Plan, files: Iterable[Path]) -> str:
    """Return one reason why these files are stale.

    They belong together, as a figure's data and pictures do.
    """
    files = list(files)
    changes = list(dict.fromkeys(change for path in files for change in _changes_since(plan, path)))
    if len(changes) > MOST_NAMED:
        return f"{', '.join(changes[:MOST_NAMED])} and {len(changes) - MOST_NAMED} more"
    if changes:
        return ", ".join(changes)
    if any(file_checks.contains_text(path, CRASHED) for path in files):
        return "a check crashed"
    # Other settings or code give a batch another name, so a stale one can only be damaged.
    if damaged := [path for path in files if file_checks.is_damaged(path) or not plan.writes(path)]:
        return f"{damaged[0]} is damaged"
    return "its figures, text or commit changed" if files == [ARTICLE] else "its code changed"


def _changes_since(plan: Plan, path: Path) -> list[str]:
    """Return a phrase for each change of settings or data since a figure's file or claims.md was made."""
    if name := plan.figure_of(path):
        return changed_settings(plan, name, path)
    label = file_checks.label_of(path) if path == plan.claims_page else None
    return _describe_changes(label.settings, plan.judged_data()) if label else []


def _describe_changes(before: Mapping[str, object], now: Mapping[str, object]) -> list[str]:
    """Return a phrase for each setting that differs, and for each section that was added or dropped.

    Any other key that only one side has is new to the code, and is not named.
    """
    now = json.loads(json.dumps(now))  # as a label holds it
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
