"""Each relation against figures computed from its published form, and against `ht`."""

from functools import partial

import ht
import numpy as np
import pytest

from finwright import correlations as c

PR = 0.71


def air(relation, **fixed):
    return partial(relation, prandtl=PR, **fixed)


def inclined(angle):
    return air(c.nusselt_inclined_cavity, aspect_ratio=6, angle_deg=angle)


BY_RAYLEIGH = [
    (c.nusselt_vertical_plate_power_law, 1e6, 18.66),
    (c.nusselt_vertical_plate_power_law, 1e10, 215.4),
    (air(c.nusselt_vertical_plate_grashof_table), 1e6 * PR, 17.13),
    (air(c.nusselt_vertical_plate_grashof_table), 1e10 * PR, 202.9),
    (air(c.nusselt_vertical_plate_grashof_table), 1e11 * PR, 455.5),
    (air(c.nusselt_vertical_plate), 1e6, 16.56),
    (air(c.nusselt_vertical_plate_laminar), 1e6, 16.94),
    (air(c.local_nusselt_vertical_plate), 1e6 * PR, 11.22),
    (air(c.local_nusselt_vertical_plate), 4e4 * PR, 5.017),  # ten times the wall gradient
    (air(c.nusselt_vertical_plate_similarity), 1e6 * PR, 14.96),
    (air(c.boundary_layer_thickness), 1e6 * PR, 0.2683),
    (air(c.nusselt_inclined_plate, tilt_deg=-45), 1e6, 15.11),
    (c.nusselt_upward_plate_power_law, 1e6, 17.08),
    (c.nusselt_upward_plate_power_law, 1e9, 150.0),
    (c.nusselt_downward_plate_power_law, 1e6, 8.538),
    (air(c.nusselt_horizontal_plate, upward=True), 1e6, 17.08),
    (air(c.nusselt_horizontal_plate, upward=True), 1e9, 150.0),
    (air(c.nusselt_horizontal_plate, upward=False), 1e6, 8.538),
    (air(c.nusselt_plate, tilt_deg=0, width_ratio=0.01), 1e6, 16.56),
    (air(c.nusselt_plate, tilt_deg=-45, width_ratio=1), 1e6, 15.11),
    (air(c.nusselt_plate, tilt_deg=90, width_ratio=1), 64e6, 4 * 17.08),
    (air(c.nusselt_plate, tilt_deg=-90, width_ratio=1), 64e6, 4 * 8.538),
    (air(c.nusselt_vertical_cylinder, diameter_ratio=2), 1e6, 16.56),
    (air(c.nusselt_horizontal_cylinder), 1e6, 14.54),
    (c.nusselt_horizontal_cylinder_morgan, 1e-4, 0.3956),
    (c.nusselt_horizontal_cylinder_morgan, 1, 1.020),
    (c.nusselt_horizontal_cylinder_morgan, 1e3, 3.115),
    (c.nusselt_horizontal_cylinder_morgan, 1e6, 15.18),
    (c.nusselt_horizontal_cylinder_morgan, 1e9, 124.1),
    (air(c.nusselt_horizontal_cylinder_grashof_table), 1e6 * PR, 13.93),
    (air(c.nusselt_horizontal_cylinder_grashof_table), 1e9 * PR, 83.82),
    (air(c.nusselt_horizontal_cylinder_grashof_table), 1e10 * PR, 192.2),
    (air(c.nusselt_sphere), 1e6, 16.37),
    (air(c.nusselt_horizontal_cavity_air), 1700, 1.0),
    (air(c.nusselt_horizontal_cavity_air), 1e5 * PR, 3.461),
    (air(c.nusselt_horizontal_cavity_air), 1e6 * PR, 5.442),
    (air(c.nusselt_horizontal_cavity_globe_dropkin), 1e6, 6.727),
    (air(c.nusselt_vertical_cavity_berkovsky_polevikov, aspect_ratio=1.5), 1e3, 1.0),
    (air(c.nusselt_vertical_cavity_berkovsky_polevikov, aspect_ratio=1.5), 1e6, 9.205),
    (air(c.nusselt_vertical_cavity_berkovsky_polevikov, aspect_ratio=5), 1e6, 6.569),
    (partial(c.nusselt_vertical_cavity_macgregor_emery, prandtl=5, aspect_ratio=20), 1e8, 21.35),
    (air(c.nusselt_vertical_cavity_air, aspect_ratio=20), 2850 * PR, 1.0),
    (air(c.nusselt_vertical_cavity_air, aspect_ratio=20), 1e5 * PR, 2.305),
    (air(c.nusselt_vertical_cavity_air, aspect_ratio=20), 1e6 * PR, 4.669),
    (c.nusselt_cavity_hollands, 1e5, 3.994),
    (partial(c.nusselt_cavity_hollands, angle_deg=45), 1e5, 3.670),
    (air(c.nusselt_inclined_cavity, aspect_ratio=20, angle_deg=45), 1e5, 3.670),
    (inclined(0), 1e5, 3.994),
    (inclined(30), 1e5, 3.563),
    (inclined(75), 1e5, 3.265),
    (inclined(90), 1e5, 3.294),
    (inclined(135), 1e5, 2.622),
    (inclined(180), 1e5, 1.0),
    (air(c.nusselt_cavity, aspect_ratio=20, angle_deg=0), 1e5, 3.994),
    (air(c.nusselt_cavity, aspect_ratio=20, angle_deg=45), 1e5, 3.670),
    (air(c.nusselt_cavity, aspect_ratio=20, angle_deg=90), 1e5, 3.128),
    (air(c.nusselt_cavity, aspect_ratio=1, angle_deg=90), 1e6, 9.205),
    (air(c.nusselt_cavity, aspect_ratio=20, angle_deg=180), 1e9, 1.0),
    (air(c.conductivity_ratio_concentric_cylinders), 1e5, 5.628),
    (air(c.conductivity_ratio_concentric_cylinders), 10, 1.0),
    (air(c.conductivity_ratio_concentric_spheres), 1e3, 3.412),
]
OTHERS = [
    (air(c.nusselt_vertical_plate_uniform_flux, flux_rayleigh=1e8), 24.32),
    (air(c.nusselt_horizontal_plate_uniform_flux, flux_rayleigh=1e7 * PR, upward=True), 14.92),
    (air(c.nusselt_horizontal_plate_uniform_flux, flux_rayleigh=1e7 * PR, upward=False), 10.36),
    (partial(c.nusselt_channel_elenbaas, elenbaas=100), 1.669),
    (partial(c.nusselt_channel, elenbaas=100), 1.703),
    (partial(c.nusselt_channel, elenbaas=100, heated_walls=1), 1.821),
    (partial(c.nusselt_channel_uniform_flux, flux_elenbaas=100), 1.067),
    (partial(c.nusselt_channel_uniform_flux, flux_elenbaas=100, heated_walls=1), 1.252),
    (partial(c.nusselt_mixed, forced=10, natural=8), 11.48),
    (partial(c.nusselt_mixed, forced=10, natural=8, opposing=True, floor=0), 7.873),
    (air(c.nusselt_round_jet, reynolds=2e4, distance_ratio=6, radius_ratio=5), 56.16),
    (air(c.nusselt_slot_jet, reynolds=2e4, distance_ratio=6, half_width_ratio=10), 61.82),
    (air(c.nusselt_forced_plate, reynolds=1e5), 187.3),
    (air(c.nusselt_forced_plate, reynolds=1e6), 1306),
    (air(c.nusselt_forced_channel, channel_reynolds=10), 2.421),
    (air(c.nusselt_forced_sphere, reynolds=1e3), 2 + (12.649 + 6) * 0.87197),
]


