"""`finwright verify`. The tests that run OpenFOAM are skipped without it."""

import json
import shutil
import tempfile
import zipfile

import numpy as np
import pytest
import tomli_w

from finwright.cfd.foam import Foam, read_field, scalars, write_file

needs_openfoam = pytest.mark.skipif(not shutil.which("buoyantSimpleFoam"), reason="needs OpenFOAM")
TINY = {
    "heatsink": {
        "length": 20, "width": 16, "fin_count": 3, "fin_height": 8, "fin_thickness": 2,
        "base_thickness": 2, "orientation": "horizontal_up",
    },
    "sources": {"chip": {"power": 0.5, "junction_to_case": 10}},
}  # fmt: skip


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    (path := tmp_path / "tiny.toml").write_text(tomli_w.dumps(TINY))
    yield path
    assert not list(scratch.glob("finwright-*"))


@needs_openfoam
@pytest.mark.slow
def test_a_tiny_sink_in_cfd_is_near_the_model(run, tiny, tmp_path):
    status, out, err = run("verify", tiny, "--mesh", "coarse", "--json", "--out", tmp_path / "out")
    found = json.loads(out)
    cfd, simulated = found["cfd"], found["cfd"]["sources"]["chip"]
    modelled = found["result"]["sources"]["chip"]["sink_temperature_C"]
    assert cfd["converged"]
    assert f"{cfd['cells']:,} cells" in err
    assert cfd["convection_W"] + cfd["radiation_W"] == pytest.approx(0.5, rel=0.02)
    assert simulated["sink_temperature_C"] - 25 == pytest.approx(modelled - 25, rel=0.1)
    assert simulated["junction_temperature_C"] - simulated["sink_temperature_C"] == pytest.approx(5)
    within = abs(simulated["sink_temperature_C"] - modelled) <= found["result"]["uncertainty_K"]
    assert (found["agrees"], status) == (within, 1 - within)
    assert "Model and CFD" in (tmp_path / "out/report.html").read_text("utf-8")
    assert (tmp_path / "out/plot-air.png").is_file()
    assert "case/case.foam" in zipfile.ZipFile(tmp_path / "out/case.zip").namelist()


@needs_openfoam
@pytest.mark.slow
def test_a_tiny_box_in_cfd_is_near_the_model(run, tiny):
    box = {"length": 30, "width": 24, "depth": 14, "orientation": "horizontal_up"}
    box["walls"] = {"above": {"material": "6063-T5", "finish": "black anodized"}}
    chip = {"power": 0.8, "on": "above", "size": [8, 8]}
    tiny.write_text(tomli_w.dumps({"enclosure": box, "sources": {"chip": chip}}))
    found = json.loads(run("verify", tiny, "--mesh", "coarse", "--json")[1])
    simulated, modelled = (
        found[by]["sources"]["chip"]["sink_temperature_C"] for by in ("cfd", "result")
    )
    assert found["cfd"]["converged"]
    assert found["agrees"]
    # To be quick, the box is half as long as the smallest validated one, and its mesh is coarse.
    assert simulated - 25 == pytest.approx(modelled - 25, rel=0.15)


@pytest.fixture
def with_solver(monkeypatch):
    def use(run):
        monkeypatch.setattr("finwright.cfd.foam.find_foam", lambda: Foam("", {}))
        monkeypatch.setattr(Foam, "run", run)

    return use


def test_a_run_that_fails_is_no_answer(run, tiny, with_solver):
    with_solver(lambda *_: False)
    status, out, _ = run("verify", tiny, "--mesh", "coarse", "--json")
    found = json.loads(out)
    assert (status, found["agrees"], found["cfd"]["converged"]) == (1, False, False)
    assert found["cfd"]["sources"]["chip"]["sink_temperature_C"] is None
    assert run("verify", tiny, "--mesh", "coarse")[1].startswith("No answer")


def printing(text, *, succeeds):
    def run(_, case):
        (case / "log").write_text(text)
        return succeeds

    return run


@pytest.mark.parametrize(
    ("log", "succeeds", "words"),
    [
        ("The buoyantSimpleFoam solver has been superseded.\n", True, "has been superseded"),
        ("Time = 1\n--> FOAM FATAL IO ERROR:\nno scheme\n  From function f", False, '"no scheme"'),
        ("", False, "no reason"),
    ],
)
def test_an_openfoam_that_cannot_run_is_quoted(run, tiny, with_solver, log, succeeds, words):
    with_solver(printing(log, succeeds=succeeds))
    status, out, err = run("verify", tiny, "--mesh", "coarse")
    assert (status, out) == (2, "")
    assert words in err
    assert "openfoam.com, such as 1912" in err


@needs_openfoam
def test_a_wrong_project_folder_gives_openfoams_own_message(run, tiny, tmp_path, monkeypatch):
    (empty := tmp_path / "empty").mkdir()
    monkeypatch.setenv("WM_PROJECT_DIR", str(empty))
    status, _, err = run("verify", tiny, "--mesh", "coarse")
    assert (status, "controlDict" in err, f"WM_PROJECT_DIR, which is {empty}" in err) == (2, 1, 1)


def test_a_run_that_diverges_is_no_answer_and_says_why(run, tiny, with_solver):
    with_solver(printing("Time = 7\n--> FOAM FATAL ERROR:\nNegative temperature", succeeds=False))
    status, out, _ = run("verify", tiny, "--mesh", "coarse")
    assert (status, "(Negative temperature)" in " ".join(out.split())) == (1, True)


def test_binary_files_state_and_follow_their_architecture(tmp_path):
    values = np.array([300.5, 301.25])
    write_file(path := tmp_path / "T", "volScalarField", b"internalField " + scalars(values))
    written = path.read_bytes()
    assert b'arch "LSB;label=32;scalar=64";' in written
    single = written.replace(b"scalar=64", b"scalar=32")
    path.write_bytes(single.replace(values.tobytes(), values.astype("<f4").tobytes()))
    assert read_field(path).tolist() == values.tolist()


def test_ctrl_c_stops_it_and_leaves_nothing(run, tiny, with_solver):
    def interrupt(*_):
        raise KeyboardInterrupt

    with_solver(interrupt)
    status, out, err = run("verify", tiny, "--mesh", "coarse")
    assert (status, out, "Stopped" in err) == (130, "", True)


def test_without_openfoam_one_line_says_how_to_get_it(run, tiny, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("WM_PROJECT_DIR", raising=False)
    status, _, err = run("verify", tiny)
    assert (status, err.count("\n"), "apt-get install openfoam" in err) == (2, 1, True)


@pytest.mark.parametrize(
    ("name", "setting", "words"),
    [
        ("card-cage", "boards.count=5", "kind boards"),
        ("steel-cabinet", "sources.equipment.on=air", "sources.equipment.on"),
        ("led-lamp", "environment.air_speed=1", "environment.air_speed"),
        ("led-lamp", "environment.sun=500", "environment.sun"),
        ("amplifier", "heatsink.width=3000", "the limit is 3,000,000"),
    ],
)
def test_what_cannot_be_simulated_is_refused_by_name(run, repo, name, setting, words):
    more = ["--set", "heatsink.fin_count=300"] * (name == "amplifier")
    status, _, err = run("verify", repo / f"models/{name}.toml", "--set", setting, *more)
    assert (status, words in err) == (2, True)
