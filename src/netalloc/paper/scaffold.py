"""`netalloc init`: lay out the workflow in a folder."""

from pathlib import Path

from netalloc.sources import PACKAGE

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


def files_under(root: Path, *names: str) -> list[Path]:
    """The files among or below `names`, relative to the root, without caches."""
    found = [
        path for name in names for path in [root / name, *sorted((root / name).rglob("*"))] if path.is_file()
    ]
    relative = [path.relative_to(root) for path in found]
    return [
        path for path in relative if not any(part.startswith((".", "__pycache__")) for part in path.parts)
    ]


def init(folder: Path) -> tuple[list[Path], list[Path]]:
    """The files written, and those left alone because the user's differ."""
    # A wheel carries the workflow inside the package; an editable install finds it in the clone.
    template = PACKAGE / "template" if (PACKAGE / "template").is_dir() else PACKAGE.parents[1]
    files = files_under(template, *WORKFLOW)
    if Path("Snakefile") not in files:
        raise OSError(f"this installation has no workflow in {template}")
    for parent in {parent for file in files for parent in (folder / file).parents}:
        if parent.exists() and not parent.is_dir():
            raise ValueError(f"{parent} is a file, but must be a folder")
    written, kept = [], []
    for file in files:
        target, content = folder / file, (template / file).read_bytes()
        if not target.exists() and not target.is_symlink():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
            written.append(target)
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(target)
    return written, kept
