"""Surfaces other than a lone plate: cylinders, a sphere, open channels, and a face under a jet."""

from collections.abc import Callable
from functools import partial

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations import Estimate
from finwright.models.network.convection import (
    Film,
    Relation,
    Shape,
    Stream,
    on_length,
    through_air,
)
from finwright.models.network.path import FINISH, RECTANGLE, Link, Path, PathKind
from finwright.models.parts.air_layer import Layer
from finwright.physics.radiation import open_channel_area
from finwright.physics.uniform_flux import channel_exit

CORRELATIONS = (
    "churchill-chu", "morgan", "grashof-table", "churchill", "bar-cohen-rohsenow", "elenbaas",
    "uniform-flux", "martin",
)  # fmt: skip


def _cross_flow(diameter: Array) -> Stream:
    return Stream(correlations.nusselt_forced_cylinder, diameter, at_rest=0.3)


def horizontal_cylinder(path: Path) -> Link:
    diameter, length = path.section.number("diameter"), path.section.number("length")

    def morgan(layer: Layer) -> Film:
        rayleigh = layer.rayleigh(diameter)
        return Film(correlations.nusselt_horizontal_cylinder_morgan(rayleigh=rayleigh), diameter)

    relations = {
        "churchill-chu": on_length(correlations.nusselt_horizontal_cylinder, diameter),
        "morgan": morgan,
        "grashof-table": on_length(
            correlations.nusselt_horizontal_cylinder_grashof_table, diameter
        ),
    }
    area = np.pi * diameter * length
    return through_air(path, Shape(area, relations, stream=lambda _: _cross_flow(diameter)))


def vertical_cylinder(path: Path) -> Link:
    diameter, length = path.section.number("diameter"), path.section.number("length")
    side = on_length(
        correlations.nusselt_vertical_cylinder, length, diameter_ratio=diameter / length
    )

    def stream(direction: str) -> Stream:
        lengthwise = Stream(correlations.nusselt_forced_plate, length)
        return _cross_flow(diameter) if direction == "across" else lengthwise

    return through_air(
        path, Shape(np.pi * diameter * length, {"churchill-chu": side}, stream=stream)
    )


def sphere(path: Path) -> Link:
    diameter = path.section.number("diameter")
    relations = {"churchill": on_length(correlations.nusselt_sphere, diameter)}
    stream = Stream(correlations.nusselt_forced_sphere, diameter, at_rest=2.0)
    return through_air(path, Shape(np.pi * diameter**2, relations, stream=lambda _: stream))


def channel(path: Path) -> Link:
    section, (length, width) = path.section, path.rectangle()
    gap, walls, count = (section.number(key) for key in ("gap", "heated_sides", "count"))
    name = section.text("correlation", "bar-cohen-rohsenow")
    section.refuse(
        (walls != 2) & (name == "elenbaas"),
        lambda _: (
            f"{section.path('correlation')} = 'elenbaas' needs heated_sides = 2. Leave it out."
        ),
        "correlation",
    )

    def elenbaas(layer: Layer) -> Array:
        return layer.rayleigh(gap) * gap / length

    def isothermal(relation: Callable[..., Estimate], layer: Layer) -> Film:
        nusselt = relation(elenbaas=elenbaas(layer))
        laminar = correlations.optimum_spacing(rayleigh=layer.rayleigh(length)).ranges
        return Film(Estimate(nusselt.value, (*nusselt.ranges, *laminar)), gap)

    def flux_rayleigh(layer: Layer, nusselt: Estimate) -> Array:
        return layer.rayleigh(length) * nusselt.value * length / gap

    def uniform_flux(layer: Layer) -> Film:
        nusselt, mean_share = channel_exit(elenbaas(layer), walls)
        laminar = correlations.optimum_spacing_uniform_flux(
            flux_rayleigh=flux_rayleigh(layer, nusselt)
        )
        return Film(Estimate(nusselt.value, laminar.ranges), gap, mean_share)

    def details(layer: Layer, film: Film) -> dict[str, Array]:
        if name == "uniform-flux":
            at = {"flux_rayleigh": flux_rayleigh(layer, film.nusselt), "heated_walls": walls}
            best = correlations.optimum_spacing_uniform_flux(**at)
            widest = correlations.maximum_spacing_uniform_flux(**at)
        else:
            at = {"rayleigh": layer.rayleigh(length), "heated_walls": walls}
            best, widest = correlations.optimum_spacing(**at), correlations.maximum_spacing(**at)
        to_mm = np.where(layer.active, length * 1e3, np.nan)
        return {
            "textbook_spacing_mm": best.value * to_mm,
            "maximum_spacing_mm": widest.value * to_mm,
        }

    def radiating(emissivity: Array) -> Array:
        return count * open_channel_area(length, width, gap, emissivity, walls)

    relations: dict[str, Relation] = {
        "bar-cohen-rohsenow": partial(
            isothermal, partial(correlations.nusselt_channel, heated_walls=walls)
        ),
        "elenbaas": partial(isothermal, correlations.nusselt_channel_elenbaas),
        "uniform-flux": uniform_flux,
    }
    area = count * walls * length * width
    return through_air(path, Shape(area, relations, radiating, details=details))


