"""The results of a project folder, or of an archive, which is read in memory. Nothing in them is run."""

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
from netalloc.reports.compare.outdated import Outdated, outdated
from netalloc.storage import read_result
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.store.labels import label_in

REFERENCE_NAME = "the reference"
_CLAIMS, _SUMS = "results/claims.csv", "SHA256SUMS"
_WANTED = "results/figure_data/*.nc", "figures/*.png", _CLAIMS


class Build(NamedTuple):
    name: str
    data: dict[str, xr.Dataset]
    claims: dict[str, Row]
    pictures: dict[str, bytes | None]  # by figure; None if the file may show other data
    outdated: tuple[str, ...] = ()  # remarks on what no longer follows the project's config


def read_build(path: Path) -> Build:
    if not path.exists():
        raise ValueError(f"{path} does not exist; give a project folder or an archive")
    remarks, left_out = outdated(path) if path.is_dir() else Outdated()
    if path.is_dir():
        found = (file for pattern in _WANTED for file in path.glob(pattern) if not file.name.startswith("."))
        kept = (file for file in found if file.relative_to(path) not in left_out)
        files = {file.relative_to(path).as_posix(): file.read_bytes() for file in kept}
    else:
        files = _from_archive(path)
    data = {
        Path(name).stem: read_result(path / name, content)
        for name, content in sorted(files.items())
        if name.endswith(".nc")
    }
    if not data and remarks:
        raise ValueError(f"{path} has no results that follow its config: {'; '.join(remarks)}")
    if not data:
        raise ValueError(f"{path} has no results in results/figure_data; run snakemake figures/all there")
    for name, each in data.items():
        if "parameters" not in each.attrs:
            raise ValueError(f"{path}: results/figure_data/{name}.nc is not the data of a figure")
    rows = read_rows(files.get(_CLAIMS, b"").decode("utf-8-sig", "replace"))
    if not all(row.get("id") and row.get("verdict") for row in rows):
        raise ValueError(f"{path / _CLAIMS} is damaged: a row has no id or no verdict")
    name = {REFERENCE: REFERENCE_NAME, Path(): "this folder"}.get(path, str(path))
    pictures = _pictures(files, data, is_archive=not path.is_dir())
    return Build(name, data, {row["id"]: row for row in rows}, pictures, remarks)


def _pictures(
    files: dict[str, bytes], data: dict[str, xr.Dataset], is_archive: bool
) -> dict[str, bytes | None]:
    """Older pictures have no label, but an archive's were brought up to date when it was packed."""
    stems = {entry.name: entry.stem for entry in catalogue.folders()}
    pictures: dict[str, bytes | None] = {}
    for name, each in data.items():
        if png := files.get(f"figures/{stems.get(name, name)}.png"):
            label = label_in(png)
            shows_these = label.data == each.attrs.get("recipe") if label else is_archive
            pictures[name] = png if shows_these else None
    return pictures


def _from_archive(path: Path) -> dict[str, bytes]:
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
            stream.read()  # gzip's own check comes last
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


def parameters(data: xr.Dataset) -> dict[str, object]:
    """All that was asked for, by dotted names."""
    shared = {key: json.loads(data.attrs[key]) for key in ("seed", "costs") if key in data.attrs}
    return flat(json.loads(data.attrs["parameters"]) | shared)
