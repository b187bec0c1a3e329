import os

import pytest

from tools import browser


@pytest.fixture(scope="module")
def page():
    if browser.CHROMIUM is None:
        give_up = pytest.fail if os.environ.get("GLOBOPT_REQUIRE_BROWSER") else pytest.skip
        give_up("the browser tests need Chromium on PATH")
    with browser.new_page() as page:
        yield page


@pytest.fixture(scope="session")
def lab():
    with browser.running("lab") as server:
        yield server
