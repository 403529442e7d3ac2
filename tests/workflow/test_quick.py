"""The quick preset from end to end: its numbers, its archive and its report."""

import csv
import hashlib
import json
import re
import shutil

import numpy as np
import pytest
import xarray as xr
import yaml
from PIL import Image
from project import MARKUP, QUICK, ROOT, Project
from pypdf import PdfReader
from scipy.stats import norm

from netalloc import figure_data, open_result, plot
from netalloc.cli import main
from netalloc.config.catalogue import FIGURES

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]


@pytest.fixture
def built(quick_build):
    return quick_build


def test_every_figure_is_drawn_and_small_ones_say_so(built):
    for name, entry in FIGURES.items():
        assert (built.folder / f"figures/{entry.stem}.pdf").read_bytes().startswith(b"%PDF")
        top = np.array(Image.open(built.folder / f"figures/{entry.stem}.png").convert("RGB"))[:60]
        assert (top == [0xB0, 0x00, 0x20]).all(axis=2).any() == (name not in ("fig02", "fig07", "fig08"))


@pytest.mark.parametrize("name", [*FIGURES, "evidence"])
def test_python_returns_the_data_that_the_workflow_stored(built, name, monkeypatch):
    monkeypatch.chdir(built.folder)
    quick = yaml.safe_load((ROOT / QUICK[1]).read_text(encoding="utf-8"))
    keys = {
        "fig08": {"claims": quick["claims"]},
        "evidence": quick["claims"] | {"fig01": quick["fig01"], "fig11": quick["fig11"]},
        "ext_topologies": quick["ext_topologies"] | {"link_tables": [MARKUP]},
    }.get(name, quick.get(name, {}))
    stored, returned = built.data(name), figure_data(name, progress=False, **keys)
    xr.testing.assert_identical(stored.drop_attrs(deep=False), returned.drop_attrs(deep=False))
    assert stored.parameters == returned.parameters
    assert name == "evidence" or plot(returned).axes


def test_a_second_call_does_nothing(built):
    assert built.run("figures/all", "figures/extensions", *QUICK).rules == []


def test_a_forced_rule_takes_the_later_ones_along(built):
    assert built.run("figures/fig03", "-n", *QUICK, "-R", "aggregate").rules == ["aggregate", "draw_fig03"]


def test_a_built_project_shows_all_four_stages(built):
    assert built.run("figures/fig03", "-n", *QUICK, "-R", "graphs").rules[-3:] == [
        "solve",
        "aggregate",
        "draw_fig03",
    ]
    shown = built.run("figures/fig03", *QUICK, "--rulegraph").text
    assert all(f'label = "{rule}"' in shown for rule in ("graphs", "solve", "aggregate", "draw_fig03"))
    listed = built.run("figures/fig03", *QUICK, "--delete-all-output", "-n").text
    assert all(f"results/{stage}/" in listed for stage in ("graphs", "runs", "figure_data"))


def test_runs_describe_themselves(built):
    for path in built.runs():
        run = open_result(path)
        assert json.loads(run.versions)["numpy"] == np.__version__
        assert (run.format_version, int(run.seed)) == (1, json.loads(run.parameters)["seed"])
        assert all(variable.long_name for variable in map(run.get, run.variables))
        if json.loads(run.parameters)["experiment"] != "schemes" and "_recursion_" not in str(path):
            assert 0 <= run.worst_error_bound <= 1e-9


