# Reproduce Yeung and Wong's paper: config → solver runs → figure data → figures and claims.

import shlex
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

ROOT = Path(workflow.basedir)

# A clone or an unpacked archive runs its own source, whichever netalloc is installed.
SOURCE = ROOT / "src"
if (SOURCE / "netalloc").is_dir():
    sys.path.insert(0, str(SOURCE))

from netalloc.paper.build import Build
from netalloc.paper.catalogue import EXTENSIONS, FIGURES, PAPER
from netalloc.paper.loading import ConfigError, load_config

# glibc would return each sample's arrays to the system and fault them in again, a tenth of the time.
KEEP_MEMORY = ["MALLOC_TRIM_THRESHOLD_=268435456", "MALLOC_MMAP_THRESHOLD_=33554432"]
JOB = shlex.join(["env", *KEEP_MEMORY, sys.executable, str(ROOT / "workflow/scripts/job.py")])

try:
    files = [ROOT / "config.yaml", *workflow.config_settings.configfiles]
    build = Build(load_config(files, workflow.config_settings.config))
except ConfigError as error:
    sys.exit(f"Bad config. {error}")
if workflow.is_main_process:
    build.write_recipes()


report: "workflow/report/workflow.rst"


include: "workflow/rules/targets.smk"
include: "workflow/rules/runs.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/archive.smk"
