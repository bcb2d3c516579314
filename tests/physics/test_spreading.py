import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.spreading import Plate, spreading, spreading_field
from finwright.physics.plate_fins.geometry import FinArray
from validation.shared import conduction
from validation.shared.reporting import percentages
from validation.spreading import report as simulated

SINK = {"length": 0.1, "width": 0.08, "base": 0.003, "count": 6, "height": 0.03, "root": 0.0015}
SOURCE = {"size_along": 0.015, "size_across": 0.012, "along": 0.02, "across": -0.01}
DESIGN = SINK | {"tip": 0.0015, "k": 200, "conductance": 0.3} | SOURCE


def arrays(*values):
    return [np.atleast_1d(np.asarray(value, float)) for value in values]


def arguments(**changes):
    values = arrays(*(DESIGN | changes).values())
    return Plate(FinArray(*values[:7]), values[7]), values[8], [Patch(*values[9:])]


def solve(**changes):
    """The resistance and the peak for a watt, with a column a design."""
    result = spreading(*arguments(**changes), arrays(1))
    return np.array([result.resistances[:, 0, 0], result.peak])


@pytest.mark.parametrize(
    ("family", "mean", "worst", "worst_peak"),
    [
        ("usual", 1.1, 3, 3.2),
        ("light", 1.4, 9, 11),
        ("thin base", 1.3, 5, 10.5),
        ("small source", 1.9, 5.2, 4.7),
        ("dense", 1.5, 3.7, 3.4),
        ("poor conductor", 2.6, 6, 8),
        ("metal plate", 0.6, 2.1, 1.6),
        ("plastic plate", 6.5, 21, 28),
        ("several", 1.3, 4.3, 3),
    ],
)
def test_percent_errors_against_3d_conduction(family, mean, worst, worst_peak, validation_report):
    comparison = simulated.compare(family)
    stated = (percentages(errors) for errors in (comparison.errors, comparison.peak_errors))
    assert f"| {len(comparison.errors)} | {' | '.join(stated)} |" in validation_report
    assert 100 * abs(comparison.errors).mean() < mean
    assert 100 * abs(comparison.errors).max() < worst
    assert 100 * abs(comparison.peak_errors).max() < worst_peak


def test_the_conduction_solver_reproduces_its_stored_result():
    case = simulated.load("usual")[0]
    assert conduction.solve(case) == {key: case[key] for key in ("spreading_K_W", "peak_K_W")}


def plain_series(side, thickness, k, h, sources, terms):
    """Muzychka, Culham and Yovanovich (2003), for square sources on a square plate."""
    m = np.arange(terms)
    z = np.maximum(np.pi / side * np.hypot(m, m[:, None]), 1e-9)
    tanh, twice = np.tanh(z * thickness), np.where(m, 2, 1)
    kernel = (z + h / k * tanh) / (k * z * (z * tanh + h / k)) * np.outer(twice, twice) / side**2
    kernel[0, 0] = 0
    shapes = [
        [np.cos(np.pi * m * (x / side + 0.5)) * np.sinc(m * size / side / 2) for x in centre]
        for size, *centre in sources
    ]
    return np.array([[(u * x) @ kernel @ (v * y) for x, y in shapes] for u, v in shapes])


@pytest.mark.parametrize(
    ("side", "thickness", "k"),
    [
        (1.0, 0.001, 50),
        (1.0, 0.002, 0.17),
        (0.3, 0.002, 0.1),
        (0.2, 0.0005, 200),
        (0.5, 0.001, 1e5),
    ],
)
def test_thin_sheets_match_the_plain_series(side, thickness, k):
    sources = [(0.01, 0, 0), (0.01, 0.012, 0), (0.02, 0, 0.03), (0.01, 0.3 * side, -0.4 * side)]
    expected = plain_series(side, thickness, k, 10, sources, 1200)
    sheet = FinArray(*arrays(side, side, thickness, 0, 0, 0, 0))
    patches = [Patch(*arrays(size, size, x, y)) for size, x, y in sources]
    powers = arrays(*[1] * len(patches))
    [resistances] = spreading(Plate(sheet, *arrays(k)), *arrays(10 * side**2), patches, powers)[0]
    assert (abs(resistances - expected) < 0.01 * expected.diagonal()[:, None]).all()


def test_a_tiny_source_sees_a_half_space():
    # A square of side c and uniform flux has a mean rise of 0.4732/kc and a peak of 0.5611/kc.
    size = {"size_along": 5e-4, "size_across": 5e-4, "along": 0, "across": 0}
    assert solve(base=0.05, **size)[:, 0] * 200 * 5e-4 == pytest.approx([0.4732, 0.5611], rel=0.03)


def test_it_sees_a_half_space_on_a_plate_of_any_size():
    sides = np.geomspace(0.05, 5, 30)
    plate = Plate(FinArray(sides, sides, *arrays(0.05, 0, 0, 0, 0)), *arrays(1))
    tiny, idle = Patch(*arrays(5e-4, 5e-4, 0, 0)), Patch(*arrays(0.01, 0.01, 0.015, 0))
    resistances, peak = spreading(plate, 20 * sides**2, [idle, tiny], arrays(0, 1))
    assert resistances[:, 1, 1] * 5e-4 == pytest.approx(0.4732, rel=0.03)
    assert peak * 5e-4 == pytest.approx(0.5611, rel=0.05)


