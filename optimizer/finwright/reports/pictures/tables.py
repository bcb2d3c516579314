"""Pictures of a table of results: curves and a map of a grid, bars or a histogram of any rows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from finwright.arrays import Array
from finwright.inputs.units import LENGTH
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import BLUE, COLOURS, GREY, INK, METAL, Picture
from finwright.reports.text import table_fields
from finwright.reports.text.display import Display

MOST_BARS = 30
_MOST_CURVES = 3  # pictures, one a key
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_OVER = "Over a limit"
_HATCHED: dict[str, Any] = {"fc": METAL, "ec": GREY, "hatch": "///", "lw": 0}


def grid_pictures(
    table: pd.DataFrame,
    paths: Sequence[str],
    fields: Sequence[str],
    display: Display,
    focus: "pd.Series[Any] | None" = None,
) -> list[Picture]:
    """Keys that a picture does not show are held at `focus`, the best row, or else mid-range."""
    paths = sorted((p for p in paths if table[p].nunique() > 1), key=lambda p: -table[p].nunique())
    if not (paths and fields):
        return []
    grid = _Grid(table, paths, display, focus)
    numeric = [path for path in paths if table[path].dtype.kind in "iuf"]
    pictures = []
    for suffix, field in zip(("", "-2"), fields, strict=False):
        if len(numeric) > 1:
            draw = partial(grid.map, numeric[0], numeric[1], field)
            pictures.append(Picture(f"map{suffix}", grid.caption(numeric[:2]), draw))
    drawn = [(path, fields[0]) for path in paths[:_MOST_CURVES]]
    drawn += [(paths[0], field) for field in fields[1:2] if len(numeric) < 2]
    for number, (path, field) in enumerate(drawn, 1):
        others = [other for other in paths if other != path]
        lines = min(others, key=lambda p: p in numeric) if others and path in numeric else None
        draw = partial(grid.curves, path, lines, field)
        if path not in numeric:
            draw = partial(grid.bars, path, field)
        pictures.append(Picture(f"curves-{number}", grid.caption([path, lines]), draw))
    return pictures


def row_pictures(
    table: pd.DataFrame, labels: Sequence[str], fields: Sequence[str], display: Display
) -> list[Picture]:
    """`labels` name the first rows; they are used if there are no more than `MOST_BARS`."""
    few = len(table) <= MOST_BARS
    draw = partial(_bars, table, labels, "Each row") if few else partial(_histogram, table)
    caption = "Of every row that was solved."
    return [
        Picture(f"rows{suffix}", caption, partial(draw, field, display))
        for suffix, field in zip(("", "-2"), fields, strict=False)
    ]


@dataclass
class _Grid:
    table: pd.DataFrame
    paths: list[str]
    display: Display
    focus: "pd.Series[Any] | None"

    def caption(self, shown: Sequence[str | None]) -> str:
        held = [
            f"{table_fields.words(path).lower()} "
            + self.display.cell(value, table_fields.quantity(path))
            for path, value in self._held.items()
            if path not in shown
        ]
        return f"With {', '.join(held)}." if held else "Every other key is as in the model."

    def map(self, x: str, y: str, field: str) -> Figure:
        figure, axes = self._canvas(field, x, y)
        rows = self._slice(x, y)
        values = rows.pivot(index=y, columns=x, values=field)
        xs, ys = (self._shown(values.axes[1 - i], path) for i, path in enumerate((x, y)))
        heights = np.ma.masked_invalid(self._shown(values, field).round(6))
        if heights.count():
            filled = axes.contourf(xs, ys, heights, levels=12, cmap="viridis")
            canvas.colour_bar(figure, filled, canvas.axis(field, self.display))
        over = (
            rows.assign(over=_over(rows)).pivot(index=y, columns=x, values="over").to_numpy(float)
        )
        if over.any():
            shade = axes.contourf(xs, ys, over, [0.5, 2], colors=["#ffffff99"], hatches=["///"])
            shade.set(edgecolor=INK, linewidth=0.8)
            axes.fill([], [], fc="white", ec=INK, hatch="///", label=_OVER)
        if self.focus is not None:
            best = (self._shown(self.focus[[path]], path) for path in (x, y))
            axes.plot(*best, **canvas.STAR, label="Best feasible", clip_on=False)
        axes.grid(False)
        canvas.legend(figure)
        return figure

    def curves(self, x: str, lines: str | None, field: str) -> Figure:
        figure, axes = self._canvas(field, x, field)
        rows = self._slice(x, lines).sort_values(x)
        # Many asked gaps give the same count of fins, so a curve is drawn against the true one.
        true = f"{x.rpartition('.')[2]}_mm"
        along = true if x.endswith("spacing") and true in rows else x
        values = self._values(lines) if lines else [None]
        picked = np.unique(np.linspace(0, len(values) - 1, len(_DASHES)).round().astype(int))
        shown = []
        for place, colour, dashes in zip(picked, COLOURS, _DASHES, strict=False):
            line, label = rows, None
            if lines:
                line = rows[rows[lines] == values[place]]
                label = canvas.text(self.display.cell(values[place], table_fields.quantity(lines)))
            xs, ys = self._shown(line[along], x), self._shown(line[field], field)
            axes.plot(xs, ys, c=colour, ls=dashes, marker="." if len(xs) < 40 else "", label=label)
            shown.append((xs, ys, _over(line).to_numpy()))
        _shade(axes, shown)
        self._mark_textbook(axes, x, rows)
        canvas.legend(figure, across=3, title=lines and canvas.text(table_fields.words(lines), 40))
        return figure

    def bars(self, path: str, field: str) -> Figure:
        rows = self._slice(path)[:MOST_BARS]
        title = canvas.text(table_fields.words(path), 40)
        return _bars(rows, list(map(str, rows[path])), title, field, self.display)

    @cached_property
    def _held(self) -> dict[str, Any]:
        """The sample may lack the best row's own values, so take the nearest."""
        held = {}
        for path in self.paths:
            values = self._values(path)
            held[path] = values[len(values) // 2]
            if self.focus is not None and self.table[path].dtype.kind in "iuf":
                held[path] = values[abs(np.array(values) - self.focus[path]).argmin()]
            elif self.focus is not None and self.focus[path] in values:
                held[path] = self.focus[path]
        return held

    def _values(self, path: str) -> list[Any]:
        values = self.table[path].unique().tolist()
        return sorted(values) if self.table[path].dtype.kind in "iuf" else values

    def _slice(self, *free: str | None) -> pd.DataFrame:
        rows = self.table
        for path, value in self._held.items():
            rows = rows if path in free else rows[rows[path] == value]
        return rows.drop_duplicates(self.paths)

    def _shown(self, values: Any, column: str) -> Array:
        return self.display.convert(np.asarray(values, float), table_fields.quantity(column))

    def _canvas(self, field: str, x: str, y: str) -> tuple[Figure, Axes]:
        title = canvas.text(table_fields.words(field), 44)
        figure, axes = canvas.canvas(title, *(canvas.axis(n, self.display) for n in (x, y)))
        for column, axis in ((x, axes.xaxis), (y, axes.yaxis)):
            if column.endswith("count"):
                axis.set_major_locator(MaxNLocator("auto", integer=True))
        return figure, axes

    def _mark_textbook(self, axes: Axes, x: str, rows: pd.DataFrame) -> None:
        if x.endswith("spacing") and "textbook_spacing_mm" in rows:
            textbook = rows["textbook_spacing_mm"]
            miss = abs(rows[x] - textbook)  # S_opt moves with the temperature that a gap gives
            if miss.notna().any():
                gap = float(textbook.iloc[miss.argmin()])
                label = f"S_opt: {self.display.value(gap, LENGTH)}"
                axes.axvline(self.display.convert(gap, LENGTH), c=INK, ls="--", lw=1, label=label)


def _shade(axes: Axes, lines: list[tuple[Array, Array, Any]]) -> None:
    """A band around one curve's infeasible designs; crosses on those of several curves."""
    if not any(over.any() for *_, over in lines):
        return
    xs, ys, over = (np.concatenate(parts) for parts in zip(*lines, strict=True))
    if len(lines) > 1:
        every = math.ceil(over.sum() / 100)
        axes.plot(xs[over][::every], ys[over][::every], "x", c=INK, ms=5, mew=0.8, label=_OVER)
        return
    xs, over = xs[np.isfinite(xs)], over[np.isfinite(xs)]
    edges = np.r_[xs[0], (xs[1:] + xs[:-1]) / 2, xs[-1]].repeat(2)[1:-1]
    place = axes.get_xaxis_transform()
    axes.fill_between(
        edges, 0, 1, over.repeat(2), transform=place, alpha=0.5, label=_OVER, **_HATCHED
    )


def _bars(
    rows: pd.DataFrame, labels: Sequence[str], title: str, field: str, display: Display
) -> Figure:
    figure, axes = canvas.bar_canvas(title, canvas.axis(field, display), labels)
    quantity, places, over = (
        table_fields.quantity(field),
        np.arange(len(rows)),
        _over(rows).to_numpy(),
    )
    values = rows[field].to_numpy(float)
    shown = display.convert(values, quantity)
    axes.barh(places[~over], shown[~over], 0.65, color=BLUE)
    if over.any():
        axes.barh(places[over], shown[over], 0.65, label=_OVER, **_HATCHED)
    canvas.label_bars(axes, ["" if v != v else display.number(v, quantity) for v in values])
    canvas.legend(figure)
    return figure


def _histogram(rows: pd.DataFrame, field: str, display: Display) -> Figure:
    title = canvas.text(table_fields.words(field), 44)
    figure, axes = canvas.canvas(title, canvas.axis(field, display), "Rows")
    values = display.convert(rows[field].to_numpy(float), table_fields.quantity(field)).round(6)
    edges = np.histogram_bin_edges(values[np.isfinite(values)], 30)
    feasible, over = (
        np.histogram(values[part], edges)[0] for part in (rows["feasible"], _over(rows))
    )
    axes.stairs(feasible, edges, fill=True, color=BLUE, label="Feasible")
    if over.any():
        axes.stairs(feasible + over, edges, baseline=feasible, fill=True, label=_OVER, **_HATCHED)
    canvas.legend(figure)
    return figure


def _over(rows: pd.DataFrame) -> "pd.Series[bool]":
    return ~rows["feasible"] & rows["error"].isna()
