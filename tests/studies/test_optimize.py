import json

import numpy as np
import pandas as pd
import pytest

import finwright
from benchmarks import search_quality
from finwright.studies.optimize import explain
from finwright.studies.study import read_study

SINK = {"length": 80, "width": 80, "fin_count": 9, "fin_height": 25, "fin_thickness": 1.5}
MODEL = {
    "environment": {"ambient": 35},
    "heatsink": SINK | {"base_thickness": 4},
    "sources": {"chip": {"power": 12, "max_temperature": 80}},
}
VARY = {"heatsink.fin_count": {"min": 4, "max": 14}, "heatsink.fin_height": {"min": 5, "max": 40}}


def optimize(vary=VARY, cases=None, model=MODEL, **aims):
    aims = aims if "maximize" in aims else {"minimize": "mass_g"} | aims
    return finwright.optimize(
        {"model": model, "vary": vary, "optimize": aims, "cases": cases or {}}
    )


def changed(**source):
    return MODEL | {"sources": {"chip": MODEL["sources"]["chip"] | source}}


@pytest.fixture(scope="module")
def lightest():
    return optimize()


@pytest.mark.parametrize(
    ("name", "engine"),
    [
        ("card-spacing", "scipy"),
        ("card-spacing", "optuna"),
        ("lightest", "scipy"),
        ("finned-box", "scipy"),
    ],
)
def test_example_studies_match_brute_force(repo, name, engine):
    study = read_study(repo / f"studies/{name}.toml")
    reference = search_quality.brute_force(study, designs=5000)
    assert search_quality.excess(study, reference, engine, 1) <= search_quality.TOLERANCE[engine]


def test_the_model_of_the_best_design_reproduces_it(lightest):
    again = finwright.solve(lightest.model.to_dict())
    assert again.to_dict() == lightest.result.to_dict()
    assert 0 <= again.sources["chip"].margin_K < 0.01
    assert json.loads(json.dumps(lightest.to_dict(), allow_nan=False))["feasible"] is True


def test_trials_hold_nothing_better(lightest):
    trials = lightest.trials
    assert list(trials.columns[:2]) == list(VARY)
    assert trials[trials.feasible].mass_g.min() == pytest.approx(lightest.result.mass_g)


def test_the_gain_of_a_limit_is_that_of_relaxing_it(lightest):
    (limit,) = [limit for limit in lightest.binding if limit.kind == "limit"]
    assert (limit.name, limit.relax_by, limit.unit) == ("sources.chip.max_temperature", 1, "K")
    relaxed = optimize(model=changed(max_temperature=81))
    assert limit.gain == pytest.approx(lightest.result.mass_g - relaxed.result.mass_g, rel=0.01)


def test_a_bound_binds_and_a_slack_limit_does_not():
    def best(tallest):
        vary = VARY | {"heatsink.fin_height": {"min": 5, "max": tallest}}
        return optimize(vary, minimize="peak_temperature_C", constraints="mass_g <= 900")

    coolest = best(40)
    (bound,) = coolest.binding
    assert (bound.name, bound.kind) == ("heatsink.fin_height <= 40 mm", "bound")
    taller = best(40 + bound.relax_by).result.peak_temperature_C
    assert bound.gain == pytest.approx(coolest.result.peak_temperature_C - taller, rel=0.01)


def test_a_limit_with_slack_binds_if_it_bars_the_next_count():
    best = optimize({"heatsink.fin_count": {"min": 2, "max": 14}})
    fewer = finwright.solve(
        best.model.with_values({"heatsink.fin_count": best.result.fin_count - 1})
    )
    (limit,) = best.binding
    assert limit.relax_by == pytest.approx(max(-fewer.sources["chip"].margin_K, 1), rel=0.01)
    assert limit.gain == pytest.approx(best.result.mass_g - fewer.mass_g)


def test_sensitivity_is_the_change_that_solve_shows(lightest):
    assert {move.variable for move in lightest.sensitivity} == set(VARY)
    for move in lightest.sensitivity:
        moved = finwright.solve(lightest.model.with_values({move.variable: move.value}))
        assert move.changes["mass_g"] == pytest.approx(moved.mass_g - lightest.result.mass_g)
        assert bool(move.breaks) != moved.feasible


