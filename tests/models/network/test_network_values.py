"""Networks against textbook answers and closed forms."""

import math

import ht
import pytest
from CoolProp.CoolProp import PropsSI

import finwright

SIGMA = 5.670374e-8
PLATE = {"kind": "plate", "length": 600, "width": 600}
FINS = {
    "length": 100, "width": 75, "fin_count": 9, "fin_height": 25, "fin_thickness": 2,
    "base_thickness": 5,
}  # fmt: skip


def air(celsius):
    """Conductivity, kinematic viscosity and Prandtl number."""
    k, mu, rho, pr = (
        PropsSI(name, "T", celsius + 273.15, "P", 101325, "Air")
        for name in ("L", "V", "D", "Prandtl")
    )
    return k, mu / rho, pr


def between(path, hot=90, cold=30):
    nodes = {"a": {"temperature": hot}, "b": {"temperature": cold}}
    return finwright.solve({"nodes": nodes, "paths": {"way": {"from": "a", "to": "b", **path}}})


def codes(result):
    return [warning.code for warning in result.warnings]


@pytest.mark.parametrize(
    ("path", "surface", "ambient", "heat"),
    [
        (PLATE, 90, 30, 114.6),
        (PLATE | {"orientation": "horizontal_up"}, 90, 30, 128.4),
        (PLATE | {"tilt": 90, "correlation": "power-law-laminar"}, 90, 30, 128.4),
        (PLATE | {"tilt": 90, "correlation": "power-law"}, 90, 30, 138.7),
        (PLATE | {"orientation": "horizontal_down"}, 90, 30, 64.2),
        (PLATE | {"orientation": "horizontal_down"}, 30, 90, -128.4),
        (PLATE | {"orientation": "horizontal_up"}, 30, 90, -64.2),
        ({"kind": "horizontal_cylinder", "diameter": "8 cm", "length": "6 m"}, 70, 20, 442.6),
    ],
)
def test_worked_example(one_path, path, surface, ambient, heat):
    # Çengel, Heat Transfer, ch. 9.
    result = one_path(path, {"temperature": surface}, ambient=ambient)
    assert result.heat_W == pytest.approx(heat, rel=0.03)
    assert result.convection_W == result.nodes["part"].heat_W == result.heat_W


def test_hot_pipe(repo):
    result = finwright.solve(repo / "models/hot-pipe.toml")
    assert result.convection_W == pytest.approx(477.6, rel=0.03)
    assert result.radiation_W == pytest.approx(469.1, rel=1e-3)
    term = result.terms["outside"]
    assert (term.Ra, term.Nu, term.h_W_m2K) == pytest.approx((6.929e5, 13.15, 5.893), rel=0.03)
    assert result.warnings == []


@pytest.mark.parametrize(
    ("changes", "heat"),
    [
        ({}, 292.0),
        ({"paths.gap.correlation": "grashof-table"}, 259.3),
        ({"paths.gap.orientation": "horizontal_down"}, 124.3),
        ({"nodes.hot.temperature": 30, "nodes.cold.temperature": 90}, -124.3),
    ],
)
def test_air_gap(repo, changes, heat):
    model = finwright.load_model(repo / "models/air-gap.toml").with_values(changes)
    result = finwright.solve(model)
    term = result.terms["gap"]
    assert term.heat_W == pytest.approx(heat, rel=0.03)
    assert term.k_eff_W_mK * 60 / 0.014 == pytest.approx(abs(term.heat_W))
    radiation = SIGMA * (363.15**4 - 303.15**4) / (2 / 0.9 - 1)
    assert result.heat_W == pytest.approx(abs(term.heat_W) + radiation)
    assert result.warnings == []


def test_rated_sink_is_rescaled_to_its_working_rise(repo):
    model = finwright.load_model(repo / "models/regulator.toml")
    nodes = finwright.solve(model).nodes
    assert nodes["sink"].temperature_C - 40 == pytest.approx(28.6, abs=0.05)
    junction = nodes["sink"].temperature_C + 1.5 * (5 + 0.25e-3 / (1.2 * 117e-6))
    assert nodes["junction"].margin_K == pytest.approx(125 - junction)
    at_rating = finwright.solve(model.with_values({"nodes.junction.power": 5}))
    assert at_rating.nodes["sink"].temperature_C == pytest.approx(40 + 75)
    assert not at_rating.feasible


