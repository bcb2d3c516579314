"""What `design` says before it offers a sink to make."""

import json

import pytest

import finwright

TO_220 = {"package": "TO-220", "junction_to_case": 3, "interface": 1, "max_temperature": 110}


def test_half_a_watt_needs_no_sink(run):
    status, out, _ = run("design", "--power", 0.5, "--package", "TO-220", "--max-temperature", 110)
    assert status == 0
    assert out.startswith("No heat sink is needed")
    assert "buy" not in out
    with_space = finwright.design(power=0.5, envelope="40x30x20", **TO_220)
    assert with_space.needs_sink is False
    assert "heatsink.length" in with_space.variables


def test_the_rating_to_buy_by_hand(run, tmp_path):
    flags = ["--power", 10, "--max-temperature", 110, "--ambient", 40, "--junction-to-case", 3]
    _, out, _ = run("design", *flags, "--margin", 5, "--json")
    found, rise = json.loads(out), 110 - 5 - 40 - 30
    assert found["needs_sink"] is None
    assert found["required_resistance_K_W"] == pytest.approx(rise / 10)
    assert found["catalogue_rating_K_W"] == pytest.approx(rise / 10 * (rise / 75) ** 0.25, rel=1e-3)
    assert found["variables"] == {"heatsink.rating": found["catalogue_rating_K_W"]}
    assert 5 <= found["result"]["sources"]["source"]["margin_K"] < 5.05


def test_the_copper_that_it_names_is_enough_and_not_much_more():
    part = {"package": "SOT-223", "junction_to_case": 15, "max_temperature": 125, "power": 1.7}
    first = finwright.design(**part).notes[0]
    area = float(first.removeprefix("Copper is enough: ").split()[0])
    pcbs = [{"length": 50, "width": 50, "copper_area": share * area} for share in (1, 0.85)]
    assert [finwright.solve({"pcb": pcb, "sources": {"u": part}}).feasible for pcb in pcbs] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("power", "start"), [(2.5, "A bare plate is enough"), (12, "A heat sink is needed")]
)
def test_a_plate_comes_before_a_sink_to_buy(power, start):
    found = finwright.design(power=power, **TO_220)
    assert (found.needs_sink, found.feasible) == (True, True)
    assert found.notes[0].startswith(start)


@pytest.mark.parametrize("space", [{}, {"envelope": "80x60x30"}])
def test_an_automatic_margin_is_just_the_likely_error(space):
    found = finwright.design(power=8, margin="auto", **TO_220, **space)
    assert not found.marginal
    assert 0 <= found.result.sources.source.margin_K - found.result.uncertainty_K < 1


def test_no_rating_can_help_a_junction_that_is_too_hot():
    found = finwright.design(power=30, **TO_220)
    assert (found.reason, found.needs_sink, found.catalogue_rating_K_W) == ("junction", True, None)


def test_flags_of_a_sink_to_make_need_an_envelope():
    with pytest.raises(finwright.InputError, match="Add --envelope"):
        finwright.design(power=5, process="skived", **TO_220)


def test_the_rating_to_buy_allows_for_walls_and_orientation():
    """The sink to make just holds. So the rating must be near what a catalogue would give it."""
    found = finwright.design(
        power=6, max_temperature=85, envelope="80x60x30", orientation="horizontal_up",
        walls="back,front",
    )  # fmt: skip
    sink = found.result.model.to_dict()["heatsink"]
    del sink["clearance"]
    rated = finwright.solve(
        {"heatsink": sink | {"orientation": "vertical", "base_temperature": 100}}
    )
    assert found.catalogue_rating_K_W == pytest.approx(rated.resistance_K_W, rel=0.06)
    assert found.catalogue_rating_K_W < 0.85 * found.required_resistance_K_W