def test_conflicting_limits_say_how_far_each_must_give(lightest):
    nearest = optimize(constraints=["mass_g <= 90", "volume_cm3 <= 900"])
    needs = {limit.name: limit.relax_by for limit in nearest.conflicts if limit.kind == "limit"}
    assert not nearest.feasible
    assert set(needs) == {"mass_g <= 90", "sources.chip.max_temperature"}
    assert needs["mass_g <= 90"] == pytest.approx(lightest.result.mass_g - 90, rel=0.01)
    hotter = changed(max_temperature=80 + needs["sources.chip.max_temperature"])
    assert optimize(model=hotter, constraints="mass_g <= 90").feasible


def test_the_design_holds_in_every_case_and_names_the_governing_one():
    best = optimize(
        cases={"high": {"environment.altitude": 1000}, "hot": {"environment.ambient": 45}}
    )
    assert best.case == "hot"
    assert best.model.given()["environment.ambient"] == 45
    assert best.cases["high"].sources["chip"].margin_K > best.result.sources["chip"].margin_K >= 0
    assert not best.notes


@pytest.mark.parametrize(
    ("study", "note"),
    [
        ({"cases": {"cold": {"environment.ambient": 10}}}, "not in the model's own conditions"),
        ({"constraints": "peak_temperature_C <= 353"}, 'For kelvin, write "353 K"'),
        ({"minimize": "length_mm"}, "the same for every design"),
        ({"process": "die-cast"}, "6063-T5 is not usual for die-cast"),
    ],
)
def test_notes_catch_what_was_likely_not_meant(study, note):
    assert note in " ".join(optimize(trials=300, **study).notes)


def test_a_varied_gap_frees_the_count_and_is_reported_as_built():
    best = optimize({"heatsink.fin_spacing": {"min": 2, "max": 20}}, minimize="peak_temperature_C")
    every_count = finwright.evaluate(MODEL, pd.DataFrame({"heatsink.fin_count": range(4, 24)}))
    assert best.result.peak_temperature_C == pytest.approx(every_count.peak_temperature_C.min())
    assert best.variables["heatsink.fin_spacing"] == pytest.approx(best.result.fin_spacing_mm)


def test_the_most_power_of_a_network(repo):
    model = finwright.load_model(repo / "models/regulator.toml")
    power = "nodes.junction.power"
    best = optimize({power: {"min": 0.1, "max": 20}}, model=model, maximize=power)
    assert best.result.nodes["junction"].temperature_C == pytest.approx(125, abs=0.01)


def test_a_front_trades_one_objective_for_the_other():
    best = optimize(minimize=["mass_g", "peak_temperature_C"], trials=3000)
    front = best.to_dict()["front"]
    mass, peak = (np.array([d["result"][name] for d in front]) for name in best.objectives)
    assert (np.diff(mass) > 0).all()
    assert (np.diff(peak) < 0).all()
    assert [d["variables"] for d in front if d["knee"]] == [best.variables]
    assert best.trials.front.sum() == len(front)


def test_optuna_takes_steps_that_no_decimal_holds():
    vary = {"heatsink.fin_height": {"min": 10, "max": 30, "step": 10 / 3}}
    best = optimize(vary, maximize="mass_g", engine="optuna")
    assert best.variables["heatsink.fin_height"] == pytest.approx(30)


def test_ctrl_c_during_the_explanation_keeps_the_design(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(explain, "improve", interrupt)
    answer = optimize(trials=200).to_dict()
    assert (answer["feasible"], answer["interrupted"], answer["binding"]) == (True, True, [])


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"minimize": []}, "no objective"),
        ({"maximize": "environment.ambient"}, "does not vary"),
        (
            {"vary": {"heatsink.fin_count": {"min": 90, "max": 99}}},
            "can be solved.*fewer or thinner",
        ),
    ],
)
def test_a_study_that_cannot_be_searched(study, message):
    with pytest.raises(finwright.InputError, match=message):
        optimize(**study)
