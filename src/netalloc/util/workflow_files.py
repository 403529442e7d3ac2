"""Where the files are that come with the code. A wheel carries a copy of the clone's workflow."""

from netalloc.util.sources import PACKAGE

TEMPLATE = PACKAGE / "template" if (PACKAGE / "template").is_dir() else PACKAGE.parents[1]
ARTICLE_TEXT = TEMPLATE / "workflow/article"
REFERENCE = PACKAGE / "reference"  # the paper and the extensions at full size, laid out like a project
SNAKEFILES = "Snakefile", "workflow/Snakefile"  # where Snakemake looks for a project's rules, in this order
