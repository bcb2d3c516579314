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


@pytest.fixture
def hostile_names():
    return ["<script>alert(1)</script>", "=1+1", "$x$ $\\bad{$", "two\nR9 j1 0 1", "芯片\x07"]
