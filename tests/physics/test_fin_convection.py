"""Laws that the fin-array model must obey everywhere, far beyond the simulated cases."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from finwright import correlations
from finwright.physics.air import Air
from finwright.physics.plate_fins.convection import FinConvection, TextbookConvection
from finwright.physics.plate_fins.geometry import FinArray

AIR = Air(np.array([323.15]), np.array([101325.0]))
RISE = 50.0
SINK = {"length": 0.1, "width": 0.1, "base": 0.004, "count": 9, "height": 0.03, "fin": 0.002}
PLATE = {"count": 0, "height": 0, "fin": 0}
POSES = [{"tilt": tilt} for tilt in (0, 90, -90, 55, -55)] + [{"sideways": True}]
every_pose = pytest.mark.parametrize("pose", POSES, ids=str)


def row(value):
    return np.atleast_1d(np.asarray(value, float))


def model(kind=FinConvection, *, tilt=0, sideways=False, back=False, tip=None, **changes):
    sizes = SINK | changes
    fins = FinArray(*map(row, sizes.values()), row(sizes["fin"] if tip is None else tip))
    return kind(fins, tilt=row(tilt), sideways=sideways, exposed_back=back)


def total(*kind, rise=RISE, **changes):
    return sum(model(*kind, **changes).conductances(AIR, row(rise)))


def error(*kind, **changes):
    return model(*kind, **changes).relative_error(AIR, row(RISE))


def outside(rise=RISE, **changes):
    ranges = model(**changes).ranges(AIR, row(rise))
    return [name for name, values, low, high in ranges if ((values < low) | (values > high)).any()]


def published_face(run, across, tilt):
    """W/K from one face of a plate."""
    rayleigh = AIR.buoyancy * RISE * run**3
    nusselt = correlations.nusselt_plate(
        rayleigh=rayleigh, prandtl=AIR.prandtl, tilt_deg=tilt, width_ratio=across / run
    )
    return nusselt.value * AIR.conductivity * across


@pytest.mark.parametrize("tilt", [0, 90, -90, 45, -45])
@pytest.mark.parametrize("side", [0.15, 0.3, 0.6, 1.4])
@pytest.mark.parametrize("back", [False, True])
def test_a_thin_plate_follows_the_published_laws_up_to_turbulence(tilt, side, back):
    published = published_face(side, side, tilt) + back * published_face(side, side, -tilt)
    ours = total(**PLATE, length=side, width=side, base=0.0005, tilt=tilt, back=back)
    assert ours == pytest.approx(published, rel=0.2)


def test_a_sideways_plate_is_a_vertical_one_turned():
    turned = total(**PLATE, length=0.05, width=0.2, sideways=True)
    assert turned == pytest.approx(total(**PLATE, length=0.2, width=0.05), rel=0.02)


@every_pose
@pytest.mark.parametrize("side", [0.02, 0.1, 0.4])
def test_closed_gaps_make_the_cube_of_yovanovich(pose, side):
    root_area = np.sqrt(6) * side
    nusselt = 3.39 + 0.513 * 0.985 * (AIR.buoyancy * RISE * root_area**3) ** 0.25
    cube = {"length": side, "width": side, "base": side / 10, "height": 0.9 * side}
    ours = total(**cube, **pose, count=10, fin=side / 10, back=True)
    # That law is laminar. The largest cube has Ra = 3e9, where the model adds for turbulence.
    tolerance = 0.17 if side == 0.4 else 0.15
    assert ours == pytest.approx(nusselt * AIR.conductivity * root_area, rel=tolerance)


@every_pose
@pytest.mark.parametrize("back", [False, True])
def test_vanishing_fins_and_gaps_leave_a_plate(pose, back):
    pose = pose | {"back": back}
    assert total(**pose, height=1e-8) == pytest.approx(total(**pose, **PLATE), rel=2e-3)
    block = total(**pose, **PLATE, base=SINK["base"] + SINK["height"])
    assert total(**pose, count=10, fin=0.01 - 1e-8) == pytest.approx(block, rel=2e-3)


@pytest.mark.parametrize(
    ("pose", "base", "fin"),
    [
        ({"tilt": 0}, (0.1, 0.6, 0), [(0.1, 0.12, 0)] * 2),
        ({"tilt": 90}, (0.1, 0.6, 90), [(0.12, 0.1, 0)] * 2),
        ({"tilt": -90}, (0.1, 0.6, -90), [(0.12, 0.1, 0)] * 2),
        ({"sideways": True}, (0.6, 0.1, 0), [(0.1, 0.12, 90), (0.1, 0.12, -90)]),
    ],
)
def test_fins_far_apart_are_isolated_plates(pose, base, fin):
    published = published_face(*base) + 3 * sum(published_face(*face) for face in fin)
    ours = total(**pose, width=0.6, base=0.001, height=0.12, count=3, fin=0.001)
    # Even so far apart, fins shelter the base, most of all one that faces up.
    assert 0.68 < ours / published < 1.05


@pytest.mark.parametrize("gap", [0.004, 0.007, 0.012])
def test_deep_vertical_channels_are_those_of_bar_cohen_and_rohsenow(gap):
    deep = {"count": 21, "fin": 0.0005, "width": 20 * gap + 0.0105, "height": 0.5}
    assert total(**deep) == pytest.approx(total(TextbookConvection, **deep), rel=0.08)


def test_textbook_channels_give_the_published_nusselt_number_at_the_optimum_gap():
    gap = 2.714 * 0.1 / (AIR.buoyancy * RISE * 0.1**3) ** 0.25
    sink = model(TextbookConvection, count=2, width=gap + 0.004)
    h = sink.conductances(AIR, row(RISE)).channels / ((0.06 + gap) * 0.1)
    assert h * gap / AIR.conductivity == pytest.approx(1.307, abs=0.002)


def test_the_textbook_ignores_orientation_and_owns_up_to_it():
    assert total(TextbookConvection, tilt=-90) == total(TextbookConvection, sideways=True)
    assert error(TextbookConvection, sideways=True) > 5 * error(sideways=True)


@every_pose
def test_the_best_gap_is_finite(pose):
    # Shorter or lower sideways fins gain so little that a solid block can match them.
    shortest, lowest = (0.05, 0.025) if "sideways" in pose else (0.02, 0.01)
    for length, height, fin in product([shortest, 0.1, 0.3], [lowest, 0.08], [0.0003, 0.002]):
        counts = np.arange(2, 0.1 // fin)
        best = counts[total(**pose, length=length, height=height, fin=fin, count=counts).argmax()]
        assert 0.003 < (0.1 - best * fin) / (best - 1) < 0.05


@every_pose
@pytest.mark.parametrize("key", ["length", "width", "base", "height", "fin"])
def test_heat_is_continuous_in_every_dimension(pose, key):
    low, high = {"width": (0.018, 2.0), "fin": (1e-5, 0.1 / 9)}.get(key, (1e-5, 2.0))
    values = np.geomspace(low, high, 4000)
    slopes = np.diff(np.log(total(**pose, **{key: values}))) / np.diff(np.log(values))
    assert np.abs(slopes).max() < 6


@pytest.mark.parametrize("changes", [{}, PLATE, {"back": True}, {"count": 25}], ids=str)
@pytest.mark.parametrize("quantity", [total, error])
def test_heat_and_its_error_are_continuous_in_tilt(changes, quantity):
    values = quantity(**changes, tilt=np.linspace(-90, 90, 18001))
    assert np.abs(np.diff(np.log(values))).max() < 0.005


def test_a_cold_sink_is_a_hot_one_upside_down():
    tilts = np.array([-90, -30, 0, 60, 90])
    assert total(tilt=tilts, rise=-RISE, back=True) == pytest.approx(total(tilt=-tilts, back=True))


def test_tapered_fins_are_straight_ones_of_their_mean_gap():
    assert total(fin=0.003, tip=0.001, width=0.101) == pytest.approx(total(), rel=0.01)


def test_only_an_exposed_back_and_real_channels_shed_heat():
    channels, outer, back = model(**PLATE).conductances(AIR, row(RISE))
    assert channels == back == 0 < outer


sizes = st.floats(-3, 0.3).map(lambda power: 10**power)


@given(
    kind=st.sampled_from([FinConvection, TextbookConvection]),
    length=sizes, width=sizes, base=sizes, height=sizes, count=st.integers(2, 200),
    solid=st.floats(0.01, 1), tilt=st.floats(-90, 90), sideways=st.booleans(), back=st.booleans(),
)  # fmt: skip
def test_a_greater_rise_sheds_more_per_kelvin(kind, solid, **sink):
    rises = np.r_[0, np.geomspace(1e-6, 1e3, 50)]
    for sign in (1, -1):
        sink["fin"] = solid * sink["width"] / sink["count"]
        parts = model(kind, **sink).conductances(AIR, sign * rises)
        assert all((part >= 0).all() for part in parts)
        assert sum(parts)[0] > 0
        assert (np.diff(sum(parts)) >= 0).all()


def test_a_design_does_not_depend_on_its_batch():
    tilts, rises = [0, 90, -90, 40, -70, 90, 0], [50, 20, 30, 0, 10, -15, -5]
    alone = [total(tilt=t, rise=r, back=True)[0] for t, r in zip(tilts, rises, strict=True)]
    assert total(tilt=tilts, rise=rises, back=True).tolist() == alone


def test_an_empty_batch_gives_an_empty_answer():
    assert total(length=[], tilt=[], rise=[]).shape == (0,)


@every_pose
def test_ordinary_designs_are_in_range(pose):
    assert outside(**pose, rise=[0, 3, 90]) == outside(**pose, **PLATE) == []
    assert outside(**pose, length=0.02, height=0.07, count=3) == []
    assert outside(**pose, length=0.25, width=0.25, count=20) == []


def test_a_design_out_of_range_is_named():
    assert outside(count=45) == ["fin gap [mm]"]
    assert outside(length=1.0) == ["length [mm]", "Rayleigh number of the longest side"]


@every_pose
@pytest.mark.parametrize(
    "changes", [{"length": 0.6}, {"count": 45}, {"tip": 0.0005}, {"back": True}, PLATE], ids=str
)
def test_the_error_is_wider_where_no_simulation_was_fitted(pose, changes):
    assert error(**pose, **changes) > 1.1 * error(**pose)
