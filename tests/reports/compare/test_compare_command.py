"""`netalloc compare` on projects and archives, good and bad."""

import hashlib
import io
import json
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from project import ROOT

from netalloc import figure_data, open_result
from netalloc.cli import main
from netalloc.util.workflow_files import REFERENCE

DATA = "results/figure_data"


@pytest.fixture
def compare(tmp_path, monkeypatch, capsys):
    """In a folder with the project `mine`, which has three figures of the reference."""
    monkeypatch.chdir(tmp_path)
    Path("mine", DATA).mkdir(parents=True)
    for file in ("results/claims.csv", *(f"{DATA}/{name}.nc" for name in ("fig01", "fig03", "fig07"))):
        shutil.copy(REFERENCE / file, Path("mine", file))

    def run(*arguments, code):
        assert main(["compare", *map(str, arguments)]) == code
        return "".join(capsys.readouterr())

    return run


def pack(spoil=lambda files: None):
    files = {str(p.relative_to("mine")): p.read_bytes() for p in Path("mine").rglob("*") if p.is_file()}
    files["Snakefile"] = files["src/netalloc/__init__.py"] = b"open('ran', 'w')"
    files["SHA256SUMS"] = "".join(
        f"{hashlib.sha256(v).hexdigest()}  {k}\n" for k, v in files.items()
    ).encode()
    spoil(files)
    with tarfile.open("a.tar.gz", "w:gz") as tar:
        for name, content in files.items():
            info = tarfile.TarInfo(f"netalloc-0/{name}")
            info.size = len(content)
            tar.addfile(info, io.BytesIO(content))
    return Path("a.tar.gz")


def test_an_archive_is_read_in_place_and_without_snakemake(compare):
    program = "import sys; sys.modules['snakemake'] = None; from netalloc.cli import main; sys.exit(main())"
    printed = subprocess.check_output(
        [sys.executable, "-c", program, "compare", pack(), "--out", "p.html"], text=True
    )
    assert (
        printed.splitlines()[-2] == "The builds agree in the figures that both have: 3 identical. "
        "Only 3 of 22 figures could be compared."
    )
    assert re.search("Only in the reference: .*fig02", printed)
    assert sorted(map(str, Path().iterdir())) == ["a.tar.gz", "mine", "p.html"]


def test_an_edit_is_shown_on_the_screen_and_on_the_page(compare):
    data = open_result(f"mine/{DATA}/fig03.nc").drop_encoding()
    parameters = json.loads(data.parameters) | {"resistance": "<b>0.2"}
    data.assign(density=data.density.copy(data=1.1 * data.density.values)).assign_attrs(
        parameters=json.dumps(parameters), seed="7"
    ).to_netcdf(f"mine/{DATA}/fig03.nc")
    table = Path("mine/results/claims.csv")
    table.write_bytes(table.read_bytes().replace(b",corrected,", b",inconclusive,"))
    printed = compare("mine", "--out", "page.html", code=1)
    assert re.search(
        r"fig03 +differs +density at n_saturated=0, capacity=\S+: \S+ against \S+, \S+ errors", printed
    )
    assert "resistance: <b>0.2 against 0.1" in printed and "seed: 7 against 1" in printed
    assert "inconclusive against corrected (2): narrow_idle_fraction, variance_scaling" in printed
    page = Path("page.html").read_text(encoding="utf-8")
    assert re.findall('<section id="(\\w+)', page) == ["fig03"]
    assert "&lt;b&gt;0.2" in page and "<b>0.2" not in page
    # The reference's picture is drawn from its data, and the project has none.
    assert re.findall('src="([^,]*)', page) == ["data:image/png;base64"] * 2


def test_the_last_line_says_how_little_was_compared_and_that_parameters_differ(compare):
    data = figure_data("fig07", costs={"friction": 1})
    Path("other", DATA).mkdir(parents=True)
    data.to_netcdf(f"other/{DATA}/fig07.nc")
    last = compare("other", code=0).splitlines()[-1]
    assert last == (
        "The builds agree in the figures that both have: 1 identical. "
        "Only 1 of 22 figures could be compared. They were made with other parameters: costs.friction."
    )


def test_data_of_the_first_release(compare):
    shutil.copytree(ROOT / "tests/stored/format1/figure_data", f"old/{DATA}")
    assert "12 identical" in compare("old", "old", code=0)
    assert main(["compare", "old"]) in (0, 1)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda files: files.update(Snakefile=b"edited"), "Snakefile fails its checksum"),
        (lambda files: files.pop(f"{DATA}/fig03.nc"), "fig03.nc is missing"),
        (
            lambda files: files.update({f"{DATA}/new.nc": files[f"{DATA}/fig03.nc"]}),
            "new.nc fails its checksum",
        ),
        (lambda files: files.pop("SHA256SUMS"), "it has no SHA256SUMS"),
    ],
)
def test_a_spoilt_archive_is_refused(compare, spoil, cause):
    assert cause in compare(pack(spoil), code=2)


def test_other_bad_input(compare):
    whole = pack().read_bytes()
    for content in (whole[: len(whole) // 2], whole[:-4], b"", b"text"):
        Path("a.tar.gz").write_bytes(content)
        assert "a.tar.gz is damaged, or is no archive" in compare("mine", "a.tar.gz", code=2)
    assert "does not exist" in compare("nowhere", code=2)
    assert "has no results" in compare(".", code=2)
    assert "give the name of a page" in compare("mine", "--out", "mine/results/claims.csv", code=2)
    file = Path(f"mine/{DATA}/fig01.nc")
    file.write_bytes(file.read_bytes()[:5000])
    assert "fig01.nc is truncated or damaged" in compare("mine", code=2)
