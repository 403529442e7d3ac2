"""Stop a call before its first job if it has a setting that our rules cannot work with, and say why."""

import os
import sys

from netalloc.util.environment import require_compiler
from netalloc.workflow.rules.conveniences import Conveniences, Place
from netalloc.workflow.rules.refusals import stop
from netalloc.workflow.rules.session import Session
from netalloc.workflow.workers.command import WORKERS


def wants_workers() -> bool:
    """Return whether jobs may share processes, or must have one each. Stop the call at an unknown value."""
    value = os.environ.get(WORKERS, "")
    if value not in ("", "0", "1"):
        stop(f"netalloc: {WORKERS} is {value}, but must be 0 (off) or 1 (on). Their number follows --cores.")
    return value != "0"


def refuse_what_cannot_work(snakemake: Conveniences, place: Place) -> None:
    """Stop the call if it uses a setting of Snakemake or numba that our rules cannot work with."""
    try:
        require_compiler()
    except ValueError as error:
        stop(f"netalloc: {error}")
    if place.in_module and snakemake.has_prefix():  # stored files name each other by their paths
        stop("netalloc's rules take no `prefix:`; to keep their results apart, use `workdir:` or -d.")
    if snakemake.has_default_storage():
        stop(
            "netalloc's rules take no --default-storage-provider: they tell what is current from hidden "
            "records beside their outputs, on a file system that all jobs share. Use `storage(…)` for the "
            "files of your own rules, or upload an archive."
        )
    if "--replace-workflow-config" in sys.argv or snakemake.replaces_config():
        stop(
            "netalloc's rules take no --replace-workflow-config: the command line is always laid over "
            "config.yaml. To start from the shipped values, delete the keys there."
        )


def refuse_cached_rules(snakemake: Conveniences) -> None:
    """Stop the call if --cache applies to a rule that builds on our results. It would never find them."""
    if cached := snakemake.cached_rules_after_ours():
        stop(
            f"The rule {cached[0]} cannot use --cache, since it builds on netalloc's results. Snakemake "
            "would look it up by the params of the jobs before it, and those do not tell which code and "
            "data files a result was made from. Remove its `cache:`, or leave out --cache."
        )


def refuse_read_only_folders(session: Session) -> None:
    """Stop the call if one of our jobs would have to write into a folder that is read-only."""
    outputs = {path.parent: path for job in session.snakemake.pending_jobs() for path in job.outputs}
    for path in outputs.values():  # one for each folder
        folder = next(parent for parent in path.parents if os.path.exists(parent))
        if not os.access(folder, os.W_OK | os.X_OK) and session.inventory.plan_of(path):
            stop(
                f"Cannot write {path}, since the folder {folder} is read-only. Make it writable, or build "
                "in another folder with `snakemake -d FOLDER`."
            )
