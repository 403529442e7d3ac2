"""The parts of the project that must stay in step, and the examples in the docs."""

import doctest
import re
import shlex
import shutil
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from project import ROOT

import netalloc
from netalloc.cli import main
from netalloc.paper.loading import load_config
from netalloc.solvers import api
from netalloc.sources import PACKAGE, imported_by

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_environment_yml_has_the_dependencies_of_pyproject():
    wanted = [f"python{PROJECT['requires-python']}", *(line.lower() for line in PROJECT["dependencies"])]
    assert yaml.safe_load(read("environment.yml"))["dependencies"] == wanted


def test_every_dependency_is_pinned_within_its_range():
    pins = dict(line.lower().split("==") for line in read("constraints.txt").splitlines() if "==" in line)
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[requirement.name.lower()] in requirement.specifier


def test_one_version():
    assert netalloc.__version__ == PROJECT["version"] == yaml.safe_load(read("CITATION.cff"))["version"]


@pytest.mark.parametrize(
    ("layer", "others"), [("theory", ("solvers", "paper")), ("solvers", ("theory", "paper"))]
)
def test_theory_and_solvers_are_independent(layer, others):
    used = imported_by(*(f"netalloc.{layer}.{path.stem}" for path in (PACKAGE / layer).glob("[a-z]*.py")))
    assert "netalloc.costs" in used
    assert not [module for module in used if module.split(".")[1] in others]


def test_the_config_reference_names_every_key():
    def keys(section):
        return {
            name
            for key, value in section.items()
            for name in [key, *(keys(value) if isinstance(value, dict) else [])]
        }

    assert keys(load_config([ROOT / "config.yaml"]).model_dump()) <= set(
        re.findall(r"`(\w+)`", read("docs/config.md"))
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_in_the_docs_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", ["README.md", "docs/own-network.md"])
def test_the_examples_in_the_docs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    commands = re.findall(r"^\$ netalloc (.*)\n((?:[^$`].*\n)*)", read(page), re.M)
    assert commands
    for command, shown in commands:
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(shown or "...", printed, doctest.ELLIPSIS), printed
    code = "\n".join(re.findall(r"```pycon\n(.*?)```", read(page), re.S))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(code, {}, page, page, 0))
    assert outcome.attempted
    assert not outcome.failed


def test_the_example_in_the_docstring_of_solve():
    assert tuple(doctest.testmod(api)) == (0, 2)
