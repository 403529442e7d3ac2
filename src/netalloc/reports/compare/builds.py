"""Read the results of a project folder or of an archive. Nothing in them is unpacked or run."""

import gzip
import hashlib
import json
import re
import tarfile
import zlib
from pathlib import Path
from typing import NamedTuple

import xarray as xr

from netalloc.claims.table import Row, read_rows
from netalloc.config import catalogue
from netalloc.config.values import flat
from netalloc.reports.compare.outdated import find_outdated
from netalloc.storage import read_result
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.store.labels import label_in

REFERENCE_NAME = "the reference"
_CLAIMS, _SUMS = "results/claims.csv", "SHA256SUMS"
_WANTED = "results/figure_data/*.nc", "figures/*.png", _CLAIMS


class Build(NamedTuple):
    """One side of a comparison: the figure data, verdicts and pictures of a project or an archive."""

    name: str
    data: dict[str, xr.Dataset]  # by figure
    claims: dict[str, Row]  # by id
    pictures: dict[str, bytes | None]  # by figure; None if the file may show other data
    outdated: tuple[str, ...] = ()  # remarks on what no longer follows the project's config


def read_build(path: Path) -> Build:
    """Read the figure data, verdicts and pictures of a project folder or an archive.

    Raises ValueError if there are no results, or if they are damaged.
    """
    if not path.exists():
        raise ValueError(f"{path} does not exist; give a project folder or an archive")
    if path.is_dir():
        remarks, left_out = find_outdated(path)
        files = _read_folder(path, left_out)
    else:
        remarks, files = (), _read_archive(path)
    data = {
        Path(name).stem: read_result(path / name, content)
        for name, content in sorted(files.items())
        if name.endswith(".nc")
    }
    if not data and remarks:
        raise ValueError(f"{path} has no results that follow its config: {'; '.join(remarks)}")
    if not data:
        raise ValueError(f"{path} has no results in results/figure_data; run snakemake figures/all there")
    for name, figure_data in data.items():
        if "parameters" not in figure_data.attrs:
            raise ValueError(f"{path}: results/figure_data/{name}.nc is not the data of a figure")
    rows = read_rows(files.get(_CLAIMS, b"").decode("utf-8-sig", "replace"))
    if not all(row.get("id") and row.get("verdict") for row in rows):
        raise ValueError(f"{path / _CLAIMS} is damaged: a row has no id or no verdict")
    pictures = _pictures_by_figure(files, data, is_archive=not path.is_dir())
    return Build(_name_of(path), data, {row["id"]: row for row in rows}, pictures, remarks)


def _name_of(path: Path) -> str:
    """Return what a report calls the build at this path. For `.` and `..` that is the folder's name."""
    if path == REFERENCE:
        return REFERENCE_NAME
    return f"{path.resolve().name}/" if path.name in ("", "..") else str(path)


def _pictures_by_figure(
    files: dict[str, bytes], data: dict[str, xr.Dataset], is_archive: bool
) -> dict[str, bytes | None]:
    """Return the PNG of each figure that has one, or None for a PNG that may show other data.

    A picture's label says which data it shows. Older pictures have no label, and are trusted only in an
    archive, where they were brought up to date when it was packed.
    """
    stems = {entry.name: entry.stem for entry in catalogue.folders()}
    pictures: dict[str, bytes | None] = {}
    for name, figure_data in data.items():
        if png := files.get(f"figures/{stems.get(name, name)}.png"):
            label = label_in(png)
            shows_these_data = label.data == figure_data.attrs.get("recipe") if label else is_archive
            pictures[name] = png if shows_these_data else None
    return pictures


def _read_folder(folder: Path, left_out: frozenset[Path]) -> dict[str, bytes]:
    """Return the bytes of a project's figure data, PNGs and table of verdicts, by relative path."""
    files = {}
    for pattern in _WANTED:
        for file in folder.glob(pattern):
            relative = file.relative_to(folder)
            if not file.name.startswith(".") and relative not in left_out:
                files[relative.as_posix()] = file.read_bytes()
    return files


def _read_archive(path: Path) -> dict[str, bytes]:
    """Return the bytes of an archive's figure data, PNGs and table of verdicts, by relative path.

    Raises ValueError if any file that the archive lists is missing or fails its checksum.
    """
    files, sums = {}, {}
    try:
        with gzip.open(path) as stream, tarfile.open(fileobj=stream, mode="r|") as tar:
            for member in tar:
                if not member.isfile() or not (file := tar.extractfile(member)):
                    continue
                name = member.name.removeprefix("./").partition("/")[2]
                content = file.read()
                sums[name] = hashlib.sha256(content).hexdigest()
                if name == _SUMS or any(Path("/", name).match(f"/{pattern}") for pattern in _WANTED):
                    files[name] = content
            stream.read()  # gzip verifies its own checksum only at the end of the stream
    except (tarfile.TarError, gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ValueError(f"{path} is damaged, or is no archive of netalloc ({error})") from None
    if _SUMS not in files:
        raise ValueError(f"{path} is no archive of netalloc: it has no {_SUMS}")
    lines = re.findall(r"(?m)^(\w{64})  (.*)$", files.pop(_SUMS).decode(errors="replace"))
    listed = {name: digest for digest, name in lines}
    for name in sorted({*listed, *files}):
        if listed.get(name) != sums.get(name):
            fault = "is missing" if name not in sums else "fails its checksum"
            raise ValueError(f"{path} is damaged: {name} {fault}")
    return files


def parameters_of(data: xr.Dataset) -> dict[str, object]:
    """Return the settings, seed and costs with which figure data were made, by dotted key."""
    shared = {key: json.loads(data.attrs[key]) for key in ("seed", "costs") if key in data.attrs}
    return flat(json.loads(data.attrs["parameters"]) | shared)
