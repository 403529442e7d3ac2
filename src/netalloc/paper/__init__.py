"""Keep the imports working that users' Snakefiles and figure folders make from `netalloc.paper`.

Nothing of ours imports from here, and most modules only pass on names that are defined elsewhere.

- `RULES`, below, is for the Snakefile of a project that `netalloc init` laid out.
- `config`, `fields`, `figure`, `kinds` and `verdicts` are for users' figure folders.
- `build`, `catalogue`, `loading` and `jobs` are for projects laid out by netalloc 0.1.0.
"""

from netalloc.util.workflow_files import TEMPLATE

RULES = str(TEMPLATE / "Snakefile")  # what a project laid out by `netalloc init` includes
