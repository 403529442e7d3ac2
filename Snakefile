# Reproduce Yeung and Wong's paper: config → graphs → solver runs → figure data → figures, claims and the article.
# The parameters are in config.yaml. A `configfile:` here, or on the command line, is laid over it.

import sys
from pathlib import Path

# A clone or an unpacked archive runs its own source, whichever netalloc is installed.
if Path(workflow.snakefile).with_name("src").joinpath("netalloc").is_dir():
    sys.path.insert(0, str(Path(workflow.snakefile).with_name("src")))


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/graphs.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/draw.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/scenarios.smk"
include: "workflow/rules/article.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/archive.smk"
include: "workflow/rules/tidying.smk"
include: "workflow/rules/targets.smk"


rule:
    name:
        "figures/all"
    default_target: True
    input:
        _netalloc.targets.paper_files(),