def _under_jet(path: Path, relation: Callable[..., Estimate], scale: Array, area: Array) -> Link:
    speed = path.section.number("speed")

    def reynolds(layer: Layer) -> Array:
        return speed * scale / layer.air.kinematic_viscosity

    def martin(layer: Layer) -> Film:
        return Film(relation(reynolds=reynolds(layer), prandtl=layer.air.prandtl), scale)

    shape = Shape(area, {"martin": martin}, details=lambda layer, _: {"Re": reynolds(layer)})
    return through_air(path, shape)


def round_jet(path: Path) -> Link:
    section = path.section
    nozzle, diameter = section.number("nozzle_diameter"), section.number("diameter")
    radius_ratio = diameter / (2 * nozzle)
    section.refuse(
        radius_ratio < 1.5,
        lambda at: (
            f"{section.path('diameter')} = {at(diameter) * 1e3:g} mm: the relation fails on a disc "
            f"under three nozzles wide, {at(nozzle) * 3e3:g} mm. Use a smaller nozzle."
        ),
        "diameter",
    )
    relation = partial(
        correlations.nusselt_round_jet,
        distance_ratio=section.number("distance") / nozzle,
        radius_ratio=radius_ratio,
    )
    return _under_jet(path, relation, nozzle, np.pi / 4 * diameter**2)


def slot_jet(path: Path) -> Link:
    nozzle, (length, width) = path.section.number("nozzle_width"), path.rectangle()
    relation = partial(
        correlations.nusselt_slot_jet,
        distance_ratio=path.section.number("distance") / nozzle,
        half_width_ratio=width / (2 * nozzle),
    )
    return _under_jet(path, relation, 2 * nozzle, length * width)


def _kind(build: Callable[[Path], Link], *keys: str, feels_stream: bool = False) -> PathKind:
    keys = (*keys, *FINISH, "radiates_to", "correlation")
    return PathKind(build, keys, surface=True, feels_stream=feels_stream)


KINDS = {
    "horizontal_cylinder": _kind(horizontal_cylinder, "diameter", "length", feels_stream=True),
    "vertical_cylinder": _kind(vertical_cylinder, "diameter", "length", feels_stream=True),
    "sphere": _kind(sphere, "diameter", feels_stream=True),
    "channel": _kind(channel, *RECTANGLE, "gap", "heated_sides", "count"),
    "round_jet": _kind(round_jet, "diameter", "nozzle_diameter", "distance", "speed"),
    "slot_jet": _kind(slot_jet, *RECTANGLE, "nozzle_width", "distance", "speed"),
}
