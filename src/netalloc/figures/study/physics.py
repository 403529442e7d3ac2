"""From a name in a study to what makes its graphs, capacities or quantity. No code of the user's is run."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from netalloc.ensembles.kinds import Ensemble, kind_named, kind_names
from netalloc.figures.study.names import GIVEN, ensemble_in, file_of, is_own
from netalloc.io.file_graph import FromFile
from netalloc.measurements.own_code.function import Argument, OwnFunction
from netalloc.measurements.own_code.graph import OwnGraph
from netalloc.measurements.own_code.modules import digest_of, modules_of, name_of
from netalloc.measurements.own_code.signatures import Arguments, signature_in

T = TypeVar("T")
Given = Mapping[str, Callable[..., object] | Ensemble]  # the objects of `netalloc.study`, by their names
OWN_NODES = 1000  # unless the study says otherwise
RANDOM, SOLVED = ("nodes", "rng"), ("network", "capacity", "solution")  # what a function begins with


class Maker(NamedTuple, Generic[T]):
    """Something that a study names, be it ours or the user's."""

    name: str
    arguments: Arguments
    make: Callable[..., T]

    def made(self, keys: Mapping[str, Argument], parameters: Mapping[str, Argument]) -> T:
        return self.make(**self.arguments.chosen(self.name, keys, parameters))


def our_graph(name: str) -> Maker[Ensemble] | None:
    """None unless it is one of netalloc's ensembles."""
    if whole := ensemble_in(name):
        kind, keys = whole
        return Maker(name, Arguments(), lambda: _checked(kind)(**keys))
    if name not in kind_names():
        return None
    make = _checked(kind_named(name))
    return Maker(name, Arguments.of(name, inspect.signature(make)), make)


def _checked(kind: type[Ensemble]) -> Callable[..., Ensemble]:
    if not (make := getattr(kind, "checked", None)):
        raise ValueError(f"the ensemble {kind.kind} needs a class method `checked`")
    return make


def graph_named(name: str, given: Given) -> Maker[Ensemble]:
    if ours := our_graph(name):
        return ours
    if isinstance(fixed := given.get(name), Ensemble):
        return Maker(name, Arguments(), lambda: fixed)
    if is_own(name):
        function = function_named(name, RANDOM, given)
        arguments = function.arguments._replace(defaults={"nodes": OWN_NODES, **function.arguments.defaults})
        return Maker(name, arguments, lambda nodes=OWN_NODES, **rest: OwnGraph(nodes, function.make(**rest)))
    if name.endswith(".py"):
        raise ValueError(f"name a function in that file, as in {name}:small_world")
    try:
        file = FromFile.at(name)
    except ValueError as error:
        kinds = ", ".join(kind_names())
        raise ValueError(f"not one of {kinds}, nor a function such as mine.py:name, and {error}") from None
    return Maker(name, Arguments(), lambda: file)


def function_named(name: str, leading: tuple[str, ...], given: Given) -> Maker[OwnFunction]:
    if file := file_of(name):
        modules = modules_of(Path(file))
        signature = signature_in(Path(file), modules[name_of(Path(file))].tree, name.rpartition(":")[2])
        function = OwnFunction(name, digest_of(modules))
    elif callable(found := given.get(name)):
        signature, function = inspect.signature(found), OwnFunction(name, "", given=found)
    else:
        raise ValueError(f"{name} stands for an object in Python; name a file in place of {GIVEN[:-1]}")
    arguments = Arguments.of(name, signature, leading)
    if leading == SOLVED and "bandwidth" in arguments.defaults:
        others = {key: value for key, value in arguments.defaults.items() if key != "bandwidth"}
        function, arguments = replace(function, takes_bandwidth=True), arguments._replace(defaults=others)
    return Maker(name, arguments, lambda **values: replace(function, arguments=tuple(sorted(values.items()))))
