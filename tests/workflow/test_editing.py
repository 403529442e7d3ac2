"""After an edit, exactly the right work is redone."""

import re
import shutil

import numpy as np
import pytest
from project import QUICK, ROOT, Project
from reference import primal

from netalloc import open_result
from netalloc.ensembles import Regular, draw_sample, load_sample
from netalloc.theory import kesten_mckay

pytestmark = pytest.mark.slow

TINY = {"nodes": 100, "samples": 4, "recursion": {"population": 50, "generations": 2, "samples": 2}}
with_source = pytest.mark.parametrize("project", [{"source": True}], indirect=True)


@pytest.fixture
def project(tmp_path, request):
    project = Project(tmp_path / "edited", **getattr(request, "param", {}))
    project.set(fig03=TINY, fig10=TINY | {"resistance": [0.1]}, style={"dpi": 40})
    return project


@pytest.mark.parametrize("project", [{}, {"plain": True}], indirect=True, ids=["with conveniences", "plain"])
def test_a_sequence_of_edits_ends_as_a_clean_build(project, tmp_path):
    both = "figures/fig03", "results/figure_data/fig10.nc"
    first = project.run(*both)
    assert {"graphs", "solve", "aggregate", "draw_fig03"} <= set(first.rules)
    assert len(first.solved) == 4  # each by the solver and by the recursion
    original = project.data("fig03"), project.picture("fig03")

    project.set(fig03={"bandwidth": 0.5})
    assert project.run(*both).rules == ["solve", "solve", "aggregate", "draw_fig03"]
    assert project.data("fig03").class_fraction[0] < original[0].class_fraction[0] - 0.2
    project.set(fig03={"bandwidth": 1})
    assert project.run(*both).rules == ["aggregate", "draw_fig03"]
    assert project.data("fig03").identical(original[0])
    assert project.picture("fig03") == original[1]

    project.set(fig10={"resistance": [0.1, 2]}, fig03={"samples": 7})
    solved = sorted(project.run(*both).solved)
    assert [(*file.split("/")[2].split("_")[:2], file.split("/")[3]) for file in solved] == [
        ("saturation", "newton", "0-7.nc"),
        ("scatter", "newton", "0-4.nc"),
        ("scatter", "recursion", "0-2.nc"),
    ]
    project.set(fig03={"samples": 4})
    assert not project.run(*both).solved

    clean = Project(tmp_path / "clean")
    (clean.folder / "config.yaml").write_bytes((project.folder / "config.yaml").read_bytes())
    clean.run(both[1], "results/figure_data/fig03.nc", "--cores", "1")
    for name in ("fig03", "fig10"):
        assert project.data(name).identical(clean.data(name))


def test_presets_overrides_and_spelling(project):
    project.run("figures/fig03")
    original = project.picture("fig03")
    project.run("figures/fig03", *QUICK, "--config", "fig03={nodes: 2e2, resistance: 1e-1}")
    assert '"nodes": 200, "samples": 40' in project.data("fig03").attrs["parameters"]
    assert project.picture("fig03") != original
    assert not project.run("figures/fig03").solved
    assert project.picture("fig03") == original

    project.edit("config.yaml", "resistance: 0.1", "resistance: 1e-1  # the same")
    config = project.folder / "config.yaml"
    config.write_text(config.read_text(encoding="utf-8"), encoding="utf-8-sig", newline="\r\n")
    assert project.run("figures/fig03").rules == []


@with_source
def test_edits_to_style_and_code(project):
    both = "figures/fig03", "figures/fig07"
    project.run(*both)
    picture, run = project.picture("fig03"), project.runs()[0]

    project.set(style={"font_size": 12})
    assert sorted(project.run(*both).rules) == ["draw_fig03", "draw_fig07"]
    assert project.picture("fig03") != picture

    project.edit("src/netalloc/figures/fig03/plot.py", "markersize=3", "markersize=5")
    project.edit(
        "src/netalloc/solvers/price.py", "= MAX_SWEEPS", "= 100"
    )  # a solver that Fig. 3 does not use
    project.edit("src/netalloc/solvers/newton/fast.py", "There is no line search.", "It has no line search.")
    project.edit("src/netalloc/solvers/certificate.py", "# Three short loops", "# So: three short loops")
    assert project.run(*both).rules == ["draw_fig03"]

    project.edit("src/netalloc/figures/fig03/data.py", "members / runs", "2 * members / runs")
    assert project.run(*both).rules == ["aggregate", "draw_fig03"]

    # A jitted helper in another file than the kernel that calls it: numba's own cache would miss this.
    project.edit("src/netalloc/costs.py", "return shortage * (friction", "return 1 + shortage * (friction")
    new = project.run(*both).solved[0]
    before, after = (open_result(project.folder / file).energy for file in (run, new))
    assert (after - before).values == pytest.approx(1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sampels: 4", "fig03.sampels: unknown key; did you mean 'samples'?"),
        ("nodes: 1e11", "GB of memory"),
        ("samples: 4\n  samples: 5", "fig03.samples: this key is repeated"),
    ],
)
def test_a_bad_config_stops_before_any_job(project, line, message):
    (project.folder / "mine.yaml").write_text(f"fig03:\n  {line}\n")
    outcome = project.run("figures/fig07", "--configfile", "mine.yaml", fails=True)
    assert message in outcome.text
    assert "Traceback" not in outcome.text
    assert not (project.folder / "results").exists()


