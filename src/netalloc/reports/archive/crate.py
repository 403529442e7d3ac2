"""Describe an archive for machines, by the RO-Crate 1.1 specification (w3id.org/ro/crate/1.1)."""

import json
from collections.abc import Iterator, Mapping
from importlib import metadata
from pathlib import Path
from urllib.parse import quote

from netalloc import __version__
from netalloc.config.schema import About
from netalloc.reports.archive.summary import BuildSummary, FigureSummary

NAME = "ro-crate-metadata.json"
SPECIFICATION = "https://w3id.org/ro/crate/1.1"
PAPER, MIT = "https://arxiv.org/abs/0808.3364", "https://spdx.org/licenses/MIT"
TITLE = "Optimal Resource Allocation in Random Networks with Transportation Bandwidths"
# A crate must have a date. We give the release's, as in CITATION.cff,
# so that equal content gives equal bytes.
RELEASE_DATE = "2027-01-02"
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
Entity = dict[str, object]  # one node of the crate's JSON-LD graph


def crate_json(
    about: About, members: Mapping[str, Path | str], builds: list[BuildSummary], snakefile: str
) -> str:
    """Return the text of ro-crate-metadata.json, which describes an archive's authors, licence and files."""
    authors = [_person_entity(f"#author-{k}", name) for k, name in enumerate(about.authors, 1)]
    figures: list[Entity] = []
    for build in builds:
        for figure in build.figures:
            figures += _figure_entities(figure)
    parts = [_workflow_entity(snakefile), *figures, *_other_part_entities(members)]
    licence = members.get("LICENSE")
    is_mit = not isinstance(licence, Path) or licence.read_bytes().startswith(b"MIT License")
    results = "a part of the results" if builds[0].is_part else "results"
    root: Entity = {
        "@id": "./",
        "@type": "Dataset",
        "name": f"A replication of Yeung and Wong's “{TITLE}”",
        "description": f"The workflow, source, config and {results} of one build of netalloc {__version__}.",
        "datePublished": RELEASE_DATE,
        "license": _link(MIT if is_mit else "LICENSE"),
        "citation": _link(PAPER),
        "mainEntity": _link(quote(snakefile)),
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
    graph = [descriptor, root, *parts, *authors, *_contextual_entities()]
    return (
        json.dumps({"@context": f"{SPECIFICATION}/context", "@graph": graph}, indent=1, ensure_ascii=False)
        + "\n"
    )


def _link(identifier: object) -> Entity:
    """Return a JSON-LD reference to the entity with this id."""
    return {"@id": identifier}


def _person_entity(identifier: str, name: str) -> Entity:
    return {"@id": identifier, "@type": "Person", "name": name}


def _file_entity(path: Path | str, name: str) -> Entity:
    """Return the RO-Crate entity of a file, with its media type if that is known."""
    entity: Entity = {"@id": quote(str(path)), "@type": "File", "name": name}
    if media_type := MEDIA_TYPES.get(Path(path).suffix):
        entity["encodingFormat"] = media_type
    return entity


def _workflow_entity(snakefile: str) -> Entity:
    """Return the RO-Crate entity of the main Snakefile, which has this path in the archive."""
    return _file_entity(snakefile, "The workflow that builds the figures, the verdicts and the article") | {
        "@type": ["File", "SoftwareSourceCode", "ComputationalWorkflow"],
        "programmingLanguage": _link("#snakemake"),
        "version": __version__,
    }


def _figure_entities(figure: FigureSummary) -> Iterator[Entity]:
    """Yield the RO-Crate entities of a figure's data, and of its pictures with their caption."""
    yield _file_entity(figure.data, f"The data of {figure.title}")
    for kind, picture in figure.pictures.items():
        if kind != "txt":
            yield _file_entity(picture, figure.title) | {
                "@type": ["File", "ImageObject"],
                "caption": figure.caption,
                "isBasedOn": _link(quote(str(figure.data))),
            }


def _other_part_entities(members: Mapping[str, Path | str]) -> Iterator[Entity]:
    """Yield the RO-Crate entity of each file or folder in PARTS that the archive holds."""
    for path, name in PARTS.items():
        if path in members:
            yield _file_entity(path, name)
        elif path.endswith("/") and any(member.startswith(path) for member in members):
            yield {"@id": path, "@type": "Dataset", "name": name}


def _contextual_entities() -> list[Entity]:
    """Return the RO-Crate entities that are no files: the paper, its authors, the licence and Snakemake."""
    authors = _person_entity("#yeung", "C. H. Yeung"), _person_entity("#wong", "K. Y. Michael Wong")
    return [
        {
            "@id": PAPER,
            "@type": "ScholarlyArticle",
            "name": TITLE,
            "author": [_link(author["@id"]) for author in authors],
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
