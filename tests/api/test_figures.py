"""`figure_data` and `plot`. tests/workflow/test_quick.py holds their data against the workflow's."""

import io

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
import xarray as xr
from PIL import Image
from project import ROOT

from netalloc import figure_data, open_result, plot, study
from netalloc.config.loading import load_config

STORED = ROOT / "tests/stored/format1"


@pytest.mark.parametrize(
    "file",
    [file for file in sorted(STORED.glob("*/*.nc")) if file.stem != "evidence"],
    ids=lambda file: f"{file.parent.name}/{file.stem}",
)
@pytest.mark.slow
def test_the_data_of_earlier_releases_are_drawn(file):
    figure = plot(file)
    figure.savefig(io.BytesIO(), format="raw", dpi=20)
    assert all(ax.has_data() for ax in figure.axes)


def test_a_picture_shows_in_a_notebook_and_leaves_the_callers_settings():
    plt.close("all")  # those that other tests in this process have left
    data = figure_data("fig07")
    plain = plot(data)._repr_png_()
    with mpl.rc_context({"font.size": 30, "axes.facecolor": "red", "savefig.bbox": "tight"}):
        before = mpl.rcParams.copy()
        png = plot(data)._repr_png_()
        assert mpl.rcParams == before
    assert png == plain
    assert Image.open(io.BytesIO(png)).width == 7 * 120
    assert plt.get_fignums() == []


def test_keys_change_the_numbers_and_no_file_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The middle node of a chain lacks 4, and can draw W from either side.
    keys = {"capacity": np.array([9, -4, 9]), "links": [(0, 1), (1, 2)], "bandwidth": [0.25, 1]}
    assert figure_data("fig02", **keys).shortage.sum("node").values == pytest.approx([3.5, 2])
    assert list(tmp_path.iterdir()) == []


def test_a_study_is_drawn():
    data = study(nodes=50, bandwidth=[0.2, 1], samples=2, recursion=None, show="energy", progress=False)
    assert plot(data).axes[0].lines[0].get_ydata() == pytest.approx(data.energy.values)


@pytest.mark.parametrize("keys", [{"resistence": 1}, {"resistance": -1}, {"nodes": 1e12}])
def test_a_wrong_key_gets_the_configs_message(keys):
    from netalloc.workflow.plan.plan import Plan

    with pytest.raises(ValueError) as from_config:
        Plan(load_config([], {"fig03": keys})).targets["fig03"]
    with pytest.raises(ValueError, match="fig03") as from_python:
        figure_data("fig03", **keys)
    assert str(from_python.value) == str(from_config.value)


def test_other_mistakes_are_named():
    with pytest.raises(ValueError, match="did you mean fig04"):
        figure_data("Fig4")
    with pytest.raises(ValueError, match="did you mean 'width'"):
        plot(STORED / "figure_data/fig07.nc", widht=3)
    with pytest.raises(ValueError, match="no picture"):
        plot(STORED / "figure_data/evidence.nc")
    for other in (xr.Dataset({"x": 1}), open_result(STORED / "run.nc")):
        with pytest.raises(ValueError, match="not the data of a figure"):
            plot(other)
