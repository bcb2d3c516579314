"""Profiles, fan curves and Foster values as loggers, oscilloscopes and data sheets write them."""

import datetime
import pickle

import numpy as np
import openpyxl
import pytest

import finwright
from finwright.inputs.tables import xlsx
from finwright.models.core.schedules import Profile

STEPS = [[0, 200], [30, 5], [60, 50.5]]
CURVE = [[0, 39.2266], [3.77558, 29.41995], [9.9109, 0]]
FOSTER = [[0.02, 0.001], [0.08, 0.01], [0.1, 0.1]]
PATHS = {"profile": "sources.u.profile", "foster": "sources.u.foster", "curve": "fan.curve"}
LUMP = {
    "time": {"duration": 90},
    "heatsink": {"rating": 2, "heat_capacity": 100},
    "sources": {"u": {"junction_to_case": 0.1, "profile": [[0, 1]]}},
}


@pytest.fixture
def read(tmp_path):
    """Saves a text or the rows of a workbook, and gives the pairs that a key reads from it."""

    def read(key, content):
        path = tmp_path / "table.csv"
        if isinstance(content, str):
            path.write_text(content, "utf-8")
        else:
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(path := tmp_path / "table.xlsx")
        return typed(key, str(path))

    return read


def typed(key, value):
    return finwright.load_model(LUMP).locate(PATHS[key]).read(value)


def under(header, separator=","):
    rows = "".join(f"{time}{separator}{power}\n" for time, power in STEPS)
    return f"{header}\n{rows}"


def at_times(*times, header="time"):
    rows = "".join(f"{time},{power}\n" for time, (_, power) in zip(times, STEPS, strict=True))
    return f"{header},power\n{rows}"


