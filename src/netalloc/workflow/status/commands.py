"""What `netalloc status` and `netalloc clean` do."""

import time
from collections import Counter
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path

from netalloc.util.text import plural
from netalloc.workflow.status.inquiry import ask
from netalloc.workflow.store.removal import a_build_is_running, megabytes, remove

_BULK = "results/graphs", "results/runs", "logs"  # whose hundreds of files are listed as one


def is_tidy(project: Path, config_files: Sequence[Path]) -> bool:
    answer = ask(project, config_files)
    print(answer.status)
    return answer.is_tidy


def clean(project: Path, config_files: Sequence[Path], only_left_over: bool, is_dry_run: bool) -> None:
    # Imported late, since `status` leaves all planning to Snakemake's process.
    from netalloc.workflow.plan.project_config import plans_or_shipped
    from netalloc.workflow.store.inventory import Inventory, records_of

    if not project.is_dir():
        raise ValueError(f"{project} is no folder; name a project's")
    answer = ask(project, config_files) if only_left_over else None
    if answer and not answer.folder:
        raise ValueError("nothing was removed: Snakemake does not tell which folder it works in")
    further = [file.absolute() for file in config_files]
    with chdir(answer.folder if answer else project):
        if not is_dry_run and a_build_is_running():
            raise OSError(
                "nothing was removed: a build is running here. If none is, run `snakemake --unlock`."
            )
        if answer:
            files = [Path(file) for file in answer.left_over]
            files += records_of(files)
        else:
            files = Inventory(plans_or_shipped(further)).everything(time.time())
        for line in _listing(files):
            print(f"{'Would remove' if is_dry_run else 'Removing'} {line}")
        total = f"{len(files)} {plural('file', len(files))}, {megabytes(files)}"
        if not is_dry_run:
            remove(files)
    print(f"{'Would remove' if is_dry_run else 'Removed'} {total}. Archives and your own files stay.")


def _listing(files: Sequence[Path]) -> list[str]:
    def folder_of_many(path: Path) -> Path | None:
        tables = (parent for parent in path.parents if parent.match("results/csv"))
        return next((Path(bulk) for bulk in _BULK if path.is_relative_to(bulk)), next(tables, None))

    counts = Counter(map(folder_of_many, files))
    bulk = [f"{count} {plural('file', count)} in {folder}" for folder, count in counts.items() if folder]
    return [*(str(path) for path in files if not folder_of_many(path)), *bulk]
