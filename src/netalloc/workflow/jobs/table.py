"""Write one table of a figure's data, for a rule of the user's that reads it."""

from pathlib import Path

from netalloc.workflow.jobs.csv import one_table


def table(source: str, output: str) -> None:
    one_table(Path(source), Path(output))
