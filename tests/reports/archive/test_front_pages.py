"""An archive's front pages lead with the edit, and do not present a small build as a failure."""

import pytest
from project import ROOT

from netalloc.claims.table import tally
from netalloc.config.loading import load_config
from netalloc.config.scenarios import changes_from_shipped
from netalloc.config.schema import About
from netalloc.reports.archive.edits import sort_edits
from netalloc.reports.archive.front_pages import render_pages
from netalloc.reports.archive.summary import BuildSummary

QUICK = [ROOT / "workflow/presets/quick.yaml"]
PAPER = {*(f"fig{number:02}" for number in range(1, 12)), "evidence"}


def sorted_edits(files, figures=PAPER, **edits):
    config = load_config(files, edits)
    return sort_edits(changes_from_shipped(config), config, load_config([]), figures, "usually")


def test_at_the_quick_size_one_changed_bandwidth_is_the_only_edit_of_the_model():
    edits = sorted_edits(QUICK, fig03={"bandwidth": 0.7}, ext_hubs={"resistance": 0.3})
    assert edits.main == ["fig03.bandwidth = 0.7 (usually 1)"]
    assert "quick preset" in edits.sizes_in_brief and "fig03.nodes = 500 (usually 1000)" in edits.sizes
    assert not [size for size in edits.sizes if size.startswith("ext_")]


def test_a_list_is_a_size_only_as_a_part_of_the_quick_preset():
    by_chance = sorted_edits([], fig06={"nodes": 500, "connectivity": [3, 10], "samples": 8})
    assert by_chance.main[0].startswith("fig06.connectivity") and "preset" not in by_chance.sizes_in_brief
    assert sorted_edits(QUICK, fig04={"connectivity": [3]}).main[0].startswith("fig04.connectivity")


def test_the_users_own_sizes_are_named():
    edits = sorted_edits([], fig03={"nodes": 2000})
    assert (edits.main, edits.sizes_in_brief) == ([], "Sizes: fig03.nodes = 2000 (usually 1000).")
    assert "also fig03.samples = 7 (usually 4000)" in sorted_edits(QUICK, fig03={"samples": 7}).sizes_in_brief


def test_a_part_names_the_edits_of_its_figures_and_of_the_keys_that_they_read():
    edits = sorted_edits([], {"fig08"}, seed=2, fig03={"bandwidth": 0.7}, claims={"resistance": 0.2})
    assert [edit.split()[0] for edit in edits.main] == ["seed", "claims.resistance"]


@pytest.mark.parametrize(
    ("url", "is_link"), [("https://example.org/a_b", True), ("javascript:alert(1)", False)]
)
def test_only_an_address_on_the_web_becomes_a_link(url, is_link):
    build = BuildSummary("", sorted_edits([]), [], None)
    pages = render_pages(About(url=url), None, [build], False, [], [], [], ["config.yaml"])
    assert (f'href="{url}"' in pages["index.html"]) == (f"<{url}>" in pages["ARCHIVE.md"]) == is_link


def rows(kind, verdict, count, note=""):
    return [{"id": "x", "kind": kind, "verdict": verdict, "note": note}] * count


def test_the_tally_tells_too_small_from_out_of_range_and_from_failed():
    small = rows("simulation", "inconclusive", 3, "needs 200 nodes and 20 samples in fig01")
    own = rows("identity", "reproduced", 2) + rows("addition", "inconclusive", 1, "needs 20 samples in fig03")
    assert tally(small + own) == (
        "This build is too small to judge the paper. Of the paper's 3 statements, 3 are inconclusive. "
        "Of 3 further checks of our own, 2 passed and 1 remained inconclusive."
    )
    assert "too small to judge 3 of the paper's" in tally(small + rows("simulation", "reproduced", 9))
    other = rows("simulation", "inconclusive", 3, "needs quadratic costs") + rows(
        "identity", "not reproduced", 1
    )
    assert "too small" not in tally(other) and "1 failed" in tally(other)
