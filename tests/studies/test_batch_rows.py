"""Tables as people save them give the clean file's values, or say what is wrong."""

import datetime
import re
import zipfile

import numpy as np
import openpyxl
import pytest

import finwright
from finwright.studies.batch.rows import read_rows
from finwright.studies.tables.headers import Headers

LENGTH = "heatsink.length"
CLEAN = "id,Length (in),Ambient [°F]\n007,4.5,95\nGröße,,-4\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(repo, tmp_path):
    def read(content, sheet=None, encoding=None):
        path = tmp_path / "table"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        elif content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_rows(
            path, Headers(finwright.load_model(repo / "models" / "led-lamp.toml")), sheet, encoding
        )

    return read


def workbook(*rows, merged=""):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged.split():
        book.active.merge_cells(cells)
    return book


@pytest.mark.parametrize(
    ("content", "lines"),
    [
        (CLEAN, [2, 3]),
        (CLEAN.encode("utf-8-sig"), [2, 3]),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), [2, 3]),
        (GERMAN.encode("cp1252"), [2, 3]),
        (GERMAN.replace(";", "|"), [2, 3]),
        ("sep=;\n" + GERMAN, [3, 4]),
        (CLEAN.replace("4.5", '"4,5"'), [2, 3]),
        (CLEAN.replace(",", ", "), [2, 3]),
        (CLEAN.replace("\n", ",,\n"), [2, 3]),
        (CLEAN.replace("\n", "\n,,\n\n"), [4, 7]),
        ("Length\nLamps, rev. 2\n\n" + CLEAN, [5, 6]),
        ("Ambient;25\n" + GERMAN + "# checked\n" + GERMAN.split("\n")[0], [3, 4]),
        (CLEAN.replace("4.5", "114.3 mm").replace("-4", "-20 °C"), [2, 3]),
        (CLEAN.replace("4.5", '4 1/2"').replace("-4", "'-4"), [2, 3]),
        ("id,LENGTH,ambient\n,in,[°F]\n007,4.5,95\nGröße,,-4", [3, 4]),
        (CLEAN.replace("Length (in)", '"Length\n(in)"'), [3, 4]),
        (
            workbook(
                ["Lamps"],
                [],
                [None, "id", "Length (in)", "Ambient [°F]"],
                [None, "007", 4.5, "95"],
                [],
                [None, "Größe", None, -4],
            ),
            [4, 6],
        ),
    ],
)
def test_one_table_saved_in_many_ways(read, content, lines):
    rows = read(content)
    np.testing.assert_allclose(rows.values[LENGTH], [114.3, np.nan])
    assert rows.values["environment.ambient"].tolist() == [35, -20]
    assert (rows.faults, rows.file.lines, rows.passengers) == ({}, lines, ["id"])
    assert rows.text()["id"].tolist() == ["007", "Größe"]


@pytest.mark.parametrize(
    ("content", "length"),
    [
        ('length,width\n"1,234",80', None),
        ("length;width\n1,234;80", None),
        ("length;width\n1.234;80", None),
        ("length;width\n1,234;80.5\n90;80,5", None),
        ('length,width,notes\n"1,234",80,1.5', None),
        ('length,width\n"1,234",80.5', 1234),
        ("length;width\n1.234;80,5", 1234),
        ("length;width\n12,345;80,5", 12.345),
        ("length,width\n12.345,80", 12.345),
        ("length\n12,5", 12.5),
    ],
)
def test_a_thousand_or_a_fraction_is_never_guessed(read, content, length):
    rows = read(content)
    if length is None:
        assert "ambiguous" in rows.faults[0]
    else:
        assert (rows.values[LENGTH][0], rows.faults) == (length, {})


@pytest.mark.parametrize("row", ["80,5,9,x", "80,5,9,"])
def test_an_unquoted_decimal_comma_fails_its_row(read, row):
    rows = read(f"length,fin_count,notes\n80,9,\n{row}\n80,9\n80,9,")
    assert list(rows.faults) == [1]
    assert "4 cells under 3 headers" in rows.faults[1]


@pytest.mark.parametrize(
    ("row", "fails"),
    [
        ("Total:,11", True), ("Total power,99", True), ("Average,5.5", True), (",11", True),
        (",5.5", True), ("Total of both lamps,11", True), ("total loss,7", False), (",7", False),
        ("c,11", False), ("Mean Well supply,8", False), ("max,6", False),
    ],
)  # fmt: skip
def test_a_total_or_an_average_is_not_solved_as_a_design(read, row, fails):
    assert list(read(f"id,power\na,5\nb,6\n{row}").faults) == [2] * fails


