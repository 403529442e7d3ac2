"""Which arguments a function takes. A file's function is read for that, and never run."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from inspect import Parameter, Signature
from pathlib import Path
from typing import NamedTuple, Self

from netalloc.measurements.own_code.function import Argument
from netalloc.util.text import closest_match


class Arguments(NamedTuple):
    """Those that a function takes by name, after the leading ones that every function of its kind gets."""

    defaults: Mapping[str, object] = {}  # `Parameter.empty` for one that has none
    takes_any: bool = False

    @classmethod
    def of(cls, name: str, signature: Signature, leading: Sequence[str] = ()) -> Self:
        """Raises ValueError unless it begins with the leading ones, under whichever names."""
        named = [p for p in signature.parameters.values() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        try:
            bound = signature.bind_partial(*leading).arguments
        except TypeError:
            bound = None
        if bound is None or any(bound.get(p.name) != p.name for p in named if p.name in leading):
            raise ValueError(
                f"{name} must begin with the arguments ({', '.join(leading)}), "
                f"but takes ({', '.join(signature.parameters)})"
            )
        takes_any = any(p.kind == p.VAR_KEYWORD for p in signature.parameters.values())
        return cls({p.name: p.default for p in named if p.name not in bound}, takes_any)

    def chosen(
        self, name: str, keys: Mapping[str, Argument], parameters: Mapping[str, Argument]
    ) -> dict[str, Argument]:
        """The keys of the study and the parameters that it names; with `**`, all parameters."""
        chosen = {key: value for key, value in {**keys, **parameters}.items() if key in self.defaults}
        for key, default in self.defaults.items():
            if default is Parameter.empty and key not in chosen:
                raise ValueError(f"{name} needs a value for {key}; give it under `parameters`")
        return chosen | (dict(parameters) if self.takes_any else {})


def signature_in(file: Path, tree: ast.Module, name: str) -> Signature:
    """Its defaults are left as syntax."""
    functions = {node.name: node.args for node in tree.body if isinstance(node, ast.FunctionDef)}
    if name not in functions:
        nearest = closest_match(name, functions)
        hint = f"did you mean {nearest}?" if nearest else "it must be a `def` at the top level of that file"
        raise ValueError(f"{file} has no function {name}; {hint}")
    return Signature(list(_parameters(functions[name])))


def _parameters(given: ast.arguments) -> Iterator[Parameter]:
    positional = [*given.posonlyargs, *given.args]
    defaults = [*[Parameter.empty] * (len(positional) - len(given.defaults)), *given.defaults]
    for argument, default in zip(positional, defaults, strict=True):
        yield Parameter(argument.arg, Parameter.POSITIONAL_OR_KEYWORD, default=default)
    if given.vararg:
        yield Parameter(given.vararg.arg, Parameter.VAR_POSITIONAL)
    for argument, value in zip(given.kwonlyargs, given.kw_defaults, strict=True):
        yield Parameter(argument.arg, Parameter.KEYWORD_ONLY, default=value or Parameter.empty)
    if given.kwarg:
        yield Parameter(given.kwarg.arg, Parameter.VAR_KEYWORD)
