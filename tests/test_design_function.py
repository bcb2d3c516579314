"""`finwright.design` against the command."""

import inspect
import json
import re

import numpy as np
import pandas as pd
import pytest
import typer

import finwright
from finwright import correlations, plots
from finwright.cli.main import app, main


@pytest.mark.parametrize("power", [8, 300])
def test_it_returns_the_fields_of_the_json(capsys, power):
    flags = "--max-temperature 85 --envelope 60x50x20 --source-size 12 --json"
    with pytest.raises(SystemExit):
        main(["design", "--power", str(power), *flags.split()])
    printed = json.loads(capsys.readouterr().out)
    found = finwright.design(
        power=power, max_temperature="85 °C", envelope=(60, 50, "2 cm"), source_size=12
    )
    assert found.feasible == (power == 8)
    assert found.to_dict() == printed
    assert found.result.mass_g == printed.pop("result")["mass_g"]
    assert {name: getattr(found, name) for name in printed} == printed


def test_its_keywords_are_the_flags():
    flags = {param.name for param in typer.main.get_command(app).commands["design"].params}
    assert set(inspect.signature(finwright.design).parameters) == flags - {
        "as_json",
        "out",
        "units",
    }


@pytest.mark.parametrize("bad", [{"power": "a lot"}, {"envelope": [60, 50]}, {"power": None}])
def test_bad_input_raises_an_input_error(bad):
    with pytest.raises(finwright.InputError, match=next(iter(bad))):
        finwright.design(**{"power": 5, "max_temperature": 85, "envelope": "60x50x20"} | bad)


@pytest.mark.parametrize("module", [finwright, correlations, plots])
def test_every_public_function_documents_each_parameter(module):
    for function in filter(inspect.isfunction, (getattr(module, n) for n in module.__all__)):
        listed, _, returned = function.__doc__.partition("Parameters\n")[2].partition("Returns\n")
        names = [line.split(" : ")[0].strip() for line in listed.splitlines() if " : " in line]
        assert ", ".join(names).split(", ") == list(inspect.signature(function).parameters)
        assert returned


def test_no_bare_plate_on_the_grid_is_lighter_than_the_one_that_is_named():
    """On its side, a long and low strip beats the tall plates by far."""
    found = finwright.design(
        power=12,
        max_temperature=70,
        envelope=[500, 400, 100],
        process="fine-extrusion",
        orientation="sideways",
    )
    [note] = [note for note in found.notes if "bare plate" in note]
    length, width, base = map(float, re.search(r"(\d+) × (\d+) × ([\d.]+) mm", note).groups())
    lengths, widths = np.meshgrid(np.arange(20, 501), np.arange(4, 401))
    is_lighter = lengths * widths * 3 < length * width * base
    plates = pd.DataFrame({"length": lengths[is_lighter], "width": widths[is_lighter]})
    sink = {"fin_count": 0, "base_thickness": 3, "orientation": "sideways"}
    sink |= {"material": "6063-T5", "finish": "black anodized"}
    model = {"heatsink": sink, "sources": {"a": {"power": 12, "max_temperature": 70}}}
    table = finwright.evaluate(model, plates.add_prefix("heatsink."))
    assert table["error"].isna().all()
    assert not table["feasible"].any()
