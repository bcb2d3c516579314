"""`finwright verify`. The tests that run OpenFOAM are skipped without it."""

import json
import shutil
import tempfile
import zipfile

import pytest
import tomli_w

from finwright.cfd.foam import Foam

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
        ("steel-cabinet", "enclosure.depth=400", "sources.equipment.on"),
        ("led-lamp", "environment.air_speed=1", "environment.air_speed"),
        ("led-lamp", "environment.sun=500", "environment.sun"),
        ("amplifier", "heatsink.width=3000", "the limit is 3,000,000"),
    ],
)
def test_what_cannot_be_simulated_is_refused_by_name(run, repo, name, setting, words):
    more = ["--set", "heatsink.fin_count=300"] * (name == "amplifier")
    status, _, err = run("verify", repo / f"models/{name}.toml", "--set", setting, *more)
    assert (status, words in err) == (2, True)
