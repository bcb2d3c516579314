"""A key that is added later cannot take a short header from a user's table."""

from dataclasses import replace

import pytest

from finwright.inputs.keys import Key
from finwright.inputs.units import LENGTH
from finwright.models.kinds import KINDS
from finwright.models.model import Model
from finwright.studies.tables.headers import Headers
from finwright.studies.tables.short_headers import RELEASED


@pytest.mark.parametrize("kind", RELEASED)
def test_every_released_key_is_still_declared(kind):
    for table, keys in RELEASED[kind].items():
        entry = "x." if KINDS[kind].schema.find(table).named else ""
        for path in (f"{table}.{entry}{key}" for key in keys.split()):
            assert Model(kind, {}).locate(path).path == path


def test_a_new_key_needs_its_path_unless_the_model_gives_it(monkeypatch):
    room, board, sources = KINDS["pcb"].parts
    [table] = board.tables
    longer = replace(table, members=(*table.members, Key("margin", "", LENGTH)))
    parts = room, board._replace(tables=(longer,)), sources
    monkeypatch.setitem(KINDS, "pcb", replace(KINDS["pcb"], parts=parts))

    without = Headers(Model("pcb", {}))
    assert without.read("Margin (mm)") is None
    assert without.read("pcb.margin").place.path == "pcb.margin"
    assert without.read("Length (mm)").place.path == "pcb.length"
    giving = Headers(Model("pcb", {"pcb": {"margin": 3.0}}))
    assert giving.read("Margin (mm)").place.path == "pcb.margin"
