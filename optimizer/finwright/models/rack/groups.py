"""The boards of a rack in two groups, each with its hottest point, the top edge, as its node.

Inner boards heat channels only. Outer boards have a heated face in the open, so they run cooler.
"""

from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations import Estimate
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, State, Term
from finwright.models.parts.air_layer import RADIATION_ERROR, RELATION_ERROR, Layer, mean_radiation
from finwright.models.parts.environment import Environment
from finwright.models.rack.layout import Layout
from finwright.physics.uniform_flux import PLATE_MEAN_SHARE, WIDE_CHANNEL, channel_exit

CHANNEL = "Bar-Cohen–Rohsenow"


class _Faces(NamedTuple):
    """One board's heated faces of one sort, at one temperature."""

    layer: Layer
    scale: Array
    nusselt: Estimate
    convection: Array
    radiation: Array


class Group:
    """`boards` boards, each with `open_faces` of its heated faces outside the channels."""

    def __init__(
        self, node: str, rack: Layout, environment: Environment, boards: Array, open_faces: Array
    ) -> None:
        self.node, self.boards = node, boards
        self._rack, self._environment, self._open_faces = rack, environment, open_faces
        self._sorts = {"channels": self._in_channels}
        if node == "outer":
            self._sorts["faces"] = self._in_the_open

    def terms(self) -> list[Term]:
        radiation = Term(
            f"{self.node}_radiation",
            self.node,
            SURROUNDINGS,
            "radiation",
            lambda state: self.boards * sum(faces.radiation for faces in self._faces(state)),
            error=RADIATION_ERROR,
        )
        return [*map(self._convection_term, self._sorts), radiation]

    def power_at(self, temperature: Array) -> Array:
        """What one board sheds with its hottest point at this temperature."""
        ambient, surroundings = self._environment.ambient, self._environment.surroundings
        heats = [
            faces.convection * (temperature - ambient)
            + faces.radiation * (temperature - surroundings)
            for faces in self._faces(State({self.node: temperature}))
        ]
        return np.where(self.boards > 0, sum(heats), np.inf)

    def flux_rayleigh(self, state: State) -> Array:
        """Ra* on the length, of the flux that the first sort of face gives to the air."""
        layer, scale, nusselt, *_ = self._faces(state)[0]
        return layer.rayleigh(self._rack.length) * nusselt.value * self._rack.length / scale

    def _faces(self, state: State) -> list[_Faces]:
        return [state.once(sort) for sort in self._sorts.values()]

    def _convection_term(self, sort: str) -> Term:
        compute = self._sorts[sort]

        def details(state: State) -> dict[str, Array | str]:
            layer, scale, nusselt, convection, _ = state.once(compute)
            if not (self.boards * convection).any():
                return {}
            return {
                "h_W_m2K": nusselt.value * layer.air.conductivity / scale,
                "Ra": layer.rayleigh(scale),
                "Nu": nusselt.value,
                "correlation": CHANNEL if (self._rack.count > 1).all() else "Churchill–Chu",
            }

        return Term(
            f"{self.node}_{sort}",
            self.node,
            AMBIENT,
            "convection",
            lambda state: self.boards * state.once(compute).convection,
            details,
            error=RELATION_ERROR,
        )

    def _layer(self, state: State) -> Layer:
        return Layer.between(state[self.node], self._environment.ambient, self._environment)

    def _in_channels(self, state: State) -> _Faces:
        rack, layer = self._rack, state.once(self._layer)
        elenbaas = layer.rayleigh(rack.gap) * rack.gap / rack.length
        nusselt, mean_share = channel_exit(elenbaas, rack.sides)
        faces = rack.sides - self._open_faces
        edges = rack.emissivity * 2 * (rack.length + rack.width) * rack.thickness
        black = mean_radiation(state[self.node], self._environment.surroundings, mean_share)
        convection = faces * rack.face * nusselt.value * layer.air.conductivity / rack.gap
        radiation = faces * (rack.channel_face_radiating + edges / rack.sides) * black
        return _Faces(layer, rack.gap, nusselt, convection, radiation)

    def _in_the_open(self, state: State) -> _Faces:
        rack, layer = self._rack, state.once(self._layer)
        rayleigh = layer.rayleigh(rack.length)
        # The faces of a rack take the wide-gap limit of its channels, so that no gap favours them.
        wide = WIDE_CHANNEL * np.sqrt(np.sqrt(rayleigh))
        top = correlations.TOP_EDGE_RATIO
        lone = correlations.nusselt_vertical_plate(
            rayleigh=rayleigh / top, prandtl=layer.air.prandtl
        )
        nusselt = Estimate(np.where(rack.count > 1, wide, lone.value / top))
        edges = 2 * (rack.length + rack.width) * rack.thickness / rack.sides
        black = mean_radiation(state[self.node], self._environment.surroundings, PLATE_MEAN_SHARE)
        convection = self._open_faces * rack.width * nusselt.value * layer.air.conductivity
        radiation = self._open_faces * rack.emissivity * (rack.face + edges) * black
        return _Faces(layer, rack.length, nusselt, convection, radiation)