@pytest.mark.parametrize(
    ("relation", "expected"),
    [(partial(relation, rayleigh=ra), nu) for relation, ra, nu in BY_RAYLEIGH] + OTHERS,
    ids=lambda item: item.func.__name__ if callable(item) else item,
)
def test_check_value(relation, expected):
    estimate = relation()
    assert estimate.value == pytest.approx(expected, rel=5e-4)  # four figures
    assert estimate.in_range


def test_air_is_just_outside_macgregor_emery():
    estimate = c.nusselt_vertical_cavity_macgregor_emery(rayleigh=1e6, prandtl=PR, aspect_ratio=20)
    assert estimate.value == pytest.approx(5.385, rel=5e-4)
    assert [limits.quantity for limits in estimate.ranges if limits.outside] == ["Pr"]


def test_groups():
    film = {"expansion": 1 / 333, "kinematic_viscosity": 1.896e-5}
    grashof = c.grashof_number(rise=-60, length=0.6, **film)
    flux_grashof = c.flux_grashof_number(flux=100, length=0.1, conductivity=0.02808, **film)
    assert grashof == pytest.approx(1.062e9, rel=1e-3)
    assert grashof * 0.7202 == pytest.approx(7.649e8, rel=1e-3)
    assert flux_grashof * 0.7202 == pytest.approx(2.102e7, rel=1e-3)
    assert c.richardson_number(grashof=1e6, reynolds=100) == 100


