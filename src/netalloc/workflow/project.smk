# Reproduce Yeung and Wong's paper. The parameters are in config.yaml, and the rules come with netalloc.

import sys
from pathlib import Path

# An unpacked archive runs its own source, whichever netalloc is installed.
if Path(workflow.snakefile).with_name("src").joinpath("netalloc").is_dir():
    sys.path.insert(0, str(Path(workflow.snakefile).with_name("src")))

from netalloc.paper import RULES


include: RULES


rule all:
    default_target: True
    input:
        paper_files(),


# Your own rules go here.
