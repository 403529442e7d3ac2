"""A sweep is refined point by point, and ends as a clean build would, to the bit."""

import itertools
from dataclasses import dataclass

import pytest
from project import Project, build_here

from netalloc.ensembles import Regular
from netalloc.measurements import estimates
from netalloc.measurements.run import Costs
from netalloc.measurements.simulation import Simulation

TINY = {"nodes": 40, "samples": 3, "recursion": {"population": 20, "generations": 2, "samples": 2}}
SWEEPS = {
    "fig01": lambda values: {"fig01": TINY | {"bandwidth": values}},
    "mine": lambda values: {
        "studies": {
            "mine": TINY | {"total_bandwidth": values, "mean_capacity": -5, "show": ["energy", "profile"]}
        }
    },
    "ext_topologies": lambda values: {"ext_topologies": {"bandwidth": values}},
}
HISTORY = [[0.5], [0.1, 0.3, 1, 2, 3], [0.1, 0.2, 0.5, 2], [0.1, 0.2, 0.3, 0.5, 0.7, 1, 2, 3]]


@pytest.fixture
def measured(monkeypatch):
    """The values of the sweep at which anything is measured."""
    values, measure = set(), Simulation.measure

    def counted(run, index, draw):
        values.update(run.sweep)
        return measure(run, index, draw)

    monkeypatch.setattr(Simulation, "measure", counted)
    return values


def enter(folder, monkeypatch):
    folder.mkdir()
    monkeypatch.chdir(folder)
    return folder


def stored(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.glob("results/**/*.nc")}


@pytest.mark.parametrize("name", SWEEPS)
def test_only_new_points_are_solved_and_every_byte_is_a_clean_builds(name, tmp_path, monkeypatch, measured):
    clean = enter(tmp_path / "clean", monkeypatch)
    build_here(SWEEPS[name](HISTORY[-1]), [name], draw=False)
    for k, order in enumerate(list(itertools.permutations(HISTORY[:-1]))[::3]):
        folder, solved = enter(tmp_path / str(k), monkeypatch), set()
        for values in *order, HISTORY[-1]:
            measured.clear()
            build_here(SWEEPS[name](values), [name], draw=False)
            assert measured - {0} == {*values} - solved  # Fig. 1 has a run at W = 0
            solved |= {*values}
        assert stored(clean).items() <= stored(folder).items()


@pytest.mark.parametrize("change", ["resistance", "libraries", "damage"])
def test_points_of_other_parameters_libraries_or_damaged_files_are_not_taken(
    change, tmp_path, monkeypatch, measured
):
    monkeypatch.chdir(tmp_path)
    build_here(SWEEPS["mine"]([1, 2]), ["mine"], draw=False)
    config = SWEEPS["mine"]([1, 2, 3])
    if change == "resistance":
        config["studies"]["mine"]["resistance"] = 0.2
    elif change == "libraries":
        monkeypatch.setattr("netalloc.workflow.jobs.stored_points.package_versions", lambda: "newer")
    else:
        for file in tmp_path.glob("results/runs/*/*.nc"):
            file.write_bytes(file.read_bytes()[:2000])
    measured.clear()
    build_here(config, ["mine"], draw=False)
    assert measured == {1, 2, 3}


def test_batches_of_another_size_are_cut_from_the_old_ones(tmp_path, monkeypatch, measured):
    monkeypatch.chdir(tmp_path)
    before = build_here({"fig03": TINY}, ["fig03"], draw=False)["fig03"]
    measured.clear()
    monkeypatch.setattr(estimates, "_seconds", lambda run: 1.0)
    assert build_here({"fig03": TINY}, ["fig03"], draw=False)["fig03"].identical(before)
    assert list(tmp_path.glob("results/runs/*/2-3.nc")) and not measured


def test_a_users_own_kind_of_run_is_not_taken_apart():
    @dataclass(frozen=True, kw_only=True)
    class Mine(Simulation):
        pass

    keys = dict(seed=1, tolerance=1e-9, costs=Costs(), ensemble=Regular(10, 3), mean_capacity=0, resistance=1)
    assert [kind(**keys, bandwidth=(1, 2)).pointwise_key for kind in (Simulation, Mine)] == [
        "bandwidth",
        None,
    ]


@pytest.mark.slow
def test_a_forced_build_takes_nothing_from_before(tmp_path):
    project = Project(tmp_path)
    for values, flags, reuses in ([1], [], False), ([1, 2], [], True), ([1, 2], ["--forceall"], False):
        project.set(**SWEEPS["mine"](values))
        solved = project.run("results/figure_data/mine.nc", *flags).solved
        logs = [
            (tmp_path / file.replace("results/runs", "logs/solve")).with_suffix(".log") for file in solved
        ]
        assert {"other batches hold" in log.read_text() for log in logs} == {reuses}
