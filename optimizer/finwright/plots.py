"""The pictures of `--out`, as Matplotlib figures. They use no pyplot state."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.models.result import Result
from finwright.reports.pictures.canvas import Picture
from finwright.reports.pictures.designs import design_pictures
from finwright.reports.pictures.searches import search_pictures
from finwright.reports.pictures.tables import MOST_BARS, grid_pictures, row_pictures
from finwright.reports.text import table_fields
from finwright.reports.text.display import Display
from finwright.studies.optimize.optimum import Optimum

__all__ = ["draw", "names"]

Subject = Result | Optimum | pd.DataFrame


def names(subject: Subject) -> list[str]:
    """List the pictures that can be drawn of a result.

    Parameters
    ----------
    subject : Result, Optimum or pandas.DataFrame
        What `solve`, `optimize`, `sweep` or `evaluate` returned.

    Returns
    -------
    list of str
        Names for `draw`.
    """
    return [picture.name for picture in _pictures(subject, Display(), None)]


def draw(subject: Subject, name: str, *, field: str | None = None, units: str = "si") -> Figure:
    """Draw one picture of a result.

    Parameters
    ----------
    subject : Result, Optimum or pandas.DataFrame
        What `solve`, `optimize`, `sweep` or `evaluate` returned.
    name : str
        One of ``names(subject)``.
    field : str, optional
        For a table, the column to plot.
    units : {"si", "us"}, default "si"
        Show mm and °C, or inches and °F.

    Returns
    -------
    matplotlib.figure.Figure
    """
    if str(units).lower() not in ("si", "us"):
        raise InputError(f'units = {show(units)}: unknown. Use "si" or "us".')
    pictures = {p.name: p for p in _pictures(subject, Display(units.lower() == "us"), field)}
    if name not in pictures:
        raise InputError(f"{show(name)}: no such picture of this. {suggest(str(name), pictures)}")
    return pictures[name].draw()


def _pictures(subject: Any, display: Display, field: str | None) -> list[Picture]:
    if isinstance(subject, pd.DataFrame) and {"heat_W", "feasible", "error"} <= set(subject):
        return _of_table(subject, display, field)
    if field is not None:
        raise InputError("field applies only to a table of results. Leave it out.")
    if isinstance(subject, Result):
        return design_pictures(subject, display)
    if isinstance(subject, Optimum):
        return search_pictures(subject, display)
    raise InputError("nothing to draw. Give what solve, optimize, sweep or evaluate returned.")


def _of_table(table: pd.DataFrame, display: Display, field: str | None) -> list[Picture]:
    numeric = [str(name) for name in table.select_dtypes("number") if table[name].notna().any()]
    if field is not None and field not in numeric:
        raise InputError(f"field = {show(field)}: no such numbers. {suggest(str(field), numeric)}")
    inputs = table.columns[: list(table).index("heat_W")]
    paths = [name for name in inputs if isinstance(name, str) and "." in name]
    fields = [field] if field else table_fields.plotted_fields(table, [], paths)
    is_grid = table[paths].notna().all(axis=None) and table[paths].nunique().prod() == len(table)
    if is_grid and (
        pictures := grid_pictures(table.reset_index(drop=True), paths, fields, display)
    ):
        return pictures
    return row_pictures(table, [str(label) for label in table.index[:MOST_BARS]], fields, display)
