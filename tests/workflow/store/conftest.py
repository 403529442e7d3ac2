import shutil

import pytest
from project import QUICK, ROOT, Project


@pytest.fixture
def with_paper_data(quick_build, tmp_path):
    """A project with the quick preset as its config, and that build's data of the paper."""
    project = Project(tmp_path / "project")
    shutil.copy(ROOT / QUICK[1], project.folder / "config.yaml")
    project.set(style={"dpi": 20})
    for folder in "results/runs", "results/figure_data":
        shutil.copytree(
            quick_build.folder / folder, project.folder / folder, ignore=shutil.ignore_patterns("ext_*")
        )
    return project
