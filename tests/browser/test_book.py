"""The site that `make book` builds, opened from disk."""

import pytest
from course_files import NOTEBOOKS, PROSE_WITHOUT_MATHS_OR_CODE, RAW_MARKUP, ROOT

pytestmark = pytest.mark.browser

BOOK = ROOT / "build" / "book"
PAGES = [ROOT / "README.md", *NOTEBOOKS, *ROOT.glob("theory/*.md"), *ROOT.glob("docs/*.md")]


@pytest.mark.parametrize("source", PAGES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_page_is_typeset_fits_a_phone_and_asks_for_nothing_outside(page, source):
    requests, failures = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("requestfailed", lambda request: failures.append(request.url))
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((BOOK / source.relative_to(ROOT).with_suffix(".html")).as_uri())
    page.evaluate("window.MathJax?.startup?.promise?.then(() => null)")

    assert [url for url in requests if not url.startswith(("file:", "data:"))] == []
    assert failures == []
    assert (
        RAW_MARKUP.findall(page.locator("article").evaluate_all(PROSE_WITHOUT_MATHS_OR_CODE)) == []
    )
    assert page.locator("mjx-merror").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    if source.suffix == ".ipynb":
        assert page.locator(".cell_output img").count() == source.read_text().count('"image/png"')
        assert page.locator("article details").count() >= 6
        assert page.locator("article details[open]").count() == 0


def test_search_finds_a_chapter(page):
    page.goto((BOOK / "search.html").as_uri() + "?q=telescoping")
    page.locator("#search-results a", has_text="Robbins").first.click()
    assert "robbins" in page.url
