"""Writing the tables replaces and deletes only tables that are as netalloc wrote them."""

import os
import shutil
from pathlib import Path

import pandas as pd
import pytest
from studies import built

from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.csv import csv
from netalloc.workflow.jobs.table import table

FIG07, FIG08 = "results/figure_data/fig07.nc", "results/figure_data/fig08.nc"
TABLE = Path("results/csv/fig07-side.csv")


@pytest.fixture(autouse=True)
def with_the_tables_of_fig07(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path(FIG07).parent.mkdir(parents=True)
    for data in FIG07, FIG08:
        shutil.copyfile(REFERENCE / data, data)
    csv(FIG07)


def test_old_tables_go_unless_the_user_has_written_or_edited_them():
    assert len([*TABLE.parent.glob("fig07*.csv")]) > 1
    theirs = {TABLE, TABLE.with_name("fig07-measured.csv")}
    for path in theirs:
        path.write_text("mine")
    csv(FIG08)
    assert {*TABLE.parent.glob("fig07*.csv")} == theirs


def test_an_edited_table_is_not_written_again():
    TABLE.write_text("mine")
    with pytest.raises(FileExistsError, match=f"would replace {TABLE}"):
        table(FIG07, str(TABLE))
    assert TABLE.read_text() == "mine"


def test_a_link_to_a_disk_that_is_not_mounted_is_not_replaced():
    index = TABLE.with_name("README.md")
    index.unlink()
    index.symlink_to("unmounted/README.md")
    csv(FIG07)
    TABLE.unlink()
    TABLE.symlink_to("unmounted/table.csv")
    with pytest.raises(FileExistsError, match=f"would replace {TABLE}"):
        csv(FIG07)
    assert index.is_symlink() and TABLE.is_symlink()


def test_an_unchanged_table_keeps_its_date():
    os.utime(TABLE, (100, 100))
    csv(FIG07)
    assert TABLE.stat().st_mtime == 100


def test_a_table_that_the_figure_lacks_is_answered_with_those_that_it_has():
    with pytest.raises(ValueError, match=r"fig07 has no table fig07-sides\.csv; it has .*fig07-side\.csv"):
        table(FIG07, "results/csv/fig07-sides.csv")


def test_a_studys_text_is_never_a_formula_and_its_numbers_stay_numbers():
    Path("mine.py").write_text("def law(nodes, rng, tag, shift):\n    return rng.normal(shift, 1, nodes)\n")
    parameters = {"tag": ["=1+1", "@home", "plain"], "shift": [-1, 2]}
    built(capacity_law="mine.py:law", parameters=parameters, nodes=20, samples=1)
    csv("results/figure_data/a.nc")
    written = pd.read_csv("results/csv/a-shift-tag.csv")
    assert set(written["tag"]) == {"'=1+1", "'@home", "plain"} and set(written["shift"]) == {-1, 2}
