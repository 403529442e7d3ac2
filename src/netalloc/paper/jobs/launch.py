"""Run one job of the workflow: launch.py KIND LOG ARGUMENT…, where @FILE stands for the tasks of that ticket.

Rules call this from the shell, which starts in a third of the time of Snakemake's `script` directive.
"""

import gc
import json
import sys
from importlib import import_module
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parents[3]))  # the netalloc that planned the job
    kind, log, *arguments = sys.argv[1:]
    gc.set_threshold(200_000)  # importing and compiling make many objects and little garbage
    with import_module("netalloc.paper.jobs.logs").logged(log):
        arguments = [json.loads(Path(a[1:]).read_bytes())[0] if a.startswith("@") else a for a in arguments]
        getattr(import_module(f"netalloc.paper.jobs.{kind}"), kind)(*arguments)
    gc.freeze()  # spares a last collection at exit
