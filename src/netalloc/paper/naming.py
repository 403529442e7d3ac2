"""Where a run is stored: a folder named after its spec and code, with a file for each batch."""

import json
from pathlib import Path
from typing import Any

from netalloc.sources import digest, fingerprint

Spec = dict[str, Any]


def run_code(spec: Spec) -> str:
    solver = [f"netalloc.solvers.{spec['method']}"] if "method" in spec else []
    return fingerprint(f"netalloc.paper.experiments.{spec['experiment']}", *solver)


def run_name(spec: Spec) -> str:
    """Readable first, then unique."""
    known = spec | spec.get("ensemble", {})
    labels = {"method": "", "nodes": "N", "connectivity": "c", "mean_capacity": "mean"}
    parts = [f"{label}{known[key]}" for key, label in labels.items() if key in known]
    return "_".join([spec["experiment"], *parts, digest(json.dumps(spec, sort_keys=True))])


def batches(folder: Path, samples: int, size: int) -> list[Path]:
    """Files that cover the samples 0 … samples − 1: those that exist, and new ones for the gaps."""
    stored = [tuple(map(int, file.stem.split("-"))) for file in folder.glob("[0-9]*-*[0-9].nc")]
    files, done = [], 0
    while done < samples:
        usable = [(stop, start) for start, stop in stored if start <= done < stop]
        later = [start for start, _ in stored if start > done]
        stop, start = max(usable) if usable else (min(samples, (done // size + 1) * size, *later), done)
        files.append(folder / f"{start}-{stop}.nc")
        done = stop
    return files