@pytest.mark.parametrize("environment", [{}, {"air_speed": 1, "surroundings": 5}])
def test_heatsink_path_is_the_heat_sink(one_path, environment):
    alone = finwright.solve(
        {"environment": environment, "heatsink": FINS, "sources": {"all": {"power": 20}}}
    )
    joined = one_path({"kind": "heatsink", **FINS}, {"power": 20}, **environment)
    assert joined.peak_temperature_C == pytest.approx(alone.base_temperature_C, rel=1e-6)
    assert joined.radiation_W == pytest.approx(alone.radiation_W, rel=1e-5)


@pytest.mark.parametrize(
    ("path", "conductance"),
    [
        ({"thickness": 2, "area": "1 m²", "conductivity": 0.2}, 100),
        ({"length": 100, "diameter": 10, "material": "copper"}, 390 * math.pi * 25e-6 / 0.1),
        (
            {"inner_diameter": 60, "outer_diameter": 100, "length": "2 m", "conductivity": 0.04},
            1 / ht.R_cylinder(0.06, 0.1, 0.04, 2),
        ),
    ],
)
def test_conduction(path, conductance):
    assert between({"kind": "conduction", **path}).heat_W == pytest.approx(60 * conductance)


def test_concentric_bodies():
    k, nu, pr = air(60)
    shells = {"inner_diameter": 100, "outer_diameter": 200}

    def k_eff(coefficient, scale):
        rayleigh = 9.80665 * 60 / 333.15 * scale**3 * pr / nu**2
        return k * coefficient * (rayleigh * pr / (0.861 + pr)) ** 0.25

    tubes = between({"kind": "concentric_cylinders", "length": "1 m", **shells})
    assert tubes.heat_W == pytest.approx(
        2 * math.pi * k_eff(0.386, 0.02637) * 60 / math.log(2), rel=0.01
    )
    balls = between(
        {"kind": "concentric_spheres", "emissivity": 0.5, "to_emissivity": 0.2, **shells}
    )
    assert balls.terms["way"].heat_W == pytest.approx(
        4 * math.pi * k_eff(0.74, 0.009219) * 60 / 10, rel=0.01
    )
    gray = math.pi * 0.01 * SIGMA * (363.15**4 - 303.15**4) / (1 / 0.5 + 0.25 * (1 / 0.2 - 1))
    assert balls.terms["way.radiation"].heat_W == pytest.approx(gray)
    enclosed = {"area": math.pi * 1e4, "to_area": math.pi * 4e4, "to_emissivity": 0.2}
    assert between({"kind": "radiation", "emissivity": 0.5, **enclosed}).heat_W == pytest.approx(
        gray
    )


def test_radiation_between_plates_and_to_the_room(one_path):
    sheet = {"kind": "radiation", "area": "1 m2", "emissivity": 0.9}
    assert between(sheet, 80, 25).heat_W == pytest.approx(355.0, abs=0.05)
    to_room = one_path(sheet, {"temperature": 80}, ambient=60, surroundings=25)
    assert to_room.radiation_W == pytest.approx(390.5, abs=0.05)


def test_radiation_can_go_to_another_node():
    face = PLATE | {"from": "board", "to": "ambient", "emissivity": 1, "radiates_to": "lid"}
    nodes = {"board": {"temperature": 80}, "lid": {"temperature": 25}}
    result = finwright.solve({"nodes": nodes, "paths": {"face": face}})
    assert result.nodes["lid"].heat_W == pytest.approx(-0.36 * 390.5 / 0.9, rel=2e-4)


def test_jets(one_path):
    k, nu, pr = air(50)
    h_per_nu = k * (pr / 0.71) ** 0.42 / 0.02
    jet = {"speed": 2e4 * nu / 0.02}
    disc = one_path(
        {"kind": "round_jet", "nozzle_diameter": 20, "distance": 120, "diameter": 200, **jet}
    )
    assert disc.heat_W == pytest.approx(56.16 * h_per_nu * math.pi * 0.01 * 50, rel=0.01)
    strip = one_path(
        {"kind": "slot_jet", "nozzle_width": 10, "distance": 60, "width": 200, "length": 500, **jet}
    )
    assert strip.heat_W == pytest.approx(61.82 * h_per_nu * 0.1 * 50, rel=0.01)