@pytest.mark.parametrize("k", [0.1, 200, 1e5])
def test_a_source_on_the_whole_back_needs_no_spreading(k):
    resistance, _ = solve(k=k, size_along=0.1, size_across=0.08, along=0, across=0)
    assert resistance == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("key", [key for key in DESIGN if key != "count"])
def test_is_smooth_in_every_dimension(key):
    values = DESIGN[key] * np.linspace(0.65, 1, 2000)
    rises = solve(**({"tip": 0.0009} | {key: values}))
    assert abs(np.diff(rises, 2) / rises[:, 1:-1]).max() < 2e-5


def test_two_modes_move_the_rise_by_under_one_percent(monkeypatch):
    random = np.random.default_rng(0)

    def between(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), 3000))

    length, width, root = between(0.03, 0.3), between(0.03, 0.25), between(0.0008, 0.004)
    count = np.maximum(2, width // (root + between(0.002, 0.04)))
    height, along, across = between(0.005, 0.07), between(0.003, 0.028), between(0.003, 0.028)
    conductance = between(2, 10) * length * (width + 2 * count * height)
    designs = {
        "length": length, "width": width, "base": between(0.001, 0.01), "count": count,
        "height": height, "root": root, "tip": root, "k": between(20, 400),
        "conductance": conductance, "size_along": along, "size_across": across,
        "along": (length - along) * random.uniform(-0.5, 0.5, 3000),
        "across": (width - across) * random.uniform(-0.5, 0.5, 3000),
    }  # fmt: skip
    quick = solve(**designs) + 1 / conductance
    monkeypatch.setattr("finwright.physics.conduction.spreading._FADE", (-2, -1))
    assert 0 < abs(quick / (solve(**designs) + 1 / conductance) - 1).max() < 0.01


def test_vanishing_fins_leave_a_bare_plate():
    plate = solve(count=0, height=0, root=0, tip=0)
    assert solve(height=1e-7) == pytest.approx(plate, rel=0.005)


def test_a_taper_lies_between_its_root_and_its_tip():
    thin, tapered, thick = solve(root=[0.001, 0.003, 0.003], tip=[0.001, 0.001, 0.003])[0]
    assert thin > tapered > thick


def test_mirrored_sources_are_alike():
    rises = solve(along=[0.02, -0.02, 0.02], across=[0.01, 0.01, -0.01])
    assert rises == pytest.approx(rises[:, [0, 0, 0]], rel=1e-8)


def test_a_row_does_not_depend_on_its_batch():
    lengths, counts = np.linspace(0.06, 0.3, 9500), 2 + np.arange(9500) % 30
    batch = solve(length=lengths, count=counts)
    for row in 0, 8191, 8192, 9499:
        alone = solve(length=lengths[row], count=counts[row])
        assert batch[:, [row]] == pytest.approx(alone, rel=1e-9)
    assert solve(length=[]).shape == (2, 0)


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


@given(
    length=powers_of_ten(-2, 0),
    width=powers_of_ten(-2, 0),
    base=powers_of_ten(-3.5, -1.5),
    count=st.integers(2, 300),
    filled=st.floats(0.01, 1),
    k=powers_of_ten(-1, 5),
    conductance=powers_of_ten(-4, 2) | st.just(0.0),
    share=powers_of_ten(-2.5, -0.5),
    place=st.floats(-0.5, 0.5),
)
def test_any_sink_is_hottest_under_its_source(
    length, width, count, filled, share, place, base, k, conductance
):
    root, offset = filled * width / count, place * (1 - share)
    sink = {"length": length, "width": width, "base": base, "count": count, "root": root}
    source = dict(zip(SOURCE, np.outer([share, offset], [length, width]).ravel(), strict=True))
    resistance, peak = solve(**sink, **source, tip=root, k=k, conductance=conductance)
    assert 0 < resistance <= peak < 1.5 * resistance


def test_the_field_matches_3d_conduction():
    case = simulated.load("several")[1]
    sizes, positions = np.array(case["source_sizes_m"]), np.array(case["source_positions_m"])
    back = conduction.solve_back(case, sizes, positions)
    expected = np.tensordot(case["powers_W"], back.rises, 1).T
    patches = [Patch(*arrays(*s[::-1], *p[::-1])) for s, p in zip(sizes, positions, strict=True)]
    k, cooling = arrays(case["conductivity_W_mK"], 1 / back.mean_rises[0])
    fins, powers = simulated.fin_array([case]), arrays(*case["powers_W"])
    field = spreading_field(Plate(fins, k), cooling, patches, powers, back.along, back.across)
    assert field == pytest.approx(expected, abs=0.04 * expected.max())


def test_the_report_section_shows_its_plot(tmp_path):
    assert "(spreading.png)" in simulated.section(tmp_path)
    assert (tmp_path / "spreading.png").stat().st_size < 100_000
