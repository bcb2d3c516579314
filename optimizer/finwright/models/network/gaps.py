"""Closed gaps of air between two walls: flat cavities, and concentric cylinders and spheres."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations import Estimate
from finwright.models.network.convection import (
    Film,
    Relation,
    Shape,
    either,
    on_length,
    through_air,
)
from finwright.models.network.path import FINISH, RECTANGLE, Link, Path, PathKind
from finwright.models.network.plates import read_face, require_posture
from finwright.models.parts.air_layer import Layer

_AT_ANY_TILT = {
    "continuous": correlations.nusselt_cavity,
    "textbook": correlations.nusselt_inclined_cavity,
}
_VERTICAL_ONLY = {
    "berkovsky-polevikov": correlations.nusselt_vertical_cavity_berkovsky_polevikov,
    "macgregor-emery": correlations.nusselt_vertical_cavity_macgregor_emery,
}
CORRELATIONS = (
    *_AT_ANY_TILT, *_VERTICAL_ONLY, "hollands", "globe-dropkin", "grashof-table",
    "raithby-hollands",
)  # fmt: skip


def cavity(path: Path) -> Link:
    face, gap = read_face(path), path.section.number("gap")
    require_posture(path, face, tuple(_VERTICAL_ONLY), vertical=True, level=False)
    require_posture(path, face, ("globe-dropkin",), vertical=False, level=True)
    require_posture(path, face, ("grashof-table",), vertical=True, level=True)
    aspect = face.length / gap

    def tilted(relation: Callable[..., Estimate], layer: Layer) -> Film:
        return on_length(relation, gap, aspect_ratio=aspect, angle_deg=90 - face.lift(layer))(layer)

    def unless_hot_on_top(relation: Relation, layer: Layer) -> Film:
        return either(face.lift(layer) == -90, Film(Estimate(np.ones(1)), gap), relation(layer))

    def hollands(layer: Layer) -> Film:
        nusselt = correlations.nusselt_cavity_hollands(
            rayleigh=layer.rayleigh(gap), angle_deg=90 - face.lift(layer)
        )
        wide = correlations.Range("aspect ratio", aspect, low=12, applies=face.tilt != 90)
        return Film(Estimate(nusselt.value, (*nusselt.ranges, wide)), gap)

    def air_table(layer: Layer) -> Film:
        upright = on_length(correlations.nusselt_vertical_cavity_air, gap, aspect_ratio=aspect)
        level = on_length(correlations.nusselt_horizontal_cavity_air, gap)
        return either(face.tilt == 0, upright(layer), unless_hot_on_top(level, layer))

    turbulent = on_length(correlations.nusselt_horizontal_cavity_globe_dropkin, gap)
    relations: dict[str, Relation] = {
        **{name: partial(tilted, relation) for name, relation in _AT_ANY_TILT.items()},
        **{name: on_length(law, gap, aspect_ratio=aspect) for name, law in _VERTICAL_ONLY.items()},
        "hollands": partial(unless_hot_on_top, hollands),
        "globe-dropkin": partial(unless_hot_on_top, turbulent),
        "grashof-table": air_table,
    }
    return _across_gap(path, face.length * face.width, relations, np.ones(1))


def concentric_cylinders(path: Path) -> Link:
    inner, outer = path.radii()
    area = 2 * np.pi * inner * path.section.number("length")
    scale = correlations.concentric_cylinders_length(inner_radius=inner, outer_radius=outer)
    ratio = on_length(correlations.conductivity_ratio_concentric_cylinders, scale)
    return _concentric(path, area, ratio, inner * np.log(outer / inner), inner / outer)


def concentric_spheres(path: Path) -> Link:
    inner, outer = path.radii()
    scale = correlations.concentric_spheres_length(inner_radius=inner, outer_radius=outer)
    ratio = on_length(correlations.conductivity_ratio_concentric_spheres, scale)
    depth = inner * (1 - inner / outer)
    return _concentric(path, 4 * np.pi * inner**2, ratio, depth, (inner / outer) ** 2)


def _concentric(path: Path, area: Array, ratio: Relation, depth: Array, area_ratio: Array) -> Link:
    """`depth` is that of a flat gap which conducts as much through the inner `area`."""

    def flattened(layer: Layer) -> Film:
        return ratio(layer)._replace(depth=depth)

    return _across_gap(path, area, {"raithby-hollands": flattened}, area_ratio)


def _across_gap(
    path: Path, area: Array, relations: Mapping[str, Relation], area_ratio: Array
) -> Link:
    def radiating(emissivity: Array) -> Array:
        facing = path.section.number_or("to_emissivity", emissivity)
        return area * correlations.exchange_emissivity(
            inner=emissivity, outer=facing, area_ratio=area_ratio
        )

    def details(layer: Layer, film: Film) -> dict[str, Array]:
        return {"k_eff_W_mK": film.nusselt.value * layer.air.conductivity}

    return through_air(path, Shape(area, relations, radiating, details=details, closed=True))


_WALLS = (*FINISH, "to_emissivity", "correlation")
_DIAMETERS = ("inner_diameter", "outer_diameter")
KINDS = {
    **dict.fromkeys(
        ("cavity", "vertical_cavity", "horizontal_cavity", "inclined_cavity"),
        PathKind(cavity, (*RECTANGLE, "gap", "orientation", "tilt", *_WALLS)),
    ),
    "concentric_cylinders": PathKind(concentric_cylinders, (*_DIAMETERS, "length", *_WALLS)),
    "concentric_spheres": PathKind(concentric_spheres, (*_DIAMETERS, *_WALLS)),
}