def test_isothermal_channels(one_path):
    k, nu, pr = air(50)
    gap = (100 * 0.2 * nu**2 * 323.15 / (9.80665 * 50 * pr)) ** 0.25  # El = 100
    channels = {"kind": "channel", "length": 200, "width": 100, "gap": gap * 1e3, "count": 3}
    for sides, nusselt in ((2, 1.703), (1, 1.821)):
        heat = one_path(channels | {"heated_sides": sides}).heat_W
        assert heat == pytest.approx(nusselt * k / gap * 3 * sides * 0.02 * 50, rel=0.01)


def test_uniform_flux_plate_gives_its_top_edge(one_path):
    result = one_path(PLATE | {"correlation": "uniform-flux"}, {"power": 114.6}, ambient=30)
    assert result.peak_temperature_C - 30 == pytest.approx(1.15 * 60, rel=0.02)


@pytest.mark.parametrize(("direction", "sign"), [("assisting", 1), ("opposing", -1)])
def test_plate_in_a_stream(one_path, direction, sign):
    k, nu, pr = air(50)
    grashof, reynolds = 9.80665 * 50 / 323.15 * 0.6**3 / nu**2, 2 * 0.6 / nu
    forced = ht.Nu_horizontal_plate_laminar_Baehr(reynolds, pr)
    mixed = (forced**3 + sign * ht.Nu_vertical_plate_Churchill(pr, grashof) ** 3) ** (1 / 3)
    result = one_path(PLATE, air_speed=2, air_direction=direction)
    assert result.heat_W == pytest.approx(mixed * k * 0.6 * 50, rel=0.01)
    assert result.richardson == pytest.approx(grashof / reynolds**2)
    assert codes(result) == ["moving_air"]


def test_stream_that_cancels_buoyancy_draws_a_warning(one_path):
    assert codes(one_path(PLATE, air_speed=0.8, air_direction="down")) == [
        "moving_air",
        "opposed_flow",
    ]


def test_cylinder_in_a_wind(one_path):
    k, nu, pr = air(50)
    result = one_path({"kind": "horizontal_cylinder", "diameter": 20, "length": 1000}, air_speed=10)
    nusselt = ht.Nu_cylinder_Churchill_Bernstein(10 * 0.02 / nu, pr)
    assert result.heat_W == pytest.approx(nusselt * k * math.pi * 50, rel=0.01)


def test_sideways_plate_rises_along_its_width(one_path):
    turned = one_path({"kind": "plate", "length": 400, "width": 50, "orientation": "sideways"})
    assert turned.heat_W == pytest.approx(
        one_path({"kind": "plate", "length": 50, "area": 20000}).heat_W
    )


@pytest.mark.parametrize("path", [PLATE | {"tilt": 90}, {"kind": "resistance", "resistance": 2}])
def test_a_path_may_be_written_from_the_ambient(one_path, path):
    forward, backward = one_path(path), one_path(path | {"from": "Ambient", "to": "part"})
    for field in ("heat_W", "convection_W", "conduction_W"):
        assert getattr(backward, field) == getattr(forward, field)


def test_range_warning_names_quantity_value_and_range(one_path):
    result = one_path(
        PLATE | {"tilt": 90, "correlation": "power-law-laminar"}, {"temperature": 90}, ambient=30
    )
    (warning,) = result.warnings
    assert warning.code == "correlation_range"
    assert "paths.way: Ra is 1.1" in warning.message
    assert "10000 to 1e+07" in warning.message


def test_hot_air_is_not_out_of_the_range_of_prandtl(one_path):
    assert one_path({"kind": "sphere", "diameter": 50}, {"temperature": 250}).warnings == []


@pytest.mark.parametrize("name", ["display-panel", "regulator"])
def test_example_keeps_its_limits(repo, name):
    result = finwright.solve(repo / f"models/{name}.toml")
    assert result.feasible
    assert result.heat_W == pytest.approx(result.convection_W + result.radiation_W)
