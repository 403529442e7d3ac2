"""Read config files and overrides into a checked Config, or say in a few lines what is wrong."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

import yaml
from pydantic import BaseModel, ValidationError, create_model
from pydantic_core import ErrorDetails

from netalloc.config.catalogue import folders
from netalloc.config.fields import MANY, ONE
from netalloc.config.schema import Config, ConfigError
from netalloc.util.text import closest_match, decode

_WHOLE_NUMBER_KEYS = ("connectivity", "inset_nodes", "min_degree", "links")
M = TypeVar("M", bound=BaseModel)
__all__ = ["ConfigError", "checked", "load_config"]


@cache
def _full_schema() -> type[Config]:
    """Return the model of the whole config: the top-level keys, and a section for each figure folder."""
    sections: dict[str, Any] = {}
    for entry in folders():
        kind: Any = entry.figure.settings
        sections[entry.section] = (dict[str, kind], {}) if entry.figure.many else (kind, {})
    return create_model("Config", __base__=Config, **sections)


def load_config(
    files: Iterable[str | Path],
    overrides: Mapping[str, object] | None = None,
    beneath: Mapping[str, object] | None = None,
) -> Config:
    """Return the checked config from these YAML files and overrides, or raise ConfigError.

    Each layer replaces single keys: the shipped values, then `beneath`, the files and the overrides.
    """
    merged = {
        entry.section: {} if entry.figure.many else _subsection_defaults(entry.figure.settings)
        for entry in folders()
    }
    merged = merge(merged, beneath or {})
    for path in files:
        merged = merge(merged, _read_file(Path(path)))
    given = dict(overrides or {})
    merged = merge(
        merged, {key: value if key == "own" else _parse_nulls(value) for key, value in given.items()}
    )
    for section in _collection_sections():
        named = merged.get(section) or {}
        if isinstance(named, dict):  # a study or scenario that is set to null is taken away
            merged[section] = {name: keys for name, keys in named.items() if keys is not None}
    return checked(_full_schema(), merged)


def _collection_sections() -> list[str]:
    """Return the config's sections that hold entries under names of the user's choice, such as studies."""
    return ["scenarios", *(entry.section for entry in folders() if entry.figure.many)]


def checked(model: type[M], values: Mapping[str, object]) -> M:
    """Return `values` validated as a `model`, or raise a ConfigError that explains up to five problems."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        # A misspelt key may also be a missing one; the misspelling says more.
        problems = [e for e in error.errors() if e["type"] == "extra_forbidden"] or error.errors()
        message = "\n".join(_explain(model, problem) for problem in problems[:5])
        # Blame no single key for a section's own check, which is about how its keys go together.
        single = (e for e in problems if e["type"] != "value_error" or not isinstance(e["input"], dict))
        raise ConfigError(message, (".".join(_key_path(problem)) for problem in single)) from None


def _key_path(error: ErrorDetails) -> list[str]:
    """Return the keys that lead to the value that pydantic refused, without list indices or type tags."""
    return [part for part in error["loc"] if isinstance(part, str) and part not in (ONE, MANY)]


def _subsection_defaults(model: type[BaseModel]) -> dict[str, object]:
    """Return the default values of each subsection of `model`, which differ from figure to figure."""
    defaults = {name: field.default for name, field in model.model_fields.items()}
    return {name: dict(value) for name, value in defaults.items() if isinstance(value, BaseModel)}


