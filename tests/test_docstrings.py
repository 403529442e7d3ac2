"""All that is public is explained, with an example that runs. So is every kernel."""

import ast
import doctest
import inspect
import re

import pytest

import netalloc
from netalloc.util.sources import PACKAGE


def public(module):
    if hasattr(module, "__all__"):
        members = [getattr(module, name) for name in module.__all__]
    else:
        own = (value for name, value in vars(module).items() if not name.startswith("_"))
        members = [value for value in own if getattr(value, "__module__", "") == module.__name__]
    return [found for each in members for found in (public(each) if inspect.ismodule(each) else [each])]


THERMAL = netalloc.theory.thermal.Thermal
METHODS = [netalloc.Network.from_networkx, netalloc.Network.from_sparse]
METHODS += [THERMAL.branch, THERMAL.free_energy, THERMAL.current_law]


def headings(docstring, section):
    body = re.search(rf"^{section}\n-+\n(.*?)(?:\n\n|\Z)", docstring, re.S | re.M)
    return set(re.findall(r"\w+", " ".join(re.findall(r"^\S.*", body[1], re.M)))) if body else set()


@pytest.mark.parametrize(
    "member", public(netalloc) + METHODS, ids=lambda m: f"{m.__module__.rpartition('.')[2]}.{m.__qualname__}"
)
def test_a_public_name_explains_its_parameters_and_has_an_example_that_runs(member):
    text = inspect.getdoc(member)
    if not inspect.isclass(member):
        assert headings(text, "Parameters") == set(inspect.signature(member).parameters) - {"self"}
        assert headings(text, "Returns")
    else:
        fields = {name for name in getattr(member, "__annotations__", {}) if not name.startswith("_")}
        explained = headings(text, "Parameters") | headings(text, "Attributes")
        assert explained and fields <= explained
    names = dict(vars(inspect.getmodule(member)))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, names, "example", "", 0))
    assert outcome.attempted and not outcome.failed


def test_every_kernel_says_what_it_computes():
    kernels = [
        node
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.FunctionDef)
        and {"kernel", "shared_pass"} & {ast.unparse(mark) for mark in node.decorator_list}
    ]
    assert len(kernels) > 30
    assert [node.name for node in kernels if not ast.get_docstring(node)] == []
