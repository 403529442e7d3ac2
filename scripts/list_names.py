"""Write the manual's lists of keys, targets, flags and public names from the code. Run by `make docs`."""

import argparse
import inspect
import re
from pathlib import Path
from types import ModuleType

import yaml

import netalloc
from netalloc import cli
from netalloc.config.catalogue import folders
from netalloc.config.model_keys import KEYS
from netalloc.config.schema import Config, Section
from netalloc.config.values import as_config_text
from netalloc.figures.sections import PowerLaw
from netalloc.figures.study.settings import Settings as Study
from netalloc.measurements.quantities import QUANTITIES
from scripts.blocks import fill, table

ROOT = Path(__file__).parents[1]


# Config keys.


def comment_on(section: type[Section], key: str) -> str:
    """Return the comment with `#:` above a key's field, in this class or one that it inherits from, or ""."""
    for owner in section.__mro__:
        if issubclass(owner, Section):
            found = re.search(rf"((?:^    #: .*\n)+)    {key}:", inspect.getsource(owner), re.M)
            if found:
                return " ".join(line.removeprefix("    #: ") for line in found[1].splitlines())
    return ""


def meaning_of(section: type[Section], key: str) -> str:
    """Return what a key means: by its own comment, or else as a key that many figures share."""
    # Many sections declare `samples` or `cutoff` anew, and mean what the shared base class says.
    if comment := comment_on(section, key) or comment_on(PowerLaw, key):
        return comment
    if key in KEYS and KEYS[key].sign:  # the symbol is explained with the model
        return f"The {KEYS[key].description}."
    raise SystemExit(f"Describe {key} in a comment that starts with `#:`, in {inspect.getfile(section)}")


def key_rows(defaults: Section, prefix: str = "") -> list[list[str]]:
    """Return the name, the default and the meaning of each key of a section, and of those nested in it."""
    rows = []
    for key, value in defaults:
        if isinstance(value, Section):
            rows += key_rows(value, f"{prefix}{key}.")
        else:
            default = re.sub(r"#\w+", r'"\g<0>"', as_config_text(value))  # YAML takes a bare # for a comment
            meaning = meaning_of(type(defaults), key)
            is_explained = value is None and "default" in meaning  # it depends on other keys
            rows.append([f"`{prefix}{key}`", "" if is_explained else f"`{default}`", meaning])
    return rows


def key_table(rows: list[list[str]]) -> str:
    return table([["key", "default", "meaning"], *rows])


def config_keys() -> str:
    """Return a table of the config's top level, and one for each figure's section."""
    studies = ["`studies`", "`{}`", "Your own figures, each under a name, with [these keys](study-keys.md)."]
    parts = ["## Top level", key_table([*key_rows(Config()), studies])]
    for entry in folders():
        if not entry.figure.many:
            parts += [f"## `{entry.section}`", key_table(key_rows(entry.figure.settings()))]
    return "\n\n".join(parts)


def study_keys(of_the_model: bool) -> str:
    """Return a table of a study's keys: those of the model, or the others."""
    return key_table([row for row in key_rows(Study()) if (row[0].strip("`") in KEYS) == of_the_model])


def quantities() -> str:
    rows = [[f"`{name}`", each.caption, f"`{each.variable}`"] for name, each in QUANTITIES.items()]
    return table([["`show`", "draws", "stored as"], *rows])


# Targets and commands.


def make_targets() -> str:
    targets = re.findall(r"^([a-z-]+):.*## (.*)", (ROOT / "Makefile").read_text(encoding="utf-8"), re.M)
    return table([["`make …`", "what it gives or does"], *([f"`{name}`", about] for name, about in targets)])


def argument_row(action: argparse.Action) -> list[str]:
    """Return how an argument of a command is written, and its help."""
    value = action.metavar or " | ".join(action.choices or []) or action.dest.upper()
    words = [", ".join(action.option_strings), "" if action.nargs == 0 else str(value)]
    about = action.help or ""
    if action.required and action.option_strings:
        about += " (required)"
    return [f"`{' '.join(words).strip()}`", about]


def commands() -> str:
    """Return a section on each subcommand of `netalloc`. argparse has no public list of its arguments."""
    (subcommands,) = [action for action in cli._parser()._actions if isinstance(action.choices, dict)]
    parts = []
    for name, command in subcommands.choices.items():
        rows = [argument_row(action) for action in command._actions if action.dest not in ("help", "version")]
        parts += [f"## `netalloc {name}`", command.description, table([["argument", "meaning"], *rows])]
        parts += [command.epilog] if command.epilog else []
    return "\n\n".join(parts)


# Python, and citations.


def public_names(module: ModuleType) -> str:
    """Return a table of a module's public names, each with the first paragraph of its docstring."""
    rows = []
    for name in sorted(module.__all__, key=str.lower):
        summary = (inspect.getdoc(getattr(module, name)) or "").partition("\n\n")[0]
        rows.append([f"`{name}`", " ".join(summary.split())])
    return table([[f"in `{module.__name__}`", "what it is for"], *rows])


def bibtex() -> str:
    """Return BibTeX entries for the paper and for netalloc, from CITATION.cff."""
    software = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    paper = software["preferred-citation"]
    authors = " and ".join(f"{each['family-names']}, {each['given-names']}" for each in paper["authors"])
    entries = {
        f"yeung{paper['year']}": {
            "author": authors,
            "title": f"{{{paper['title']}}}",
            "year": paper["year"],
            "eprint": paper["url"].rpartition("/")[2],
            "archivePrefix": "arXiv",
        },
        "netalloc": {
            "author": f"{{{software['authors'][0]['name']}}}",
            "title": software["title"],
            "year": software["date-released"].year,
            "note": f"Software, version {software['version']}",
        },
    }
    lines = []
    for name, fields in entries.items():
        lines += [f"@misc{{{name},", *(f"  {field} = {{{value}}}," for field, value in fields.items()), "}"]
    return "\n".join(["```bibtex", *lines, "```"])


def all_lists() -> list[tuple[Path, str, str]]:
    """Return each generated list as its page, the name of its block and its text."""
    docs = ROOT / "docs"
    return [
        (docs / "config.md", "keys", config_keys()),
        (docs / "study-keys.md", "model-keys", study_keys(of_the_model=True)),
        (docs / "study-keys.md", "study-keys", study_keys(of_the_model=False)),
        (docs / "study-keys.md", "quantities", quantities()),
        (docs / "targets.md", "make", make_targets()),
        (docs / "commands.md", "commands", commands()),
        (docs / "python.md", "names", public_names(netalloc)),
        (docs / "api.md", "ensembles", public_names(netalloc.ensembles)),
        (docs / "api.md", "theory", public_names(netalloc.theory)),
        (docs / "citing.md", "bibtex", bibtex()),
    ]


if __name__ == "__main__":
    for page, name, text in all_lists():
        fill(page, name, text)