@pytest.mark.parametrize(
    "header",
    [
        "Elapsed Time (s),Power (W)",
        "Time (s),Power loss (W)",
        "Time in s,Dissipation",
        "t/s,P_loss/W",
        "Time [s],Power (W) avg",
        "Zeit [s],Leistung [W]",
        "X,CH1\nSecond,Watt",
        "Seconds,Watts",
        "# time,power",
        "Elapsed time,Input power",
    ],
)
def test_an_ordinary_header_needs_no_note(read, header):
    points = read("profile", under(header))
    assert (points.rows, points.notes) == (STEPS, ())


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Time (s),Power (W),T (°C)\n0,200,25\n30,5,25\n60,50.5,25", "Not used: 'T (°C)'"),
        ("Power factor,time,Power (W)\n1,0,200\n1,30,5\n1,60,50.5", "Not used: 'Power factor'"),
        ("t,Input power (W),Power loss (W)\n0,9,200\n30,9,5\n60,9,50.5", "Not used: 'Input"),
        (under("# time in s, power in W\ntime,power"), "above the header"),
        ("# time in min, power in kW\ntime,power\n0,0.2\n0.5,0.005\n1,0.0505", "read in kW"),
        (under("Model,MSO24\nSample time,30 s\n\nTIME,MATH1 (W)"), "above the header"),
        (under("Range (V),Offset (V)\ntime,power"), "above the header"),
        (
            "Horizontal Units,min\nVertical Units,W\nProbe,10\nTIME,Power\n0,200\n0.5,5\n1,50.5",
            "in min",
        ),
        ("Start (s),End (s),Power (W)\n0,30,200\n30,60,5\n60,90,50.5", "Not used: 'End (s)'"),
        ("t,Power (W),Power (kW)\n0,200,0.2\n30,5,0\n60,50.5,0.05", "Not used: 'Power (kW)'"),
        (under("time,power") + "Total,255.5\n", "line 5: no pair of numbers"),
        (under(""), "no header"),
        (under("# a test", " "), "no header"),
        (STEPS, "no header"),
        ("time,power\n60,50.5\n30,5\n0,200", "newest row is first"),
        (at_times("00:00:00", "00:00:30", "00:01:00"), "counted from '00:00:00'"),
        (at_times("23:59:40", "00:00:10", "00:00:40"), "counted from '23:59:40'"),
        (at_times("11:59:40 AM", "12:00:10 PM", "12:00:40 PM"), "of a clock"),
        (at_times("0:00", "0:30", "1:00", header="time (mm:ss)"), "of a clock"),
        (at_times("00:00.0", "00:30.0", "01:00.0"), "of a clock"),
        ("time,power\nmm:ss,W\n0:00,200\n0:30,5\n1:00,50.5", "of a clock"),
        (at_times(*(f"2026-03-04T12:0{t}Z" for t in ("0:00", "0:30", "1:00"))), "of a clock"),
        (
            at_times(
                "2026-03-29T01:59:40+01:00", *(f"2026-03-29T03:00:{s}+02:00" for s in (10, 40))
            ),
            "of a clock",
        ),
        (at_times(*(f"03/04/2026 9:0{t}:250" for t in ("0:00", "0:30", "1:00"))), "of a clock"),
        (
            "Date;Time;Power\n31.12.2026;23:59:40;200\n01.01.2027;0:00:10;5\n01.01.2027;0:00:40;50,5",
            "counted from '31.12.2026 23:59:40'",
        ),
        ([["time", "power"], *([datetime.timedelta(seconds=t), p] for t, p in STEPS)], "clock"),
        (
            [
                ["Timestamp", "P"],
                *([datetime.datetime(2026, 3, 4, 0, t // 60, t % 60), p] for t, p in STEPS),
            ],
            "of a clock",
        ),
        (at_times(1772625600.25, 1772625630.25, 1772625660.25), "from the first row"),
        (
            at_times(1772625600250, 1772625630250, 1772625660250, header="t [ms]"),
            "from the first row",
        ),
        (under("time,power\n-30,0.002"), "before time zero"),
        (at_times(-30, 0, 30), "counted from that row"),
        ("time [ms],power\n0,200\n30000,200\n30000,5\n60000,50.5", "the second holds"),
    ],
)
def test_a_record_gives_the_clean_profile_with_a_note(read, content, note):
    points = read("profile", content)
    assert points.rows == STEPS
    assert note in " ".join(points.notes)


@pytest.mark.parametrize(
    "content",
    [
        under("time power", " "),
        "Time,Power\n0 s,200 W\n30 s,5 W\n1 min,50.5 W\n",
        under("Time (s)  Power (W)", "  "),
        "t;P\n0.000e0;2.000e2\n3.000e1;5\n60;5.050e1",
    ],
)
def test_spaces_exponents_and_units_in_cells(read, content):
    assert read("profile", content).rows == STEPS


def test_noise_below_zero_is_zero(read):
    points = read("profile", under("time,power") + "90,-0.002\n")
    assert points.rows == [*STEPS, [90, 0]]
    assert "noise" in points.notes[0]


def test_a_date_with_points_has_the_day_first(read):
    assert read("profile", "time;power\n04.03.2026 9:00;1\n05.03.2026 9:00;2").rows[1] == [86400, 2]


def test_a_coarse_clock_loses_no_peak(read):
    points = read("profile", "time,power\n0,5\n0,200\n1,5\n1,7\n")
    assert points.rows == [[0, 5], [0.5, 200], [1, 5], [1.5, 7]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("time [ms]\tpower\n0\t200\n30.000\t5\n", "line 3.*Write 30000 or 30.0000"),
        (at_times("12:00", "12:30", "13:00"), r"line 2.*ambiguous.*time \[hh:mm\]"),
        (at_times(*(f"0{d}/04/2026 9:00" for d in (3, 4, 5))), "line 3.*day or the month"),
        (at_times("0:00:00", "30", "0:01:00"), "line 3.*not a clock time"),
        (at_times(1772625600250, 1772625630250, 1772625660250), r"time \[ms\]"),
        (at_times(46085.5, 46085.500347222, 46085.500694444), r"time \[days\]"),
        ("time\n2026-03-04 12:00:00\n", "two columns are needed"),
        (at_times(0, 60, 30), "line 4: its time goes from 60 to 30"),
        (under("time,power") + "90,-50\n", "line 5: power = -50"),
        (under("time,power") + "90,\n", "line 5: the power is empty"),
        ("t,Input power (W),Output power (W)\n0,9,8\n", "could each be the power"),
        (under("Time (s),Power (dBm)"), "'dBm' is not a unit of a power"),
        (under("Time (s),Power factor"), "no column holds the power"),
        (under("Time (s),Current (A)"), "no column holds the power"),
        (under("Duration (s),Power (W)"), "the time at which each row starts"),
        (under("a,b"), "no header names its columns"),
        ("0,1,2\n1,2,3\n", "no header"),
        ("time,power\n", "no rows"),
        ("time,power\ns,W\n", "no rows"),
        ("", "empty"),
    ],
)
def test_a_doubt_or_a_fault_is_named(read, content, words):
    with pytest.raises(finwright.InputError, match=words) as error:
        read("profile", content)
    assert error.value.path == ("sources", "u", "profile")


@pytest.mark.parametrize(
    "text", ["[[0,5],30,200],[60,5]]", "[[0,5],[30,200]", "[[0,5],[30,200],60]", "[[0,5] x]"]
)
def test_no_typed_pair_is_dropped(text):
    with pytest.raises(finwright.InputError, match="not a list of pairs"):
        typed("profile", text)


def test_a_typed_step_may_have_both_corners():
    assert typed("profile", [[0, 200], [30, 200], [30, 5], [60, 50.5]]).rows == STEPS


@pytest.mark.parametrize(
    "content",
    [
        "flow [CFM],pressure [mmH2O]\n21,0\n8,3\n0,4\n",
        "Flow rate (CFM),Pressure (mmAq)\n8,3\n0,4\n21,0\n21,0\n",
        'Air Flow (CFM),"Static pressure (in. H2O)"\n0,0.15748\n8,0.11811\n21,0.0000\n',
        "P [mm H₂O];Q [m³/h]\n4;0\n3;13,592\n0,0;35,679\n",
    ],
)
def test_a_curve_of_a_data_sheet(read, content):
    points = read("curve", content)
    assert np.array(points.rows) == pytest.approx(np.array(CURVE), rel=1e-4)
    assert not points.notes


