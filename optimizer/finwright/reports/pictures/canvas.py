"""What all pictures share: their size, their colours, and users' text made safe to draw."""

import io
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

from finwright.reports.text import table_fields
from finwright.reports.text.display import Display, one_line

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED, SKY, PURPLE = COLOURS = (
    "#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7",
)  # fmt: skip
INK, GREY, METAL = "#1c2530", "#8a949e", "#ccd5de"
STAR: dict[str, Any] = {"ls": "", "marker": "*", "ms": 15, "c": ORANGE, "mec": INK, "zorder": 4}
SMALL = 9  # points; readable when a picture is as wide as a phone
WIDTH, HEIGHT = 5.2, 3.7  # inches
_DPI = 180


class Picture(NamedTuple):
    """`name` is that of its file. Nothing is drawn until `draw` is called."""

    name: str
    caption: str
    make: Callable[[], Figure]

    def draw(self) -> Figure:
        with own_style():
            return self.make()

    def png(self) -> bytes:
        return as_png(self.draw())


def own_style() -> AbstractContextManager[None]:
    """Our colours assume Matplotlib's defaults, whatever style the user has chosen."""
    return matplotlib.style.context("default")


class _Figure(Figure):
    def draw(self, renderer: Any) -> None:
        with own_style():  # ticks are made only now
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        if not options.get("transparent", matplotlib.rcParams["savefig.transparent"]):
            options.setdefault("facecolor", self.get_facecolor())
        super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        """Lets a notebook show it although pyplot was never imported."""
        return as_png(self, dpi=110)


def canvas(title: str, x: str = "", y: str = "", *, height: float = HEIGHT) -> tuple[Figure, Axes]:
    figure = _Figure(figsize=(WIDTH, height), facecolor="white")
    figure.set_layout_engine("compressed", w_pad=0.08, h_pad=0.06)
    figure.suptitle(title, x=0.016, ha="left", fontsize=11, fontweight="bold", color=INK)
    axes = figure.add_subplot(xlabel=x, ylabel=y, axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(GREY)
    axes.tick_params(labelsize=SMALL, color=GREY)
    axes.grid(color="#e6eaee")
    return figure, axes


def bar_canvas(title: str, x: str, names: Sequence[str]) -> tuple[Figure, Axes]:
    """For one level bar a name, from the top down."""
    figure, axes = canvas(title, x, height=max(1.5 + 0.3 * len(names), 2.5))
    axes.set_yticks(range(len(names)), [text(name) for name in names])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.yaxis.grid(False)
    axes.tick_params(axis="y", length=0)
    return figure, axes


def label_bars(axes: Axes, labels: Sequence[str]) -> None:
    """Each bar's value, in a column on the right where nothing can run into it."""
    for row, label in enumerate(labels):
        axes.text(1.02, row, label, transform=axes.get_yaxis_transform(), va="center", size=SMALL)


def legend(figure: Figure, across: int = 2, title: str | None = None) -> None:
    """Below the axes, where it hides nothing."""
    if not figure.axes[0].get_legend_handles_labels()[0]:
        return
    figure.legend(
        loc="outside lower center",
        ncols=across,
        frameon=False,
        fontsize=SMALL,
        title=title,
        title_fontsize=SMALL,
        columnspacing=1.2,
        handletextpad=0.5,
    )


def colour_bar(figure: Figure, colours: Any, label: str, side: str = "right") -> None:
    bar = figure.colorbar(colours, location=side, label=label, aspect=30, format="%.5g")
    bar.ax.tick_params(labelsize=SMALL)


def axis(column: str, display: Display) -> str:
    return display.heading(text(table_fields.words(column), 34), table_fields.quantity(column))


def text(name: str, most: int = 24) -> str:
    """A user's text on one short line, never as maths. A sign the font lacks shows as its code."""
    drawn = "".join(c if ord(c) in _glyphs() else ascii(c)[1:-1] for c in one_line(name))
    if len(drawn) > most:
        drawn = f"{drawn[: most // 2]}…{drawn[1 - most // 2 :]}"
    return drawn.replace("$", r"\$")


def as_png(figure: Figure, dpi: float = _DPI) -> bytes:
    """With a palette, which makes the file a third of the size."""
    own_dpi, drawing = figure.dpi, FigureCanvasAgg(figure)
    figure.set_dpi(dpi)
    drawing.draw()  # type: ignore[no-untyped-call]
    image = Image.fromarray(np.asarray(drawing.buffer_rgba())[..., :3])  # type: ignore[no-untyped-call]
    figure.set_dpi(own_dpi)
    notes, file = PngImagePlugin.PngInfo(), io.BytesIO()
    notes.add_text("Software", "finwright")
    # Coverage keeps the colours of thin lines; the most common colours would drown them.
    palette = image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    palette.save(file, "PNG", dpi=(dpi, dpi), pnginfo=notes)
    return file.getvalue()


@cache
def _glyphs() -> frozenset[int]:
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    return frozenset(font.get_charmap())