@pytest.mark.parametrize(
    ("content", "values"),
    [
        (
            workbook(
                ["id", "Power", "Sink"],
                ["", "", "Length", "Fin count"],
                ["a", 30, 100, 8],
                merged="C1:D1",
            ),
            {"power": 30, "length": 100, "fin_count": 8},
        ),
        (
            "id,Power,Ambient,Fin,\n,,,height,count\na,30,20,40,8",
            {"power": 30, "ambient": 20, "fin_height": 40, "fin_count": 8},
        ),
        (
            workbook(
                ["id", "Sizes (cm)"],
                ["", "Length", "Fin height"],
                ["a", 9, 4],
                merged="A1:A2 B1:C1",
            ),
            {"length": 90, "fin_height": 40},
        ),
        (
            "id,Sizes (cm),,\n,Length,Width,Fin count\na,9,7,8",
            {"length": 90, "width": 70, "fin_count": 8},
        ),
        (",in\nid,Length\na,4", {"length": 101.6}),
        (
            workbook(["id", "Length", "Width"], ["", "cm"], ["a", 9, 7], merged="B2:C2"),
            {"length": 90, "width": 70},
        ),
        (
            workbook(["id", "Length", "Width"], ["a", 120], merged="B2:C2"),
            {"length": 120, "width": 120},
        ),
        (workbook(["Power study"], ["id", "Length"], ["a", 90], merged="A1:B1"), {"length": 90}),
        ("id,Length [mm] (nominal),Power (W) max\na,120,30", {"length": 120, "power": 30}),
        ("Max. ambient,Power,Power (W) max\n50,10,30", {"ambient": 50, "power": 10}),
        ("id,Length,Fin count\n,in,pcs\na,4,8", {"length": 101.6, "fin_count": 8}),
        ("id,Length (in),Fin count\n,-,-\na,4,8", {"length": 101.6, "fin_count": 8}),
        ("id,Length\na,８０", {"length": 80}),
        ("Ambient (°F)\n95°", {"ambient": 35}),
        ("heatsink.height\n30", {"height": 30}),
    ],
)
def test_a_header_as_people_lay_it_out(read, content, values):
    rows = read(content)
    assert {path.split(".")[-1]: cells.tolist() for path, cells in rows.values.items()} == {
        key: [value] for key, value in values.items()
    }
    assert not rows.faults


@pytest.mark.parametrize(
    ("content", "note", "flags"),
    [
        ("id,Length\n# A1,100\nb,90", "line 2: a comment", {}),
        ("All sizes in cm\n\nid,Length\nb,90", "line 1: above the header", {}),
        ("id,Length,Fin count,Power\na,100,8,10\nb,100,10", "line 3: fewer", {"short_row": [1]}),
        ("id,Power\na,5\nFigures are estimates,", "line 3: no key", {"no_key": [1]}),
        (
            workbook(["id", "Power"], ["a", 5], ["Figures are estimates"], merged="A3:B3"),
            "line 3: no key",
            {"no_key": [1]},
        ),
        ("id,Length\nрадиатор,100".encode("cp1251"), "guessed as Windows-1252", {}),
    ],
)
def test_what_is_guessed_or_left_out_is_told_with_its_line(read, content, note, flags):
    rows = read(content)
    assert [note in said for said in rows.notes] == [True]
    assert (rows.flags, rows.faults) == (flags, {})


def test_names_are_not_garbled(read):
    assert read("id,Length\nрадиатор,9".encode("cp1251"), None, "cp1251").text().id[0] == "радиатор"
    rows = read("id,Length\nBütâ,100\n".encode() + "Veë,90".encode("cp1252"))
    assert (rows.text().id.tolist(), rows.notes[0][:6]) == (["Bütâ", "Veë"], "line 3")
    with pytest.raises(finwright.InputError, match="not a known encoding"):
        read("id,Length\na,1", None, "russian")


def test_a_row_that_mentions_keys_is_not_the_header(read):
    assert read("a,b,power\nlength,width,5").values["sources.led.power"].tolist() == [5]


