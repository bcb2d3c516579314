"""An error in a study or in a question for `design` says which key is at fault."""

import pytest

import finwright

MODEL = {
    "heatsink": {"length": 80, "width": 60, "fin_count": 8, "fin_height": 20}
    | {"fin_thickness": 1.5, "base_thickness": 4},
    "sources": {"chip": {"power": 5}},
}
LENGTH = ("vary", "heatsink", "length")


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"model": None}, ("model",)),
        ({"seed": 1}, ("seed",)),
        ({"vary": {}}, ("vary",)),
        ({"vary": 3}, ("vary",)),
        ({"vary": {"heatsink.length": []}}, LENGTH),
        ({"vary": {"heatsink.length": [50, "3 W"]}}, LENGTH),
        ({"vary": {"heatsink.length": {"min": 90, "max": 50}}}, LENGTH),
        ({"vary": {"heatsink.length": {"min": 50}}}, (*LENGTH, "max")),
        ({"vary": {"heatsink.length": {"min": 50, "max": 90, "step": 0}}}, (*LENGTH, "step")),
        ({"cases": {"hot": {"heatsink.length": 5}}}, ("cases", "hot", "heatsink", "length")),
        ({"optimize": {"minimize": "weight"}}, ("optimize", "minimize")),
        ({"optimize": {"trials": 0}}, ("optimize", "trials")),
        ({"optimize": {"constraints": ["heatsink.lenth <= 5"]}}, ("optimize", "constraints")),
        ({"optimize": {"constraints": ["9 <= mass_g <= 5"]}}, ("optimize", "constraints")),
    ],
)
def test_a_fault_in_a_study(changes, path):
    with pytest.raises(finwright.InputError) as caught:
        finwright.sweep({"model": MODEL, "vary": {"heatsink.length": [50, 90]}} | changes)
    assert caught.value.path == path


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"power": 0}, "power"),
        ({"max_temperature": None}, "max_temperature"),
        ({"max_temperature": "5 mm"}, "max_temperature"),
        ({"envelope": "50x50x-3"}, "envelope"),
        ({"source_size": "12,5"}, "source_size"),
        ({"interface": "grease"}, "interface"),
        ({"fan": "21CFM"}, "fan"),
        ({"walls": "back,front,left,right"}, "walls"),
    ],
)
def test_a_fault_in_a_question(changes, name):
    with pytest.raises(finwright.InputError) as caught:
        finwright.design(**{"power": 5, "max_temperature": 90, "envelope": "50x50x20"} | changes)
    assert caught.value.path == (name,)
