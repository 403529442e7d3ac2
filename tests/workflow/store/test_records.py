"""A file is ours if it has a checksum that we recorded, and current if what it was made from is unchanged."""

import contextlib
import hashlib
import json
import os
import shutil
import time
from pathlib import Path

import netCDF4
import pytest
from project import ROOT, adopt, build_here, zero_some_bytes

from netalloc.cli import main
from netalloc.config.loading import load_config, merge
from netalloc.ensembles.samples import StoredSamples
from netalloc.paper.build import Build
from netalloc.reports.compare.outdated import find_outdated
from netalloc.storage import ResultError
from netalloc.util.checksums import file_checksum
from netalloc.workflow.jobs.aggregate import aggregate
from netalloc.workflow.jobs.csv import csv
from netalloc.workflow.jobs.draw import draw
from netalloc.workflow.jobs.graphs import graphs
from netalloc.workflow.jobs.solve import solve
from netalloc.workflow.jobs.table import table
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.status.report import compose_status
from netalloc.workflow.store import records, removal
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.labels import Label
from netalloc.workflow.store.reasons import why_stale

pytestmark = pytest.mark.xdist_group("records")

STUDY = {"nodes": 20, "samples": 3, "recursion": None}
CONFIG = {"studies": {"s": STUDY}, "style": {"dpi": 20, "formats": ["pdf", "svg"], "headings": False}}
DATA, TABLE, INDEX = map(Path, ["results/figure_data/s.nc", "results/csv/s.csv", "results/csv/README.md"])
PDF, PNG, SVG, CAPTION = PICTURES = [Path(f"figures/s.{kind}") for kind in ("pdf", "png", "svg", "txt")]


def inventory(**edits):
    files = [ROOT / "config.yaml", ROOT / "workflow/presets/quick.yaml"]
    return Inventory(Plans(load_config(files, merge(CONFIG, edits))))


def build(**edits):
    data = build_here(merge(CONFIG, edits), ["s"], draw=False)["s"]
    draw("s", inventory(**edits).plans.paper.style, str(DATA), *map(str, PICTURES))
    return data


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with contextlib.chdir(folder := tmp_path_factory.mktemp("built")):
        build()
        csv(str(DATA))
        Path("config.yaml").write_text(json.dumps(CONFIG))
    return folder


@pytest.fixture(autouse=True)
def in_a_copy(built, tmp_path, monkeypatch):
    """The copy has new dates, as after a sync or a checkout."""
    monkeypatch.chdir(shutil.copytree(built, tmp_path / "copy", copy_function=shutil.copy))


def the_run():
    (run,) = Path().glob("results/runs/*/0-3.nc")
    return run


def status():
    found = inventory()
    return compose_status(found, found.plans.all_plans, []).status


def copies():
    return [path.read_bytes() for path in Path("results/replaced").rglob("*") if path.is_file()]


def lose_records():
    for folder in list(Path().rglob(".records")):
        shutil.rmtree(folder)


def edit_in_place(path):
    if path.suffix == ".nc":
        with netCDF4.Dataset(path, "r+") as file:
            file["energy"][...] = 7
    elif path.suffix == ".svg":  # shorter than it was, yet whole
        path.write_bytes(path.read_bytes().replace(b"\n ", b"\n"))
    else:
        path.write_bytes(path.read_bytes() + b"\n% my note" + bytes(100))
    return path.read_bytes()


def test_a_record_has_the_checksums_of_the_output_and_of_what_it_was_made_from():
    def sha256(path):
        return hashlib.sha256(path.read_bytes()).hexdigest()

    for path, source in (DATA, the_run()), (PDF, DATA), (TABLE, DATA):
        record = json.loads((path.parent / ".records" / f"{path.name}.jsonl").read_text())
        assert record["checksum"] == sha256(path) and record["results"] == {str(source): sha256(source)}
        assert record["format_version"] == 1 and inventory().state(path) == State.CURRENT


@pytest.mark.parametrize("path", [DATA, TABLE, *PICTURES], ids=str)
def test_an_output_that_was_edited_in_place_is_named_and_kept(path, capsys):
    content = edit_in_place(path)
    assert f"{path} was edited" in status() and not inventory().may_replace(path)
    assert main(["clean"]) == 0 and f"Keeping {path}, which was edited" in capsys.readouterr().out
    assert path.read_bytes() == content and inventory().state(path) == State.EDITED


def test_compare_says_that_data_were_edited():
    edit_in_place(DATA)
    assert find_outdated(Path()).remarks == ("s was edited after netalloc wrote it",)


