"""One face of a flat plate, at any tilt."""

from dataclasses import dataclass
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
    either,
    on_length,
    through_air,
)
from finwright.models.network.path import FINISH, RECTANGLE, Link, Path, PathKind
from finwright.models.parts.air_layer import Layer
from finwright.models.parts.orientation import read_tilt
from finwright.physics.uniform_flux import PLATE_MEAN_SHARE, at_rise

_VERTICAL_ONLY = {
    "churchill-chu-laminar": correlations.nusselt_vertical_plate_laminar,
    "grashof-table": correlations.nusselt_vertical_plate_grashof_table,
    "similarity": correlations.nusselt_vertical_plate_similarity,
}
_BRANCHES = {"power-law": None, "power-law-laminar": "laminar", "power-law-turbulent": "turbulent"}
CORRELATIONS = ("continuous", "churchill-chu", *_VERTICAL_ONLY, *_BRANCHES, "uniform-flux")


@dataclass(frozen=True)
class Face:
    """A rectangle whose `length` runs up the slope; `tilt` is +90 when it looks up."""

    length: Array
    width: Array
    tilt: Array

    def lift(self, layer: Layer) -> Array:
        """The tilt as buoyancy sees it: a cold face acts as a hot one turned over."""
        return np.where(layer.rise < 0, -self.tilt, self.tilt)


def read_face(path: Path) -> Face:
    """A rectangle and its tilt, which must suit a kind such as `vertical_plate`."""
    section, (length, width) = path.section, path.rectangle()
    posture = path.kind.split("_")[0]
    if posture in ("horizontal", "inclined") and not (
        section.has("tilt") or section.has("orientation")
    ):
        raise section.error(
            f"{section.path()} does not say which way its from face looks. Add "
            + (
                "tilt."
                if posture == "inclined"
                else 'orientation = "horizontal_up" or "horizontal_down".'
            )
        )
    tilt, sideways = read_tilt(section)
    if posture in ("vertical", "horizontal"):
        section.refuse(
            abs(tilt) != (0 if posture == "vertical" else 90),
            lambda at: (
                f"{section.path()}: a {path.kind} cannot be tilted by {at(tilt):g}°. "
                f'Use kind = "{path.kind.split("_")[1]}", which takes any tilt.'
            ),
        )
    return Face(width, length, tilt) if sideways else Face(length, width, tilt)


def require_posture(
    path: Path, face: Face, names: tuple[str, ...], *, vertical: bool, level: bool
) -> None:
    """Refuse the correlations `names` at a tilt that they were not made for."""
    section = path.section
    if not section.has("correlation") or (name := section.text("correlation")) not in names:
        return
    allowed = {"vertical": vertical, "horizontal": level}
    postures = " or ".join(posture for posture, is_allowed in allowed.items() if is_allowed)
    section.refuse(
        ~(((face.tilt == 0) & vertical) | ((abs(face.tilt) == 90) & level)),
        lambda at: (
            f"{section.path('correlation')} = {name!r} is for a {postures} face, not one tilted by "
            f"{at(face.tilt):g}°. Leave it out: the default takes any tilt."
        ),
        "correlation",
    )


def plate(path: Path) -> Link:
    face = read_face(path)
    require_posture(path, face, tuple(_VERTICAL_ONLY), vertical=True, level=False)
    require_posture(path, face, (*_BRANCHES, "uniform-flux"), vertical=True, level=True)
    relations: dict[str, Relation] = {
        "continuous": partial(_continuous, face),
        "churchill-chu": partial(_churchill_chu, face),
        **{name: on_length(relation, face.length) for name, relation in _VERTICAL_ONLY.items()},
        **{name: partial(_power_law, face, branch) for name, branch in _BRANCHES.items()},
        "uniform-flux": partial(_uniform_flux, face),
    }
    if path.kind == "vertical_plate":  # the same values as the blend, under their own name
        relations = {"churchill-chu": relations["churchill-chu"], **relations}
    area = face.length * face.width
    stream, details = partial(_stream, face), partial(_details, face)
    return through_air(path, Shape(area, relations, stream=stream, details=details))


def _level_scale(face: Face) -> Array:
    return face.length * face.width / (2 * (face.length + face.width))


def _continuous(face: Face, layer: Layer) -> Film:
    nusselt = correlations.nusselt_plate(
        rayleigh=layer.rayleigh(face.length),
        prandtl=layer.air.prandtl,
        tilt_deg=face.lift(layer),
        width_ratio=face.width / face.length,
    )
    scale = np.where(abs(face.tilt) == 90, _level_scale(face), face.length)
    return Film(Estimate(nusselt.value * scale / face.length, nusselt.ranges), scale)


def _churchill_chu(face: Face, layer: Layer) -> Film:
    upright = on_length(correlations.nusselt_vertical_plate, face.length)(layer)
    if not face.tilt.any():
        return upright
    leaning = on_length(correlations.nusselt_inclined_plate, face.length, tilt_deg=face.lift(layer))
    return either(face.tilt == 0, upright, leaning(layer))


def _power_law(face: Face, branch: str | None, layer: Layer) -> Film:
    scale = _level_scale(face)
    tall, level = layer.rayleigh(face.length), layer.rayleigh(scale)
    upright = correlations.nusselt_vertical_plate_power_law(rayleigh=tall, branch=branch)
    up = correlations.nusselt_upward_plate_power_law(rayleigh=level, branch=branch)
    down = correlations.nusselt_downward_plate_power_law(rayleigh=level)
    lying = either(face.lift(layer) > 0, Film(up, scale), Film(down, scale))
    return either(face.tilt == 0, Film(upright, face.length), lying)


def _uniform_flux(face: Face, layer: Layer) -> Film:
    """The node is the top edge of a vertical face, and the mean of a level one."""
    prandtl, top = layer.air.prandtl, correlations.TOP_EDGE_RATIO
    short = np.minimum(face.length, face.width)
    middle = at_rise(
        lambda number: correlations.nusselt_vertical_plate_uniform_flux(
            flux_rayleigh=number, prandtl=prandtl
        ),
        layer.rayleigh(face.length) / top,
    )
    level = at_rise(
        lambda number: correlations.nusselt_horizontal_plate_uniform_flux(
            flux_rayleigh=number, prandtl=prandtl, upward=face.lift(layer) > 0
        ),
        layer.rayleigh(short),
    )
    upright = Film(Estimate(middle.value / top, middle.ranges), face.length, PLATE_MEAN_SHARE)
    return either(face.tilt == 0, upright, Film(level, short))


def _stream(face: Face, direction: str) -> Stream:
    # A level face is swept along its longer side, which is the cautious choice.
    upright = np.cos(np.radians(face.tilt))
    side = face.width if direction == "across" else face.length
    run = upright * side + (1 - upright) * np.maximum(face.length, face.width)
    return Stream(correlations.nusselt_forced_plate, run)


def _details(face: Face, layer: Layer, _: Film) -> dict[str, Array]:
    """The laminar layer where it leaves a vertical face."""
    thickness = correlations.boundary_layer_thickness(
        rayleigh=layer.rayleigh(face.length), prandtl=layer.air.prandtl
    )
    applies = (face.tilt == 0) & thickness.in_range & layer.active
    return {"boundary_layer_mm": thickness.value * face.length * 1e3} if applies.all() else {}


_KEYS = (*RECTANGLE, "orientation", "tilt", *FINISH, "radiates_to", "correlation")
KINDS = dict.fromkeys(
    ("plate", "vertical_plate", "horizontal_plate", "inclined_plate"),
    PathKind(plate, _KEYS, surface=True, feels_stream=True),
)
