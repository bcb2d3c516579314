"""An error says which key is at fault, so that the page can mark its field."""

import pickle

import pandas as pd
import pytest

import finwright as fw

PART = {"sources": {"u1": {"power": 1, "package": "TO-220"}}}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"power": "5 mm"}, ("sources", "u1", "power")),
        ({"package": "TO-999"}, ("sources", "u1", "package")),
        ({"powr": 1}, ("sources", "u1", "powr")),
        ({"ambient": 1}, ("sources", "u1", "ambient")),
        ({"Power": 1}, ("sources", "u1", "power")),
        ({"size": [1, 2, 3]}, ("sources", "u1", "size")),
        ({"size": [5, -2]}, ("sources", "u1", "size", "width")),
        ({"pulse": 3}, ("sources", "u1", "pulse")),
        ({"profile": [[0, -5]]}, ("sources", "u1", "profile")),
    ],
)
def test_a_fault_in_a_file(changes, path):
    with pytest.raises(fw.InputError) as caught:
        fw.load_model({"sources": {"u1": PART["sources"]["u1"] | changes}})
    assert caught.value.path == path
    assert pickle.loads(pickle.dumps(caught.value)).path == path


@pytest.mark.parametrize(
    ("typed", "path"),
    [
        ("Environment.Ambient", ("environment", "ambient")),
        ("environment.ambiant", ("environment", "ambiant")),
        ("environment.ambient.low", ("environment", "ambient")),
        ("environment", ("environment",)),
        ("sources.u2.power", ("sources",)),
    ],
)
def test_a_fault_in_an_override(typed, path):
    with pytest.raises(fw.InputError) as caught:
        fw.load_model(PART).with_values({typed: "warm"})
    assert caught.value.path == path


def test_a_fault_in_a_header():
    with pytest.raises(fw.InputError) as caught:
        fw.evaluate(PART, pd.DataFrame({"Ambient (mm)": [20]}))
    assert caught.value.path == ("environment", "ambient")
