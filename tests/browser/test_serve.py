"""`globopt serve` in a real browser, with no network."""

from playwright.sync_api import expect

from tools import browser
from tools.catalogue import NOTEBOOKS

ICONS_LOADED = (
    "() => [...document.fonts].some(font => /Awesome/.test(font.family) && font.status == 'loaded')"
)


def test_web_app_has_sliders_formulas_and_links_but_no_code(page):
    outside = browser.outside_requests(page)
    with browser.running("serve") as server:
        page.goto(server.url)
        page.get_by_text(NOTEBOOKS[0].name).first.wait_for()
        page.goto(f"{server.url}/voila/render/{NOTEBOOKS[0].name}")
        first = page.locator(".globopt-explorer").first
        browser.press(first, browser.away_from_end(first))
        page.locator("mjx-container").first.wait_for(state="attached")
        assert "import" not in page.locator("body").inner_text().split()
        page.locator(f"a[href*='{NOTEBOOKS[1].name}']").first.click()
        expect(page.locator("h1").first).to_contain_text("1 · ")
        page.locator(".widget-play").first.wait_for()
        page.wait_for_function(ICONS_LOADED)
    # Voilà's pages ask the internet for icons that they also carry, as the play buttons have just shown.
    assert [url for url in outside if "awesome" not in url] == []