def test_fig01_has_the_numbers_of_an_independent_implementation(built):
    data = built.data("fig01")
    assert data.energy.dims == ("method", "mean_capacity", "bandwidth")
    data = data.sel(mean_capacity=0, bandwidth=[0.1, 0.5, 1, 2])
    # Measured at N = 1000 with 200 samples, by another program; their own errors are 0.001 or less.
    for name, where, expected in (
        ("energy", {}, [0.1782, 0.0475, 0.0240, 0.0230]),
        ("link_fraction", {"link_state": "idle"}, [0.2125, 0.1013, 0.0517, 0.0474]),
        ("link_fraction", {"link_state": "saturated"}, [0.6504, 0.3331, 0.0578, 0.00013]),
    ):
        off, error = abs(data[name].sel(where) - expected), data[f"{name}_error"].sel(where)
        assert (off < 4 * error + 0.003).all()
        assert (off.sel({"method": "recursion"}) < 0.006).all()
    assert data.energy.values[0] == pytest.approx(data.energy.values[1], abs=1e-9)


def test_distributions_are_normalised(built):
    third, fourth, fifth = map(built.data, ("fig03", "fig04", "fig05"))
    assert third.class_fraction.values == pytest.approx([0.686, 0.275, 0.038, 0.0013], abs=0.015)
    mixture = (third.density * third.class_fraction).sum("n_saturated")
    assert mixture.values == pytest.approx(norm.pdf(third.capacity, -5), abs=0.05)
    continuous = (fourth.density * fourth.current_bin_width).sum("current_bin")
    xr.testing.assert_allclose(
        continuous, fourth.link_fraction.sel(link_state="unsaturated", drop=True), atol=1e-3
    )
    assert (fifth.density * fifth.potential_bin_width).sum("potential_bin").values == pytest.approx(1)


def test_high_connectivity_numbers(built):
    assert built.data("fig04").idle_fraction.sel(connectivity=10, inset_mean_capacity=0.5) == pytest.approx(
        0.342, abs=0.05
    )
    assert built.data("fig05").variance.sel(connectivity=10) * 101**2 == pytest.approx(1.429, rel=0.1)
    assert built.data("fig06").mean_shortage.sel(mean_capacity=-5).values == pytest.approx(5, abs=0.06)
    assert built.data("fig09").deviation[0] < 0.08
    assert built.data("fig10").central_slope.sel(resistance=2) == pytest.approx(0.153, abs=0.006)
    assert built.data("fig11").central_spread.values[1:] == pytest.approx([0.032, 0.089], abs=0.008)


def test_extension_numbers(built):
    finite = built.data("ext_finite_c").sel(connectivity=10)
    assert (abs(finite.slope_ratio / finite.slope_ratio_theory - 1) < 0.02).all()
    assert built.data("ext_transition").balanced_fraction.sel(total_bandwidth=2).values == pytest.approx(
        0.939, abs=0.04
    )
    assert (built.data("ext_convergence").residual.isel(stop=-1) <= 1e-9).all()
    assert (built.data("ext_placement").energy.idxmin("scheme") == "optimal").all()
    used_up = built.data("ext_costs").node_fraction.sel(node_kind="used_up", bandwidth=0.5)
    assert (used_up > 0.05).values.tolist() == [False, True, False]
    assert built.data("ext_topologies").n_nodes.values.tolist() == [50, 9]


def test_too_little_data_is_inconclusive(built):
    with (built.folder / "results/claims.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]) == [
        "id",
        "figure",
        "claim",
        "expected",
        "measured",
        "uncertainty",
        "verdict",
        "kind",
        *("source", "criterion", "note"),
    ]
    judged = {row["id"] for row in rows if row["verdict"] != "inconclusive"}
    assert judged == {"bottleneck_example", "turning_points", "equal_areas", "critical_bandwidth"}


def test_the_report_has_captions_and_parameters(built):
    built.run("figures/all", "--report", "report.html")  # under another config than the pictures'
    html = (built.folder / "report.html").read_text(encoding="utf-8")
    assert "fraction of balanced nodes" in html
    assert "nodes = 200;" in html and "nodes = 200000" not in html
    assert "|y| = W" in html and "system-message" not in html and "problematic\\" not in html
    assert '"rule": "solve"' in html  # the run times


