"""A table of results, as the terminal shows it."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from finwright.cli.printing.terminal import WIDTH, say
from finwright.inputs.units import NUMBER, RISE, TEMPERATURE, Quantity, field_quantity, field_stem
from finwright.models.model import Model
from finwright.reports.text.display import Display, count, one_line
from finwright.reports.text.table_fields import junctions, margins, verdicts
from finwright.studies.tables.frames import as_objects
from finwright.studies.tables.row_counts import RowCounts

SHOWN_ROWS = 40
_WIDEST = 24
_MOST_VARIABLES = 4
_TITLES = {"fin_spacing_mm": "gap", "spacing_mm": "gap", "textbook_spacing_mm": "S_opt"}

Column = list[str]  # a title, a unit, then the cells


def text_column(title: str, cells: Sequence[object]) -> Column:
    texts = [title, "", *map(str, cells)]
    return [text if len(text) <= _WIDEST else f"{text[: _WIDEST - 3]}..." for text in texts]


def variable_columns(
    table: pd.DataFrame, model: Model, paths: Sequence[str], display: Display
) -> list[Column]:
    """Each under the end of its path, unless another ends alike."""
    if len(paths) > _MOST_VARIABLES and len(table) > 1:  # fixed ones would crowd out the results
        paths = [path for path in paths if path in table and table[path].astype(str).nunique() > 1]
    ends = [path.rsplit(".", 1)[-1] for path in paths]
    return [
        _number_column(
            end if ends.count(end) == 1 else path.split(".", 1)[-1],
            table[path],
            getattr(model.locate(path).member, "quantity", None) or NUMBER,
            display,
        )
        for path, end in zip(paths, ends, strict=True)
        if path in table
    ]


def field_columns(
    table: pd.DataFrame, paths: Sequence[str], objectives: Sequence[str], display: Display
) -> list[Column]:
    """The results that matter most where `paths` vary, in that order.

    The margin is the least, and the junction the hottest.
    """
    columns = []
    aims = [name for name in objectives if name not in paths]
    gaps = _TITLES if any(path.endswith(("spacing", "count")) for path in paths) else {}
    first = ["margin_K", *["junction"] * (not any("junction" in aim for aim in aims))]
    for name in dict.fromkeys([*aims, *first, "peak_temperature_C", *gaps, "heat_W", "mass_g"]):
        quantity = field_quantity(name)
        title = _TITLES.get(name, field_stem(name.rsplit(".", 1)[-1]).removesuffix("_temperature"))
        if name == "margin_K":
            columns.append(_number_column(title, margins(table), RISE, display))
        elif name == "junction":
            columns.append(_number_column(title, junctions(table), TEMPERATURE, display))
        elif name in table:
            columns.append(_number_column(title, table[name], quantity, display))
    return [column for column in columns if any(column[2:])]


def say_table(table: pd.DataFrame, columns: list[Column]) -> None:
    """As many of `columns` as fit, then each row's status."""
    status = ["", ""]
    rows = zip(verdicts(table), table["feasible"], table["warnings"], table["error"], strict=True)
    status += [_status(*row) for row in rows]
    room = WIDTH - 2 - max(*map(len, status), 4)
    shown = []
    for column in columns:
        if (width := 2 + max(map(len, column))) <= room:
            shown.append(column)
            room -= width
    widths = [max(map(len, column)) for column in shown]
    for *cells, word in filter(any, zip(*shown, status, strict=True)):
        print(one_line("  ".join(["", *map(str.rjust, cells, widths), word])).rstrip())


def _status(verdict: object, feasible: bool, warnings: str, error: object) -> str:
    if isinstance(error, str):
        return "failed"
    if isinstance(verdict, str) and verdict in ("marginal", "uncertain"):
        return verdict
    if not feasible:
        return "over limit"
    return "warning" if warnings else ""


def say_row_counts(row_counts: RowCounts, noun: str) -> None:
    parts = {
        "feasible": row_counts.feasible,
        "over a limit": row_counts.over,
        "failed": row_counts.failed,
    }
    listed = ", ".join(f"{number:,} {words}" for words, number in parts.items() if number)
    say(f"{count(row_counts.rows, noun)}: {listed or 'none was finished'}.")
    for error in row_counts.errors:
        say(error, "  ")
    if row_counts.failed > len(row_counts.errors):
        say("The `error` column has the reason for each.", "  ")
    if row_counts.warnings:
        codes = (
            f"{code} ({count(rows, noun)})" for code, rows in row_counts.warnings.most_common()
        )
        say(
            f"{', '.join(codes)}. With --out, the report explains each.",
            "Warnings: ",
        )


def _number_column(
    title: str, values: "pd.Series[Any]", quantity: Quantity, display: Display
) -> Column:
    cells = [
        ""
        if value is None
        else value
        if isinstance(value, str)
        else display.number(value, quantity)
        for value in as_objects(values)
    ]
    return [title, display.unit(quantity), *cells]
