import numpy as np
import pandas as pd
import pytest

import finwright
from finwright.models.evaluation import CHUNK, evaluate_columns


@pytest.fixture
def lamp(repo):
    return finwright.load_model(repo / "models/led-lamp.toml")


def test_each_row_is_what_solve_gives_whatever_shares_its_batch(lamp):
    rng, size = np.random.default_rng(0), CHUNK + 500
    columns = {
        "heatsink.length": rng.uniform(30, 300, size),
        "heatsink.fin_count": rng.choice([0, 2, 5, 12, 25], size),
        "sources.led.power": 10 ** rng.uniform(-2, 2.5, size),
        "heatsink.orientation": rng.choice(["vertical", "sideways"], size, p=[0.99, 0.01]),
    }
    fields = evaluate_columns(lamp, columns, size).fields
    for row in [*range(0, size, 700), size - 1]:
        alone = finwright.solve(lamp.with_values({path: v[row] for path, v in columns.items()}))
        assert fields["peak_temperature_C"][row] == pytest.approx(alone.peak_temperature_C, 1e-11)


def test_bad_rows_get_their_own_reason_and_the_others_go_on(lamp):
    columns = {
        "heatsink.fin_count": np.array([9, 90, -1, 9, 9, np.nan, 70]),
        "heatsink.length": np.array(["8 cm", 80, 80, "wide", 10, None, ""], object),
    }
    evaluation = evaluate_columns(lamp, columns, 7)
    errors = evaluation.errors()
    reasons = {1: "= 90", 2: "= -1", 3: "'wide'", 4: "overhangs", 6: "= 70"}
    assert errors.keys() == reasons.keys()
    assert all(reason in errors[row] for row, reason in reasons.items())
    peak = evaluation.fields["peak_temperature_C"]
    assert peak[[0, 5]] == pytest.approx(finwright.solve(lamp).peak_temperature_C)
    assert np.isnan(peak[list(reasons)]).all()
    assert evaluation.feasible.tolist() == [row not in reasons for row in range(7)]


def test_a_column_of_pairs(lamp):
    cells = np.empty(3, object)
    cells[:] = ["10x20", [30, "1 cm"], None]
    fields = evaluate_columns(lamp, {"sources.led.size": cells}, 3).fields
    assert fields["sources.led.length_mm"] == pytest.approx([10, 30, 19])
    assert fields["sources.led.width_mm"] == pytest.approx([20, 10, 19])


def test_warnings_belong_to_their_rows(lamp):
    evaluation = evaluate_columns(lamp, {"environment.air_speed": np.array([0, 1.0])}, 2)
    assert evaluation.warnings["moving_air"].tolist() == [False, True]
    assert evaluation.fields["base_temperature_C"][0] == finwright.solve(lamp).base_temperature_C


@pytest.mark.parametrize(
    ("name", "table", "source"),
    [("led-lamp", "heatsink", "led"), ("sealed-computer", "enclosure", "processor")],
)
def test_names_that_vary_by_row_give_what_each_row_gives_alone(repo, name, table, source):
    model = finwright.load_model(repo / f"models/{name}.toml")
    designs = pd.DataFrame(
        {
            f"{table}.material": ["copper", "steel", None, "A380"],
            f"{table}.finish": ["bare", "bare", "white paint", None],
            f"sources.{source}.package": ["TO-220", "TO-247", "TO-220", None],
            f"sources.{source}.interface": ["grease", 0.5, "gap pad", "2 K·cm²/W"],
        }
    )
    together = finwright.evaluate(model, designs)[f"sources.{source}.junction_temperature_C"]
    alone = [
        finwright.solve(model.with_values(dict(row.dropna()))) for _, row in designs.iterrows()
    ]
    assert list(together) == pytest.approx(
        [r.sources[source].junction_temperature_C for r in alone]
    )
