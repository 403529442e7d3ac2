"""An archive pins only the packages that came from an index, and names the others."""

import json

import pytest

from netalloc.reports.archive.packages import pinned_requirements, unpinned_packages

FOLDER = {"url": "file:///home/me/lab", "dir_info": {}}


@pytest.fixture
def site(tmp_path, monkeypatch):
    """An empty site-packages on sys.path."""
    folder = tmp_path / "site-packages"
    folder.mkdir()
    monkeypatch.syspath_prepend(folder)
    return folder


def install(site, name, direct_url=None, installer="pip", requires="pypdf", lists_module=True):
    """Write the dist-info of version 1.2 of a package, whose one module has its name."""
    info = site / f"{name}-1.2.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Name: {name}\nVersion: 1.2\nRequires-Dist: {requires}\n")
    (info / "INSTALLER").write_text(f"{installer}\n")
    if lists_module:
        (info / "top_level.txt").write_text(f"{name}\n")
    if direct_url is not None:
        (info / "direct_url.json").write_text(
            direct_url if isinstance(direct_url, str) else json.dumps(direct_url)
        )


def archived(tmp_path, modules):
    """Return the requirements and the caveats for a project whose script imports these modules."""
    script = tmp_path / "script.py"
    script.write_text(f"import {modules}\n")
    return pinned_requirements([], [script]), unpinned_packages([], [script])


@pytest.mark.parametrize(
    ("direct_url", "origin"),
    [
        (FOLDER, "a local folder"),
        ({"url": "file:///home/me/lab-1.2.whl", "archive_info": {}}, "a local file"),
        ({"url": "https://me:secret@example.org/lab.whl?token=secret", "archive_info": {}}, "a URL"),
        (
            {"url": "https://secret@example.org/lab", "vcs_info": {"vcs": "git"}},
            "a version-control repository",
        ),
        ('{"url": "https://secret', "an unknown place"),
        ("[]", "an unknown place"),
    ],
)
def test_a_package_from_no_index_is_named_and_only_its_dependencies_are_pinned(
    tmp_path, site, direct_url, origin
):
    install(site, "lab", direct_url)
    pins, (caveat,) = archived(tmp_path, "lab")
    assert "lab==" not in pins and "\npypdf==" in pins
    assert f"\n# Not pinned: lab 1.2, which was installed from {origin}.\n" in pins
    assert caveat.startswith(f"The package lab 1.2 is not pinned, since it was installed from {origin}.")
    assert "secret" not in pins + caveat and "/home/me" not in pins + caveat


@pytest.mark.parametrize(("direct_url", "installer"), [(None, "pip"), (FOLDER, "conda")])
def test_a_package_from_an_index_or_from_conda_is_pinned(tmp_path, site, direct_url, installer):
    install(site, "lab", direct_url, installer)
    pins, caveats = archived(tmp_path, "lab")
    assert "\nlab==1.2\n" in pins and not caveats


def test_a_local_dependency_of_a_pinned_package_is_not_pinned(tmp_path, site):
    install(site, "tool", requires="lab")
    install(site, "lab", FOLDER)
    pins, (caveat,) = archived(tmp_path, "tool")
    assert "\ntool==1.2\n" in pins and "lab==" not in pins and "lab 1.2" in caveat


@pytest.mark.parametrize(("place", "is_pinned"), [("project", False), ("dist-packages", True)])
def test_an_egg_info_is_pinned_only_among_the_installed_packages(tmp_path, monkeypatch, place, is_pinned):
    info = tmp_path / place / "lab.egg-info"
    info.mkdir(parents=True)
    (info / "PKG-INFO").write_text("Name: lab\nVersion: 1.2\n")
    (info / "top_level.txt").write_text("lab\n")
    monkeypatch.syspath_prepend(info.parent)
    pins, caveats = archived(tmp_path, "lab")
    assert ("lab==1.2" in pins) == is_pinned and bool(caveats) != is_pinned


@pytest.mark.parametrize("file", ["labtools.py", "labtools/__init__.py", "labtools/in_a_namespace.py"])
def test_an_editable_package_that_lists_no_module_is_named_if_it_is_imported(
    tmp_path, site, monkeypatch, file
):
    project = tmp_path / "my project"
    path = project / "src" / file
    path.parent.mkdir(parents=True)
    path.write_text("raise SystemExit('this must not run')")
    for name, folder in ("lab", project), ("outer", tmp_path):
        install(site, name, {"url": folder.as_uri(), "dir_info": {"editable": True}}, lists_module=False)
    monkeypatch.syspath_prepend(project / "src")
    pins, (caveat,) = archived(tmp_path, "labtools")
    assert "lab==" not in pins and "\npypdf==" in pins and "lab 1.2" in caveat
    assert archived(tmp_path, "json, __main__, no_such_module")[1] == []
