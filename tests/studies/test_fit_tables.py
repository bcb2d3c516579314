"""Tables of readings as people keep them."""

import json

import openpyxl
import pandas as pd
import pytest

import finwright

INTERFACE = "sources.u.interface"
MODEL = {
    "environment": {"ambient": 35},
    "heatsink": {"rating": 3, "heat_capacity": 100},
    "sources": {"u": {"power": 10, "junction_to_case": 1}},
}


@pytest.fixture
def fit(tmp_path):
    def fit(text, find=INTERFACE):
        (path := tmp_path / "readings.csv").write_text(text, "utf-8")
        return finwright.fit(MODEL, find=find, readings=path)

    return fit


def junction(power, ambient=35, **more):
    values = {"sources.u.power": power, "environment.ambient": ambient, INTERFACE: 0.5, **more}
    result = finwright.solve(finwright.load_model(MODEL).with_values(values))
    return result.sources["u"].junction_temperature_C


@pytest.mark.parametrize(
    "header",
    ["Junction temperature °F", "Junction temp (degF)", "Tj [°F]", "Measured T_junction in F"],
)
def test_a_reading_has_the_headers_of_a_batch(fit, header):
    found = fit(f"Power (W),{header}\n4,{junction(4) * 1.8 + 32}\n8,{junction(8) * 1.8 + 32}\n")
    assert found.variables[INTERFACE] == pytest.approx(0.5, rel=1e-3)


def test_headers_that_name_no_result_are_named(fit):
    with pytest.raises(finwright.InputError, match="name no result: 'Probe 1'"):
        fit("Power (W),Probe 1\n4,50\n")


def test_an_empty_cell_that_may_mean_as_above_is_refused(fit):
    with pytest.raises(finwright.InputError, match="empty in line 3 and line 4") as error:
        fit("Power [W],Tj,Ambient\n4,49.5,30\n8,67,\n12,83,\n")
    assert error.value.path == ("environment", "ambient")


def test_other_empty_cells_get_a_note(fit):
    found = fit(f"Power [W],Tj,Ambient\n4,{junction(4)},\n8,{junction(8, 30)},30\n")
    assert found.variables[INTERFACE] == pytest.approx(0.5, rel=1e-3)
    assert any("environment.ambient is empty in line 2" in note for note in found.notes)


def test_a_warm_up_is_named_and_its_remedy_works(fit):
    rows = "".join(f"{t},{junction(10, **{'time.duration': t})}\n" for t in (60, 600))
    with pytest.raises(finwright.InputError, match=r"warm-up.*time\.duration \[s\]"):
        fit(f"Time (s),Tj\n0,35\n{rows}")
    found = fit(f"time.duration [s],Tj\n{rows}")
    assert found.variables[INTERFACE] == pytest.approx(0.5, rel=0.01)


def test_steady_readings_may_have_their_time_of_day(fit):
    assert fit(f"Time,Tj\n10:00,{junction(10)}\n10:05,{junction(10) + 0.4}\n").reached


def test_a_reading_that_the_unknown_does_not_change_gets_a_better_one(fit):
    with pytest.raises(finwright.InputError, match=r"such as sources\.u\.case_temperature_C"):
        fit("Power [W],Base temperature\n4,50\n")


def test_a_sheet_can_be_chosen(run, repo, tmp_path):
    book = openpyxl.Workbook()
    for sheet, reading in ((book.active, 54), (book.create_sheet("Run 2"), 60)):
        sheet.append(["Power [W]", "Case temperature"])
        sheet.append([4, reading])
    book.save(path := tmp_path / "runs.xlsx")
    command = ["fit", repo / "models/led-lamp.toml", "--find", "sources.led.interface"]
    status, _, err = run(*command, "--readings", path)
    assert (status, "Choose with --sheet" in err) == (2, True)
    status, out, _ = run(*command, "--readings", path, "--sheet", "Run 2", "--json")
    assert (status, "Not used: 'Sheet'" in str(json.loads(out)["notes"])) == (0, True)


def test_reading_stops_at_the_limit(fit):
    with pytest.raises(finwright.InputError, match="more than the limit of 1,000 rows"):
        fit("Power [W],Tj\n" + "4,50\n" * 1200 + '"never closed')


def test_empty_cells_of_a_frame_are_treated_alike():
    frame = pd.DataFrame({"Ambient": [30, None], "Tj": [80, 81]})
    with pytest.raises(finwright.InputError, match="empty in row 1"):
        finwright.fit(MODEL, find=INTERFACE, readings=frame)
