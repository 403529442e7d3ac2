"""`netalloc explore` in a real browser, for its benchmark and its test. It needs Chromium on the PATH."""

import fcntl
import os
import pty
import re
import shutil
import signal
import subprocess
import sys
import termios
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Locator, Page, sync_playwright

LAPTOP = {"width": 1366, "height": 768}
PATIENCE_MS = 180_000  # for a first compilation
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
ANOTHER_PICTURE = """before => {
    const image = document.getElementById('picture');
    return image.src && image.src != before && image.complete;
}"""


class Server(NamedTuple):
    process: "subprocess.Popen[bytes]"
    url: str  # with the token
    terminal: int  # what is written here is typed, and what the server prints is read here


def _take_the_terminal() -> None:
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def serving(project: Path) -> Iterator[Server]:
    """On a terminal of its own, as a user runs it."""
    terminal, its_end = pty.openpty()
    command = [Path(sys.executable).with_name("netalloc"), "explore", project, "--no-browser"]
    with subprocess.Popen(
        command,
        stdin=its_end,
        stdout=its_end,
        stderr=its_end,
        start_new_session=True,
        preexec_fn=_take_the_terminal,
    ) as process:
        os.close(its_end)
        try:
            printed = ""
            while not (found := re.search(r"(http\S+)\s", printed)):
                printed += os.read(terminal, 1000).decode()
            yield Server(process, found[1], terminal)
        finally:
            process.kill()
            os.close(terminal)


@contextmanager
def new_page() -> Iterator[Page]:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        raise SystemExit("This needs Chromium or Chrome on the PATH.")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=chromium, args=QUIET) as browser,
    ):
        page = browser.new_page(viewport=LAPTOP)
        page.set_default_timeout(PATIENCE_MS)
        yield page


def control(page: Page, key: str) -> Locator:
    return page.locator(f'[id="{key}"]')


def choose(page: Page, title: str) -> None:
    page.get_by_label("Figure", exact=True).select_option(label=title)


def type_into(page: Page, key: str, text: str) -> None:
    field = control(page, key).get_by_role("textbox")
    field.fill(text)
    field.press("Enter")


def wait_for_status(page: Page, pattern: str) -> str:
    """The heading of the draft, once it matches."""
    script = "p => document.getElementById('status').innerText.match(p)?.input"
    return str(page.wait_for_function(script, arg=pattern).json_value())


def draft_picture(page: Page) -> str:
    return str(page.locator("#picture").get_attribute("src"))
