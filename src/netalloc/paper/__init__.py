"""Only the names that users' Snakefiles and figure folders import. Nothing of ours imports from here."""

from netalloc.util.workflow_files import TEMPLATE

RULES = str(TEMPLATE / "Snakefile")  # what a project laid out by `netalloc init` includes
