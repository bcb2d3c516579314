"""`evaluate` on the frames that people really have."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pint
import pytest

import finwright


@pytest.fixture
def lamp(repo):
    return finwright.load_model(repo / "models" / "led-lamp.toml")


@pytest.mark.parametrize("dtype", [float, "Int64", "Float64", object, "category", "str", "string"])
def test_a_header_s_unit_applies_to_any_type_of_column(lamp, dtype):
    designs = pd.DataFrame({"heatsink.length [in]": pd.Series([4, None], dtype=dtype)})
    assert finwright.evaluate(lamp, designs).length_mm.tolist() == pytest.approx([101.6, 80])


def test_a_cell_s_own_unit_goes_before_the_header_s(lamp):
    designs = pd.DataFrame(
        {
            "Length (in)": ["4", "90 mm", " ", "long"],
            "sources.led.size [cm]": ["1x2", [1, "15 mm"], None, None],
        }
    )
    table = finwright.evaluate(lamp, designs)
    assert table.length_mm[:3].tolist() == pytest.approx([101.6, 90, 80])
    assert table["sources.led.width_mm"][:3].tolist() == pytest.approx([20, 15, 19])
    assert table.error.notna().tolist() == [False, False, False, True]


def test_results_keep_their_names_where_an_input_has_them(lamp):
    designs = pd.DataFrame({"fin_count": [5], "mass_g": [-1.0], "error": ["mine"]})
    table = finwright.evaluate(lamp, designs)
    assert list(table)[:3] == ["fin_count (input)", "mass_g (input)", "error (input)"]
    assert table.fin_count[0] == 5
    assert table.mass_g[0] == pytest.approx(2.7e-3 * 80 * (80 * 4 + 5 * 25 * 1.5))
    assert table["error (input)"][0] == "mine"


def test_an_earlier_result_can_be_evaluated_again(lamp):
    first = finwright.evaluate(lamp, pd.DataFrame({"id": ["007"], "fin_count": [5]}))
    pd.testing.assert_frame_equal(finwright.evaluate(lamp, first), first)


def test_labels_need_not_be_text_nor_the_index_unique(lamp):
    designs = pd.DataFrame([[1, 2, 3, 60], [4, 5, 6, 70]], index=["a", "a"])
    designs.columns = [0, 1.5, None, ("heatsink", "length")]
    table = finwright.evaluate(lamp, designs)
    assert table.length_mm.tolist() == pytest.approx([60, 70])
    assert table[1.5].to_dict() == {"a": 5}


def test_an_empty_frame_has_the_usual_columns(lamp):
    full = finwright.evaluate(lamp, pd.DataFrame({"heatsink.length": [90.0]}))
    empty = finwright.evaluate(lamp, pd.DataFrame({"heatsink.length": []}))
    assert (len(empty), list(empty)) == (0, list(full))
    assert list(finwright.evaluate(lamp, pd.DataFrame())) == list(full)[1:]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (["fin_cuont"], "Did you mean heatsink.fin_count"),
        (["heatsink.length", "Length (in)"], "both set heatsink.length"),
        (["sources.led.size", "sources.led.size.width"], "both set sources.led.size"),
    ],
)
def test_bad_headers_are_refused(lamp, columns, message):
    with pytest.raises(finwright.InputError, match=message):
        finwright.evaluate(lamp, pd.DataFrame(5, [0], columns))


@pytest.mark.parametrize(
    "designs",
    [
        pd.DataFrame({"heatsink.length": [101.6], "id": ["a"]}).set_index("heatsink.length"),
        pd.DataFrame(index=pd.MultiIndex.from_product([[4], ["a"]], names=["Length (in)", "id"])),
        pd.DataFrame({("Length", "in"): [4], ("environment", "ambient"): [25]}),
        pd.DataFrame({("heatsink", "length", "in"): [4], ("id", "", ""): ["a"]}),
        pd.DataFrame({"Length": pd.Series([pint.Quantity(4, "inch")], dtype=object)}),
        pd.DataFrame({"Length [in]": [Decimal(4)]}),
        pd.DataFrame({"Length": [101.6], "sources.led.size [in]": [np.array([1, 0.5])]}),
        pd.DataFrame({"Length": [101.6], "Fin count": [9.000000000000002]}),
    ],
)
def test_keys_are_read_wherever_pandas_holds_them(repo, designs):
    table = finwright.evaluate(repo / "models/led-lamp.toml", designs)
    assert table["length_mm"].tolist() == [101.6]
    assert table.index.equals(designs.index)