def merge(base: dict[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """Return `base` with the values of `over` in place of its own, merging nested sections key by key."""
    merged = dict(base)
    for key, value in over.items():
        nested = isinstance(value, Mapping) and isinstance(base.get(key), dict)
        merged[key] = merge(base[key], value) if nested else value
    return merged


def _parse_nulls(value: Any) -> Any:
    """Return `value` with text such as "", "~" or "null" turned into None, in nested sections too."""
    if isinstance(value, Mapping):
        return {key: _parse_nulls(item) for key, item in value.items()}
    return None if value in ("", "~", "null", "Null", "NULL", "None") else value


def _read_file(path: Path) -> dict[str, Any]:
    """Return the keys and values of a YAML config file, with scalars as text, or raise ConfigError."""
    try:
        # Text editors and web pages slip in no-break spaces, which YAML would keep.
        text = decode(path.read_bytes())[0].replace("\xa0", " ")
        node = yaml.compose(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        content = {} if node is None else _node_value(node, path, ())
        if isinstance(content, dict) and "own" in content:  # with YAML's own types, as Snakemake gives them
            content["own"] = yaml.safe_load(text)["own"] or {}
    except ConfigError:
        raise
    except OSError as error:
        raise ConfigError(f"cannot read {path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        raise ConfigError(f"{path}, line {line}: {error.problem} (indent with spaces, not tabs)") from None
    except (yaml.YAMLError, ValueError) as error:
        raise ConfigError(f"{path}: {error}") from None
    if not isinstance(content, dict):
        raise ConfigError(f"{path} must hold keys and values, as config.yaml does")
    return content


def read_value(key: str, text: str) -> object:
    """Return what `text` would mean after `key` in a config file. A list needs no brackets."""
    is_bare_list = ", " in text and not text.lstrip().startswith(("[", "{"))
    try:
        node = yaml.compose(f"[{text}]" if is_bare_list else text, yaml.BaseLoader)
        return None if node is None else _node_value(node, None, tuple(key.split(".")))
    except (yaml.YAMLError, RecursionError):
        raise ConfigError(
            f"{key}: cannot read {text!r}; write a number, a word or a list such as [1, 2]"
        ) from None


def _node_value(node: yaml.Node, path: Path | None, keys: tuple[str, ...]) -> Any:
    """Return a YAML node as dicts, lists and text. Raise ConfigError for a repeated key or decimal comma.

    Scalars stay text, since YAML's own guesses make a string of 1e-3 and 8 of 010. `keys` lead to the node.
    """

    def error_at(at: yaml.Node, names: tuple[str, ...], cause: str) -> ConfigError:
        """Return a ConfigError that names the file, the node's line, the dotted key and the cause."""
        place = f"{path}, line {at.start_mark.line + 1}: " if path else ""
        return ConfigError(f"{place}{'.'.join(names)}: {cause}")

    if keys == ("own",):
        return None  # `_read_file` fills it in
    if isinstance(node, yaml.ScalarNode):
        return _parse_nulls(node.value)
    if isinstance(node, yaml.SequenceNode):
        may_hold_decimals = keys and keys[-1] not in _WHOLE_NUMBER_KEYS
        if may_hold_decimals and (pair := _find_decimal_comma(node.value)):
            raise error_at(
                node, keys, f"{pair} looks like a decimal comma; write a point, or a space after it"
            )
        return [_node_value(item, path, keys) for item in node.value]
    inherited: dict[str, Any] = {}
    own: dict[str, Any] = {}
    for key, value in node.value:
        name = str(key.value)
        content = _node_value(value, path, (*keys, name))
        if name in own:
            # A second `studies:` or `scenarios:`, as pasted from the manual, adds its entries.
            parts = own[name] or {}, content or {}
            if (
                keys
                or name not in _collection_sections()
                or not all(isinstance(part, dict) for part in parts)
            ):
                raise error_at(key, (*keys, name), "this key is repeated")
            if both := parts[0].keys() & parts[1].keys():
                raise error_at(key, (name, min(both)), "this key is repeated")
            content = parts[0] | parts[1]
        own[name] = content
        if name == "<<" and isinstance(own[name], dict):
            inherited = own.pop(name)
    return inherited | own


def _find_decimal_comma(items: list[yaml.Node]) -> str | None:
    """Return the first pair in a YAML list that looks like a decimal comma, as in [0,5, 1], or None.

    That is two whole numbers with only a comma between them; [1,2,3] is plainly a list.
    """

    def has_no_space(pair: tuple[yaml.Node, yaml.Node]) -> bool:
        """Return whether only a comma stands between two neighbours in a YAML list."""
        left, right = pair
        return bool(right.start_mark.index == left.end_mark.index + 1)

    for tight, run in groupby(pairwise(items), has_no_space):
        pairs = list(run)
        left, right = pairs[0]
        text = f"{left.value},{right.value}"
        if tight and len(pairs) == 1 and re.fullmatch(r"[-−+]?\d+,\d+(e-?\d+)?", text):
            return text
    return None


def _explain(model: Any, error: ErrorDetails) -> str:
    """Return one of pydantic's errors as "key: what is wrong", with a hint if the key is unknown."""
    names = _key_path(error)
    key = ".".join(names)
    if error["type"] == "extra_forbidden":
        if names[-1].isdigit():
            return f"{'.'.join(names[:-1])}: ',{names[-1]}' looks like a decimal comma; write a point"
        for name in names[:-1]:  # descend to the section that holds the unknown key
            model = get_args(model)[1] if get_origin(model) is dict else model.model_fields[name].annotation
            if type(None) in get_args(model):
                model = get_args(model)[0]
        nearest = closest_match(names[-1].lower(), model.model_fields, likeness=0.5)
        hint = (
            f"did you mean '{nearest}'?" if nearest else f"the keys here are {', '.join(model.model_fields)}"
        )
        if "own" in model.model_fields:
            hint += "\nKeys of your own go under `own:`."
        return f"{key}: unknown key; {hint}"
    if error["type"] == "missing":
        return f"{key}: this key is missing"
    if error["type"] == "too_short" and not error["input"]:
        return f"{key}: needs a value"
    if error["type"] == "value_error":
        return f"{key}: {error['ctx']['error']}".removeprefix(": ")
    if error["type"] in ("model_type", "dict_type"):
        return f"{key}: needs a section of keys, not {error['input']!r}"
    return f"{key}: {re.sub('^[A-Za-z]+ should', 'must', error['msg'])}, not {error['input']}"
