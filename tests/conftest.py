from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def repo():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def validation_report(repo):
    """Tests that compute an error also check that the stored report states it."""
    return (repo / "reports/validation/README.md").read_text("utf-8")
