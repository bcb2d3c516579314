"""The part of the page on architecture, added to a box and to a network with no other edit."""

import re
from dataclasses import replace

import pandas as pd
import pytest

import finwright
from finwright.models.kinds import KINDS
from finwright.reports.sketches import sketch_of
from finwright.reports.text.display import Display

BOX = {
    "enclosure": {"length": 90, "width": 60, "depth": 40, "board": {"length": 70, "width": 50}},
    "sources": {"chip": {"power": 2}},
}
PLATE = {"from": "board", "to": "ambient", "kind": "plate", "length": 100, "width": 100}
NETWORK = {"nodes": {"board": {"power": 2, "heat_capacity": 10}}, "paths": {"out": PLATE}}
CUBE = {"ballast": {"side": 10, "on": "board"}}
GRAMS = 8.9  # of 1 cm³ of copper

pytestmark = pytest.mark.parametrize("model", [BOX, NETWORK], ids=["box", "network"])


@pytest.fixture(autouse=True)
def _listed(repo, monkeypatch):
    page, names = (repo / "docs/explanation/architecture.md").read_text("utf-8"), {}
    exec(re.findall(r"```python\n(.*?)```", page, re.S)[0], names)
    for name in ("enclosure", "network"):
        kind = KINDS[name]
        monkeypatch.setitem(KINDS, name, replace(kind, parts=(*kind.parts, names["BALLAST"])))


def test_it_is_in_the_terms_and_in_the_mass(model):
    plain, loaded = finwright.solve(model), finwright.solve(model | CUBE)
    assert set(loaded.terms) - set(plain.terms) == {"joint"}
    assert loaded.mass_g - plain.to_dict().get("mass_g", 0) == pytest.approx(GRAMS)


def test_it_is_in_the_sketch(model):
    sketch = sketch_of(finwright.solve(model | CUBE), Display())
    words = [shape.label for shape in sketch.shapes] + [note.text for note in sketch.notes]
    assert any(text.startswith("Ballast, ") for text in words)


def test_it_slows_the_warm_up_by_the_heat_that_it_stores(model):
    plain, loaded = finwright.solve(model), finwright.solve(model | CUBE)
    stored = 0.385 * GRAMS * (loaded.ballast_temperature_C - 25)
    assert 2 * (loaded.time_constant_s - plain.time_constant_s) == pytest.approx(stored, rel=1e-3)
    minute = {"time": {"duration": 60}}
    warming = finwright.solve(model | CUBE | minute)
    assert warming.peak_temperature_C < finwright.solve(model | minute).peak_temperature_C - 1
    assert warming.history["ballast_temperature_C"].is_monotonic_increasing


def test_a_table_can_vary_its_keys(model):
    table = finwright.evaluate(model | CUBE, pd.DataFrame({"ballast.side": [10, 20]}))
    assert table["mass_g"].diff().iloc[1] == pytest.approx(7 * GRAMS)
