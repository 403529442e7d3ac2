"""The parts of the project that must stay in step, and the examples in the docs."""

import ast
import doctest
import inspect
import pkgutil
import re
import shlex
import shutil
import tomllib

import nbformat
import pytest
import yaml
from packaging.requirements import Requirement
from project import ROOT
from reference import primal

import netalloc
from netalloc.cli import main
from netalloc.config.loading import load_config
from netalloc.ensembles import Regular
from netalloc.ensembles.samples import store_samples
from netalloc.reports.archive.crate import RELEASE_DATE
from netalloc.util.code_text import code_only
from netalloc.util.sources import PACKAGE
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.plan.batches import graph_folder
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.rules import supported

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("[fr]*/README.md")])


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_environment_yml_has_the_dependencies_of_pyproject():
    wanted = [f"python{PROJECT['requires-python']}", *(line.lower() for line in PROJECT["dependencies"])]
    wanted.remove(snakemake := next(line for line in wanted if line.startswith("snakemake")))
    from_pip = {"pip": [snakemake, *PROJECT["optional-dependencies"]["article"], "--editable ."]}
    listed = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert listed == [*wanted, "immutables", "make", "pip", from_pip]


def test_every_dependency_is_pinned_within_its_range():
    pins = dict(line.lower().split("==") for line in read("constraints.txt").splitlines() if "==" in line)
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[requirement.name.lower()] in requirement.specifier


def test_the_oldest_and_the_newest_snakemake_are_those_that_are_tested():
    tested = re.search(r"^SNAKEMAKES \?= (.*)", read("Makefile"), re.M)[1].split()
    oldest, newest = (".".join(map(str, version)) for version in (supported.OLDEST, supported.NEWEST))
    assert tested[0] == f"{oldest}.0" and f"snakemake>={oldest}" in PROJECT["dependencies"]
    assert tested[-1].startswith(f"{newest}.")


def test_one_version():
    assert netalloc.__version__ == PROJECT["version"] == yaml.safe_load(read("CITATION.cff"))["version"]
    assert str(yaml.safe_load(read("CITATION.cff"))["date-released"]) == RELEASE_DATE


def test_the_config_reference_names_every_key():
    def keys(section):
        return {
            name
            for key, value in section.items()
            for name in [key, *(keys(value) if isinstance(value, dict) else [])]
        }

    named = set(re.findall(r"`(\w+)`", read("docs/config.md") + read("docs/studies.md")))
    assert keys(load_config([ROOT / "config.yaml"]).model_dump()) - named == set()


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
    "page", ["README.md", "docs/own-network.md", "docs/api.md", "docs/studies.md", "docs/explore.md"]
)
def test_the_examples_in_the_docs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    commands = re.findall(r"^\$ netalloc (.*)\n((?:[^$`].*\n)*)", read(page), re.M)
    assert commands or page not in ("README.md", "docs/own-network.md")
    for command, shown in commands:
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(shown or "...", printed, doctest.ELLIPSIS), printed
    code = "\n".join(re.findall(r"```pycon\n(.*?)```", read(page), re.S))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(code, {}, page, page, 0))
    assert outcome.attempted
    assert not outcome.failed


def test_the_docs_way_to_load_a_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ensemble, names = Regular(1000, 3), {}
    store_samples(graph_folder(1, ensemble) / "0-2.nc", 1, ensemble, range(2), {})
    exec(re.findall(r"```python\n(.*?)```", read("docs/results.md"), re.S)[1], names)
    assert names["solution"].energy == pytest.approx(
        primal(names["network"], names["noise"] - 0.2, 0.5, 0.1)[2]
    )


def test_the_study_in_the_docs_is_the_target_that_it_names():
    page = "docs/studies.md"
    section = yaml.safe_load(re.search(r"```yaml\n(.*?)```", read(page), re.S)[1])
    (name,) = section["studies"]
    assert Plan(load_config([], section)).targets[name].pictures
    assert f"snakemake figures/{name}" in read(page)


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


def test_digests_leave_out_comments_and_docstrings_and_nothing_else():
    def without_docstrings(text):
        tree = ast.parse(text)
        for node in ast.walk(tree):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node):
                node.body = node.body[1:] or [ast.Pass()] * isinstance(node, ast.ClassDef)
        return ast.dump(tree)

    for path in PACKAGE.rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        # This one has a line break in a string that cannot be escaped.
        if path.relative_to(PACKAGE).as_posix() != "claims/table.py":
            # A class that has only a docstring is left without a body.
            code = re.sub(r"^(class .*:)\n(?! )", r"\1 pass\n", code_only(text), flags=re.M)
            assert ast.dump(ast.parse(code)) == without_docstrings(text), path
    assert code_only('x = "# kept"  # dropped\n\n') == 'x = "# kept"\n'


def test_the_tutorial_runs_and_prints_what_it_has_stored(tmp_path, monkeypatch, capsys):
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
