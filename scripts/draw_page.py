"""Take the README's picture: `PYTHONPATH=studies python scripts/draw_page.py`."""

from pathlib import Path

from benchmarks.page_driver import chromium, open_example, served, settled

if __name__ == "__main__":
    with served() as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 600})
        page.goto(address)
        settled(page)
        open_example(page, "computer-in-plastic")
        page.evaluate("document.activeElement.blur()")
        page.mouse.move(0, 0)
        page.wait_for_timeout(1500)  # for the sharp drawing
        page.screenshot(path=Path(__file__).parents[1] / "docs/pictures/page.png")
