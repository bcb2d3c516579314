from pathlib import Path

import pytest
from hypothesis import settings

from finwright.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def repo():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def validation_report(repo):
    """Tests that compute an error also check that the stored report states it."""
    return (repo / "reports/validation/README.md").read_text("utf-8")


@pytest.fixture
def run(capsys):
    """Runs the command; gives its exit status, standard output and standard error."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return (stop.value.code, *capsys.readouterr())

    return run
