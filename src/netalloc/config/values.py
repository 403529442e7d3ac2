"""Settings as a reader sees them: by dotted keys, and written as in the config."""

from collections.abc import Mapping


def flat(settings: Mapping[str, object], prefix: str = "") -> dict[str, object]:
    """{"a": {"b": 1}} as {"a.b": 1}."""
    pairs: dict[str, object] = {}
    for key, value in settings.items():
        pairs |= flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {f"{prefix}{key}": value}
    return pairs


def nested(pairs: Mapping[str, object]) -> dict[str, object]:
    """The inverse of `flat`."""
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
    """Whether a dotted key is this one, or lies in this section."""
    return f"{key}.".startswith(f"{section}.")


def written(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(written, value))}]"
    if isinstance(value, float):
        return f"{value:.12g}"
    return "null" if value is None else str(value)


def stated(values: Mapping[str, object]) -> list[str]:
    """Each as "key = value"."""
    return [f"{key} = {written(value)}" for key, value in values.items()]


def without_nulls(values: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in values.items() if value is not None}
