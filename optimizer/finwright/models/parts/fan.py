"""`[fan]`: its keys, its curve, and how near it is to stall."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Rivals, Table
from finwright.inputs.series import Series
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.parts.environment import Environment
from finwright.physics.air import Air
from finwright.physics.forced.fan import Curve

_FLOW, _PRESSURE = (0, 1e4), (0, 2e4)
FAN = Table(
    "fan",
    "a fan, with the figures of its data sheet",
    (
        Key("free_flow", "its flow at no pressure", units.FLOW, (1e-3, _FLOW[1])),
        Key(
            "max_pressure",
            "its pressure at no flow",
            units.PRESSURE,
            (0.1, _PRESSURE[1]),
            usual=(4, 2e4),
        ),
        Series(
            "curve",
            "instead of those two: pairs of flow and pressure, or a table of them",
            columns=(
                Key("flow", "", units.FLOW, _FLOW),
                Key(
                    "pressure",
                    "",
                    units.PRESSURE,
                    _PRESSURE,
                    usual=(4, _PRESSURE[1]),
                ),
            ),
            most=200,
            rising=True,
        ),
        Key("size", "the side of its frame", units.LENGTH, (5, 2000)),
        Key(
            "speed",
            "its share of the rated speed; 0 has stopped",
            units.NUMBER,
            (0, 2),
            1.0,
        ),
    ),
    (Rivals(("curve", "free_flow"), followers=(("free_flow", ("max_pressure",)),)),),
)
# Below this share of its free flow, an axial fan's blades usually begin to stall.
_STALL = 0.3
OPENING = np.pi / 4  # the share of its frame that the air passes
_LINE = np.array([0.0, 1.0]), np.array([1.0, 0.0])


class Curves(NamedTuple):
    """Of one design, for its picture: the fan's pressure and the needed one at some flows. SI."""

    flows: Array
    given: Array
    needed: Array


@dataclass(frozen=True)
class Fan:
    """`curve` is at its speed, and in this air."""

    section: Section
    air: Air
    speed: Array
    curve: Curve
    rated_flow: Array

    def fields(self, flow: Array, pressure: Array) -> Fields:
        share = flow / self.curve.free_flow
        self.section.warn(
            "fan_stall",
            (share < _STALL) & (self.speed > 0),
            lambda at: (
                f"The fan gives only {100 * at(share):.0f} % of its free flow. An axial fan stalls "
                "there: it is loud, and its flow is uncertain. Open the air path, or use a blower."
            ),
        )
        return {"fan_flow_L_s": flow * 1e3, "fan_pressure_Pa": pressure}


def read_fan(root: Section, environment: Environment) -> Fan | None:
    """Without a curve, a fan follows the straight line between the two ends."""
    if not root.has("fan"):
        return None
    section, air = root.table("fan"), Air(environment.ambient, environment.pressure)
    if not section.has("curve"):
        rated = Curve(section.number("free_flow"), section.number("max_pressure"), *_LINE)
    elif section.has("free_flow") or section.has("max_pressure"):
        raise InputError(
            "fan.curve already holds the free flow and the pressure. Give it or them.",
            path=("fan", "curve"),
        )
    else:
        rated = _from_points(*section.points("curve"))
    speed = section.number("speed")
    return Fan(section, air, speed, rated.at(speed, air.density), rated.free_flow)


def _from_points(flows: Array, pressures: Array) -> Curve:
    """Of the points that a dip in the curve allows, a fan may stay at that with the least flow."""
    if len(flows) < 2 or pressures[0] <= pressures[-1]:
        raise InputError(
            "fan.curve must fall as the flow grows. Give pairs of flow, then pressure.",
            path=("fan", "curve"),
        )
    pressures = np.minimum.accumulate(pressures)
    free = flows[-1] if pressures[-1] else flows[np.argmin(pressures > 0)]
    # Nothing is known beyond the last point, so the fan is taken to give no more.
    shares = np.r_[flows / free, flows[-1] / free + 1e-3]
    return Curve(np.array([free]), pressures[:1], shares, np.r_[pressures / pressures[0], 0])
