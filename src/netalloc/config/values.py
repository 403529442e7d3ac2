"""Show settings as a reader sees them: by dotted keys, and written as in the config."""

from collections.abc import Mapping


def flat(settings: Mapping[str, object], prefix: str = "") -> dict[str, object]:
    """Return nested settings by their dotted keys: {"a": {"b": 1}} becomes {"a.b": 1}."""
    pairs: dict[str, object] = {}
    for key, value in settings.items():
        if isinstance(value, dict):
            pairs |= flat(value, f"{prefix}{key}.")
        else:
            pairs[f"{prefix}{key}"] = value
    return pairs


def nested(pairs: Mapping[str, object]) -> dict[str, object]:
    """Return values with dotted keys as nested sections: {"a.b": 1} becomes {"a": {"b": 1}}."""
    sections: dict[str, dict[str, object]] = {}
    values: dict[str, object] = {}
    for key, value in pairs.items():
        section, dot, rest = key.partition(".")
        if dot:
            sections.setdefault(section, {})[rest] = value
        else:
            values[key] = value
    return values | {section: nested(inner) for section, inner in sections.items()}


def is_under(key: str, section: str) -> bool:
    """Return whether the dotted `key` is `section` itself or lies within it."""
    return f"{key}.".startswith(f"{section}.")


def as_config_text(value: object) -> str:
    """Return a value as text in the form that a config file would have, such as [0.1, 1] or null."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_config_text, value))}]"
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, bool):
        return str(value).lower()
    return "null" if value is None else str(value)


def as_assignments(values: Mapping[str, object]) -> list[str]:
    """Return the text "key = value" for each setting, with the value written as in a config file."""
    return [f"{key} = {as_config_text(value)}" for key, value in values.items()]


def without_nulls(values: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in values.items() if value is not None}
