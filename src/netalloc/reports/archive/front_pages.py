"""The two pages with which an archive greets a person: one for a browser, and a guide to rebuilding it."""

import platform
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

import jinja2

from netalloc import __version__
from netalloc.claims.table import PREFACE, shown
from netalloc.config.catalogue import figure_number
from netalloc.config.schema import About
from netalloc.reports.archive.summary import Build
from netalloc.storage import FORMAT_VERSION
from netalloc.workflow.plan.commit import Commit

FRONT_PAGE, GUIDE = "index.html", "ARCHIVE.md"
LINE = 100  # letters of a command, after which it goes on in the next line


def pages(
    about: About,
    commit: Commit | None,
    builds: list[Build],
    has_article: bool,
    own_outputs: Sequence[str],
    arguments: Sequence[str],
    caveats: Sequence[str],
) -> dict[str, str]:
    """Their texts by their names. `arguments` are Snakemake's, for all that the archive holds."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters.update(plain=_plain, code=_code, shown=shown, figure_number=figure_number)
    facts = {
        "version": __version__,
        "format": FORMAT_VERSION,
        "python": platform.python_version_tuple(),
        "about": about,
        "commit": commit,
        "build": builds[0],
        "scenarios": builds[1:],
        "has_article": has_article,
        "own_outputs": own_outputs,
        "caveats": caveats,
        "preface": PREFACE,
        "rebuild": _command(["snakemake", *arguments, "--forceall"]),
    }
    return {name: templates.get_template(name).render(facts) for name in (FRONT_PAGE, GUIDE)}


def _plain(text: str) -> str:
    """A user's words in Markdown, where none of their signs is markup."""
    return re.sub(r"([\\`*_<>\[\]|&~$])", r"\\\1", " ".join(text.split()))


def _code(text: str) -> str:
    text = " ".join(text.split())
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"


def _command(words: Sequence[str]) -> str:
    lines = [words[0]]
    for word in map(shlex.quote, words[1:]):
        if len(lines[-1]) + len(word) < LINE:
            lines[-1] += f" {word}"
        else:
            lines.append(f"  {word}")
    return " \\\n".join(lines)
