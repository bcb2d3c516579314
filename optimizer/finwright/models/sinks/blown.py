"""A sink in a fan's duct: the operating point, and its cooling at any speed of the fan."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.keys import Key
from finwright.inputs.units import LENGTH
from finwright.models.core.part import Fields
from finwright.models.parts.fan import FAN, Curves, Fan
from finwright.models.sinks.sink import Sink
from finwright.physics.air import Air
from finwright.physics.forced.draught import STOPPED_FAN_LOSS, Draught, chimney_height
from finwright.physics.forced.duct import Duct
from finwright.physics.forced.passages import LAMINAR, Channels, Passage
from finwright.physics.plate_fins.envelope import root4

SINK_FAN = replace(
    FAN,
    members=(
        *FAN.members,
        Key(
            "position",
            "end: ducted along the length; top: it blows down on the fins; open: it has no duct",
            options=("end", "top", "open"),
            default="end",
        ),
        Key("duct_gap", "between the fins' tips and the duct", LENGTH, (0, 1000), 0.0),
    ),
)
# Shares of the heat. The first covers the CFD of laminar channels, and the others are judgement.
_DUCTED_ERROR = 0.1
_STRAIGHT_CURVE_ERROR = 0.06
_UNSIMULATED_ERROR = 0.25
_BYPASS_ERROR = 0.6
STOPPED_ERROR = 0.3  # of the rise; judgement

_WALL_EMISSIVITY = 0.9  # of plastic or paint
_SHIELDING_GAP = 4e-3  # m; still air this thick conducts as much as black walls radiate
_MOST_OF_OPEN_AIR = 0.9  # the share of natural convection that a duct can keep at best; judgement
_OUTLET_RISE = 0.25  # of the fins' height; the chimney of upward fins under a fan; judgement
_LEAST_COVER = 0.6  # of the top, by a fan that blows down on it


class Ducted(NamedTuple):
    """The cooling of a ducted sink at one temperature. Conductances are in W/K."""

    stream: Array  # to the air that passes the fins
    wall: Array  # what the duct's wall radiates beyond the sink's own radiation
    draught: Array  # m³/s, with the fan stopped
    unblown: Array  # the draught's and the wall's, with the fan stopped


class Blown:
    """Fan and draught add as the fourth root of their fourth powers, in flow and in heat.

    That is the rule of Churchill (1977) for mixed convection, with its highest exponent.
    So the air never takes more than the flow in the result can carry. `error` is the share by which
    the heat that the fan drives off may be wrong. `shielded` is the share of the sink's radiation
    that passes the duct's wall, which is a half if that is far from the fins.
    """

    def __init__(self, fan: Fan, sink: Sink) -> None:
        self._fan, self._section = fan, fan.section
        self._section.refuse(
            sink.areas.fins == 0,
            lambda _: (
                'a duct needs fins to blow through. For a bare plate, use fan.position = "open".'
            ),
        )
        self.is_from_above = self._section.text("position") == "top"
        gap, face = self._read_gap(), self._read_face(sink)
        passage = sink.passage()
        length, width, height = sink.size
        fin_height = height - sink.plate.shape.base_thickness
        if self.is_from_above:
            self._duct = Duct.from_above(fan.air, passage, fin_height)
        else:
            self._duct = Duct.along(fan.air, passage, face, width, gap)
        self.flow = self._duct.driven_by(fan.curve)
        self._forced = self._duct.heated.conductance(fan.air, self.flow.speed)
        self._forced_fourth = _fourth(self._forced)
        self._draught = self._draught_through(sink, passage, face, fin_height)
        self._wall_area = _WALL_EMISSIVITY * length * (width + 2 * height)
        self.shielded = 1 - 0.5 * gap / (gap + _SHIELDING_GAP)
        self.error = self._forced_error(passage)

    def hidden_area(self, radiating: Array) -> Array:
        """Give the black area that the duct's wall adds to that of a sink which radiates less."""
        return np.maximum(self.shielded * self._wall_area - radiating, 0)

    def cooling(self, air: Air, rise: Array, open_air: Array, wall: Array) -> Ducted:
        """Give the cooling at this rise.

        `open_air` is the sink's natural convection without the duct, which bounds what the duct
        gives. `wall` is the radiation of the `hidden_area`. Warm air heats that wall, so its
        radiation fades as the fan takes over.
        """
        volume, draught = self._draught.flow(air, rise)
        kept = np.minimum(_MOST_OF_OPEN_AIR * open_air / (draught + wall), 1)
        draught, unblown = kept * draught, kept * (draught + wall)
        stream = root4(self._forced_fourth + _fourth(draught))
        whole = root4(self._forced_fourth + _fourth(unblown))
        return Ducted(stream, whole - stream, kept * volume, unblown)

    def driven_share(self, other: Array) -> Array:
        """Give the fan's share of the cooling, beside this conductance that needs no fan."""
        return self._forced_fourth / (self._forced_fourth + _fourth(other) + 1e-300)

    def capacity(self, ducted: Ducted) -> Array:
        """Give the heat that the air between the fins carries for each kelvin that it warms."""
        air, blown = self._fan.air, self.flow.speed * self._duct.heated.opening
        return air.density * air.specific_heat * root4(_fourth(blown) + _fourth(ducted.draught))

    def fields(self, ducted: Ducted, radiation: Array) -> Fields:
        self._warn_if_slow(self._forced < ducted.unblown + radiation - ducted.wall)
        volume = root4(_fourth(self.flow.volume) + _fourth(ducted.draught))
        of_fan = self._fan.fields(self.flow.volume, self.flow.pressure)
        return of_fan | {"fan_flow_L_s": volume * 1e3}

    def curves(self) -> Curves:
        curve = self._fan.curve
        flows = np.linspace(0, 1, 120) * curve.free_flow
        sampled = self._duct.flow(flows / self._duct.heated.opening)
        return Curves(
            flows, curve.pressure(flows), np.interp(flows, sampled.volume, sampled.pressure)
        )

    def _read_gap(self) -> Array:
        section = self._section
        if not self.is_from_above:
            return section.number("duct_gap")
        section.refuse(
            section.number_or("duct_gap", 0) > 0,
            lambda _: 'fan.duct_gap is for position = "end". Remove it.',
            "duct_gap",
        )
        return np.zeros(1)

    def _read_face(self, sink: Sink) -> Array | None:
        """Read the area of the fan's frame, if that is given."""
        section = self._section
        if not section.has("size"):
            section.assume("size", "as large as the sink")
            return None
        face, (length, width, _) = section.number("size") ** 2, sink.size
        if self.is_from_above:
            section.warn(
                "small_fan",
                face < _LEAST_COVER * length * width,
                lambda _: (
                    "The fan is taken to cover the whole top, and does not. The sink will be "
                    "hotter."
                ),
            )
        return face

    def _draught_through(
        self, sink: Sink, passage: Passage, face: Array | None, fin_height: Array
    ) -> Draught:
        """A fan on top leaves both ends open, so a draught need not pass through it."""
        tilt = np.radians(sink.tilt)
        if sink.sideways:
            height = chimney_height(sink.size[0], sink.gap, np.zeros(1))
        else:
            height = chimney_height(sink.size[0], fin_height, np.cos(tilt))
        loss = 1 + passage.contraction
        if self.is_from_above:
            height = height + _OUTLET_RISE * fin_height * np.maximum(np.sin(tilt), 0)
        else:
            narrowing = passage.open_share if face is None else passage.opening / face
            loss = loss + STOPPED_FAN_LOSS * narrowing**2
        return Draught(self._fan.air, passage, height, loss)

    def _forced_error(self, passage: Passage) -> Array:
        flow, is_running = self.flow, self._fan.speed > 0
        unsimulated = np.ones(1)
        if isinstance(passage, Channels) and not self.is_from_above:
            unsimulated = np.clip(passage.reynolds(self._fan.air, flow.speed) / LAMINAR - 1, 0, 1)
        between_fins = flow.speed * self._duct.heated.opening
        bypassed = (1 - between_fins / np.maximum(flow.volume, 1e-300)) * is_running
        self._section.warn(
            "unvalidated",
            ((unsimulated > 0) | (bypassed > 0.02)) & is_running,
            lambda _: (
                "Of fans, only laminar flow in a close duct along plate fins is validated against "
                "CFD. The likely error is larger."
            ),
        )
        of_curve = 0.0 if self._section.has("curve") else _STRAIGHT_CURVE_ERROR
        of_regime = _DUCTED_ERROR + (_UNSIMULATED_ERROR - _DUCTED_ERROR) * unsimulated
        return of_regime + of_curve + _BYPASS_ERROR * bypassed

    def _warn_if_slow(self, is_slow: Mask) -> None:
        left_out = (
            "The sink is in its duct, where a draught and the radiation of the duct's wall cool "
            "it. The air outside that wall is left out, so the result is likely too hot. No CFD "
            "backs it."
        )
        is_stopped = self._fan.speed == 0
        self._section.warn("fan_stopped", is_stopped, lambda _: f"The fan has stopped. {left_out}")
        self._section.warn(
            "slow_fan",
            is_slow & ~is_stopped,
            lambda _: f"The fan does less than half of the cooling. {left_out}",
        )


def _fourth(values: Array) -> Array:
    return np.square(np.square(values))
