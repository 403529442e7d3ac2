"""The config as people type it. test_editing.py puts the same through Snakemake."""

import pytest
import yaml
from project import ROOT

from netalloc.config.catalogue import folders
from netalloc.config.loading import ConfigError, load_config
from netalloc.paper.build import Build

CONFIG = ROOT / "config.yaml"


@pytest.fixture
def overlay(tmp_path):
    """Return a function that plans a build from the shipped config with some YAML text laid over it."""

    def load(text):
        (tmp_path / "mine.yaml").write_text(text, encoding="utf-8")
        return Build(load_config([CONFIG, tmp_path / "mine.yaml"]))

    return load


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("nodes", "1e4", 10_000),
        ("nodes", "2e5", 200_000),
        ("nodes", "10_000", 10_000),
        ("nodes", "'500'", 500),
        ("samples", "010", 10),
        ("resistance", "1e-3", 0.001),
        ("bandwidth", ".inf", float("inf")),
        ("connectivity", "4", [4]),
        ("connectivity", "[5,3]", [3, 5]),
        ("mean_capacity", "[1,2,3]", [1, 2, 3]),
        ("mean_capacity", "[0,-1]", [0, -1]),
        ("mean_capacity", "−0.5", [-0.5]),
    ],
)
def test_numbers_mean_what_they_say(overlay, key, text, value):
    assert getattr(overlay(f"fig04:\n  {key}: {text}").config.fig04, key) == value


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_windows_files(tmp_path, encoding):
    (tmp_path / "c.yaml").write_text(CONFIG.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert load_config([tmp_path / "c.yaml"]) == load_config([CONFIG])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fig03: {sampels: 3}", "fig03.sampels: unknown key; did you mean 'samples'"),
        ("fig3: {samples: 3}", "did you mean 'fig03'"),
        ("fig03:\n  samples: 3\n  samples: 4", "line 3: fig03.samples: this key is repeated"),
        ("fig03:\n  resistance: 0,1", "fig03.resistance: 0,1 has a comma"),
        ("fig03: {resistance: 0,1}", "fig03: ',1' looks like a decimal comma"),
        ("fig01:\n  bandwidth: [0,5, 1]", "fig01.bandwidth: 0,5 looks like a decimal comma"),
        ("fig03:\n  nodes: 10.000", "fig03.nodes: 10.000 could mean 10 or 10000"),
        ("fig03: {nodes: 999}", "fig03: nodes × connectivity must be even"),
        ("fig06: {inset_nodes: [101]}", "fig06: inset_nodes × connectivity"),
        ("fig03: {nodes: 4, connectivity: 4}", "fig03: connectivity .4. must be less than nodes"),
        ("fig03: {bandwidth: -1}", "fig03.bandwidth: must be greater than or equal to 0"),
        ("fig01: {bandwidth: [1, -1]}", "fig01.bandwidth: must be greater"),
        ("fig01: {bandwidth: []}", "fig01.bandwidth"),
        ("fig01: {bandwidth: [1, 1.0]}", "twice"),
        ("fig03: {samples: 2.5}", "fig03.samples: needs a whole number"),
        ("fig03: {samples: yes}", "fig03.samples: needs a number"),
        ("fig03: {resistance: [1, 2]}", "fig03.resistance: takes one number"),
        ("fig03: 3", "fig03: needs a section"),
        ("fig02: {links: [[0, 77]]}", "fig02: links"),
        ("fig11: {cutoff: 2}", "fig11: need min_degree"),
        ("style: {colors: [bleu]}", "style.colors: 'bleu' is not a colour"),
        ("fig03:\n\tsamples: 3", "line 2"),
        ("fig10: {nodes: 1e11}", r"fig10: needs about [\d,.]+ GB"),
        ("fig11: {nodes: 1e18}", r"fig11: needs about [\d,.]+ GB"),
        ("fig03: {samples: 1e12}", r"fig03: needs about [\d,.]+ GB"),
        ("ext_topologies: {link_tables: nowhere.csv}", "link_tables: cannot read nowhere.csv"),
        ("studies: {a: {conectivity: 4}}", "studies.a.conectivity: unknown key; did you mean 'connectivity'"),
        (
            "studies: {a: {recursion: {sample: 4}}}",
            "studies.a.recursion.sample: unknown key; did you mean 'samples'",
        ),
        ("studies: {a: {show: [enrgy]}}", "studies.a.show: must be 'energy', "),
        (
            "studies: {a: {bandwidth: [1, 2], x: resistance}}",
            r"x must be a key that has a list \(bandwidth\)",
        ),
        ("studies: {a: {bandwidth: [1, -2]}}", "studies.a.bandwidth: must be greater"),
        ("studies: {a: {bandwidth: 1, total_bandwidth: 2}}", "not both"),
        ("studies: {a: {graph: lattice, nodes: 1000}}", "studies.a.graph: a lattice needs a square number"),
        ("studies: {a: {graph: lattice, connectivity: 4}}", "connectivity: is for erdos_renyi, regular"),
        ("studies: {a: {graph: regualr}}", "studies.a.graph: not one of .*regular, .* cannot read regualr"),
        ("studies: {a: {connectivity: 3.5}}", "whole connectivity"),
        ("studies: {a: {nodes: 1e12}}", r"studies.a: needs about [\d,.]+ GB"),
        ("studies: {a: {nodes: 1e6, resistance: 1e-4, method: price, samples: 1e5}}", r"about [\d,]+ years"),
        ("studies: {fig03: {}}", "studies.fig03: this name is taken"),
        ("studies: {a/b: {}}", "may hold only letters"),
        ("studies: {a: 3}", "studies.a: needs a section"),
    ],
)
def test_mistakes_name_their_key(overlay, text, message):
    with pytest.raises(ConfigError, match=message):
        overlay(text)


def test_figures_4_to_6_share_their_runs(overlay):
    jobs = overlay("").data_jobs
    assert jobs["fig04"]["grids"]["inset"]["runs"] == jobs["fig06"]["grids"]["main"]["runs"]
    assert set(jobs["fig05"]["grids"]["main"]["runs"]) < set(jobs["fig04"]["grids"]["inset"]["runs"])


def test_requests_to_a_cluster_grow_with_the_network(overlay):
    def needs(nodes):
        build = overlay(f"fig10: {{nodes: {nodes}}}\nmemory_limit_gb: 100")
        return build.run_needs(build.data_jobs["fig10"]["grids"]["main"]["runs"][0], "0", "5")

    small, large = needs(1e4), needs(1e7)
    assert large.mem_mb > 5 * small.mem_mb
    assert large.runtime > small.runtime


def test_keys_that_are_left_out_have_their_shipped_values(tmp_path):
    assert load_config([]).model_dump() | {"studies": 0} == load_config([CONFIG]).model_dump() | {
        "studies": 0
    }
    (tmp_path / "mine.yaml").write_text("fig03: {recursion: {samples: 2}}")
    recursion = load_config([tmp_path / "mine.yaml"]).fig03.recursion
    assert (recursion.population, recursion.samples) == (4000, 2)


def test_the_shipped_config_shows_every_key():
    shown = yaml.safe_load(CONFIG.read_text(encoding="utf-8"))
    for entry in folders():
        assert entry.figure.many or set(shown[entry.section]) == set(entry.figure.settings.model_fields)
