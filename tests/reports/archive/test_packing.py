"""An archive gets its name only if it holds what its checksums say, and it rebuilds with its own settings."""

import hashlib
import json
import re
import shlex
import shutil
import tarfile
from pathlib import Path

import pytest
from project import Project

from netalloc.config.loading import load_config
from netalloc.reports.archive.checksums import require_intact
from netalloc.reports.archive.contents import OwnPart, contents
from netalloc.reports.archive.job import archive
from netalloc.util.workflow_files import REFERENCE

VERDICTS = "results/claims.csv"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("results").mkdir()
    shutil.copy(REFERENCE / VERDICTS, VERDICTS)


def pack(*own_files):
    """Run the job without its trial build, which needs Snakemake."""
    own_part = {"files": {name: name for name in own_files}, "is_known": False}
    archive(".", "{}", json.dumps(own_part), VERDICTS)


def test_a_file_that_is_edited_while_it_is_packed_leaves_no_archive(monkeypatch):
    Path("notes.txt").write_text("before")
    add = tarfile.TarFile.addfile

    def add_while_the_user_edits(tar, member, content):
        Path("notes.txt").write_text("after")
        add(tar, member, content)

    monkeypatch.setattr(tarfile.TarFile, "addfile", add_while_the_user_edits)
    with pytest.raises(ValueError, match=r"notes\.txt changed while it was packed"):
        pack("notes.txt")
    assert list(Path("archives").iterdir()) == []


@pytest.mark.parametrize("wrong", ["lost.txt", "unlisted.txt"])
def test_reading_back_finds_a_lost_file_and_an_unlisted_one(wrong):
    Path("top").mkdir()
    for name in "kept.txt", "lost.txt":
        Path("top", name).write_text(name)
    sums = [f"{hashlib.sha256(name.encode()).hexdigest()}  {name}\n" for name in ("kept.txt", "lost.txt")]
    Path("top/SHA256SUMS").write_text("".join(sums))
    if wrong == "lost.txt":
        Path("top", wrong).unlink()
    else:
        Path("top", wrong).touch()
    with tarfile.open("a.tar.gz", "w:gz") as tar:
        tar.add("top")
    with pytest.raises(ValueError, match=f"No archive was made: {wrong}"):
        require_intact(Path("a.tar.gz"))


def options_of_rebuild(guide):
    """Return the words between the paper's target and `--forceall` in the command that ARCHIVE.md gives."""
    (options,) = re.findall(r"^snakemake figures/all(.*)--forceall$", guide.replace("\\\n", ""), re.M)
    return shlex.split(options)


@pytest.mark.parametrize(
    ("config_yaml", "named_in_snakefile"),
    [
        ("seed: 2", "{}"),
        ("seed: 2", "seed: 3"),
        ("seed: 7", "seed: 3"),
        ("seed: a slip that the command line corrects", "{}"),
    ],
)
def test_the_guides_command_rebuilds_with_the_override(config_yaml, named_in_snakefile):
    Path("config.yaml").write_text(config_yaml)
    Path("mine.yaml").write_text(named_in_snakefile)
    config = load_config(["config.yaml", "mine.yaml"], {"seed": 7})
    own = OwnPart(files={"mine.yaml": "mine.yaml"}, config_files=["mine.yaml"])
    packed = contents(Path(), config, own, [Path(VERDICTS)])

    options = options_of_rebuild(packed.members["ARCHIVE.md"])
    assert options[:1] in ([], ["--configfile"])
    unpacked = Path("unpacked")
    layers = ["config.yaml", "mine.yaml", *options[1:]]  # as Snakemake lays them over each other
    for name in layers:
        member = packed.members[name]
        (unpacked / name).parent.mkdir(parents=True, exist_ok=True)
        (unpacked / name).write_text(member if isinstance(member, str) else member.read_text())
    assert load_config([unpacked / name for name in layers]).seed == 7


def test_without_an_override_the_config_is_packed_with_its_comments():
    Path("config.yaml").write_text("seed: 7  # my lucky number")
    members = contents(Path(), load_config(["config.yaml"]), OwnPart(), [Path(VERDICTS)]).members
    assert members["config.yaml"] == Path("config.yaml") and options_of_rebuild(members["ARCHIVE.md"]) == []


@pytest.mark.slow
def test_overrides_on_snakemakes_command_line_reach_the_rebuild(tmp_path):
    project = Project(tmp_path)
    Path("mine.yaml").write_text("fig07: {total_bandwidth: 2.5, mean_capacity: -4}")
    project.add_rules('configfile: "mine.yaml"\n')
    Path("given.yaml").write_text("fig07: {total_bandwidth: 2}")
    overrides = "--configfile", "given.yaml", "--config", "fig07={mean_capacity: -3}"
    # The job's own command, cut short to the verdicts, spares a build of the paper.
    printed = project.run("archive", "--dry-run", "--printshellcmds", *overrides).text
    (arguments,) = re.findall(r" archive (--root .*?) --results ", printed, re.S)
    _, root, _, resolved, _, own_part = shlex.split(arguments)
    own_part = json.loads(own_part) | {"is_known": False}
    archive(root, resolved, json.dumps(own_part), VERDICTS)

    unpacked = project.unpack_archive(tmp_path / "elsewhere")
    options = options_of_rebuild((unpacked.folder / "ARCHIVE.md").read_text(encoding="utf-8"))
    unpacked.run("results/figure_data/fig07.nc", *options)
    assert json.loads(unpacked.data("fig07").parameters) == {"total_bandwidth": 2, "mean_capacity": -3}
