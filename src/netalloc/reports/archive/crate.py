"""The archive's description for machines, by the RO-Crate 1.1 specification (w3id.org/ro/crate/1.1)."""

import json
from collections.abc import Iterator, Mapping
from importlib import metadata
from pathlib import Path
from urllib.parse import quote

from netalloc import __version__
from netalloc.config.schema import About
from netalloc.reports.archive.summary import Build, Figure

NAME = "ro-crate-metadata.json"
SPECIFICATION = "https://w3id.org/ro/crate/1.1"
PAPER, MIT = "https://arxiv.org/abs/0808.3364", "https://spdx.org/licenses/MIT"
TITLE = "Optimal Resource Allocation in Random Networks with Transportation Bandwidths"
# A crate must have a date, and today's would give the same content other bytes. This is that of CITATION.cff.
RELEASE_DATE = "2026-12-24"
MEDIA_TYPES = {
    ".csv": "text/csv",
    ".html": "text/html",
    ".md": "text/markdown",
    ".nc": "application/x-netcdf",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}
PARTS = {
    "index.html": "The figures and verdicts of this build, for a browser",
    "ARCHIVE.md": "A guide to this archive",
    "LICENSE": "The licence",
    "config.yaml": "The parameters",
    "results/article.pdf": "The replication as an article",
    "results/claims.csv": "The verdict on each claim of the paper",
    "results/csv/": "The data of the figures as tables",
    "results/runs/": "What was measured on each sample",
    "provenance/": "The resolved config, the package versions and the commit",
    "src/": "The source code of netalloc",
}
Entity = dict[str, object]


def description(about: About, members: Mapping[str, Path | str], builds: list[Build]) -> str:
    """The text of NAME."""
    authors = [_person(f"#author-{k}", name) for k, name in enumerate(about.authors, 1)]
    figures = [entity for build in builds for figure in build.figures for entity in _figure(figure)]
    parts = [_workflow(), *figures, *_other_parts(members)]
    licence = members.get("LICENSE")
    is_mit = not isinstance(licence, Path) or licence.read_bytes().startswith(b"MIT License")
    root: Entity = {
        "@id": "./",
        "@type": "Dataset",
        "name": f"A replication of Yeung and Wong's “{TITLE}”",
        "description": f"The workflow, source, config and results of one build of netalloc {__version__}.",
        "datePublished": RELEASE_DATE,
        "license": _link(MIT if is_mit else "LICENSE"),
        "citation": _link(PAPER),
        "mainEntity": _link("Snakefile"),
        "hasPart": [_link(part["@id"]) for part in parts],
    }
    if authors:
        root["author"] = [_link(author["@id"]) for author in authors]
    if about.url:
        root["url"] = about.url
    descriptor = {
        "@id": NAME,
        "@type": "CreativeWork",
        "conformsTo": _link(SPECIFICATION),
        "about": _link("./"),
    }
    graph = [descriptor, root, *parts, *authors, *_context()]
    return (
        json.dumps({"@context": f"{SPECIFICATION}/context", "@graph": graph}, indent=1, ensure_ascii=False)
        + "\n"
    )


def _link(identifier: object) -> Entity:
    return {"@id": identifier}


def _person(identifier: str, name: str) -> Entity:
    return {"@id": identifier, "@type": "Person", "name": name}


def _file(path: Path | str, name: str) -> Entity:
    entity: Entity = {"@id": quote(str(path)), "@type": "File", "name": name}
    if media_type := MEDIA_TYPES.get(Path(path).suffix):
        entity["encodingFormat"] = media_type
    return entity


def _workflow() -> Entity:
    return _file("Snakefile", "The workflow that builds the figures, the verdicts and the article") | {
        "@type": ["File", "SoftwareSourceCode", "ComputationalWorkflow"],
        "programmingLanguage": _link("#snakemake"),
        "version": __version__,
    }


def _figure(figure: Figure) -> Iterator[Entity]:
    """Its data, and its pictures with their caption."""
    yield _file(figure.data, f"The data of {figure.title}")
    for kind, picture in figure.pictures.items():
        if kind != "txt":
            yield _file(picture, figure.title) | {
                "@type": ["File", "ImageObject"],
                "caption": figure.caption,
                "isBasedOn": _link(quote(str(figure.data))),
            }


def _other_parts(members: Mapping[str, Path | str]) -> Iterator[Entity]:
    for path, name in PARTS.items():
        if path in members:
            yield _file(path, name)
        elif path.endswith("/") and any(member.startswith(path) for member in members):
            yield {"@id": path, "@type": "Dataset", "name": name}


def _context() -> list[Entity]:
    """What the parts refer to."""
    authors = _person("#yeung", "C. H. Yeung"), _person("#wong", "K. Y. Michael Wong")
    return [
        {
            "@id": PAPER,
            "@type": "ScholarlyArticle",
            "name": TITLE,
            "author": [_link(each["@id"]) for each in authors],
        },
        *authors,
        {"@id": MIT, "@type": "CreativeWork", "name": "MIT License"},
        {
            "@id": "#snakemake",
            "@type": "ComputerLanguage",
            "name": "Snakemake",
            "url": "https://snakemake.readthedocs.io",
            "version": metadata.version("snakemake"),
        },
    ]
