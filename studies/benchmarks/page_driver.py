"""`finwright serve` and a headless Chromium, for the page's tests, benchmark and picture."""

from __future__ import annotations

import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
_FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@contextmanager
def served(*arguments: object) -> Iterator[str]:
    """Yields the address."""
    command = [sys.executable, "-m", "finwright", "serve", *map(str, arguments)]
    with subprocess.Popen(
        [*command, "--no-browser", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0]
        finally:
            server.send_signal(signal.SIGTERM)


@contextmanager
def chromium() -> Iterator[Browser]:
    from playwright.sync_api import sync_playwright  # the server's tests run without it

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=_FLAGS.split())


def settled(page: Page, state: str = "current") -> None:
    page.wait_for_selector(f"main:not([hidden])[data-state={state}]")


def open_example(page: Page, name: str) -> None:
    page.click("#to-examples")
    page.click(f'#examples strong:text-is("{name.replace("-", " ")}")')
    page.wait_for_selector(f'#model-title:text-is("{name}")')
    settled(page)
