"""The parts of the project that must stay in step."""

import ast
import re
import tomllib
from importlib import metadata

import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name
from project import ROOT

import netalloc
from netalloc.reports.archive.crate import RELEASE_DATE
from netalloc.util.code_text import code_only
from netalloc.util.sources import PACKAGE
from netalloc.workflow.rules import supported

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_environment_yml_has_the_dependencies_of_pyproject():
    wanted = [f"python{PROJECT['requires-python']}", *(line.lower() for line in PROJECT["dependencies"])]
    wanted.remove(snakemake := next(line for line in wanted if line.startswith("snakemake")))
    from_pip = {"pip": [snakemake, *PROJECT["optional-dependencies"]["article"], "--editable ."]}
    listed = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert listed == [*wanted, "immutables", "make", "pip", from_pip]


def pinned_versions():
    pairs = (line.split("==") for line in read("constraints.txt").splitlines() if "==" in line)
    return {canonicalize_name(name): version for name, version in pairs}


def test_every_dependency_is_pinned_within_its_range():
    pins = pinned_versions()
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_pinned_packages_admit_our_oldest_python():
    # A package that asks for a later patch release cannot be installed on, say, Debian 12's Python 3.11.2.
    oldest, pins = PROJECT["requires-python"].removeprefix(">="), pinned_versions()
    too_new = [
        package.name
        for package in metadata.distributions()
        if pins.get(canonicalize_name(package.name)) == package.version
        and oldest not in SpecifierSet(package.metadata.get("Requires-Python", ""))
    ]
    assert too_new == []


def test_the_oldest_and_the_newest_snakemake_are_those_that_are_tested():
    tested = re.search(r"^SNAKEMAKES \?= (.*)", read("Makefile"), re.M)[1].split()
    oldest, newest = (".".join(map(str, version)) for version in (supported.OLDEST, supported.NEWEST))
    assert tested[0] == f"{oldest}.0" and f"snakemake>={oldest}" in PROJECT["dependencies"]
    assert tested[-1].startswith(f"{newest}.")


def test_one_version():
    assert netalloc.__version__ == PROJECT["version"] == yaml.safe_load(read("CITATION.cff"))["version"]
    assert str(yaml.safe_load(read("CITATION.cff"))["date-released"]) == RELEASE_DATE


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
