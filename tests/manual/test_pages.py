"""The links, generated lists and Python examples of the manual."""

import doctest
import inspect
import pkgutil
import re
import shutil

import nbformat
import pytest
from project import ROOT
from reference import primal

from netalloc.claims.table import read_rows, tally
from netalloc.config.loading import load_config
from netalloc.config.schema import Style
from netalloc.ensembles import Regular
from netalloc.ensembles.samples import store_samples
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.plan.batches import graph_folder
from scripts import list_names
from scripts.blocks import filled

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("[fr]*/README.md")])


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_in_the_docs_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```pycon" in read(page)], ids=lambda page: page.name
)
def test_the_python_examples_print_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```pycon\n(.*?)```", read(page), re.S))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(code, {}, page.name, None, 0))
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(("page", "name", "text"), list_names.all_lists(), ids=lambda _: "")
def test_the_generated_lists_follow_the_code(page, name, text):
    assert filled(page, read(page), name, text) == read(page), "run `make docs`"


def test_every_key_of_the_config_is_listed():
    def keys(section):
        for key, value in section.items():
            yield key
            if isinstance(value, dict) and key != "studies":
                yield from keys(value)

    listed = re.findall(r"\w+", " ".join(re.findall(r"`(.*?)`", read("docs/config.md"))))
    assert set(keys(load_config([ROOT / "config.yaml"]).model_dump())) - set(listed) == set()


def test_a_key_without_a_description_stops_the_lists():
    with pytest.raises(SystemExit, match="Describe colour"):
        list_names.meaning_of(Style, "colour")


def test_the_tutorial_shows_the_tally_of_the_reference():
    verdicts = tally(read_rows(read(REFERENCE / "results/claims.csv")))
    assert verdicts in read("docs/tutorial.md") and verdicts in read("README.md")


def test_the_docs_way_to_load_a_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ensemble, names = Regular(1000, 3), {}
    store_samples(graph_folder(1, ensemble) / "0-2.nc", 1, ensemble, range(2), {})
    exec(re.findall(r"```python\n(.*?)```", read("docs/results.md"), re.S)[1], names)
    assert names["solution"].energy == pytest.approx(
        primal(names["network"], names["noise"] - 0.2, 0.5, 0.1)[2]
    )


def test_the_table_of_equations_points_at_code_that_cites_them():
    rows = re.findall(r"^\| ([\d, ]+) \|[^|]*\| `([\w.]+)` \|$", read("docs/api.md"), re.M)
    assert len(rows) > 30
    for numbers, name in rows:
        found = pkgutil.resolve_name(f"netalloc.{name}")
        cited = set()
        for citation in re.findall(r"Eqs?\. ((?:\d+(?:–|, |,? and )?)+)", inspect.getsource(found)):
            for first, last in re.findall(r"(\d+)(?:–(\d+))?", citation):
                cited |= set(range(int(first), int(last or first) + 1))
        assert set(map(int, numbers.split(","))) <= cited, name


def test_the_notebook_runs_and_prints_what_it_has_stored(tmp_path, monkeypatch, capsys):
    notebook = nbformat.read(ROOT / "examples/tutorial.ipynb", 4)
    nbformat.validate(notebook)
    monkeypatch.chdir(tmp_path)
    shutil.copytree(REFERENCE / "results/figure_data", "results/figure_data")
    names = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
            stored = "".join(each.text for each in cell.outputs if each.output_type == "stream")
            assert cell.outputs and stored == capsys.readouterr().out
    assert abs(names["data"].energy - names["data"].energy_recursion).max() < 0.01
    assert names["picture"].axes[0].get_yscale() == "log"
    assert names["fig01"].energy.dims == ("method", "mean_capacity", "bandwidth")
