"""Render the two pages that an archive's reader opens first: its results, and a guide to rebuilding it."""

import platform
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

import jinja2

from netalloc import __version__
from netalloc.claims.table import PREFACE, format_measured
from netalloc.config.catalogue import figure_number
from netalloc.config.schema import About
from netalloc.reports.archive.summary import BuildSummary
from netalloc.storage import FORMAT_VERSION
from netalloc.workflow.plan.commit import Commit

FRONT_PAGE, GUIDE = "index.html", "ARCHIVE.md"
PAPER_URL = "https://arxiv.org/abs/0808.3364"
COMMAND_WIDTH = 100  # characters, after which a command continues on the next line


def render_pages(
    about: About,
    commit: Commit | None,
    builds: list[BuildSummary],
    has_article: bool,
    own_outputs: Sequence[str],
    arguments: Sequence[str],
    caveats: Sequence[str],
    workflow_parts: Sequence[str],
) -> dict[str, str]:
    """Return the texts of an archive's index.html and ARCHIVE.md, by file name.

    `builds` starts with the project's own. With `arguments`, Snakemake makes all that the archive holds.
    `workflow_parts` names the files and folders of the workflow, starting with its config.
    """
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters.update(
        plain=_escape_markdown, code=_markdown_code, shown=format_measured, figure_number=figure_number
    )
    facts = {
        "version": __version__,
        "format": FORMAT_VERSION,
        "python": platform.python_version_tuple(),
        "about": about,
        # Other text, such as a script, must not become a link.
        "url_is_link": bool(re.fullmatch(r"https?://[^\s<>]+", about.url or "", re.IGNORECASE)),
        "paper_url": PAPER_URL,
        "commit": commit,
        "build": builds[0],
        "scenarios": builds[1:],
        "has_article": has_article,
        "own_outputs": own_outputs,
        "caveats": caveats,
        "workflow_parts": workflow_parts,
        "preface": PREFACE,
        "rebuild": _shell_command(["snakemake", *arguments, "--forceall"]),
    }
    return {name: templates.get_template(name).render(facts) for name in (FRONT_PAGE, GUIDE)}


def _escape_markdown(text: str) -> str:
    """Return a user's text on one line, with every character escaped that Markdown would take for markup."""
    return re.sub(r"([\\`*_<>\[\]|&~$])", r"\\\1", " ".join(text.split()))


def _markdown_code(text: str) -> str:
    """Return the text on one line as inline code in Markdown, even if it holds backticks."""
    text = " ".join(text.split())
    if "`" not in text:
        return f"`{text}`"
    longest_run = max(len(run) for run in re.findall("`+", text))
    fence = "`" * (longest_run + 1)
    return f"{fence} {text} {fence}"


def _shell_command(words: Sequence[str]) -> str:
    """Return the words as a quoted shell command, wrapped with backslashes if it is long."""
    lines = [words[0]]
    for word in map(shlex.quote, words[1:]):
        if len(lines[-1]) + len(word) < COMMAND_WIDTH:
            lines[-1] += f" {word}"
        else:
            lines.append(f"  {word}")
    return " \\\n".join(lines)
