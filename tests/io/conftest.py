from pathlib import Path

import pytest
from user_files import write

from netalloc.cli import main
from netalloc.io.outputs import result_files


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Give a function that runs `netalloc solve`, without the picture, and returns all that it printed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(result_files, "draw_picture", lambda path, *rest: path.touch())

    def solve(links, *flags, nodes="node,capacity\n3,-2\n1,5\n2,0\n", name="l.txt", code=0):
        Path("n.csv").write_text(nodes, encoding="utf-8")
        if links is not None:
            Path(name).write_text(links, encoding="utf-8")
        solve.code = main(["solve", "--nodes", "n.csv", "--links", name, "--out", "out", *flags])
        printed = "".join(capsys.readouterr())
        assert code in (None, solve.code), printed
        return printed

    return solve


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    """Give a function that writes files, solves them, and returns the exit code and what was printed.

    The files are given by name, each as a text or as the texts of a workbook's sheets.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(result_files, "draw_picture", lambda path, *rest: path.touch())

    def run(files, *flags):
        for name, content in files.items():
            write(name, content)
        nodes = [word for name in files if name != "l.csv" for word in ("--nodes", name)]
        links = "l.csv" if "l.csv" in files else next(iter(files))
        code = main(["solve", "--links", links, *nodes, "--out", "out", *flags])
        return code, "".join(capsys.readouterr())

    return run