def test_radiation():
    def flux(emissivity):
        h = c.radiation_coefficient(emissivity=emissivity, temperature=353.15, surroundings=298.15)
        return h * 55

    assert flux(0.9) == pytest.approx(390.5, abs=0.05)
    assert flux(c.exchange_emissivity(inner=0.9, outer=0.9)) == pytest.approx(355.0, abs=0.05)
    assert c.exchange_emissivity(inner=0.9, outer=0.1, area_ratio=0) == pytest.approx(0.9)
    assert c.exchange_emissivity(inner=0, outer=0) == 0


def test_uniform_flux_plate():
    estimate = c.nusselt_vertical_plate_uniform_flux(flux_rayleigh=1e8, prandtl=PR)
    assert estimate.ranges[0].value == pytest.approx(4.112e6, rel=5e-4)
    assert pytest.approx(1.15, abs=0.005) == c.TOP_EDGE_RATIO


def test_thin_vertical_cylinder_is_flagged():
    ratios = [0.349, 0.351]
    estimate = c.nusselt_vertical_cylinder(rayleigh=1e8 * PR, prandtl=PR, diameter_ratio=ratios)
    assert estimate.in_range.tolist() == [False, True]


def test_critical_angles():
    angles = c.critical_cavity_angle(aspect_ratio=[1, 3, 6, 12, 13]).value
    assert angles.tolist() == [25, 53, 60, 67, 70]


def test_concentric_lengths():
    radii = {"inner_radius": 50, "outer_radius": 100}
    assert c.concentric_cylinders_length(**radii) == pytest.approx(26.37, rel=5e-4)
    assert c.concentric_spheres_length(**radii) == pytest.approx(9.219, abs=0.0005)
    by_diameters = np.log(2) ** 4 / (100**-0.6 + 200**-0.6) ** 5
    assert c.concentric_cylinders_length(**radii) ** 3 == pytest.approx(by_diameters)


def isothermal(gap, walls):
    return c.nusselt_channel(elenbaas=1e6 * gap**4, heated_walls=walls).value


def uniform_flux(gap, walls):
    return c.nusselt_channel_uniform_flux(flux_elenbaas=1e6 * gap**5, heated_walls=walls).value


@pytest.mark.parametrize(
    ("nusselt", "walls", "at_optimum", "widest"),
    [
        (isothermal, 2, 1.307, 1.71),
        (isothermal, 1, 1.04, 1.71),
        (uniform_flux, 2, 0.77, 4.77),
        (uniform_flux, 1, 0.61, 4.77),
    ],
)
def test_channel_spacings(nusselt, walls, at_optimum, widest):
    if nusselt is isothermal:
        optimum = c.optimum_spacing(rayleigh=1e6, heated_walls=walls).value
        maximum = c.maximum_spacing(rayleigh=1e6, heated_walls=walls).value
    else:
        optimum = c.optimum_spacing_uniform_flux(flux_rayleigh=1e6, heated_walls=walls).value
        maximum = c.maximum_spacing_uniform_flux(flux_rayleigh=1e6, heated_walls=walls).value
    gaps = np.geomspace(0.01, 1, 5000)
    assert optimum == pytest.approx(gaps[np.argmax(nusselt(gaps, walls) / gaps**2)], rel=4e-3)
    assert nusselt(optimum, walls) == pytest.approx(at_optimum, abs=0.01)  # c is rounded
    assert maximum / optimum == pytest.approx(widest)
    isolated = nusselt(1e3, walls) / 1e3
    assert nusselt(maximum, walls) / maximum / isolated == pytest.approx(0.99, abs=2e-3)


def test_narrow_channels_are_fully_developed():
    mean = c.nusselt_channel(elenbaas=0.01, heated_walls=[2, 1]).value
    exit_ = c.nusselt_channel_uniform_flux(flux_elenbaas=1e-4, heated_walls=[2, 1]).value
    assert mean == pytest.approx([0.01 / 24, 0.01 / 12], rel=1e-4)
    assert exit_ == pytest.approx([0.00144, 0.00204], rel=3e-3)


PLATE_AIR = (0.02808, 1.896e-5, 0.7202, 333)
LAYER_AIR = (0.029, 1.897e-5, 0.696, 333)


