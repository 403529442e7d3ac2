"""`netalloc init`: lay out the workflow in a folder."""

from pathlib import Path

from netalloc.util.sources import PACKAGE
from netalloc.util.workflow_files import TEMPLATE

# The files and folders of the workflow. A new project gets a copy of all but those in INSTALLED.
WORKFLOW = (
    "Snakefile",
    "config.yaml",
    "environment.yml",
    "LICENSE",
    "CITATION.cff",
    "profiles",
    "workflow",
    "examples",
)
INSTALLED = ("Snakefile", "workflow/rules", "workflow/report", "workflow/article")  # stay with the package


def files_under(root: Path, *names: str) -> list[Path]:
    """List the files that `names` name or contain, relative to `root`, without hidden files and caches."""
    files = []
    for name in names:
        paths = [root / name, *sorted((root / name).rglob("*"))]
        files += [path.relative_to(root) for path in paths if path.is_file()]
    return [path for path in files if not any(part.startswith((".", "__pycache__")) for part in path.parts)]


def init(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the files of a new project into `folder`, overwriting none.

    Return the files that were written, and those that were left alone because the user's differ.
    """
    installed = files_under(TEMPLATE, *INSTALLED)
    if Path("Snakefile") not in installed:
        raise OSError(f"this installation has no workflow in {TEMPLATE}")
    files = {file: TEMPLATE / file for file in files_under(TEMPLATE, *WORKFLOW) if file not in installed}
    files[Path("Snakefile")] = PACKAGE / "workflow/project.smk"
    for parent in {parent for file in files for parent in (folder / file).parents}:
        if parent.exists() and not parent.is_dir():
            raise ValueError(f"{parent} is a file, but must be a folder")
    written, kept = [], []
    for file, source in files.items():
        target, content = folder / file, source.read_bytes()
        if not target.exists() and not target.is_symlink():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
            written.append(target)
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(target)
    return written, kept
