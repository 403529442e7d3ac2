"""Check that an archive has all the inputs of its rebuild, by a dry run of Snakemake in a scratch copy."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

LAST_LINES = 20  # of Snakemake's output, quoted in the error


def require_rebuildable(sources: Mapping[str, Path | str], arguments: Sequence[str]) -> None:
    """Raise ValueError unless Snakemake can plan an archive's results from its sources alone.

    `sources` are the archive's files without its results, and `arguments` are Snakemake's for the rebuild.
    """
    with tempfile.TemporaryDirectory(prefix="netalloc-archive-") as folder:
        for name, member in sources.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            if isinstance(member, str):
                path.write_text(member, encoding="utf-8")
            else:
                shutil.copyfile(member, path)
        command = [sys.executable, "-m", "snakemake", "--dry-run", "--quiet", "rules", "--cores", "1"]
        # Whoever unpacks it will not have the user's profile.
        environment = {key: value for key, value in os.environ.items() if key != "SNAKEMAKE_PROFILE"}
        dry_run = subprocess.run(
            [*command, *arguments],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    if dry_run.returncode:
        output = dry_run.stdout.replace(f"{Path(folder).resolve()}/", "").strip().splitlines()
        raise ValueError(
            "No archive was made: unpacked, it could not make its own results again. If a file of yours is "
            "missing below, name it in archive.include. Snakemake said:\n  "
            + "\n  ".join(output[-LAST_LINES:])
        )
