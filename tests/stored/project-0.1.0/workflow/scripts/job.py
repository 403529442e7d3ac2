"""Run one job of the workflow: job.py KIND LOG ARGUMENT…

Rules call this from the shell, which starts in a third of the time of Snakemake's `script` directive.
"""

import gc
import sys
from importlib import import_module
from pathlib import Path

source = Path(__file__).parents[2] / "src"
if (source / "netalloc").is_dir():
    sys.path.insert(0, str(source))

kind, log, *arguments = sys.argv[1:]
gc.set_threshold(200_000)  # importing and compiling make many objects and little garbage
with import_module("netalloc.paper.jobs.logs").logged(log):
    getattr(import_module(f"netalloc.paper.jobs.{kind}"), kind)(*arguments)
gc.freeze()  # spares a last collection at exit
