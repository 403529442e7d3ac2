"""Where the Snakefile and workflow/ are. A wheel carries a copy; an editable install finds the clone's."""

from netalloc.sources import PACKAGE

TEMPLATE = PACKAGE / "template" if (PACKAGE / "template").is_dir() else PACKAGE.parents[1]
ARTICLE_TEXT = TEMPLATE / "workflow/article"
