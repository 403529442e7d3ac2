"""An archive holds all that the user's own rules need, and nothing else of theirs."""

import csv
import os
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from urllib.parse import unquote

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

rule cooked:
    input: "notes/{n}.raw"
    output: temp("work/{n}.tmp")
    shell: "cp {input} {output}"

rule served:
    input: "work/{n}.tmp", "tables"
    output: "results/mine/{n}.txt"
    shell: "cat {input[0]} tables/.units tables/linked/a.txt > {output}"
""",
    "rules/labels.py": "LABEL = 'plateau'",
    "scripts/mine.py": "import helper, ns.m\nhelper.write(snakemake)",
    "scripts/ns/m.py": "def later():\n    import sys, pypdf",
    "notes/one.raw": "1 ",
    "tables/.units": "metre ",
    "scripts/helper.py": "def write(job):\n"
    "    print(*job.params, open(job.input[1]).read(), file=open(job.output[0], 'w'))",
    "mine.yaml": "fig07: {total_bandwidth: 2.5}\nown: {scale: 3}\n"
    "archive: {include: [notes/*.md, site, index.html]}\n"
    "about: {authors: [Ünal One, '<b>B.</b> *Two*'], url: 'https://example.org/code'}",
    "data/fig07 notes.txt": "measured",
    "notes/kept.md": "named in the config",
    "site/page.txt": "named by its folder",
}
PRIVATE = (
    "secret.txt",
    "site/.env",
    "notes/two.raw",
    "scripts/unused.py",
    "data/fig01 notes.txt",
    "notes/draft.txt",
    "figures/photo.png",
)


@pytest.fixture(scope="module")
def project(quick_build, tmp_path_factory):
    """As `netalloc init` lays it out, with the quick preset as its config and that build's results."""
    project = Project(tmp_path_factory.mktemp("own") / "project", copy=False)
    main(["init", str(project.folder)])
    shutil.copy(ROOT / "workflow/presets/quick.yaml", project.folder / "config.yaml")
    shutil.copytree(quick_build.folder / "results/runs", project.folder / "results/runs")
    for name, text in (FILES | dict.fromkeys(PRIVATE, "private")).items():
        (project.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (project.folder / name).write_text(text, encoding="utf-8")
    project.set(scenarios={"wide": {"fig08": {"max_total_bandwidth": 5}}})
    project.add_rules('configfile: "mine.yaml"\ninclude: "rules/mine.smk"\n')
    (project.folder / "index.html").write_text("my own page")
    (shelf := project.folder.parent / "shelf").mkdir()
    (shelf / "a.txt").write_text("a")
    (shelf / "back").symlink_to(shelf)
    (project.folder / "tables/linked").symlink_to(shelf)
    project.run("results/panels", "results/mine/one.txt", "scenarios/wide")
    return project


@pytest.fixture(scope="module")
def unpacked(project, tmp_path_factory):
    (project.folder / "data/fig07 notes.txt").write_text("measured again")
    assert "The rule panels has an input function" in project.run("archive").text
    return project.unpack_archive(tmp_path_factory.mktemp("elsewhere"))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text

    def values(self, *keys):
        return [each[key] for _, each in self.tags for key in keys if key in each]


def test_it_holds_the_users_files_and_fresh_outputs_and_nothing_else(unpacked):
    assert [name for name in (*FILES, *PRIVATE) if (unpacked.folder / name).exists()] == list(FILES)
    assert (unpacked.folder / "results/panels/copy.nc").read_text() == "plateau 3 measured again\n"


def test_it_names_what_it_skipped_or_moved(unpacked):
    text = Page(unpacked.folder / "index.html").text
    assert "site/.env, tables/linked/back." in text and "packed as user_files/index.html" in text
    assert (unpacked.folder / "user_files/index.html").read_text() == "my own page"


def test_unpacked_it_builds_the_users_targets_and_solves_nothing(unpacked, tmp_path):
    copy = Project(shutil.copytree(unpacked.folder, tmp_path / "copy"), copy=False)
    targets = {"figures/mine_fig07.txt": "plateau 3 measured again\n", "results/mine/one.txt": "1 metre a"}
    for target in targets:
        (copy.folder / target).unlink()
    outcome = copy.run("figures/all", *targets)
    assert (sorted(outcome.rules), outcome.solved) == (["cooked", "mine", "served"], [])
    assert {target: (copy.folder / target).read_text() for target in targets} == targets


def test_both_pages_begin_with_the_maker_the_edits_and_this_builds_tally(unpacked):
    with (unpacked.folder / "results/claims.csv").open(encoding="utf-8") as file:
        verdicts = [row["verdict"] for row in csv.DictReader(file) if row["kind"] == "simulation"]
    front, guide = (
        Page(unpacked.folder / "index.html").text,
        (unpacked.folder / "ARCHIVE.md").read_text("utf-8"),
    )
    for text in front.partition("Contents")[0], guide.partition("## What is where")[0]:
        assert "Ünal One" in text and "fig07.total_bandwidth = 2.5 (usually 3)" in text
        assert f" {verdicts.count('inconclusive')} are inconclusive" in text
        assert "too small to judge the paper" in text and "(usually reproduced)" not in text
        assert "fig08.max_total_bandwidth = 5 (in place of" in text and "ext_" not in text
    assert "<b>B.</b> *Two*" in front and r"\<b\>B.\</b\> \*Two\*" in guide


def test_the_front_page_links_every_result_and_outside_only_the_paper_and_the_code(unpacked):
    page = Page(unpacked.folder / "index.html")
    assert not {"script", "link", "iframe"} & {tag for tag, _ in page.tags}
    links, anchors = {*map(unquote, page.values("href", "src"))}, page.values("id")
    assert len(anchors) == len({*anchors})
    outside = {to for to in links if not (to[1:] in anchors or (unpacked.folder / to).exists())}
    assert outside == {"https://arxiv.org/abs/0808.3364", "https://example.org/code"}
    patterns = "figures/*.p*", "results/figure_data/*.nc", "results/csv/*.csv"
    results = {
        str(file.relative_to(unpacked.folder))
        for pattern in patterns
        for folder in (".", "scenarios/wide")
        for file in (unpacked.folder / folder).glob(pattern)
    }
    assert (
        {"scenarios/wide/figures/fig08_balanced_fraction.pdf", "results/figure_data/evidence.nc"}
        < results
        <= links
    )
    assert "fig08.max_total_bandwidth = 5" in page.text and "NOT AT PAPER SIZE" in page.text


def test_it_pins_what_the_workflow_and_the_users_scripts_import_and_no_more(unpacked):
    pinned = {line.partition("==")[0] for line in (unpacked.folder / "provenance/packages.txt").open()}
    assert {"numba", "llvmlite", "snakemake", "immutables", "pypdf"} < pinned
    assert not {"pytest", "mypy", "clarabel", "typst", "topohub", "netalloc"} & pinned


def test_pip_installs_the_top_folder(unpacked, tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", tmp_path / "site", unpacked.folder], check=True)
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    subprocess.run([tmp_path / "site/bin/netalloc", "init", tmp_path / "new"], check=True, env=environment)
    assert (tmp_path / "new/config.yaml").read_bytes() == (ROOT / "config.yaml").read_bytes()


def test_an_archive_of_all_of_an_unpacked_one_passes_its_checksums(unpacked, tmp_path):
    copy = Project(shutil.copytree(unpacked.folder, tmp_path / "copy"), copy=False)
    copy.run("archive", "--config", "archive={include: ['*']}")
    again = copy.unpack_archive(tmp_path / "again").folder
    assert main(["compare", str(next(copy.folder.glob("archives/*"))), str(copy.folder)]) == 0
    assert [path.name for path in (again / "user_files").iterdir()] == ["index.html"]
    assert (again / "user_files/index.html").read_text() == "my own page"


def test_an_archive_that_lacks_an_input_gets_no_name(project):
    rule = 'rule:\n  input: lambda w: "secret.txt"\n  output: "results/x"\n  shell: "cp {input} {output}"'
    (project.folder / "other.smk").write_text(f'include: "Snakefile"\n{rule}\n')
    project.run("results/x", "-s", "other.smk")
    before = {*project.folder.glob("archives/*")}
    text = project.run("archive", "-s", "other.smk", fails=True).text
    (project.folder / "results/x").unlink()
    assert "secret.txt" in text.partition("name it in archive.include")[2]
    assert {*project.folder.glob("archives/*")} == before


def test_the_rocrate_package_reads_its_description(unpacked):
    crate = ROCrate(unpacked.folder)
    root = crate.root_dataset
    assert [author["name"] for author in root["author"]] == ["Ünal One", "<b>B.</b> *Two*"]
    assert (root["url"], root["license"]["name"]) == ("https://example.org/code", "MIT License")
    assert root["citation"].id.endswith("0808.3364") and crate.datePublished.year >= 2026
    assert crate.mainEntity["programmingLanguage"]["name"] == "Snakemake"
    pictures = [part for part in crate.data_entities if "ImageObject" in part.type]
    assert len(pictures) == 24 and all((unpacked.folder / part.id).exists() for part in crate.data_entities)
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
