"""Sort the edits of a build for an archive's reader: changes of the model first, and sizes in one line."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from netalloc.config.catalogue import entries
from netalloc.config.loading import load_config
from netalloc.config.scenarios import describe_changes, differences
from netalloc.config.schema import Config
from netalloc.config.values import is_under
from netalloc.util.text import listed_in_words
from netalloc.util.workflow_files import TEMPLATE

QUICK_PRESET = TEMPLATE / "workflow/presets/quick.yaml"
MOST_NAMED = 3  # sizes in the one line; more are only counted
_SIZE_ENDINGS = "nodes", "samples", "points", "population", "generations", "max_sweeps"
_OF_EVERY_FIGURE = "seed", "tolerance", "costs", "style"


class Edits(NamedTuple):
    """What a build has changed, each as a text such as "fig03.bandwidth = 0.7 (usually 1)"."""

    main: list[str]  # all but the sizes: the physical parameters, and the seed or the style
    sizes: list[str]
    sizes_in_brief: str  # one sentence, or "" if no size has changed


def sort_edits(
    changes: Mapping[str, object], config: Config, usual: Config, figures: Collection[str], word: str
) -> Edits:
    """Return those of the `changes` that bear on the named figures, with the sizes set apart.

    `changes` holds values of `config` by dotted key. Each is shown beside its value in `usual`, which
    `word` introduces, as in "(usually 3)".
    """
    sections = list(_OF_EVERY_FIGURE)
    for entry in entries(config):
        if entry.name in figures:
            sections += [entry.key, *entry.figure.reads]
    relevant = {key: value for key, value in changes.items() if any(is_under(key, each) for each in sections)}
    texts = describe_changes(relevant, usual, word)

    quick = [key for key in _keys_from_quick_preset(changes) if key in relevant]
    own_sizes = [key for key in relevant if key.endswith(_SIZE_ENDINGS) and key not in quick]
    sizes = [*own_sizes, *quick]
    return Edits(
        [text for key, text in texts.items() if key not in sizes],
        [texts[key] for key in sizes],
        _sizes_in_brief([texts[key] for key in own_sizes], bool(quick)),
    )


def _keys_from_quick_preset(changes: Mapping[str, object]) -> list[str]:
    """Return the changed keys that have the values of the quick preset, which also shortens some lists.

    That is none unless most of the whole preset is in use, since a few values may agree with it by chance.
    """
    preset = differences(load_config([QUICK_PRESET]), load_config([]))
    agreeing = [key for key in preset if changes.get(key) == preset[key]]
    return agreeing if len(agreeing) > len(preset) / 2 else []


def _sizes_in_brief(own_sizes: list[str], has_quick_sizes: bool) -> str:
    """Return one sentence on the sizes: whether the quick preset has set some, and which others differ."""
    named = own_sizes[:MOST_NAMED]
    if len(own_sizes) > MOST_NAMED:
        named.append(f"{len(own_sizes) - MOST_NAMED} more")
    if has_quick_sizes:
        besides = f"; also {listed_in_words(named)}" if named else ""
        return f"Sizes: the small ones of the quick preset, with shorter lists of values{besides}."
    return f"Sizes: {listed_in_words(named)}." if named else ""
