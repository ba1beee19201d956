from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from desks import open_desk

expect.set_options(timeout=120_000)


@pytest.fixture
def sit_at(browser):
    """Starts a desk and opens its address. A console error, a dialog or a request to anywhere else fails the test."""

    @contextmanager
    def sit(*arguments, width=1366):
        trouble = []
        with (
            open_desk(*arguments) as desk,
            browser.new_context(viewport={"width": width, "height": 800}, locale="en-US") as context,
        ):
            own = (f"{desk.base}/", f"blob:{desk.base}/")
            context.set_default_timeout(120_000)
            context.on("console", lambda message: message.type == "error" and trouble.append(message.text))
            context.on("weberror", lambda error: trouble.append(error.error))
            context.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
            context.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
            page = context.new_page()
            page.goto(desk.url)
            yield page
        assert trouble == []

    return sit
