"""Constraints and cases, checked against designs solved one at a time."""

import numpy as np
import pytest

import finwright
from finwright.studies.scoring import Scorer
from finwright.studies.study import read_study

COUNTS = np.arange(3, 24, 2)


@pytest.fixture(scope="module")
def lamp(repo):
    return finwright.load_model(repo / "models/led-lamp.toml")


@pytest.fixture(scope="module")
def solved(lamp):
    return [finwright.solve(lamp.with_values({"heatsink.fin_count": n})) for n in COUNTS]


def assess(lamp, cases=None, **aims):
    vary = {"heatsink.fin_count": COUNTS}
    study = read_study({"model": lamp, "vary": vary, "optimize": aims, "cases": cases or {}})
    return Scorer(study).assess(vary, len(COUNTS))


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("peak_temperature_C <= 167 °F", lambda r: r.peak_temperature_C <= 75),
        ("348.15 K ≥ Peak_Temperature_C", lambda r: r.peak_temperature_C <= 75),
        ("sources.led.margin_K >= 36 °F", lambda r: r.sources["led"].margin_K >= 20),
        ("mass_g<=0,15 kg", lambda r: r.mass_g <= 150),
        ("fin_count < 9", lambda r: r.fin_count < 9),
        ("heatsink.fin_count <= 9", lambda r: r.fin_count <= 9),
        ("0.25 in <= heatsink.fin_spacing <= 2 cm", lambda r: 6.35 <= r.fin_spacing_mm <= 20),
        ("heatsink.fin_height <= 4 * fin_spacing_mm", lambda r: r.fin_spacing_mm >= 6.25),
        ("radiation_W <= 0.3 × heat_W", lambda r: r.radiation_W <= 3.6),
        ("terms.channels.heat_W >= 5 W", lambda r: r.terms["channels"].heat_W >= 5),
        ("height_mm <= 29", lambda r: True),
        ("environment.ambient <= 34", lambda r: False),
    ],
)
def test_a_constraint_means_what_it_says(lamp, solved, text, holds):
    expected = [holds(result) and result.feasible for result in solved]
    assert assess(lamp, constraints=[text]).feasible.tolist() == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("peak <= 80", "Did you mean peak_temperature_C"),
        ("peak_temperature_C <= 80 mm", "not a unit of a temperature"),
        ("mass_g == 3", "not one comparison"),
        ("mass_g <= length_mm", "a mass with a length"),
        ("mass_g <= 1,234", "ambiguous"),
        ("max(mass_g, 3) < 4", "a formula"),
        ("heatsink.material <= 3", "not a number"),
        ("richardson < 3", "has no value in this model"),
        ("peak_temperature_C <= 2 * environment.ambient", "depends on its unit"),
    ],
)
def test_a_bad_constraint_is_named(lamp, text, message):
    with pytest.raises(finwright.InputError, match=message):
        assess(lamp, constraints=[text])


def test_a_process_limits_the_gap(lamp, solved):
    expected = [r.feasible and r.fin_spacing_mm >= 25 / 4 for r in solved]
    assert assess(lamp, process="machined").feasible.tolist() == expected


def test_a_process_needs_a_sink(repo):
    study = {"model": repo / "models/card-cage.toml", "vary": {"boards.count": [4, 5]}}
    with pytest.raises(finwright.InputError, match="no heat sink"):
        Scorer(read_study(study | {"optimize": {"process": "extrusion"}}))


def test_each_row_has_its_own_governing_case(lamp):
    # More power costs a poor sink more than a hot room does, and a good sink less.
    cases = {"hot": {"environment.ambient": 45}, "loaded": {"sources.led.power": 15}}
    lamp = lamp.with_values({"sources.led.max_temperature": 200})
    peaks = np.array(
        [
            [
                finwright.solve(
                    lamp.with_values(case | {"heatsink.fin_count": n})
                ).peak_temperature_C
                for n in COUNTS
            ]
            for case in cases.values()
        ]
    )
    found = assess(lamp, cases, constraints="peak_temperature_C <= 90")
    assert set(found.case) == {0, 1}
    assert found.case.tolist() == peaks.argmax(axis=0).tolist()
    assert found.evaluation.fields["peak_temperature_C"] == pytest.approx(peaks.max(axis=0))
    assert found.feasible.tolist() == (peaks.max(axis=0) <= 90).tolist()


def test_a_design_that_one_case_cannot_solve_is_not_feasible(lamp):
    found = assess(lamp, {"whole": {}, "narrow": {"heatsink.width": 30}}, minimize="mass_g")
    errors = found.evaluation.errors()
    assert sorted(errors) == np.flatnonzero(COUNTS * 1.5 >= 30).tolist()
    assert all(error.startswith("case narrow: ") for error in errors.values())
    assert not found.feasible[list(errors)].any()
