# Reproduce Yeung and Wong's paper. The parameters are in config.yaml, and the rules come with netalloc.

import sys
from pathlib import Path

# A clone or an unpacked archive runs its own source, whichever netalloc is installed.
if Path(workflow.basedir, "src/netalloc").is_dir():
    sys.path.insert(0, str(Path(workflow.basedir, "src")))

from netalloc.paper import RULES


include: RULES
