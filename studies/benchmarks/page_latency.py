"""From a slider's move to new numbers on the page, against the solve itself."""

import statistics
import time
from pathlib import Path

from page_driver import chromium, open_example, served, settled

import finwright

MODELS = Path(__file__).parents[2] / "models"
SLIDERS = {
    "bought-sink": "heatsink.rating",
    "led-lamp": "heatsink.length",
    "amplifier": "heatsink.length",
    "pin-sink": "heatsink.length",
    "regulator-on-copper": "pcb.copper_area",
    "card-cage": "boards.spacing",
    "computer-in-plastic": "enclosure.length",
    "display-panel": "paths.back.length",
    "burst": "heatsink.length",
}
MOVES = 20
# Seconds before each move: while adjusting, and after a pause in which the pictures have begun.
PAUSES = (0.25, 0.9)
MOVE = """async (slider, pause) => {
  await new Promise((done) => setTimeout(done, 1000 * pause));
  const shown = new Promise((done) => {
    const watch = new MutationObserver(() => { watch.disconnect(); done(); });
    watch.observe(document.querySelector("#model .gauges"), { childList: true, subtree: true });
  });
  const began = performance.now();
  slider.focus();
  slider.stepUp();
  slider.dispatchEvent(new Event("input"));
  await shown;
  document.body.getBoundingClientRect();  // the layout counts too
  return performance.now() - began;
}"""


def solve_ms(model: finwright.Model) -> float:
    began = time.perf_counter()
    finwright.solve(model)
    return 1e3 * (time.perf_counter() - began)


if __name__ == "__main__":
    print("In ms. Each pause has the median, and the time within which nine in ten moves show.")
    print(f"{'':22}{'solve':>8}{'allowed':>9}{'adjusting':>14}{'with pictures':>14}")
    with served() as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 860})
        for name, path in SLIDERS.items():
            model = finwright.load_model(MODELS / f"{name}.toml")
            page.goto("about:blank")
            time.sleep(2)  # the workers end what they were doing
            solve = statistics.median(solve_ms(model) for _ in range(MOVES))
            page.goto(address)
            settled(page)
            open_example(page, name)
            time.sleep(3)  # as a reader would, while the first pictures load
            slider = page.locator(f'[data-key="{path}"]')
            print(f"{name:22}{solve:8.1f}{5 * solve + 50:9.0f}", end="")
            for pause in PAUSES:
                taken = [slider.evaluate(MOVE, pause) for _ in range(MOVES)]
                tenths = statistics.quantiles(taken, n=10)
                print(f"{tenths[4]:9.0f}{tenths[8]:5.0f}", end="")
            print()