def test_an_edit_that_is_undone_leaves_the_file_current():
    before = PDF.read_bytes()
    edit_in_place(PDF)
    PDF.write_bytes(before)
    assert inventory().state(PDF) == State.CURRENT


@pytest.mark.parametrize("kind", ["copy", "copy with its record", "padded"])
def test_a_file_of_the_users_under_the_name_of_a_new_study_is_not_replaced(kind):
    theirs = PDF.with_stem("s_v1")
    theirs.write_bytes(b"%PDF-1.4 mine %%EOF" + bytes(200) if kind == "padded" else PDF.read_bytes())
    if kind == "copy with its record":
        shutil.copy(records.record_file(PDF), records.record_file(theirs))
    found = inventory(studies={"s_v1": STUDY})
    assert not found.may_replace(theirs) and theirs not in found.all_our_files(0)


@pytest.mark.parametrize("share", [0, 0.3, 0.999])
def test_a_run_with_zeroed_bytes_is_solved_again(share):
    before, plan = build(), inventory().plans.paper
    zero_some_bytes(the_run(), share)
    assert inventory().state(the_run()) == inventory().state(DATA) == State.STALE
    assert why_stale(plan, [DATA]) == f"{the_run()} is damaged"
    with pytest.raises(ResultError, match="is not as netalloc wrote it"):
        aggregate(plan.data_job("s"), str(DATA), str(the_run()))
    assert build().identical(before) and inventory().state(PDF) == State.CURRENT


def test_a_run_whose_numbers_were_changed_lends_no_points():
    clean = build(studies={"s": {"samples": 4}})
    edit_in_place(the_run())
    next(Path().glob("results/runs/*/0-4.nc")).unlink()
    assert build(studies={"s": {"samples": 4}}).identical(clean)


def test_graphs_that_were_changed_are_drawn_again_by_the_job_that_reads_them():
    before, plan = the_run().read_bytes(), inventory().plans.paper
    (batch,) = plan.batches("s")
    (stored,) = plan.graphs_of(batch)
    graphs(json.dumps(plan.ensembles[stored.folder].parameters), "1", str(stored.path))
    noise, content = StoredSamples(stored.path)[0].noise.tobytes(), stored.path.read_bytes()
    assert noise in content
    with netCDF4.Dataset(stored.path, "r+") as file:  # which renews netCDF's own checksums
        file["noise"][0] = 0
    solve(plan.runs[batch.folder].json, str(batch.path), "no", str(stored.path))
    assert the_run().read_bytes() == before
    os.truncate(stored.path, 100)
    assert not inventory().is_current(stored.path)


@pytest.mark.parametrize("path", [DATA, PDF, PNG, SVG], ids=str)
def test_a_file_that_was_cut_short_is_replaced_after_a_copy(path):
    os.truncate(path, 2000)
    content = path.read_bytes()
    assert f"{path} is damaged" in status() and inventory().state(path) == State.STALE
    assert main(["clean"]) == 0 and not path.exists() and copies() == [content]


def test_a_result_is_stale_once_another_that_it_was_made_from_differs_but_not_once_that_is_gone():
    record = records.matching_record(DATA)
    records.store(record.with_content(edit_in_place(DATA)))  # as other libraries might make it
    assert [inventory().state(path) for path in (DATA, PDF)] == [State.CURRENT, State.STALE]
    assert why_stale(inventory().plans.paper, [PDF]) == f"{DATA} was made again"
    shutil.rmtree("results")
    assert inventory().state(PDF) == State.CURRENT


def test_an_earlier_version_that_git_restores_without_its_record_is_current():
    committed = {path: path.read_bytes() for path in (DATA, *PICTURES)}
    build(seed=2)
    for path, content in committed.items():
        path.write_bytes(content)
    assert {inventory().state(path) for path in committed} == {State.CURRENT}


