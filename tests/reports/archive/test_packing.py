"""An archive gets its name only if it holds what its checksums say, and it rebuilds with its own settings."""

import hashlib
import json
import re
import shlex
import shutil
import tarfile
from pathlib import Path

import pytest
from project import QUICK, Project, adopt, build_here, zero_some_bytes

import netalloc
from netalloc.config.loading import load_config
from netalloc.reports.archive.checksums import checksum_list, require_intact
from netalloc.reports.archive.contents import OwnPart, contents
from netalloc.reports.archive.job import archive
from netalloc.util import sources
from netalloc.util.workflow_files import REFERENCE

VERDICTS = "results/claims.csv"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("results").mkdir()
    adopt(shutil.copy(REFERENCE / VERDICTS, VERDICTS))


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


def test_an_archive_of_the_same_name_with_other_content_is_not_replaced():
    pack()
    (first,) = Path("archives").iterdir()
    first.write_bytes(b"repacked by hand")
    with pytest.raises(FileExistsError, match="exists with other content"):
        pack()
    assert first.read_bytes() == b"repacked by hand"


@pytest.mark.parametrize("name", ["two\nlines.txt", "two\rlines.txt"])
def test_a_name_that_would_break_the_list_of_checksums_is_refused(name):
    with pytest.raises(ValueError, match="holds a line break"):
        checksum_list([(name, b"")])


def packed_files(results, own_files=()):
    own = OwnPart(files={name: name for name in own_files})
    return contents(Path(), load_config([]), own, [*map(Path, [VERDICTS, *results])]).members


def test_a_run_whose_numbers_are_damaged_is_not_packed():
    build_here({"studies": {"a": {"nodes": 12, "samples": 2, "recursion": None}}}, ["a"], draw=False)
    (run,) = Path().glob("results/runs/*/*.nc")
    assert str(run) in packed_files([run])
    zero_some_bytes(run)
    with pytest.raises(ValueError, match="is not as netalloc wrote it"):
        packed_files([run])


def test_the_users_table_and_index_are_packed_in_place_of_ours():
    data, theirs = "results/figure_data/fig07.nc", ["results/csv/fig07-side.csv", "results/csv/README.md"]
    for name in data, *theirs:
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("mine")
    adopt(shutil.copyfile(REFERENCE / data, data))
    assert {*theirs} <= packed_files([data]).keys()
    members = packed_files([data], own_files=theirs)
    assert [members[name] for name in theirs] == [Path(name) for name in theirs]


def test_a_front_page_that_was_edited_after_unpacking_is_kept_in_the_next_archive():
    Path("provenance").mkdir()
    Path("SHA256SUMS").write_text(f"{hashlib.sha256(b'ours').hexdigest()}  index.html\n")
    for text, is_kept in ("ours", False), ("edited", True):
        Path("index.html").write_text(text)
        assert ("user_files/index.html" in packed_files([], own_files=["index.html"])) == is_kept


def test_the_source_is_packed_as_it_ran_and_not_as_it_is_by_now(monkeypatch):
    source = Path(netalloc.__file__)
    as_it_ran, read = sources.source_bytes(source), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: b"edited" if path == source else read(path))
    pack()
    with tarfile.open(next(Path("archives").iterdir())) as tar:
        (name,) = (name for name in tar.getnames() if name.endswith("/src/netalloc/__init__.py"))
        assert tar.extractfile(name).read() == as_it_ran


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
    shutil.copy(QUICK[1], "config.yaml")  # which has fewer jobs to plan
    Path("mine.yaml").write_text("fig07: {total_bandwidth: 2.5, mean_capacity: -4}")
    project.add_rules('configfile: "mine.yaml"\n')
    Path("given.yaml").write_text("fig07: {total_bandwidth: 2}")
    overrides = "--configfile", "given.yaml", "--config", "fig07={mean_capacity: -3}"
    # The job's own command, cut short to the verdicts, spares a build of the paper.
    printed = project.run("archive", "--dry-run", "--printshellcmds", *overrides).text
    (arguments,) = re.findall(r" (--root .*?) --results ", printed, re.S)
    _, root, _, resolved, _, own_part = shlex.split(arguments)
    own_part = json.loads(own_part) | {"is_known": False}
    archive(root, resolved, json.dumps(own_part), VERDICTS)

    unpacked = project.unpack_archive(tmp_path / "elsewhere")
    shutil.rmtree(unpacked.folder / "src")  # the installed source is the same, and starts sooner
    options = options_of_rebuild((unpacked.folder / "ARCHIVE.md").read_text(encoding="utf-8"))
    unpacked.run("results/figure_data/fig07.nc", *options)
    assert json.loads(unpacked.data("fig07").parameters) == {"total_bandwidth": 2, "mean_capacity": -3}
