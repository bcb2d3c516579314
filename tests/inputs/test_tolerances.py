"""Tolerances. The expected uncertainty comes from plain solves at each tolerance's ends."""

import json
import math
import pickle
import random

import pandas as pd
import pytest

import finwright
from finwright.models.watched import watched_or_peak
from regression import products

SINK = {
    "length": 80,
    "width": 60,
    "fin_count": 7,
    "fin_height": 25,
    "fin_thickness": 2,
    "base_thickness": 4,
}
MODEL = finwright.load_model(
    {"heatsink": SINK, "sources": {"q": {"power": 10, "max_temperature": 75}}}
)


@pytest.mark.parametrize(
    ("path", "typed", "middle", "spread"),
    [
        ("sources.q.power", "5 W ± 10 %", 5, 0.5),
        ("sources.q.power", "5 ± 0.5", 5, 0.5),
        ("sources.q.power", "5 +/- 0.5 W", 5, 0.5),
        ("sources.q.power", "5W±500mW", 5, 0.5),
        ("sources.q.power", "5,5 +- 0,5", 5.5, 0.5),
        ("heatsink.length", "(4 ± 0.1) in", 101.6, 2.54),
        ("heatsink.length", "4 in (±5%)", 101.6, 5.08),
        ("heatsink.emissivity", "80 % ± 5 %", 0.8, 0.05),
        ("environment.ambient", "95 F ± 9", 35, 5),
        ("environment.ambient", "25 ± 5 K", 25, 5),
        ("environment.ambient", "298.15 ± 5 K", 25, 5),
    ],
)
def test_the_ways_to_write_one(path, typed, middle, spread):
    model = MODEL.with_values({path: typed})
    for same in (model, finwright.load_model(model.to_dict()), pickle.loads(pickle.dumps(model))):
        assert (same.given()[path], same.given()[path].spread) == pytest.approx((middle, spread))


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("environment.ambient=25 ± 10 %", "a temperature has no percentage"),
        ("heatsink.fin_count=7 ± 1", "a count takes no tolerance"),
        ("heatsink.material=copper ± 5 %", "a name takes no tolerance"),
        ("heatsink.emissivity=0.95 ± 0.1", "its tolerance reaches 1.05"),
        ("heatsink.fin_thickness=8 ± 2", "upper end of the tolerance of heatsink.fin_thickness"),
        ("heatsink.length=80 ±", "not a value and its tolerance"),
        ("environment.ambient=-40/85", "not one value"),
    ],
)
def test_a_wrong_one_gets_one_message(run, repo, setting, words):
    status, _, err = run("solve", repo / "models/led-lamp.toml", "--set", setting)
    assert (status, err.count("\n"), words in err) == (2, 1, True), err


def toleranced_models(count):
    kinds, draw = list(products.KINDS), random.Random(0)
    for seed in range(count):
        tables = products.product(kinds[seed % len(kinds)], seed)
        ends = (".power", ".ambient", ".length", ".fin_height", ".junction_to_case", ".current")
        try:
            model = finwright.load_model(tables)
            given = {p: v for p, v in model.given().items() if p.endswith(ends) and v}
            spreads = {p: draw.uniform(0.01, 0.06) * abs(v) for p, v in list(given.items())[:4]}
            yield (
                model,
                spreads,
                finwright.solve(
                    model.with_values({p: f"{given[p]} ± {s}" for p, s in spreads.items()})
                ),
            )
        except finwright.InputError:
            continue


def test_it_is_the_root_sum_of_squares_of_the_ends():
    checked = 0
    for model, spreads, result in toleranced_models(18):
        plain = finwright.solve(model)
        first, *others = watched_or_peak(plain)
        if others or not any(path.endswith((".power", ".current")) for path in spreads):
            continue

        def at(path, way, model=model, spreads=spreads):
            changed = model.with_values({path: model.given()[path] + way * spreads[path]})
            return watched_or_peak(finwright.solve(changed))[0].temperature

        expected = math.hypot(*((at(path, 1) - at(path, -1)) / 2 for path in spreads))
        assert result.input_uncertainty_K == pytest.approx(expected, rel=0.05)
        assert result.uncertainty_K == pytest.approx(
            math.hypot(expected, plain.uncertainty_K), rel=0.05
        )
        assert (watched_or_peak(result)[0], plain.input_uncertainty_K) == (first, 0)
        checked += 1
    assert checked >= 5


def test_the_tolerance_of_a_cooler_source_can_make_the_verdict_marginal():
    sources = {
        "a": {"power": 5, "max_temperature": 75},
        "b": {"power": 1, "junction_to_case": "20 ± 19", "max_temperature": 97},
    }
    result = finwright.solve({"heatsink": SINK, "sources": sources})
    assert result.sources.a.margin_K < result.sources.b.margin_K
    assert result.input_uncertainty_K == pytest.approx(
        19 - (result.sources.b.margin_K - result.sources.a.margin_K)
    )


def test_each_row_of_a_table_has_its_own(run, repo, tmp_path):
    cells = ["3 ± 0.5", "3", "3 ± 5 %", "3 ± 9"]
    table = finwright.evaluate(MODEL, pd.DataFrame({"Length [in]": cells}))
    alone = [finwright.solve(MODEL.with_values({"heatsink.length": f"{c} in"})) for c in cells[:3]]
    assert table.uncertainty_K[:3].tolist() == pytest.approx([each.uncertainty_K for each in alone])
    assert "tolerance" in table.error[3]
    (path := tmp_path / "rows.csv").write_text("Power [mW]\n8000 ± 10 %\n8000\n", "utf-8")
    _, out, _ = run(
        "batch", path, "--model", repo / "models/led-lamp.toml", "--json", "--out", tmp_path / "out"
    )
    with_one, without = json.loads(out)["results"]
    assert with_one["heat_W"] == without["heat_W"] == 8
    assert with_one["input_uncertainty_K"] > 1 > without["input_uncertainty_K"]


@pytest.mark.parametrize("envelope", [None, "60x50x25"])
def test_an_automatic_margin_covers_it(envelope):
    found = finwright.design(power="6 ± 15 %", max_temperature=85, margin="auto", envelope=envelope)
    at_the_top = finwright.solve(found.result.model.with_values({"sources.source.power": 6.9}))
    assert (found.result.verdict, at_the_top.feasible) == ("holds", True)
