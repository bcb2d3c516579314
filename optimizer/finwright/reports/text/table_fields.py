"""What a table's columns mean: their quantities, their names in words, and which matter most."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from finwright.inputs.document import locate
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key
from finwright.inputs.units import (
    AREA,
    LENGTH,
    MASS,
    NUMBER,
    VOLUME,
    Quantity,
    field_quantity,
    field_stem,
)
from finwright.models.core.verdict import in_words, judge
from finwright.models.kinds import KINDS
from finwright.reports.text import summary

_USUAL = ("peak_temperature_C", "heat_W", "mass_g")


def quantity(column: str) -> Quantity:
    """Of a result field or a key's dotted path, whatever the kind of model."""
    if (of_field := field_quantity(column)) is not NUMBER:
        return of_field
    words = column.split(".")
    for kind in KINDS.values():
        # An entry's name may hold dots, so only the ends of the path are looked up.
        for path in (column, *(".".join([words[0], "_", *words[-n:]]) for n in (2, 1))):
            with suppress(InputError):
                key = locate(path, kind.schema, {}).member
                return key.quantity if isinstance(key, Key) and key.quantity else NUMBER
    return NUMBER


def words(column: str) -> str:
    """`heatsink.fin_count` is "Fin count", and `sources.led.margin_K` is "led margin"."""
    group, *middle, name = column.split(".") if "." in column else ("", column)
    if not middle:
        return summary.label(name)
    place = ".".join(middle) if group not in KINDS else " ".join(middle).capitalize()
    return f"{place} {field_stem(name).replace('_', ' ')}"


def main_fields(table: pd.DataFrame, objectives: Iterable[str] = ()) -> list[str]:
    """The numeric columns that a reader looks at first, in that order."""
    filled = [str(name) for name in table.select_dtypes("number") if table[name].notna().any()]
    limited = [name for name in filled if name.endswith("margin_K")]
    tightest = sorted(limited, key=lambda name: table[name].min())[:1]
    sources = [name for name in filled if name.endswith(".junction_temperature_C")]
    hottest = [name.replace(".margin_K", ".junction_temperature_C") for name in tightest]
    hottest += sorted(sources, key=lambda name: -table[name].max())[:1]
    wanted = dict.fromkeys([*objectives, *hottest, *tightest, *_USUAL])
    return [name for name in wanted if name in filled]


def plotted_fields(
    table: pd.DataFrame, objectives: Iterable[str], paths: Sequence[str] = ()
) -> list[str]:
    """Up to two: the main result of the heat balance that changes, then a size that does."""
    fields = [f for f in main_fields(table, objectives) if f not in paths and "margin_K" not in f]
    changing = [f for f in fields if table[f].max() - table[f].min() > 1e-5]
    thermal = [f for f in changing if quantity(f) not in (MASS, VOLUME, LENGTH, AREA)]
    return thermal[:1] + [f for f in changing if f not in thermal][:1] or fields[:1]


def margins(table: pd.DataFrame) -> "pd.Series[float]":
    """Each row's least margin [K]; NaN without a limit."""
    return table.filter(regex=r"(?:^|\.)margin_K$").min(axis=1)


def junctions(table: pd.DataFrame) -> "pd.Series[float]":
    """Each row's hottest junction [°C]; NaN without a source."""
    return table.filter(regex=r"\.junction_temperature_C$").max(axis=1)


def verdicts(table: pd.DataFrame) -> "pd.Series[Any]":
    """Give each row's verdict. That of a row from an older version follows from its margins."""
    columns = table.reindex(columns=["verdict", "uncertainty_K"])
    least = np.asarray(margins(table), np.float64)
    places = judge(least, np.asarray(columns["uncertainty_K"], np.float64), ())
    derived = [in_words(place) for place in np.broadcast_to(places, len(table)).tolist()]
    given = columns["verdict"].astype(object)
    return given.where(given.notna(), pd.Series(derived, table.index, object))


def statuses(table: pd.DataFrame) -> "pd.Series[str]":
    """Each row in a word: feasible, marginal, uncertain, over a limit, or failed."""
    status = pd.Series("feasible", table.index).mask(~table["feasible"], "over a limit")
    own = verdicts(table)
    is_in_doubt = own.isin(["marginal", "uncertain"]) & table["feasible"]
    return status.mask(is_in_doubt, own).mask(table["error"].notna(), "failed")
