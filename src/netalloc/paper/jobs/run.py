"""Solve a batch of samples and store what the experiment measures."""

import json
import time
from importlib import import_module

from netalloc.paper.experiments.common import Record, along
from netalloc.paper.glossary import describe
from netalloc.paper.jobs.logs import log
from netalloc.paper.naming import run_code
from netalloc.storage import Variable, write_result

PROGRESS_SECONDS = 5


def run(job: str, start: str, stop: str, output: str) -> None:
    spec, samples = json.loads(job), range(int(start), int(stop))
    log.info("samples %s to %s of %s", samples[0], samples[-1], job)
    experiment = import_module(f"netalloc.paper.experiments.{spec['experiment']}")
    if run_code(spec) != spec["code"]:
        raise RuntimeError("the source code was edited during the build; run the same command again")
    reported = time.monotonic()

    def measure(index: int) -> Record:
        nonlocal reported
        try:
            record = experiment.measure(spec, index)
        except Exception as error:
            error.add_note(f"In sample {index} of {job}")
            raise
        if time.monotonic() > reported + PROGRESS_SECONDS or index == samples[-1]:
            log.info("%d of %d samples done", index - samples[0] + 1, len(samples))
            reported = time.monotonic()
        return record

    record = along("sample", samples, measure)
    attrs = {"parameters": job, "seed": str(spec["seed"])}
    if "error_bound" in record:
        attrs["worst_error_bound"] = record["error_bound"][1].max()
    write_result(output, {name: Variable(*entry, describe(name)) for name, entry in record.items()}, attrs)