def without_prandtl(relation, **fixed):
    return lambda rayleigh, prandtl: relation(rayleigh=rayleigh, **fixed)


@pytest.mark.parametrize(
    ("properties", "relation", "length", "area", "rise", "heat"),
    [
        (PLATE_AIR, c.nusselt_vertical_plate, 0.6, 0.36, 60, 114.6),
        (
            PLATE_AIR,
            without_prandtl(c.nusselt_upward_plate_power_law, branch="laminar"),
            0.15,
            0.36,
            60,
            128.4,
        ),
        (PLATE_AIR, without_prandtl(c.nusselt_upward_plate_power_law), 0.15, 0.36, 60, 138.7),
        (PLATE_AIR, without_prandtl(c.nusselt_downward_plate_power_law), 0.15, 0.36, 60, 64.2),
        ((0.02688, 1.735e-5, 0.7245, 316.5), c.nusselt_horizontal_cylinder, 0.06, 1.885, 43, 477.6),
        ((0.02699, 1.749e-5, 0.7241, 318), c.nusselt_horizontal_cylinder, 0.08, 1.508, 50, 442.6),
        (LAYER_AIR, partial(c.nusselt_cavity, aspect_ratio=50, angle_deg=180), 0.014, 1, 60, 124.3),
        (LAYER_AIR, c.nusselt_horizontal_cavity_air, 0.014, 1, 60, 259.3),
        (LAYER_AIR, without_prandtl(c.nusselt_cavity_hollands), 0.014, 1, 60, 292.0),
    ],
)
def test_textbook_example_with_its_own_air(properties, relation, length, area, rise, heat):
    conductivity, viscosity, prandtl, film = properties
    grashof = c.grashof_number(
        rise=rise, length=length, expansion=1 / film, kinematic_viscosity=viscosity
    )
    nusselt = relation(rayleigh=grashof * prandtl, prandtl=prandtl).value
    assert nusselt * conductivity / length * area * rise == pytest.approx(heat, rel=1e-3)


@pytest.mark.parametrize("prandtl", [0.71, 7.0])
@pytest.mark.parametrize("number", [3e4, 2e6, 5e8])
def test_agrees_with_ht(number, prandtl):
    still, grashof = {"rayleigh": number, "prandtl": prandtl}, number / prandtl
    moving = {"reynolds": number / 2e3, "prandtl": prandtl}
    pairs = [
        (c.nusselt_vertical_plate(**still), ht.Nu_vertical_plate_Churchill(prandtl, grashof)),
        (
            c.nusselt_horizontal_cylinder(**still),
            ht.Nu_horizontal_cylinder_Churchill_Chu(prandtl, grashof),
        ),
        (
            c.nusselt_horizontal_cylinder_morgan(rayleigh=number),
            ht.Nu_horizontal_cylinder_Morgan(prandtl, grashof),
        ),
        (
            c.nusselt_upward_plate_power_law(rayleigh=number),
            ht.Nu_horizontal_plate_McAdams(prandtl, grashof, True),
        ),
        (
            c.nusselt_downward_plate_power_law(rayleigh=number),
            ht.Nu_horizontal_plate_McAdams(prandtl, grashof, False),
        ),
        (
            c.nusselt_forced_cylinder(**moving),
            ht.Nu_cylinder_Churchill_Bernstein(number / 2e3, prandtl),
        ),
        (
            c.nusselt_forced_plate(**moving),
            ht.Nu_horizontal_plate_laminar_Baehr(number / 2e3, prandtl),
        ),
    ]
    for ours, theirs in pairs:
        assert ours.value == pytest.approx(theirs, rel=1e-9)


def test_small_downward_plate_agrees_with_ht():
    ours = c.nusselt_horizontal_plate(rayleigh=1e3, prandtl=PR, upward=False).value
    assert ours == pytest.approx(ht.Nu_horizontal_plate_Rohsenow(PR, 1e3 / PR, False))


def test_square_cavity_is_near_the_benchmark():
    # De Vahl Davis (1983), Int. J. Numer. Methods Fluids 3, 249.
    rayleigh = [1e3, 1e4, 1e5, 1e6]
    ours = c.nusselt_cavity(rayleigh=rayleigh, prandtl=PR, aspect_ratio=1, angle_deg=90).value
    assert ours == pytest.approx([1.118, 2.243, 4.519, 8.800], rel=0.12)
