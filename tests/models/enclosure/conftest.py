import pytest

import finwright


@pytest.fixture(scope="session")
def box():
    """A plastic box with 5 W on its board."""
    return finwright.load_model(
        {
            "enclosure": {
                "length": 160,
                "width": 120,
                "depth": 50,
                "board": {"length": 140, "width": 100, "standoff": 10},
            },
            "sources": {"cpu": {"power": 5}},
        }
    )


@pytest.fixture(scope="session")
def solve(box):
    """Solves the box with changes by path; `enclosure.` may be left off."""

    def solve(changes=None):
        whole = ("environment.", "sources.")
        values = {
            path if path.startswith(whole) else f"enclosure.{path}": value
            for path, value in (changes or {}).items()
        }
        return finwright.solve(box.with_values(values))

    return solve
