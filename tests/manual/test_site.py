"""The manual builds as a site without a warning, has every public name, and loads nothing from elsewhere."""

import re
import subprocess
import sys

import pytest
from project import ROOT

import netalloc

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The folder of the site, built with the flags of `make docs`."""
    folder = tmp_path_factory.mktemp("site")
    flags = re.search(r'sphinx-build" (.*)', (ROOT / "Makefile").read_text(encoding="utf-8"))[1]
    arguments = [flag.replace("docs/_build", str(folder)) for flag in flags.split()]
    assert "--fail-on-warning" in arguments
    done = subprocess.run(
        [sys.executable, "-m", "sphinx", *arguments], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return folder / "html"


def test_every_page_is_in_the_navigation(site):
    index = (site / "index.html").read_text(encoding="utf-8")
    pages = {page.stem for page in ROOT.glob("docs/*.md")} - {"index"}
    assert set(re.findall(r'toctree-l1"><a [^>]*href="([\w-]+)\.html"', index)) == pages
    assert "Two promises" in (site / "contributing.html").read_text(encoding="utf-8")


def test_every_public_name_has_its_docstring(site):
    html = "".join((site / page).read_text(encoding="utf-8") for page in ("python.html", "api.html"))
    for module in netalloc, netalloc.ensembles, netalloc.theory:
        for name in set(module.__all__) - {"ensembles", "theory"}:
            assert re.search(rf'id="(module-)?{module.__name__}\.{name}"', html), name


def test_nothing_is_loaded_from_elsewhere(site):
    for file in [*site.rglob("*.html"), *site.rglob("*.css")]:
        loads = r"""(?:\bsrc=|<link\b[^>]*href=|url\(|@import\s)["']?(?:https?:)?//"""
        assert not re.search(loads, file.read_text(encoding="utf-8")), file
