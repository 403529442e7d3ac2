"""An archive's front page and the page of `netalloc compare`, in Chromium. Run by `make test-explore`."""

import contextlib

import pytest
from playwright.sync_api import expect
from project import QUICK, Project, build_here

from benchmarks import browser
from netalloc.cli import main

pytestmark = pytest.mark.xdist_group("pages")


@pytest.fixture(params=[1366, 375])
def page(request):
    """It must load nothing from elsewhere, and must not be wider than its window."""
    asked = []
    with browser.new_page() as page:
        page.set_viewport_size({"width": request.param, "height": 768})
        page.on("request", lambda request: asked.append(request.url))
        yield page
        assert page.evaluate("document.documentElement.scrollWidth") == request.param
    assert all(url.startswith(("file:", "data:")) for url in asked)


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("project"))
    project.set(fig03={"bandwidth": 0.7}, about={"url": "https://example.org/code"})
    project.set(scenarios={"wide": {"fig07": {"total_bandwidth": 4}}})
    project.run("scenarios/wide", *QUICK)
    project.run("archive", *QUICK)
    return project.unpack_archive(tmp_path_factory.mktemp("unpacked"))


def test_the_front_page_of_a_quick_build_leads_with_the_edit(unpacked, page):
    page.goto((unpacked.folder / "index.html").as_uri())
    expect(page.get_by_text("fig03.bandwidth = 0.7 (usually 1)")).to_be_in_viewport()
    top = page.locator("body").inner_text().partition("Contents")[0]  # without what is folded
    assert top.index("fig03.bandwidth") < top.index("Sizes: ") < top.index("scenario wide")
    assert top.count(" = ") == 2 and "fig07.total_bandwidth = 4" in top
    assert "too small to judge the paper" in top and "verdicts differ" not in top
    assert "ext_" not in page.content()
    for name, address in (
        ("arXiv:0808.3364", "https://arxiv.org/abs/0808.3364"),
        ("example.org", "https://example.org/code"),
    ):
        expect(page.get_by_role("link", name=name)).to_have_attribute("href", address)


@pytest.fixture(scope="module")
def comparison(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compared") / "narrow_links"
    folder.mkdir()
    with contextlib.chdir(folder):
        build_here({"fig07": {"total_bandwidth": 2}}, ["fig07"])
        assert main(["compare", ".", "--out", "changes.html"]) == 1
    return folder / "changes.html"


def test_a_comparison_names_the_folder_and_its_pictures_can_be_read_and_enlarged(comparison, page):
    page.goto(comparison.as_uri())
    expect(page.get_by_role("heading", level=1)).to_have_text("narrow_links/ against the reference")
    assert "this folder" not in page.content() and page.locator('meta[name="viewport"]').count() == 1
    assert page.locator("td").last.bounding_box()["width"] > 300
    picture = page.get_by_role("img").first
    small = picture.bounding_box()["width"]
    assert small > 320
    picture.click()
    assert picture.bounding_box()["width"] > 2 * small
    page.keyboard.press("Space")
    assert picture.bounding_box()["width"] == small