def test_a_job_that_is_cut_off_as_it_records_leaves_the_old_file_ours(monkeypatch):
    monkeypatch.setattr(records, "store", lambda record: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        draw("s", inventory(style={"dpi": 21}).plans.paper.style, str(DATA), str(PNG))
    assert inventory().state(PNG) == State.CURRENT


def test_damaged_lines_of_a_record_and_those_of_a_later_format_are_passed_over():
    file = records.record_file(PDF)
    line = file.read_text()
    file.write_text(f"<<<<<<< HEAD\n[]\n{{}}\n{line}")
    assert inventory().state(PDF) == State.CURRENT
    file.write_text(line.replace('"format_version": 1', '"format_version": 2'))
    assert inventory().state(PDF) == State.STALE


def test_without_records_nothing_is_current_and_clean_keeps_copies():
    edited = [edit_in_place(path) for path in (DATA, SVG)]
    lose_records()
    assert {inventory().state(path) for path in (the_run(), DATA, *PICTURES)} == {State.STALE}
    assert main(["clean"]) == 0 and not SVG.exists() and not Path("results/runs").exists()
    assert len(copies()) == 5 and {*edited} < {*copies()} and TABLE.exists()


def test_a_copy_that_the_user_has_worked_on_is_not_replaced_by_the_next():
    lose_records()
    removal.keep_copy_if_in_doubt(SVG)
    (first,) = Path("results/replaced/figures").iterdir()
    first.write_bytes(b"mine")
    removal.keep_copy_if_in_doubt(SVG)
    removal.keep_copy_if_in_doubt(SVG)
    assert sorted(copies()) == sorted([b"mine", SVG.read_bytes()])


def test_clean_takes_the_records_of_deleted_files_too():
    for path in PICTURES:
        path.unlink()
    assert main(["clean"]) == 0 and [path.name for path in Path().iterdir()] == ["config.yaml"]


def test_an_edited_log_is_kept():
    Path("logs").mkdir()
    for name in "logs/a.log", "logs/b.log":
        Path(name).write_text(Label(name).text)
        adopt(name)
    edit_in_place(Path("logs/b.log"))
    assert main(["clean"]) == 0 and [*Path("logs").glob("*.log")] == [Path("logs/b.log")]


def test_a_checksum_follows_an_edit_that_keeps_the_size_and_the_date(monkeypatch):
    later = time.time() + 100
    monkeypatch.setattr(time, "time", lambda: later)  # so that the first checksum is remembered
    before, status = file_checksum(PNG), PNG.stat()
    time.sleep(0.02)
    zero_some_bytes(PNG)
    os.utime(PNG, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert file_checksum(PNG) != before


def test_two_studies_with_a_table_of_one_name_are_refused():
    studies = {"s": STUDY | {"connectivity": [3, 4]}, "s-connectivity": STUDY}
    build_here({"studies": studies}, list(studies), draw=False)
    data = [f"results/figure_data/{name}.nc" for name in studies]
    clash = TABLE.with_stem("s-connectivity")
    with pytest.raises(ValueError, match=f"s and s-connectivity would both have the table {clash}"):
        csv(*data)
    with pytest.raises(ValueError, match="would both have the table"):
        table(data[1], str(clash))
    assert not clash.exists()


# The files of earlier releases.


def as_release_0_5(table_text):
    """Leave the tables' folder as that release wrote it, with `table_text` as the table's content then."""
    lose_records()
    (TABLE.parent / ".records").mkdir()
    label = Label(str(TABLE), "s", table=hashlib.sha256(table_text).hexdigest())
    (TABLE.parent / ".records/s.txt").write_text(f"netalloc-recipe-0123456789abcdef {label.text}\n")
    label = Label(str(INDEX), table=hashlib.sha256(b"# Tables").hexdigest())
    INDEX.write_text(f"# Tables\n<!-- {label.text} -->\n")


def test_the_tables_of_release_0_5_are_written_anew_and_their_labels_go():
    new = {path: path.read_bytes() for path in (TABLE, INDEX)}
    TABLE.write_bytes(b"old")
    as_release_0_5(b"old")
    csv(str(DATA))
    assert {path: path.read_bytes() for path in new} == new
    assert not [*TABLE.parent.glob(".records/*.txt")] and not copies()


def test_an_edited_table_or_index_of_release_0_5_is_kept():
    as_release_0_5(b"old")
    INDEX.write_text(f"My notes\n{INDEX.read_text()}")
    assert main(["clean"]) == 0 and TABLE.exists() and INDEX.exists()


def test_a_file_of_release_0_1_is_replaced_only_beside_its_recipe_and_after_a_copy():
    lose_records()
    PNG.write_bytes(b"a picture without a stamp")
    assert not inventory().may_replace(PNG)
    Path("results/recipes").mkdir()
    Path("results/recipes/s.plot").touch()
    assert inventory().may_replace(PNG) and removal.needs_a_copy(PNG)


def test_the_rules_of_release_0_1_keep_a_copy_of_an_edited_picture():
    content = edit_in_place(PDF)
    Build(inventory().plans.config).write_recipes()
    assert copies() == [content]
