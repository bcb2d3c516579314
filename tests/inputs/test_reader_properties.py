"""Whatever they are given, the readers raise only `InputError`; any supported form reads alike."""

import csv
import io
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import finwright
from finwright.studies.batch.rows import read_rows
from finwright.studies.study import read_study
from finwright.studies.tables.headers import Headers

SIGNS = [
    *"0123456789",
    *" .,/-+'\"°%x;e±½~:[]()\\=#\n",
    "mm",
    "in",
    "ft",
    "W",
    "K",
    "C",
    "MW",
    "８",
]
TYPED = st.lists(st.sampled_from(SIGNS), max_size=9).map("".join) | st.text(max_size=8)
VALUES = st.recursive(
    TYPED | st.floats() | st.integers() | st.booleans() | st.none() | st.decimals(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TYPED, inner, max_size=2),
    max_leaves=4,
)
PATHS = st.sampled_from(
    [
        "environment.ambient",
        "environment.altitude",
        "heatsink.length",
        "heatsink.fin_count",
        "heatsink.tilt",
        "heatsink.finish",
        "sources.led.size",
        "sources.led.interface",
        "sources.led.power",
    ]
)
WORDS = ["id", "Length", "Power (W) max", "Fin", "count", "in", "Total", "feasible", "# a", "", "5"]


@pytest.fixture(scope="module")
def lamp(repo):
    return finwright.load_model(repo / "models/led-lamp.toml")


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("readers") / "file"


@settings(max_examples=400)
@given(PATHS, VALUES)
def test_any_value(lamp, path, value):
    with suppress(finwright.InputError):
        read = lamp.with_values({path: value}).given()
        assert all(isinstance(v, str) or np.isfinite(v) for v in read.values())
    with suppress(finwright.InputError):
        assert read_study({"model": lamp, "vary": {path: value}}).vary


@settings(max_examples=150)
@given(st.data())
def test_any_damage_to_a_toml_file(repo, file, data):
    content = (repo / "models/led-lamp.toml").read_bytes()
    at = data.draw(st.integers(0, len(content)))
    put = data.draw(st.binary(max_size=4) | TYPED.map(str.encode))
    file.write_bytes(content[:at] + put + content[at + data.draw(st.integers(0, 12)) :])
    with suppress(finwright.InputError):
        assert finwright.load_model(file).kind == "heatsink"


@settings(max_examples=200)
@given(
    st.lists(st.lists(st.sampled_from(WORDS) | TYPED, max_size=4), max_size=6),
    st.sampled_from(",;\t"),
    st.binary(max_size=3),
)
def test_any_table(lamp, file, rows, separator, end):
    file.write_bytes("\n".join(map(separator.join, rows)).encode() + end)
    with suppress(finwright.InputError):
        read = read_rows(file, Headers(lamp))
        assert all(len(column) == len(read) for column in read.values.values())


HEADERS = [
    [["id", "heatsink.length", "sources.led.power"]],
    [["ID", "LENGTH (mm)", "led power [W]"]],
    [["id", "Length", "Power"], ["", "mm", "W"]],
    [["id", "Heatsink", "LED"], ["", "Length", "Power"]],
    [["Lamps for review"], [], ["id", "length_mm", "Power (W) max"]],
]


@given(
    designs=st.lists(
        st.tuples(st.integers(3000, 30000), st.integers(1, 9000)), min_size=1, max_size=5
    ),
    header=st.sampled_from(HEADERS),
    form=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252", "xlsx"]),
    separator=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    line_end=st.sampled_from(["\n", "\r\n"]),
    blank_rows=st.booleans(),
)
def test_a_table_reads_the_same_however_it_is_saved(
    lamp, file, designs, header, form, separator, mark, line_end, blank_rows
):
    numbers, rows = np.array(designs) / 100, [*header]
    for place, values in enumerate(numbers.tolist()):
        cells = values if form == "xlsx" else [f"{v:.2f}".replace(".", mark) for v in values]
        rows += [[f"Größe {place}", *cells], *[[]] * blank_rows]
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(file)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
        file.write_bytes(text.getvalue().encode(form))
    read = read_rows(file, Headers(lamp))
    assert (read.faults, read.flags) == ({}, {})
    assert np.c_[read.values["heatsink.length"], read.values["sources.led.power"]] == pytest.approx(
        numbers
    )
    assert read.text().iloc[:, 0].tolist() == [f"Größe {place}" for place in range(len(numbers))]
