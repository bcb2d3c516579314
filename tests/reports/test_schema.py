import json
import runpy
import tomllib

import pytest
from jsonschema import Draft7Validator
from jsonschema.validators import validator_for

import finwright
from finwright.reports.exports.schema import file_schema

VALIDATOR = Draft7Validator(file_schema())
STUDY = {"model": "lamp.toml", "vary": {"heatsink.fin_count": {"min": 4, "max": 20}}}


def test_command_prints_a_valid_schema(run):
    status, printed, _ = run("schema")
    schema = json.loads(printed)
    validator_for(schema).check_schema(schema)
    assert (status, schema) == (0, VALIDATOR.schema)


def test_every_example_is_accepted(repo):
    folders = ("models", "studies", "optimizer/finwright/cli/starters")
    files = [file for folder in folders for file in (repo / folder).glob("*.toml")]
    assert len(files) > 10
    for file in files:
        errors = VALIDATOR.iter_errors(tomllib.loads(file.read_text("utf-8")))
        assert [f"{file.name}: {error.message}" for error in errors] == []


@pytest.mark.parametrize(
    ("changes", "valid"),
    [
        ({"finish": "Black-Anodised", "material": 6061, "length": "4 in"}, True),
        ({"orientation": "Fins Up", "fin_height": "½ in"}, True),
        ({"sources": {"a": {"power": "3 W", "size": "9x9", "interface": "1 K·cm²/W"}}}, True),
        ({"fin_hieght": 20}, False),
        ({"environment": {"ambiant": 20}}, False),
        ({"sources": {"a": {"power": 1, "watts": 3}}}, False),
        ({"sources": {"a": {"power": 1, "size": [1, 2, 3]}}}, False),
        ({"orientation": "diagonal"}, False),
        ({"length": -5}, False),
        ({"length": "long"}, False),
        ({"length": True}, False),
        ({"fin_count": 2.5}, False),
    ],
)
def test_schema_and_reader_agree(sink, changes, valid):
    model = sink(**changes)
    assert VALIDATOR.is_valid(model) == valid
    if valid:
        finwright.load_model(model)
    else:
        with pytest.raises(finwright.InputError):
            finwright.load_model(model)


def test_a_file_has_exactly_one_kind(sink):
    assert not VALIDATOR.is_valid(sink() | {"boards": {}})
    assert not VALIDATOR.is_valid(sink() | {"enviroment": {}})
    assert not VALIDATOR.is_valid({"environment": {}})


@pytest.mark.parametrize(
    ("changes", "valid"),
    [
        ({"optimize": {"minimize": ["mass_g", "volume_cm3"], "process": "skived"}}, True),
        ({"cases": {"hot": {"environment.ambient": "50 °C", "sources.u.1.size": [3, 4]}}}, True),
        ({"vary": {"heatsink": {"length": {"min": 20, "max": "4 in"}}}}, True),
        ({"optimise": {}}, False),
        ({"optimize": {"minimise": "mass_g"}}, False),
        ({"vary": {"heatsink.fin_cuont": [4, 5]}}, False),
        ({"vary": {"heatsink.length": {"min": 4, "max": 9, "stpes": 3}}}, False),
        ({"cases": {"hot": {"environment.ambiant": 50}}}, False),
    ],
)
def test_studies(changes, valid):
    assert VALIDATOR.is_valid(STUDY | changes) == valid


def test_the_reference_page_is_current(repo):
    script = runpy.run_path(str(repo / "scripts/build_reference.py"))
    remedy = "run: python scripts/build_reference.py"
    assert script["PAGE"].read_text("utf-8") == script["reference"](), remedy
