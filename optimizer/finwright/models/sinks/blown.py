"""A fan on a sink: the operating point, and the cooling that it adds."""

from dataclasses import replace

import numpy as np

from finwright.arrays import Array
from finwright.inputs.keys import Key
from finwright.inputs.units import LENGTH
from finwright.models.core.part import Fields
from finwright.models.parts.fan import FAN, Curves, Fan
from finwright.models.sinks.sink import Sink
from finwright.physics.forced.duct import Duct
from finwright.physics.forced.passages import LAMINAR, Channels
from finwright.physics.plate_fins.convection import Conductances

SINK_FAN = replace(
    FAN,
    members=(
        *FAN.members,
        Key(
            "position",
            "end: ducted along the length; top: it blows down on the fins",
            options=("end", "top"),
            default="end",
        ),
        Key("duct_gap", "between the fins' tips and the duct", LENGTH, (0, 1000), 0.0),
    ),
)
# Shares of the heat. The first covers the CFD of laminar channels, and the others are judgement.
_DUCTED_ERROR, _LINE_ERROR, _UNSIMULATED_ERROR, _BYPASS_ERROR = 0.1, 0.06, 0.25, 0.6


class Blown:
    def __init__(self, fan: Fan, sink: Sink) -> None:
        self._fan, section, passage = fan, fan.section, sink.passage()
        section.refuse(
            sink.areas.fins == 0,
            lambda _: (
                "a fan needs fins to blow through. For a bare plate, give environment.air_speed."
            ),
        )
        length, width, height = sink.size
        size = section.number("size") if section.has("size") else None
        from_above = section.text("position") == "top"
        gap = (
            section.number("duct_gap") if not from_above or section.has("duct_gap") else np.zeros(1)
        )
        if from_above:
            section.refuse(
                gap > 0, lambda _: 'fan.duct_gap is for position = "end". Remove it.', "duct_gap"
            )
            self._duct = Duct.from_above(fan.air, passage, height - sink.plate.shape.base_thickness)
        else:
            self._duct = Duct.along(fan.air, passage, None if size is None else size**2, width, gap)
        if size is None:
            section.assume("size", "as large as the sink")
        elif from_above:
            section.warn(
                "small_fan",
                size**2 < 0.6 * length * width,
                lambda _: (
                    "The fan is taken to cover the whole top, and does not. The sink will be "
                    "hotter."
                ),
            )
        self.flow = flow = self._duct.driven_by(fan.curve)
        self._forced = self._duct.heated.conductance(fan.air, flow.speed)
        unlike = np.ones(1)
        if isinstance(passage, Channels) and not from_above:
            unlike = np.clip(passage.reynolds(fan.air, flow.speed) / LAMINAR - 1, 0, 1)
        bypassed = 1 - flow.speed * self._duct.heated.opening / np.maximum(flow.volume, 1e-300)
        bypassed = bypassed * (fan.speed > 0)
        section.warn(
            "unvalidated",
            ((unlike > 0) | (bypassed > 0.02)) & (fan.speed > 0),
            lambda _: (
                "Of fans, only laminar flow in a close duct along plate fins is validated against "
                "CFD. The likely error is larger."
            ),
        )
        section.warn(
            "fan_stopped",
            fan.speed == 0,
            lambda _: (
                "With the fan stopped, the sink is taken to be in open air. The fan and its duct "
                "hinder that air, so the real sink can run much hotter."
            ),
        )
        self.error = (
            _DUCTED_ERROR
            + _LINE_ERROR * (not section.has("curve"))
            + (_UNSIMULATED_ERROR - _DUCTED_ERROR) * unlike
            + _BYPASS_ERROR * bypassed
        )

    def mixed(self, still: Conductances) -> Conductances:
        """The cube root of the sum of cubes. As the fan takes over, all the air passes the fins."""
        natural = still.channels + still.outer
        whole = np.cbrt(self._forced * self._forced * self._forced + natural * natural * natural)
        outer = still.outer * (natural / whole) ** 2
        return Conductances(whole - outer, outer, still.back)

    def driven_share(self, natural: Array) -> Array:
        """Give the fan's share of the convection, beside this conductance of natural convection."""
        ratio = natural / (self._forced + 1e-30)
        return 1 / (1 + ratio * ratio * ratio)

    def fields(self) -> Fields:
        return self._fan.fields(self.flow.volume, self.flow.pressure)

    def curves(self) -> Curves:
        curve = self._fan.curve
        flows = np.linspace(0, 1, 120) * curve.free_flow
        sampled = self._duct.flow(flows / self._duct.heated.opening)
        return Curves(
            flows, curve.pressure(flows), np.interp(flows, sampled.volume, sampled.pressure)
        )
