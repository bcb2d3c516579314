"""`--out`, through the commands."""

import json
import re
from html import unescape

import openpyxl
import pandas as pd
import pytest
import tomli_w

import finwright
from finwright.reports.output import workbook
from finwright.studies import sweep

VARY = {
    "heatsink.fin_count": {"min": 3, "max": 12},
    "heatsink.fin_height": {"min": 10, "max": 40, "steps": 4},
}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def saved(tmp_path):
    def save(name, document):
        (tmp_path / name).write_text(tomli_w.dumps(document), "utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def study(saved, sink):
    def make(vary=VARY, cases=None, **optimize):
        saved("sink.toml", sink({"chip": {"power": 15, "max_temperature": 90}}))
        document = {"model": "sink.toml", "vary": vary, "optimize": optimize, "cases": cases or {}}
        return saved("study.toml", document)

    return make


@pytest.fixture
def quick(monkeypatch):
    """Skips the drawing, which takes most of the time and has tests of its own."""
    monkeypatch.setattr("finwright.reports.pictures.canvas.Picture.png", lambda picture: b"png")


def words(out):
    body = (out / "report.html").read_text("utf-8").partition("<body>")[2]
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", body)).split())


def names(out):
    return {file.name for file in out.iterdir() if not file.name.startswith(".")}


def sheet(out, title="Results"):
    header, *rows = openpyxl.load_workbook(out / "results.xlsx")[title].iter_rows(values_only=True)
    return pd.DataFrame(rows, columns=header)


def test_solve_writes_the_same_numbers_everywhere_and_the_same_bytes_twice(run, repo, out):
    model = repo / "models/led-lamp.toml"
    status, printed, _ = run("solve", model, "--out", out, "--json")
    junction = json.loads(printed)["sources"]["led"]["junction_temperature_C"]
    assert status == 0
    assert pd.read_csv(out / "results.csv")[
        "sources.led.junction_temperature_C"
    ].item() == pytest.approx(junction)
    assert sheet(out)["sources.led.junction_temperature [°C]"].item() == pytest.approx(junction)
    assert openpyxl.load_workbook(out / "results.xlsx")["Results"].freeze_panes == "B2"
    page = words(out)
    order = [f"Holds: led reaches {junction:.1f} °C", "Pictures", "Numbers", "Warnings", "Inputs",
             "Assumed", "Relations used", "finwright 0."]  # fmt: skip
    assert sorted(order, key=page.index) == order
    assert str(repo) not in page
    assert len([name for name in names(out) if name.endswith(".png")]) == 9

    before = {name: (out / name).read_bytes() for name in names(out)}
    run("solve", model, "--out", out)
    assert {name: (out / name).read_bytes() for name in names(out)} == before


@pytest.mark.usefixtures("quick")
class TestWithoutDrawing:
    def test_us_units_change_neither_json_nor_csv(self, run, saved, sink, out):
        command = ("solve", saved("m.toml", sink(length="4 in", base_temperature=100)), "--json")
        printed = run(*command, "--out", out)[1], (out / "results.csv").read_bytes()
        assert run(*command, "--out", out, "--units", "us")[1] == printed[0]
        assert (out / "results.csv").read_bytes() == printed[1]
        assert "Length 4 in" in words(out)
        assert "Base temperature 212.0 °F" in words(out)
        assert sheet(out)["base_temperature [°F]"].item() == pytest.approx(212)

    def test_every_example_model_gets_a_report(self, run, repo, out):
        for model in (repo / "models").glob("*.toml"):
            assert run("solve", model, "--out", out)[0] in (0, 1)
            assert words(out).startswith(model.stem)
            assert not re.search(r"\b(nan|None|inf)\b(?!\.)", words(out)), model

    def test_names_stay_text(self, run, saved, sink, hostile_names, out):
        run("solve", saved("m.toml", sink({n: {"power": 2} for n in hostile_names})), "--out", out)
        assert "<script" not in (out / "report.html").read_text("utf-8")
        assert hostile_names[0] in words(out)
        header = pd.read_csv(out / "results.csv").columns
        assert all(f"sources.{name}.power_W" in header for name in hostile_names)
        assert "sources.=1+1.power" in sheet(out, "Inputs")["key"].tolist()

    def test_a_batch_keeps_cells_as_text_and_reports_bad_rows(
        self, run, saved, sink, hostile_names, tmp_path, out
    ):
        notes = [*hostile_names[:4], "#N/A", "007"]
        powers = ["5", "10", "-3", "80", "12 W", "1"]
        table = pd.DataFrame({"=note": notes, "sources.chip.power": powers})
        table.to_csv(tmp_path / "rows.csv", index=False)
        model = saved("m.toml", sink({"chip": {"power": 1, "max_temperature": 100}}))
        assert run("batch", tmp_path / "rows.csv", "--model", model, "--out", out)[0] == 1
        cells = openpyxl.load_workbook(out / "results.xlsx")["Results"]["A"]
        assert [(c.value, c.data_type) for c in cells] == [(n, "s") for n in ["=note", *notes]]
        assert sheet(out)["sources.chip.power"].tolist() == [5, 10, -3, 80, "12 W", 1]
        assert pd.read_csv(out / "results.csv").iloc[1, 0] == "'=1+1"
        assert "<script" not in (out / "report.html").read_text("utf-8")
        assert "Fails: 4 of 6 rows within every limit; 1 could not be solved" in words(out)
        assert "Not solved: line 4" in words(out)

    def test_a_batch_of_searches(self, run, study, tmp_path, out):
        (tmp_path / "rows.csv").write_text("environment.ambient\n25\n88\nwarm\n")
        path = study({"heatsink.fin_height": [10, 20, 40]}, minimize="mass_g")
        run("batch", tmp_path / "rows.csv", "--study", path, "--out", out)
        assert sheet(out)["feasible"].tolist() == [True, False, False]
        assert "heatsink.fin_height [mm]" in sheet(out)
        assert "1 of 3 rows within every limit" in words(out)

    def test_best_toml_solves_to_the_design_and_is_marginal_on_its_limit(self, run, study, out):
        path = study(minimize="mass_g", constraints=["peak_temperature_C <= 70"], trials=1500)
        best = json.loads(run("optimize", path, "--out", out, "--json")[1])
        assert finwright.solve(out / "best.toml").to_dict() == best["result"]
        assert len(pd.read_csv(out / "trials.csv")) == best["trial_count"]
        assert pd.read_csv(out / "results.csv")["mass_g"].item() == pytest.approx(
            best["result"]["mass_g"]
        )
        assert "Marginal: peak_temperature_C <= 70 is met with a margin of" in words(out)

    def test_a_front_is_listed_with_its_knee_and_its_governing_case(self, run, study, out):
        cases = {"mild": {}, "hot": {"environment.ambient": 40}}
        path = study(cases=cases, minimize=["mass_g", "peak_temperature_C"], trials=600)
        best = json.loads(run("optimize", path, "--out", out, "--json")[1])
        table = pd.read_csv(out / "results.csv")
        assert table["knee"].tolist() == [design["knee"] for design in best["front"]]
        assert re.search(r"chip reaches [^:]*, in the case hot\.", words(out))
        assert {"plot-front.png", "plot-convergence.png"} <= names(out)

    def test_an_infeasible_search_gets_a_report_and_no_stale_best(self, run, study, out):
        run("optimize", study(minimize="mass_g", trials=300), "--out", out)
        assert "best.toml" in names(out)
        path = study(minimize="mass_g", constraints=["mass_g <= 1"], trials=300)
        assert run("optimize", path, "--out", out)[0] == 1
        assert "Fails: no design" in words(out)
        assert "best.toml" not in names(out)

    def test_design(self, run, out):
        flags = ("design", "--power", 8, "--max-temperature", 80, "--envelope", "60x60x30")
        best = json.loads(run(*flags, "--out", out, "--json")[1])
        assert finwright.solve(out / "best.toml").mass_g == best["result"]["mass_g"]
        assert run(*flags, "--junction-to-case", 9, "--out", out)[0] == 1
        assert "No heat sink can help" in words(out)
        assert names(out) == {"report.html", "results.csv", "results.xlsx"}
        assert pd.read_csv(out / "results.csv")["reason"].item() == "junction"

    @pytest.mark.parametrize(("module", "limit"), [(sweep, "KEPT_ROWS"), (workbook, "MOST_ROWS")])
    def test_a_large_sweep_is_summarised_without_a_workbook(
        self, run, study, out, monkeypatch, module, limit
    ):
        run("sweep", study(), "--out", out)
        assert len(sheet(out)) == 40
        monkeypatch.setattr(module, limit, 12)
        _, printed, _ = run("sweep", study(), "--out", out)
        table = pd.read_csv(out / "results.csv")
        assert "results.xlsx" not in names(out)
        assert all("results.xlsx is left out" in text for text in (printed, words(out)))
        assert f"{table['feasible'].sum()} of 40 designs within every limit" in words(out)

    def test_a_sweeps_best_design_is_weighed_on_the_studys_constraint(self, run, study, out):
        vary = {"heatsink.fin_height": {"min": 10, "max": 40, "steps": 61}}
        run(
            "sweep",
            study(vary, minimize="mass_g", constraints=["peak_temperature_C < 65"]),
            "--out",
            out,
        )
        assert "best mass_g. Marginal: peak_temperature_C < 65 is met with a margin of 0." in words(
            out
        )

    def test_only_our_own_unchanged_files_are_removed(self, run, study, repo, out):
        run("optimize", study(minimize="mass_g", trials=300), "--out", out)
        (out / "notes.png").write_text("mine")
        (out / "best.toml").write_text((out / "best.toml").read_text("utf-8") + "# edited", "utf-8")
        _, printed, _ = run("solve", repo / "models/hot-pipe.toml", "--out", out)
        assert {"notes.png", "best.toml"} <= names(out)
        assert not {"trials.csv", "plot-section.png"} & names(out)
        assert "best.toml in this folder is not from this run" in printed

    def test_an_input_in_the_folder_is_never_lost(self, run, study, saved, out):
        run("optimize", study(minimize="mass_g", trials=300), "--out", out)
        best = (out / "best.toml").read_bytes()
        assert run("solve", out / "best.toml", "--out", out)[0] == 0
        again = {"model": "out/best.toml", "vary": VARY, "optimize": {"minimize": "mass_g"}}
        status, printed, message = run("optimize", saved("again.toml", again), "--out", out)
        assert (status, printed) == (2, "")
        assert "never overwritten" in message
        assert (out / "best.toml").read_bytes() == best


def test_a_file_in_the_folders_place_is_refused_before_the_work(run, repo, out):
    out.write_text("mine")
    status, printed, message = run("solve", repo / "models/led-lamp.toml", "--out", out / "below")
    assert (status, printed, out.read_text()) == (2, "", "mine")
    assert "a file is in the way" in message
