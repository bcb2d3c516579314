import csv
import io

import numpy as np
import pandas as pd
import pytest

from finwright.studies.tables.csv_writer import append_csv


def written(*tables):
    file = io.BytesIO()
    for table in tables:
        append_csv(file, table)
    return list(csv.reader(io.StringIO(file.getvalue().decode(), newline="")))


@pytest.mark.parametrize("dtype", ["str", object, "category"])
@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx", "-20 °C"])
def test_text_that_starts_like_a_formula_is_marked(text, dtype):
    table = pd.DataFrame({text: pd.Series([text], dtype=dtype)})
    assert written(table) == [[f"'{text}"], [f"'{text}"]]


@pytest.mark.parametrize(
    "text", ["007", "-5", "-0.50", "-1,5", "-1e3", "-", " a ", 'say "hi"', "a,b", "a\nb", "Größe"]
)
def test_other_text_comes_back_as_it_was(text):
    assert written(pd.DataFrame({"a": [text], "b": [1]}))[1] == [text, "1"]


def test_numbers_counts_flags_and_gaps():
    table = pd.DataFrame(
        {
            "x": [-1.5, np.nan, 0.1 + 0.2],
            "fin_count": [9.0, -0.0, np.nan],
            "n": pd.array([1, None, -3], "Int64"),
            "ok": [True, False, True],
            "mixed": pd.Series([True, None, -1.0], dtype=object),
        }
    )
    assert written(table)[1:] == [
        ["-1.5", "9", "1", "True", "True"],
        ["", "0", "", "False", ""],
        ["0.3", "", "-3", "True", "-1"],
    ]


def test_chunks_share_one_header_and_pandas_reads_them_back(tmp_path):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(9000, 2)), columns=["a", "b"])
    assert written(table[:0], table[:10], table[10:]) == written(table)
    with (tmp_path / "t.csv").open("wb") as file:
        append_csv(file, table)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "t.csv"), table, rtol=1e-11)