def test_graphs_are_a_cache_and_prune_keeps_what_is_used(project):
    data = "results/figure_data/fig10.nc"
    project.run(data)
    (graphs,) = project.folder.glob("results/graphs/*/*.nc")
    assert f"graphs from {graphs.relative_to(project.folder)}" in "".join(
        log.read_text() for log in project.folder.glob("logs/solve/*/*.log")
    )
    shutil.rmtree(project.folder / "results/graphs")
    assert project.run(data).rules == []
    project.set(fig10={"resistance": [0.1, 2]})
    outcome = project.run(data)
    assert (outcome.rules.count("graphs"), len(outcome.solved)) == (1, 2)  # the new curve alone
    assert project.run(data).rules == []

    old = project.runs()
    project.set(fig10={"resistance": [2], "samples": 4})
    mine = old[0].with_name("0-4 2.nc")
    shutil.copy(old[0], mine)
    foretold = re.findall(r"^  (results/runs/.*)$", project.run("prune", "-n", *QUICK).text, re.M)
    assert len(foretold) == 2 and all((project.folder / file).exists() for file in foretold)
    # The preset uses none of these runs, but config.yaml does.
    assert re.search(r"Deleted 2 files .* freed (\d+ kB|0\.\d MB)", project.run("prune", *QUICK).text)
    assert not any((project.folder / file).exists() for file in foretold)
    assert mine.exists() and graphs.exists()
    assert not project.run(data).solved
    assert len(project.run(data, "--forceall").solved) == 2


@with_source
def test_a_new_folder_and_section_make_a_target(project):
    shutil.copytree(ROOT / "docs/example/ext_spread", project.folder / "src/netalloc/figures/ext_spread")
    project.set(ext_spread={"samples": 5, "resistance": [1, 3]})
    project.run("figures/ext_spread")
    assert project.picture("ext_spread").startswith(b"\x89PNG")
    expected = kesten_mckay.potential_variance(6, np.array([1, 3])) ** 0.5
    assert project.data("ext_spread").spread.values == pytest.approx(expected, rel=0.04)


def test_the_recipes_for_an_ensemble_a_quantity_and_a_key(tmp_path):
    page = (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    measure, quantity, record, field, use, ensemble = re.findall(r"```python\n(.*?)```", page, re.S)
    project = Project(tmp_path, source=True)
    (tmp_path / "src/netalloc/ensembles/kinds/ring.py").write_text(ensemble, encoding="utf-8")
    project.edit("src/netalloc/measurements/measures.py", "Measure] = {", f"Measure] = {{\n{measure}")
    project.edit("src/netalloc/measurements/quantities.py", "QUANTITIES = {", f"QUANTITIES = {{\n{quantity}")
    study = {"graph": "ring", "nodes": 30, "samples": 1, "bandwidth": 0.3, "show": "deepest"}
    for file, line, new in [
        ("config/model_keys.py", "bandwidth: Annotated[\n", record),
        ("measurements/simulation.py", "population: Population | None", field),
    ]:
        project.edit(f"src/netalloc/{file}", f"\n    {line}", f"\n    {new.strip()}\n    {line}")
    project.edit("src/netalloc/measurements/solving.py", "capacity = run.mean_capacity + offset", use.strip())
    small = {"population": 50, "generations": 2, "samples": 1}
    taxed = {"nodes": 30, "samples": 1, "tax": [0, 0.4], "recursion": small}
    project.set(studies={"mine": study, "taxed": taxed})
    project.run("figures/mine", "figures/taxed")
    data, (network, noise, _) = project.data("taxed"), draw_sample(1, Regular(30, 3), 0)
    assert data.energy[1] == pytest.approx(primal(network, noise - 0.4, 1, 0.1)[2] / 30, rel=1e-6)
    assert data.energy_recursion.notnull().values.tolist() == [True, False]
    assert data.remark == "Eq. 13 is left out for some cases: it does not cover this tax on each node."
    assert data.tax.long_name == "tax on each node, τ"
    (stored,) = tmp_path.glob("results/graphs/ring*/0-*.nc")
    network, noise, _ = load_sample(stored, 0)
    assert (network.degree == 2).all()
    assert project.data("mine").deepest == pytest.approx(primal(network, noise, 0.3, 0.1)[1].max(), abs=1e-6)
