"""What the rules ask: the config, the files that a figure needs, digests and jobs. It names no figure."""

from netalloc.sources import PACKAGE

# The folder with the Snakefile and workflow/. A wheel carries a copy; an editable install finds the clone's.
TEMPLATE = PACKAGE / "template" if (PACKAGE / "template").is_dir() else PACKAGE.parents[1]
RULES = str(TEMPLATE / "Snakefile")  # what a project laid out by `netalloc init` includes
ARTICLE_TEXT = TEMPLATE / "workflow/article"
