"""A figure folder that began as a copy of a released one finds all that it imports."""

import subprocess
import sys

from project import ROOT


def test_the_imports_of_released_figure_folders_still_work():
    statements = (ROOT / "tests/stored/figure_imports.txt").read_text(encoding="utf-8")
    same_class = "import netalloc.io.file_graph as moved; assert FromFile is moved.FromFile"
    subprocess.run([sys.executable, "-c", f"{statements}\n{same_class}"], check=True)
