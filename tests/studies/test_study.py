import pytest

from finwright import InputError
from finwright.studies.study import read_study

COUNT = {"heatsink.fin_count": {"min": 4, "max": 12}}


@pytest.fixture
def study(repo):
    return lambda **tables: read_study(
        {"model": repo / "models/led-lamp.toml", "vary": COUNT} | tables
    )


@pytest.mark.parametrize(
    ("path", "given", "values"),
    [
        ("heatsink.fin_count", {"min": 4, "max": 7}, [4, 5, 6, 7]),
        ("heatsink.fin_count", {"min": 4, "max": 6, "steps": 9}, [4, 5, 6]),
        ("heatsink.fin_count", {"min": 4, "max": 11, "step": 3}, [4, 7, 10]),
        ("heatsink.length", {"min": "1 in", "max": "3 in", "steps": 3}, [25.4, 50.8, 76.2]),
        ("heatsink.fin_thickness", {"min": 0.1, "max": 0.3, "step": 0.1}, [0.1, 0.2, 0.3]),
        ("environment.ambient", {"min": "32 F", "max": "68 F", "step": "18 F"}, [0, 10, 20]),
        ("heatsink.length", ["5 cm", 50, "6 cm"], [50, 60]),
        ("heatsink.orientation", "Horizontal Up", ["horizontal_up"]),
        ("sources.led.interface", ["grease", "0.5 C/W"], ["grease", 0.5]),
        ("sources.led.size", [[10, 12], "1x1in"], ["10 x 12", "25.4 x 25.4"]),
    ],
)
def test_ranges_and_lists(study, path, given, values):
    (varied,) = study(vary={path: given}).vary
    assert (varied.grid().tolist(), varied.count) == (values, len(values))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_without_quoted_paths(study, repo, tmp_path, encoding):
    (tmp_path / "models").mkdir()
    (tmp_path / "models/lamp.toml").write_bytes((repo / "models/led-lamp.toml").read_bytes())
    text = """Model = 'models\\lamp.toml'
        [Vary]
        Heatsink.Fin_Count = { Min = 4, Max = "12" }
        [cases.hot.environment]
        ambient = "122 °F"
    """
    (tmp_path / "study.toml").write_text(text, encoding, newline="\r\n")
    clean = study(cases={"hot": {"environment.ambient": 50}})
    assert read_study(tmp_path / "study.toml").identity() == clean.identity()


def test_identity_follows_whatever_changes_a_score(study):
    variants = [
        study(),
        study().with_values({"sources.led.power": 13}),
        study(vary={"heatsink.fin_count": {"min": 4, "max": 13}}),
        study(optimize={"minimize": "mass_g"}),
        study(optimize={"maximize": "mass_g"}),
        study(optimize={"constraints": "mass_g <= 90"}),
        study(optimize={"process": "skived"}),
        study(cases={"hot": {"environment.ambient": 50}}),
    ]
    assert len({variant.identity() for variant in variants}) == len(variants)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"model": None}, "no model"),
        ({"heatsink": {}}, "a model, not a study"),
        ({"minimize": "mass_g"}, r"Put it under \[optimize\]"),
        ({"optimize": {"minimise": "mass_g"}}, "Did you mean minimize"),
        ({"optimize": {"process": "printed"}}, "Use one of: extrusion"),
        ({"vary": {}}, "nothing to vary"),
        ({"vary": {"heatsink.fin_cont": [4]}}, "Did you mean heatsink.fin_count"),
        ({"vary": {"heatsink.length": {"min": 50}}}, "max is missing"),
        ({"vary": {"heatsink.length": {"min": "3 in", "max": 50}}}, "76.2 mm is above max"),
        ({"vary": {"heatsink.length": {"min": 0.05, "max": 0.2}}}, "did you mean metres"),
        ({"vary": {"heatsink.length": {"min": 5, "max": 9, "step": 1, "steps": 3}}}, "both step"),
        ({"vary": {"heatsink.fin_count": {"min": 4.5, "max": 9}}}, "not a whole number"),
        ({"vary": {"heatsink.material": {"min": 1, "max": 2}}}, "a name has no range"),
        ({"vary": {"heatsink.length": []}}, "a list of 0 values"),
        ({"vary": COUNT | {"heatsink": {"fin count": [5]}}}, "given twice"),
        ({"cases": {"environment.ambient": 50}}, "needs a name"),
        ({"cases": {"hot": {"environment.ambient": "5 mm"}}}, r"\[cases.hot\].*not a unit"),
        ({"cases": {"hot": {"heatsink.fin_count": 5}}}, r"in \[vary\] too"),
    ],
)
def test_mistakes_are_named(study, tables, message):
    with pytest.raises(InputError, match=message):
        study(**tables)


def test_a_case_that_a_varied_key_would_replace_is_refused(study):
    cases = {"fallen": {"heatsink.orientation": "sideways"}}
    with pytest.raises(InputError, match=r"replaces heatsink\.orientation"):
        study(vary={"heatsink.tilt": {"min": 0, "max": 90}}, cases=cases)
