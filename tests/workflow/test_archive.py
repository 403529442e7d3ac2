"""An archive holds all that the user's own rules need, and nothing else of theirs."""

import shutil
import tarfile

import pytest
from project import ROOT, Project
from rocrate.rocrate import ROCrate

from netalloc.cli import main

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]
FILES = {
    "rules/mine.smk": """
import labels

rule mine:
    input: "results/figure_data/{name}.nc", "data/{name} notes.txt"
    output: "figures/mine_{name}.txt"
    params: label=labels.LABEL, scale=config["own"]["scale"]
    script: "../scripts/mine.py"

rule panels:
    input: lambda wildcards: "figures/mine_fig07.txt"
    output: directory("results/panels")
    shell: "mkdir {output} && cp {input} {output}/copy.nc"
""",
    "rules/labels.py": "LABEL = 'plateau'",
    "scripts/mine.py": "import helper\nhelper.write(snakemake)",
    "scripts/helper.py": "def write(job):\n"
    "    print(*job.params, open(job.input[1]).read(), file=open(job.output[0], 'w'))",
    "mine.yaml": "fig07: {total_bandwidth: 2.5}\nown: {scale: 3}\narchive: {include: [notes/*.md]}\n"
    "about: {authors: [Ünal One, B. Two], url: 'https://example.org/code'}",
    "data/fig07 notes.txt": "measured",
    "notes/kept.md": "named in the config",
}
PRIVATE = "secret.txt", "scripts/unused.py", "data/fig01 notes.txt", "notes/draft.txt", "figures/photo.png"


@pytest.fixture(scope="module")
def project(quick_build, tmp_path_factory):
    """As `netalloc init` lays it out, with the quick preset as its config and that build's results."""
    project = Project(tmp_path_factory.mktemp("own") / "project", copy=False)
    main(["init", str(project.folder)])
    shutil.copy(ROOT / "workflow/presets/quick.yaml", project.folder / "config.yaml")
    shutil.copytree(quick_build.folder / "results/runs", project.folder / "results/runs")
    for name, text in (FILES | dict.fromkeys(PRIVATE, "private")).items():
        (project.folder / name).parent.mkdir(exist_ok=True)
        (project.folder / name).write_text(text, encoding="utf-8")
    project.add_rules('configfile: "mine.yaml"\ninclude: "rules/mine.smk"\n')
    project.run("results/panels")
    return project


@pytest.fixture(scope="module")
def unpacked(project, tmp_path_factory):
    (project.folder / "data/fig07 notes.txt").write_text("measured again")
    assert "The rule panels has an input function" in project.run("archive").text
    folder = tmp_path_factory.mktemp("elsewhere")
    with tarfile.open(next(project.folder.glob("archives/*"))) as tar:
        tar.extractall(folder, filter="data")
    return Project(next(folder.iterdir()), copy=False)


def test_it_holds_the_users_files_and_fresh_outputs_and_nothing_else(unpacked):
    assert [name for name in (*FILES, *PRIVATE) if (unpacked.folder / name).exists()] == list(FILES)
    assert (unpacked.folder / "results/panels/copy.nc").read_text() == "plateau 3 measured again\n"


def test_unpacked_it_builds_the_users_targets_and_solves_nothing(unpacked):
    (unpacked.folder / "figures/mine_fig07.txt").unlink()
    outcome = unpacked.run("figures/all", "figures/mine_fig07.txt")
    assert (outcome.rules, outcome.solved) == (["mine"], [])
    assert (unpacked.folder / "figures/mine_fig07.txt").read_text() == "plateau 3 measured again\n"


def test_the_rocrate_package_reads_its_description(unpacked):
    crate = ROCrate(unpacked.folder)
    root = crate.root_dataset
    assert [author["name"] for author in root["author"]] == ["Ünal One", "B. Two"]
    assert (root["url"], root["license"]["name"]) == ("https://example.org/code", "MIT License")
    assert root["citation"].id.endswith("0808.3364") and crate.datePublished.year >= 2026
    assert crate.mainEntity["programmingLanguage"]["name"] == "Snakemake"
    pictures = [part for part in crate.data_entities if "ImageObject" in part.type]
    assert len(pictures) == 22 and all((unpacked.folder / part.id).exists() for part in crate.data_entities)
    third = crate.get("figures/fig03_capacity_by_saturation.png")
    assert "saturated links" in third["caption"] and third["isBasedOn"].id == "results/figure_data/fig03.nc"


@pytest.mark.parametrize(
    ("rules", "include", "named"),
    [
        ('include: "../outside.smk"', "notes", "outside.smk"),
        (
            'rule other:\n    input: "../outside.smk"\n    output: "x"\n    shell: "true"',
            "notes",
            "the rule other",
        ),
        ("", "../outside.smk", "archive.include: ../outside.smk leads outside"),
        ("", "nothing*", "archive.include: nothing* matches no file"),
    ],
)
def test_what_cannot_be_packed_is_refused_by_name(project, rules, include, named):
    (project.folder.parent / "outside.smk").touch()
    (project.folder / "other.smk").write_text(f'include: "Snakefile"\n{rules}\n')
    outcome = project.run(
        "archive", "-s", "other.smk", "--config", f"archive={{include: ['{include}']}}", fails=True
    )
    assert named in outcome.text and outcome.rules == [] and "Traceback" not in outcome.text
