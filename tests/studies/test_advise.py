"""`advise`. Its claims are checked by plain solves, and its plans by brute force."""

import json
import tomllib

import pytest
import tomli_w

import finwright
from benchmarks.advice_quality import failing_models, faults_of, simpler_plan

BOX = {"length": 120, "width": 80, "depth": 40, "orientation": "horizontal_up", "mounting": "feet"}
CHIP = {"power": 4, "size": [15, 15], "junction_to_case": 1, "max_temperature": 85}


def box(source=CHIP, **keys):
    return {
        "enclosure": BOX | {"board": {"length": 100, "width": 60}} | keys,
        "sources": {"u": source},
    }


@pytest.fixture(scope="module")
def advice():
    return finwright.advise(box())


@pytest.mark.parametrize("seed", range(6, 12))
def test_a_plain_solve_confirms_each_claim_and_no_simpler_plan_holds(seed):
    model = next(model for model in failing_models(seed) if "time" not in model.document)
    found = finwright.advise(model).to_dict()
    assert list(faults_of(model, found)) == []
    assert found["result"]["verdict"] is None or simpler_plan(model, found) is None
    gains = [change["gain_K"] for change in found["changes"]]
    assert gains == sorted(gains, reverse=True)


def test_a_size_is_the_least_that_holds():
    model = box({"power": 6, "max_temperature": 85})
    vents = finwright.advise(model).changes.set_index("name").loc["vents"]
    smaller = {path: value - 240 for path, value in vents["set"].items() if path.endswith("_area")}
    assert vents.holds
    assert "slots" in vents.text
    assert "no longer sealed" in vents.text
    loaded = finwright.load_model(model)
    assert finwright.solve(loaded.with_values(vents["set"] | smaller)).verdict != "holds"


def test_changes_that_fail_alone_hold_together(advice):
    kept = finwright.advise(box(), keep="fan,orientation,vents,heatsink")
    alone = kept.changes.set_index("name").holds
    assert {"material", "bridge"} <= set(kept.plan["names"])
    assert not any(alone.get(name, False) for name in kept.plan["names"])
    assert finwright.solve(kept.model).verdict == "holds"
    assert {"fan", "orientation", "vents"} & set(alone.index) == set()
    assert "power" in set(advice.changes.name) - set(advice.plan["names"])


def test_it_says_why_fins_do_little(advice):
    assert any(note.startswith("Fins") and "inside the box" in note for note in advice.notes)


def test_it_offers_nothing_silly():
    found = finwright.advise(box(mounting="floor")).to_dict()
    for change in found["changes"]:
        assert "back" not in change["set"].get("enclosure.vents.inlet_on", "")
        assert change["set"].get("enclosure.material") in (None, "6063-T5")
        result = finwright.solve(
            finwright.load_model(box(mounting="floor")).with_values(change["set"])
        )
        assert "material_limit" not in [warning.code for warning in result.warnings]


def test_a_model_that_holds_says_how_much_more_it_takes(repo):
    model = finwright.load_model(repo / "models/led-lamp.toml")
    found = finwright.advise(model)
    assert (found.plan["names"], found.plan["set"]) == ([], {})
    heat, ambient = (float(found.notes[0].split("up to ")[at].split()[0]) for at in (1, 2))
    for path, most, more in (
        ("sources.led.power", heat, 1.03 * heat),
        ("environment.ambient", ambient, ambient + 1),
    ):
        verdicts = [finwright.solve(model.with_values({path: v})).verdict for v in (most, more)]
        assert verdicts[0] == "holds" != verdicts[1]


def test_a_missing_figure_is_not_advised_away():
    source = {"power": 10, "package": "TO-220", "max_temperature": 100}
    found = finwright.advise({"heatsink": {"rating": 10}, "sources": {"q": source}})
    assert found.plan is None
    assert "junction_to_case" in found.notes[0]


def test_a_bare_part_is_put_on_a_sink_by_the_command(run, tmp_path):
    source = {"power": 3, "package": "TO-220", "junction_to_case": 2, "max_temperature": 110}
    (path := tmp_path / "part.toml").write_text(tomli_w.dumps({"sources": {"q": source}}))
    status, out, _ = run("advise", path, "--json", "--out", tmp_path / "out")
    plan = json.loads(out)["plan"]
    assert (status, plan["names"]) == (0, ["heatsink"])
    _, out, _ = run("solve", path, "--json", *(f"--set={k}={v}" for k, v in plan["set"].items()))
    assert json.loads(out)["verdict"] == "holds"
    assert "rating" in tomllib.loads((tmp_path / "out/best.toml").read_text("utf-8"))["heatsink"]


def test_an_unknown_name_to_keep_is_refused(run, repo):
    status, _, err = run("advise", repo / "models/led-lamp.toml", "--keep", "vent")
    assert (status, "Did you mean vents?" in err) == (2, True)


def test_solve_shows_three_changes_only_where_they_are_needed(run, repo):
    path = repo / "models/led-lamp.toml"
    assert "What to change" not in run("solve", path)[1]
    assert (
        " ".join(run("solve", path, "--set", "sources.led.power=22")[1].split()).count(" Then ")
        == 3
    )


def test_influences_are_what_a_solve_gives_at_each_end(advice):
    model, now = finwright.load_model(box()), advice.result.sources.u.junction_temperature_C
    assert advice.influences.effect_K.is_monotonic_decreasing
    for row in advice.influences.head(4).itertuples():
        ends = [finwright.solve(model.with_values({row.key: end})) for end in (row.low, row.high)]
        rises = [end.sources.u.junction_temperature_C - now for end in ends]
        assert (row.at_low_K, row.at_high_K) == pytest.approx(rises, abs=0.02)


def test_the_answer_for_a_box_is_short_and_has_no_internal_name(run, repo):
    _, out, _ = run("solve", repo / "models/computer-in-plastic.toml")
    assert len(out.splitlines()) <= 35
    assert "_" not in out
    rises = [float(line.split(" K ")[0].split()[-1]) for line in out.splitlines() if "→" in line]
    junction = finwright.solve(repo / "models/computer-in-plastic.toml").sources.processor
    assert sum(rises) == pytest.approx(junction.junction_temperature_C - 30, abs=0.3)


def test_an_assumption_that_could_use_up_the_margin_is_named_at_once(run, repo):
    _, out, _ = run(
        "solve", repo / "models/computer-in-plastic.toml", "--set=environment.ambient=40"
    )
    assert "could use up the margin: the gap under the box" in " ".join(
        out.split("\n\n")[0].split()
    )
