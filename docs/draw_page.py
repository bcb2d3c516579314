"""Take docs/page.png, the README's picture: `PYTHONPATH=studies python docs/draw_page.py`."""

from pathlib import Path

from benchmarks.page_driver import chromium, open_example, served, settled

if __name__ == "__main__":
    with served() as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 648})
        page.goto(address)
        settled(page)
        open_example(page, "under-a-lid")
        page.evaluate("document.activeElement.blur()")
        page.mouse.move(0, 0)
        page.screenshot(path=Path(__file__).with_name("page.png"))
