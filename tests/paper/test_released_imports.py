"""A figure folder that began as a copy of a released one finds all that it imports."""

import hashlib
import subprocess
import sys

import pytest
from project import ROOT

from netalloc.figures.sections import from_file
from netalloc.paper.config import ConfigError


def test_the_imports_of_released_figure_folders_still_work():
    statements = (ROOT / "tests/stored/figure_imports.txt").read_text(encoding="utf-8")
    same_class = "import netalloc.io.file_graph as moved; assert FromFile is moved.FromFile"
    subprocess.run([sys.executable, "-c", f"{statements}\n{same_class}"], check=True)


def test_a_folder_of_an_early_release_can_name_a_link_table(tmp_path):
    table = ROOT / "examples/links.csv"
    assert from_file("link_tables:", str(table)).content == hashlib.sha256(table.read_bytes()).hexdigest()
    with pytest.raises(ConfigError, match=r"^link_tables: cannot read"):
        from_file("link_tables:", str(tmp_path / "absent.csv"))
