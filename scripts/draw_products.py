"""Draw the manual's picture of each example of a box: `python scripts/draw_products.py`."""

from pathlib import Path

import finwright
from finwright import plots
from finwright.reports.pictures.canvas import as_png

ROOT = Path(__file__).parents[1]

if __name__ == "__main__":
    for path in sorted(ROOT.glob("models/*.toml")):
        if (result := finwright.solve(path)).kind == "enclosure":
            figure = plots.draw(result, "product")
            figure.suptitle(path.stem, x=0.016, ha="left", fontsize=11, fontweight="bold")
            (ROOT / f"docs/pictures/{path.stem}.png").write_bytes(as_png(figure, dpi=80))