def test_passengers_keep_their_text(read):
    cells = ["007", " 1.50 ", "NA", "1e3", "TRUE", "a,\nb", ""]
    rows = read("length,notes\n" + "".join(f'80,"{cell}"\n' for cell in cells))
    assert rows.text()["notes"].tolist() == cells
    assert rows.file.lines == [2, 3, 4, 5, 6, 7, 9]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "no such file"),
        ("\n,,\n", "empty"),
        ("a,b\n1,2", "no header names a key"),
        ("length\n", "no rows under the header"),
        ("Parameter,A,B\nLength,100,90\nPower,10,11", "keys run down column 1"),
        ("Length,100,90", "keys run down"),
        ("Key,A,B\nMaterial,copper,steel\nFinish,bare,bare\nLength,80,90", "keys run down"),
        ("id,Power (W) at 25 C\na,30", "does it set sources.led.power"),
        ("id,Height\na,30", "Did you mean.*heatsink.fin_height"),
        (workbook(["id", '="Length"', "Power"], ["a", 90, 12]), "header.*never calculated"),
        ("length\nmm", "no rows under the header"),
        ("Lamps\nid,lenght\n1,2", "line 2: column 'lenght'"),
        ("length [mm],width\nin,in\n4,4", "Keep one of the units"),
        ("length,width\nin,inhc\n4,4", "not a unit of a length"),
        ('length,notes\n80,ok\n80,"big\n90,small\n', "line 3: a quote"),
        ('length,notes\n80,"big\n90,"small"\n', "line 2: a quote"),
        (b"\xd0\xcf\x11\xe0\0\0", "Save it as xlsx"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        pytest.param("length\n" + "1\n" * 2_100_000, "limit of 1,000,000 rows", id="long"),
        pytest.param("length" + ",x" * 1000, "limit of 1,000 columns", id="wide"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(read, content, message):
    with pytest.raises(finwright.InputError, match=message):
        read(content)


def test_a_workbook_is_limited_by_its_unpacked_size(read, monkeypatch):
    monkeypatch.setattr("finwright.inputs.tables.file.SIZE_LIMIT", 100_000)
    with pytest.raises(finwright.InputError, match="unpacks to more"):
        read(workbook(["length", "notes"], *([80, f"{n}" + "x" * 30_000] for n in range(5))))


def test_a_workbook_s_cells_are_read_as_it_shows_them(read):
    day = datetime.date(2026, 5, 1)
    book = workbook(
        ["id", "length", "Emissivity [%]"],
        [7, 4, 0.85],
        [day, day],
        ["=A2", "=B2*2"],
        [0.5, 90, 70],
        [True, None, "#DIV/0!"],
    )
    sheet = book.active
    formats = {"A2": "000", "B2": '0.0" in"', "C2": "0%", "A5": "0%"}
    for cell, number_format in formats.items():
        sheet[cell].number_format = number_format
    sheet.merge_cells("B5:B6")
    rows = read(book)
    assert rows.text()["id"].tolist() == ["007", "2026-05-01", "=A2", "50%", "TRUE"]
    assert rows.values[LENGTH][[0, 3, 4]].tolist() == [101.6, 90, 90]
    assert rows.values["heatsink.emissivity"][[0, 3]].tolist() == [0.85, 0.7]
    reasons = {1: "a date", 2: "never calculated", 4: "not a number"}
    assert {row: reasons[row] in fault for row, fault in rows.faults.items()} == dict.fromkeys(
        reasons, True
    )


@pytest.mark.parametrize(
    ("stored", "recalculate", "length"), [(90, False, 90), (90, True, 90), (0, True, None)]
)
def test_a_formula_gives_its_value_if_it_was_calculated(
    read, tmp_path, stored, recalculate, length
):
    book = workbook(["length", "width"], ["=2*45", '=""'])
    book.calculation.fullCalcOnLoad = recalculate
    book.save(tmp_path / "raw")
    with (
        zipfile.ZipFile(tmp_path / "raw") as raw,
        zipfile.ZipFile(tmp_path / "table", "w") as saved,
    ):
        for name in raw.namelist():
            xml = re.sub(
                rb"2\*45</f><v(?: ?/|></v)>", b"2*45</f><v>%d</v>" % stored, raw.read(name)
            )
            saved.writestr(name, xml.replace(b'<c r="B2"', b'<c r="B2" t="str"'))
    rows = read(None)
    if length is None:
        assert "never calculated" in rows.faults[0]
    else:
        assert (rows.values[LENGTH].tolist(), rows.faults) == ([length], {})
        assert ("stored_value" in rows.flags) == recalculate
    assert np.isnan(rows.values["heatsink.width"]).all()


def test_the_sheet_with_the_table_is_found_or_asked_for(read):
    book = workbook(["Read me first"])
    for name, length in (("Old", 70), ("New", 90)):
        sheet = book.create_sheet(name)
        sheet.append(["length"])
        sheet.append([length])
    with pytest.raises(finwright.InputError, match="'Old' and 'New' each hold a table"):
        read(book)
    with pytest.raises(finwright.InputError, match="Did you mean New"):
        read(book, sheet="Neww")
    assert read(book, sheet="old").values[LENGTH].tolist() == [70]
    book["Old"].sheet_state = "hidden"
    rows = read(book)
    assert (rows.values[LENGTH].tolist(), rows.file.other_sheets) == ([90], ["Sheet"])
