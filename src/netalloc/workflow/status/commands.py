"""Carry out `netalloc status` and `netalloc clean`."""

import time
from collections import Counter
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path

from netalloc.util.text import plural
from netalloc.workflow.status.inquiry import ask_snakefile

_BULK_FOLDERS = "results/graphs", "results/runs", "logs"  # their hundreds of files are listed as a count


def print_status(project: Path, config_files: Sequence[Path]) -> bool:
    """Print which of a project's outputs are up to date, and return whether none is stale or left over."""
    answer = ask_snakefile(project, config_files)
    print(answer.status)
    return answer.is_tidy


def clean(project: Path, config_files: Sequence[Path], only_left_over: bool, is_dry_run: bool) -> None:
    """List and delete the files that netalloc built in a project. Archives and the user's files stay.

    `only_left_over` limits this to the files that the config no longer asks for. A dry run only lists them.
    """
    # Imported late, since `status` leaves all planning to Snakemake's process.
    from netalloc.workflow.plan.project_config import plans_or_shipped
    from netalloc.workflow.store import removal
    from netalloc.workflow.store.inventory import Inventory, stray_records
    from netalloc.workflow.store.running import running_build

    if not project.is_dir():
        raise ValueError(f"{project} is no folder. Give the folder that holds the Snakefile")
    answer = ask_snakefile(project, config_files) if only_left_over else None
    if answer and not answer.folder:
        raise ValueError("nothing was removed: Snakemake does not tell which folder it works in")
    absolute_config_files = [file.absolute() for file in config_files]
    with chdir(answer.folder if answer else project):
        if not is_dry_run and (build := running_build()):
            raise OSError(f"nothing was removed: {build}")
        inventory = Inventory(plans_or_shipped(absolute_config_files))
        if answer:
            files = [Path(file) for file in answer.left_over]
            files += inventory.outdated_indexes(files)
        else:
            files = inventory.all_our_files(time.time())
            for path in inventory.edited():
                print(f"Keeping {path}, which was edited")
        for line in _removal_listing(files):
            print(f"{'Would remove' if is_dry_run else 'Removing'} {line}")
        total = f"{len(files)} {plural('file', len(files))}, {removal.total_size(files)}"
        if not is_dry_run and removal.remove(files if answer else files + stray_records()):
            print(removal.ON_COPIES)
    print(f"{'Would remove' if is_dry_run else 'Removed'} {total}. Archives and your own files stay.")


def _removal_listing(files: Sequence[Path]) -> list[str]:
    """Return the lines that list files to delete: one a file, but only a count for each bulk folder."""
    counts = Counter(map(_bulk_folder, files))
    single = [str(path) for path in files if _bulk_folder(path) is None]
    counted = [f"{count} {plural('file', count)} in {folder}" for folder, count in counts.items() if folder]
    return single + counted


def _bulk_folder(path: Path) -> Path | None:
    """Return the folder of graphs, runs, logs or CSV tables that holds `path`, or None for other files."""
    for folder in _BULK_FOLDERS:
        if path.is_relative_to(folder):
            return Path(folder)
    for parent in path.parents:
        if parent.match("results/csv"):  # the paper's, or a scenario's
            return parent
    return None