def test_the_article(built):
    def pages():
        return [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]

    pdf = built.folder / "results/article.pdf"
    assert not pdf.exists()
    assert built.run("article", *QUICK).rules == ["article"]
    first, text = pdf.read_bytes(), pages()
    assert "Not at the paper" in text[0] and "fig01.nodes = 200 (usually 1000)" in text[0]
    reduced = [int(number) for number in re.search(r"are reduced: ([\d, ]+)\.", text[0])[1].split(",")]
    assert len(reduced) > 5 and reduced == sorted(reduced)
    assert "effect is there" not in "".join(text) and "main results stand" not in "".join(text)
    assert "".join(text).count("This build lacks the data") == 5
    assert "CRASHED" not in "".join(text) and "ended in an error" not in "".join(text)
    assert MARKUP in "".join(text)
    assert built.run("article", *QUICK).rules == []
    built.run("article", *QUICK, "--force")
    assert pdf.read_bytes() == first
    about = "about={authors: [A. One, B. Two], url: 'https://example.org/code'}"
    assert (
        built.run("article", *QUICK, "--config", "fig07={total_bandwidth: 2.5}", about).rules[-1] == "article"
    )
    assert all(
        words in "".join(pages()) for words in ("total_bandwidth = 2.5", "A. One and B. Two", "example.org")
    )
    built.run("article", *QUICK)
    assert pdf.read_bytes() == first


def test_an_archive_rebuilds_elsewhere_without_solving(built, tmp_path):
    built.run("article", *QUICK)
    built.run("archive", *QUICK)
    (first,) = built.folder.glob("archives/*")
    content = first.read_bytes()
    top = built.unpack_archive(tmp_path).folder
    sums = dict(line.split("  ", 1)[::-1] for line in (top / "SHA256SUMS").read_text().splitlines())
    files = [path for path in top.rglob("*") if path.is_file() and path.name != "SHA256SUMS"]
    assert sums == {
        str(path.relative_to(top)): hashlib.sha256(path.read_bytes()).hexdigest() for path in files
    }
    assert not (top / "results/graphs").exists()
    assert (top / "results/article.pdf").exists()
    assert main(["compare", str(first), str(built.folder)]) == 0
    assert "numba==" in (top / "provenance/packages.txt").read_text()
    with (top / "results/csv/fig08-total_bandwidth.csv").open() as file:
        assert float(list(csv.DictReader(file))[-1]["balanced_fraction"]) == pytest.approx(0.99994, abs=1e-5)

    unpacked = Project(top, copy=False)
    assert unpacked.run("figures/all", "article").rules == []
    unpacked.set(style={"dpi": 50})
    assert unpacked.run("figures/fig03").rules == ["draw_fig03"]
    # Snakemake has no record of its own here, and must still notice an edit.
    unpacked.set(fig03={"bandwidth": 0.5})
    assert len(unpacked.run("figures/fig03_capacity_by_saturation.png").solved) == 2

    built.run("archive", *QUICK)
    assert list(built.folder.glob("archives/*")) == [first]
    built.edit("config.yaml", "seed: 1", "seed: 1  # a comment")
    built.edit("workflow/presets/quick.yaml", "first look", "glance")
    built.run("archive", *QUICK)
    assert len(list(built.folder.glob("archives/*"))) == 2
    assert first.read_bytes() == content


def test_the_article_takes_any_name_of_a_study_and_hides_no_missing_letter(quick_build, tmp_path):
    built = Project(shutil.copytree(quick_build.folder, tmp_path / "copy"), copy=False)
    tiny = {"nodes": 20, "samples": 2, "recursion": None}
    built.set(studies={"fig1": tiny, "model": tiny})
    built.run("article", *QUICK)
    pages = PdfReader(built.folder / "results/article.pdf").pages
    assert "".join("".join(page.extract_text().split()) for page in pages).count("Theenergypernode.") == 2
    built.set(about={"authors": ["Ж \u0378"]})  # no font has a letter that Unicode has not assigned
    assert "no font has the letters \u0378," in built.run("article", *QUICK, fails=True).text