def test_a_curve_without_units_names_the_doubt(repo, run, tmp_path):
    (table := tmp_path / "fan.csv").write_text("flow,pressure\n0,0.1575\n21,0\n")
    _, out, _ = run("solve", repo / "models/fan-cooled.toml", "--set", f"fan.curve={table}")
    assert "read in Pa, though data sheets mostly use inH2O" in " ".join(out.split())
    assert "unusually low" in typed("curve", [[0, 0.16], [21, 0]]).notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "Rth (K/W),tau (s)\n0.02,0.001\n0.08,0.01\n0.1,0.1\n",
        "Resistance (K/W),Time constant (s)\n0.02,0.001\n0.08,0.01\n0.1,0.1\n",
        "i,τi [ms],Rth(j-c) [K/kW]\n1,1,20\n2,10,80\n3,100,100\n",
        "i:,1,2,3\nri [K/W]:,0.02,0.08,0.1\nτi [s]:,0.001,0.01,0.1\n",
    ],
)
def test_foster_values_of_a_data_sheet(read, content):
    assert read("foster", content).rows == FOSTER


def test_a_cauer_table_is_not_taken_for_foster_values(read):
    with pytest.raises(finwright.InputError, match="no column holds the time"):
        read("foster", "R (K/W),C (J/K)\n0.02,0.001\n")


def test_an_impedance_curve_is_not_taken_for_foster_values(read):
    with pytest.raises(finwright.InputError, match="not points of the impedance curve"):
        read("foster", "Time (s),Zth (K/W)\n0.001,0.01\n0.01,0.05\n")


def test_reading_stops_at_the_limit(read, monkeypatch):
    monkeypatch.setattr(xlsx, "_open", None)  # the workbook is not even opened
    rows = [["R", "tau"], *[[1, 1]] * 200]
    for content in (rows, "R,tau\n" + "1,1\n" * 200 + '"never closed'):
        with pytest.raises(finwright.InputError, match="more than the limit of 12 rows"):
            read("foster", content)


def test_two_sheets_get_a_remedy_that_needs_no_flag(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Run 2")):
        for row in [["time", "power"], *STEPS]:
            sheet.append(row)
    book.save(tmp_path / "runs.xlsx")
    with pytest.raises(finwright.InputError, match="a file of its own"):
        typed("profile", str(tmp_path / "runs.xlsx"))


def test_a_note_reaches_the_result_also_in_another_process(read):
    model = finwright.load_model(LUMP).with_values({PATHS["profile"]: read("profile", under(""))})
    warnings = finwright.solve(pickle.loads(pickle.dumps(model))).warnings
    assert any(w.code == "table_note" and w.message.startswith(PATHS["profile"]) for w in warnings)


@pytest.mark.parametrize("steps", [[[43200, 200]], [[0, 0], [90, 200]]])
def test_a_profile_that_begins_after_the_duration(steps):
    result = finwright.solve(finwright.load_model(LUMP).with_values({PATHS["profile"]: steps}))
    [message] = [warning.message for warning in result.warnings if warning.code == "late_profile"]
    assert "begins after the duration" in message


def test_a_late_profile_is_named_in_the_first_line(repo, run):
    late = "sources.brake.profile=[[43200, 200]]"
    _, out, _ = run("solve", repo / "models/burst.toml", "--set", late)
    first_line = " ".join(out.split("Warning")[0].split())
    assert first_line.startswith("Uncertain")
    assert "begins after the duration" in first_line


def test_equal_steps_are_merged():
    profile = Profile.of(np.arange(1.0, 1001), np.repeat([200.0, 5], 500))
    assert (profile.times.tolist(), profile.powers.tolist()) == ([0, 1, 501], [0, 200, 5])


def model_file(folder, profile):
    path = folder / "m.toml"
    path.write_text(f'time.duration = 9\n[sources.u]\npackage = "TO-220"\nprofile = {profile}')
    return path


def test_a_windows_path(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/new.csv").write_text(under("time,power"))
    model = finwright.load_model(model_file(tmp_path, r"'data\new.csv'"))
    assert model.to_dict()["sources"]["u"]["profile"] == STEPS
    with pytest.raises(finwright.InputError, match=r"line break.*Write /"):
        finwright.load_model(model_file(tmp_path, r'"data\new.csv"'))


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("history.csv", "solve m.toml"),
        ("history.csv", "solve m.toml --set sources.u.profile=[[0,1]]"),
        ("results.csv", "sweep study.toml"),
        ("trials.csv", "optimize study.toml"),
        ("results.csv", "batch rows.csv --model m.toml"),
    ],
)
def test_a_table_that_a_model_names_is_never_replaced(run, tmp_path, monkeypatch, name, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text(table := "time,power\n0,1\n")
    (tmp_path / "rows.csv").write_text("ambient\n20\n")
    (tmp_path / "study.toml").write_text('model = "m.toml"\nvary."environment.ambient" = [20, 30]')
    model_file(tmp_path, f'"{name}"')
    status, _, err = run(*command.split(), "--out", ".")
    assert (status, "an input is never overwritten" in err) == (2, True)
    assert (tmp_path / name).read_text() == table
