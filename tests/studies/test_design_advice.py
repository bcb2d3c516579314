"""Whatever `design` advises can be run, and gives what was said."""

import random
import re

import pytest

import finwright

HOT_PART = {"max_temperature": 100, "package": "TO-247", "junction_to_case": 0.15}


def drawn_request(seed):
    draw = random.Random(seed)
    sides = draw.randint(20, 45), draw.randint(20, 45), draw.randint(12, 22)
    request = {
        "power": round(draw.choice([1, 2, 4]) * (sides[0] * sides[1] * sides[2]) ** 0.7 / 300, 1),
        "max_temperature": draw.randint(75, 110),
        "envelope": sides,
    }
    choices = {
        "walls": ["back,front", "back", "back,top", "above"],
        "orientation": ["horizontal_up", "horizontal_down", "sideways"],
        "duration": [120, 900],
        "margin": [3, "auto"],
        "shape": ["pin"],
        "minimize": ["volume", "temperature"],
        "source_size": [10],
    }
    return request | {
        name: draw.choice(values) for name, values in choices.items() if draw.random() < 0.35
    }


def junction(found):
    return found.result.sources["source"].junction_temperature_C


def follow_advice(request):
    """Run each advice of the answer, and return the names of those that it had."""
    said, followed = " ".join(finwright.design(**request).notes), set()

    def run(name, **changes):
        found = finwright.design(**request | changes)
        assert found.feasible, (request, changes)
        followed.add(name)
        return found

    def sides(text):
        return [float(side) for side in text.split(" × ")]

    if advice := re.search(r"--margin auto, or --margin (\d+)K", said):
        for margin in ("auto", advice[1]):
            assert run("margin", margin=margin).result.verdict == "holds", (request, margin)
    if advice := re.search(r"carries at most ([\d.]+) W", said):
        run("power", power=advice[1])
    if advice := re.search(r"more room: about ([\d. ×]+) mm", said):
        run("room", envelope=sides(advice[1]))
    if advice := re.search(r"gives ([\d.]+) °C. Design for it with --fan ([\d.,]+)\.", said):
        run("fan", fan=advice[2])
        coolest = run("fan", fan=advice[2], minimize="temperature", margin=0)
        assert junction(coolest) <= float(advice[1]) + 0.1, request
    if advice := re.search(r"swap length and width \(([\d. ×]+) mm\)(.*)", said):
        swapped = run("swap", envelope=sides(advice[1]))
        if mass := re.search(r"lighter, at ([\d.]+) g", advice[2]):
            assert swapped.result.mass_g <= 1.02 * float(mass[1]) + 0.5, request
    return followed


@pytest.mark.parametrize("seed", [0, 9])
def test_the_advice_on_a_drawn_request_runs(seed):
    assert follow_advice(drawn_request(seed))


def test_a_fan_is_advised_only_where_the_walls_leave_it_a_way():
    request = {"power": 12, "max_temperature": 70, "envelope": "30x30x15", "fan": "3.5,30"}
    assert finwright.design(**request, walls="back,front").feasible
    with pytest.raises(finwright.InputError, match="closes an end"):
        finwright.design(**request, walls="back,top")


def test_no_usual_sink_does_where_spreading_takes_the_whole_rise():
    request = HOT_PART | {"power": 150, "interface": 0.05}
    found = finwright.design(**request)
    assert (found.feasible, found.reason, found.catalogue_rating_K_W) == (False, "rating", None)
    assert follow_advice(request) == {"power"}


@pytest.mark.parametrize(("power", "side", "base"), [(60, 135, 6.5), (100, 230, 8.5)])
def test_the_rating_to_buy_allows_for_the_spreading_in_a_real_base(power, side, base):
    found = finwright.design(**HOT_PART, power=power)
    sink = {"length": side, "width": side, "base_thickness": base, "fin_height": 40}
    sink |= {"fin_count": side // 11, "fin_thickness": 2}
    part = {"power": power, "package": "TO-247"}
    real = finwright.solve({"heatsink": sink, "sources": {"u": part}})
    spreading = real.sources["u"].sink_temperature_C - real.base_temperature_C
    assert 0.95 * spreading < 100 - junction(found) < 1.5 * spreading


def test_a_rating_says_that_it_leaves_out_spreading_where_that_could_reverse_the_verdict():
    def verdict(rating, power):
        part = HOT_PART | {"power": power}
        return finwright.solve({"heatsink": {"rating": rating}, "sources": {"u": part}}).verdict

    assert [verdict(0.264, 150), verdict(0.264, 50), verdict(8, 5)] == [
        "uncertain",
        "holds",
        "holds",
    ]


@pytest.mark.parametrize("margin", [0, "auto"])
def test_a_missing_junction_to_case_comes_first_and_no_margin_cures_it(margin):
    found = finwright.design(power=20, max_temperature=100, package="TO-247", margin=margin)
    assert found.result.verdict == "uncertain"
    assert found.notes[0].startswith("Uncertain: the usual --junction-to-case of 0.7 K/W")
    assert found.safe_margin_K is None
    assert not any("--margin" in note for note in found.notes)
    assert found.marginal == (margin == 0)


def test_the_margin_that_is_advised_makes_a_bought_sink_safe():
    assert follow_advice(HOT_PART | {"power": 60}) == {"margin"}
