"""The site that `make docs` has built, in Chromium. Run by `make test-explore`."""

import pytest
from playwright.sync_api import expect
from project import ROOT

from benchmarks import browser

SITE = ROOT / "docs/_build/html"


@pytest.mark.parametrize("width", [1366, 375])
def test_every_page_fits_its_window_and_loads_nothing_from_elsewhere(width):
    asked = []
    with browser.new_page() as page:
        page.set_viewport_size({"width": width, "height": 768})
        page.on("request", lambda request: asked.append(request.url))
        for file in sorted(SITE.glob("*.html")):
            page.goto(file.as_uri())
            assert page.evaluate("document.documentElement.scrollWidth") == width, file.name
            assert page.evaluate("[...document.images].every(image => image.naturalWidth)"), file.name
    assert len(asked) > 100 and all(url.startswith(("file:", "data:")) for url in asked)


def test_the_search_finds_a_page_by_its_task():
    with browser.new_page() as page:
        page.goto(f"{(SITE / 'search.html').as_uri()}?q=zenodo")
        expect(
            page.locator("#search-results").get_by_role("link", name="Archive and deposit")
        ).to_be_visible()
