"""Which result field the header of a column of readings names."""

from collections.abc import Sequence

import numpy as np

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, fold
from finwright.inputs.tables.header_text import LONGEST, spellings, tidy
from finwright.inputs.tables.values import Heading
from finwright.inputs.units import TEMPERATURE, field_quantity, field_stem
from finwright.models.model import Model
from finwright.studies.tables.headers import Headers

_TEMPERATURES = (-273, 5000)  # °C
_SYMBOLS = {"junction": "Tj", "case": "Tc"}


class ReadingHeaders(Headers):
    """Reads the headers of keys and of result fields. Where a name could be both, it is a field."""

    def __init__(self, model: Model, fields: Sequence[str]) -> None:
        super().__init__(model)
        self.result_fields = list(fields)
        self._field_by_name: dict[str, str] = {}
        for field in fields:
            if not field.endswith(("_mm", "count")):  # those only repeat the model's dimensions
                for name in self._names_of(field):
                    self._field_by_name.setdefault(fold(name), field)

    def place(self, name: str) -> Place | None:
        """Return the result field of this name, as a key that can read its values."""
        if "." in name and name in self.model.given():
            return None
        letters = fold(name).removeprefix("measured").removesuffix("measured")
        field = self._field_by_name.get(letters)
        if field is None:
            return None
        quantity = field_quantity(field)
        bounds = _TEMPERATURES if quantity is TEMPERATURE else (-np.inf, np.inf)
        return Place((field,), Key(field, "", quantity, bounds))

    def read(self, header: str, cells: Sequence[object] = ()) -> Heading | None:
        text = tidy(header)
        ways = spellings(text) if len(text) <= LONGEST else []
        for way in ways:
            place = self.place(way.name)
            if place is None:
                continue
            heading = Heading(place, way.unit)
            if not heading.unit_fault():
                return heading
            if way is ways[0]:  # the other ways only guess that the last word is a unit
                raise InputError(f"column {show(header)}: {heading.unit_fault()}", path=place.parts)
        return super().read(header, cells)

    def _names_of(self, field: str) -> list[str]:
        """List a field's names: without its unit, and a source's without `sources.` or its name."""
        *table, last = field.split(".")
        stem = field_stem(last)
        is_power = stem.endswith("power")
        names = [last] if is_power else [last, stem]  # `power` alone is a key
        if stem.endswith("_temperature"):
            where = stem.removesuffix("_temperature")
            names += [f"{where} temp", f"T {where}", _SYMBOLS.get(where, stem)]
        if not table:
            return names
        prefixes = [f"{'.'.join(table)}."]
        if table[0] == "sources":
            prefixes += [f"{'.'.join(table[1:])}.", f"{' '.join(table[1:])} "]
            if len(self.model.document.get("sources", {})) == 1 and "power" not in stem:
                prefixes.append("")
        return [prefix + name for prefix in prefixes for name in names]
