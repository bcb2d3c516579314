from pathlib import Path

import pytest
from hypothesis import settings

from benchmarks.page_driver import CHROMIUM, chromium, served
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


@pytest.fixture
def hostile_names():
    return ["<script>alert(1)</script>", "=1+1", "$x$ $\\bad{$", "two\nR9 j1 0 1", "芯片\x07"]


@pytest.fixture(scope="module")
def server():
    """The address of a running `finwright serve`."""
    with served() as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright")
    if not CHROMIUM:
        pytest.skip("needs Chromium")
    with chromium() as started:
        yield started


@pytest.fixture
def tab(browser):
    """An empty tab. An error in a script fails the test."""
    errors = []
    with browser.new_context(viewport={"width": 1366, "height": 860}) as context:
        context.on("weberror", lambda raised: errors.append(raised.error))
        yield context.new_page()
    assert not errors
