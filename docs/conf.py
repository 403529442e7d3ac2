"""Build the manual as a site, with Sphinx and MyST.

The pages are plain Markdown, so that they read well in the repository. What only Sphinx understands is added
here as they are read: the navigation, and the docstrings of the public names.
"""

import inspect
import re
from importlib import import_module
from pathlib import Path

from sphinx.application import Sphinx

import netalloc

ROOT = Path(__file__).parents[1]
PAGES_IN_ROOT = {"contributing": "CONTRIBUTING.md", "changelog": "CHANGELOG.md"}

project = "netalloc"
release = netalloc.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build", "example"]
myst_heading_anchors = 3
smartquotes = False  # they would turn the -- of a flag into a dash
default_role = "code"  # of `name` in a docstring
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"netalloc {release}"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = False
html_copy_source = False


def complete_page(app: Sphinx, name: str, source: list[str]) -> None:
    """Turn the Markdown of one page, as the repository has it, into what Sphinx is to read."""
    text = source[0]
    if name in PAGES_IN_ROOT:
        text = (ROOT / PAGES_IN_ROOT[name]).read_text(encoding="utf-8")
        # Its links start in the root: docs/model.md becomes model.md, and config.yaml ../config.yaml.
        text = re.sub(r"\]\((?!https?:|#)", "](../", text).replace("](../docs/", "](")
    for page, file in PAGES_IN_ROOT.items():  # ../CHANGELOG.md becomes changelog.md
        text = text.replace(f"](../{file}", f"]({page}.md")
    if name == "index":
        text += navigation(text)
    source[0] = re.sub(r"<!-- docstrings of (\S+) -->", lambda found: docstrings(found[1]), text)


def navigation(index: str) -> str:
    """Return a table of contents for each heading of the index, with the pages listed under it."""
    tables = []
    for caption, items in re.findall(r"^## (.*)\n\n((?:- .*\n)+)", index, re.M):
        entries = [f"{title} <{page}>" for title, page in re.findall(r"\[(.*?)\]\((.*?)\.md\)", items)]
        tables.append(
            "\n".join(["", "```{toctree}", f":caption: {caption}", ":hidden:", "", *entries, "```"])
        )
    return "\n".join(tables)


def docstrings(module_name: str) -> str:
    """Return a section with the docstring of each public name of a module."""
    module = import_module(module_name)
    parts = []
    for name in sorted(module.__all__, key=str.lower):
        member, path = getattr(module, name), f"{module_name}.{name}"
        if inspect.isclass(member):
            directive = f".. autoclass:: {path}\n   :members:"
        elif not inspect.ismodule(member):
            directive = f".. autofunction:: {path}"
        elif path in ("netalloc.ensembles", "netalloc.theory"):  # these have sections of their own
            continue
        else:
            directive = f".. automodule:: {path}\n   :members:"
        parts.append(f"```{{eval-rst}}\n{directive}\n```")
    return "\n\n".join([f"## `{module_name}` in detail", *parts])


def escape_formulas(
    app: Sphinx, what: str, name: str, member: object, options: object, lines: list[str]
) -> None:
    """Keep |y| and Λ_> in a docstring's text from being taken for the markup of reStructuredText."""
    for k, line in enumerate(lines):
        if not line.lstrip().startswith((">>>", "...")):
            lines[k] = re.sub(r"\||_(?=[<>])", r"\\\g<0>", line)


def link_pages(app: Sphinx, what: str, name: str, member: object, options: object, lines: list[str]) -> None:
    """Turn a path such as docs/results.md in a docstring into a link to that page."""
    lines[:] = [re.sub(r"docs/([\w-]+)\.md", r":doc:`/\1`", line) for line in lines]


def setup(app: Sphinx) -> None:
    app.connect("source-read", complete_page)
    app.connect("autodoc-process-docstring", escape_formulas)
    app.connect("autodoc-process-docstring", link_pages)
