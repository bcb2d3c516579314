import pytest

_SINK = {
    "length": 100, "width": 75, "fin_count": 9, "fin_height": 25, "fin_thickness": 2,
    "base_thickness": 5,
}  # fmt: skip


@pytest.fixture
def sink():
    """Makes a model's dict: `sink(sources, environment, **changed keys)`."""

    def make(sources=None, environment=None, **changes):
        model = {"environment": environment or {}, "heatsink": _SINK | changes}
        if "base_temperature" in changes:
            return model
        return model | {"sources": sources or {"chip": {"power": 20}}}

    return make
