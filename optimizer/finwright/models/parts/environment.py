"""The air and the surroundings that every kind of model stands in."""

from functools import cached_property

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals, Table
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Part
from finwright.models.core.section import Section
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, Balance, Network
from finwright.physics.air import pressure_at
from finwright.physics.constants import ZERO_CELSIUS
from finwright.physics.sky import clear_sky_temperature

USUAL_AMBIENT = 25.0  # °C
ENVIRONMENT = Table(
    "environment",
    "the air and the surroundings",
    (
        Key(
            "ambient",
            "the air's temperature",
            units.TEMPERATURE,
            (-100, 220),
            USUAL_AMBIENT,
            doubt=(20, 35),
        ),
        Key(
            "altitude",
            "height above sea level",
            units.ALTITUDE,
            (-2000, 11000),
            0.0,
            doubt=(0, 1000),
        ),
        Key("pressure", "the air's pressure, instead of altitude", units.PRESSURE, (2e3, 1e6)),
        Key(
            "surroundings",
            "radiant temperature of the surroundings; default: ambient",
            units.TEMPERATURE,
            (-270, 220),
        ),
        Key(
            "air_speed",
            "of an open stream of air, such as 2 m/s or 400 LFM",
            units.SPEED,
            (0, 50),
            0.0,
        ),
        Key(
            "air_direction",
            "where the stream goes; up assists buoyancy and down opposes it",
            options=("up", "down", "across"),
            aliases={"assisting": "up", "opposing": "down", "horizontal": "across"},
            default="up",
        ),
        Key("sun", "all sunlight, from the worst direction", units.FLUX, (0, 2000), 0.0),
        Key(
            "sky",
            "radiant temperature of the sky over an enclosure, or clear; default: surroundings",
            units.TEMPERATURE,
            (-270, 220),
            options=("clear",),
        ),
    ),
    rivals=(Rivals(("altitude", "pressure")),),
)


def temperature_key(name: str, help: str) -> Key:
    """A temperature of a part. One that would be ordinary in kelvin draws a warning."""
    return Key(name, help, units.TEMPERATURE, (-200, 1500), usual=(-200, 260))


def celsius(kelvin: Array) -> Array:
    return kelvin - ZERO_CELSIUS


class Environment(Part):
    """The room, in SI. A key that no part asks for is refused if it was given."""

    def __init__(self, root: Section) -> None:
        self.section = section = root.table("environment")
        self.ambient = section.number("ambient")
        self.surroundings = section.number_or("surroundings", self.ambient)
        if not section.has("pressure"):
            altitude = section.number("altitude")
            self.pressure = pressure_at(altitude)
            section.warn(
                "unusual_value",
                (altitude > 0) & (altitude < 9) & (altitude % 1 != 0),
                lambda at: (
                    f"environment.altitude = {at(altitude):g} m is unusual. "
                    f"Did you mean {at(altitude) * 1e3:g} m?"
                ),
            )
            return
        self.pressure = section.number("pressure")
        if section.has("altitude"):
            standard = pressure_at(section.number("altitude"))
            section.refuse(
                abs(self.pressure / standard - 1) > 0.01,
                lambda at: (
                    f"environment.pressure = {at(self.pressure):g} Pa disagrees with the "
                    f"{at(standard):.0f} Pa of environment.altitude. Give one of them."
                ),
                "pressure",
            )

    def network(self) -> Network:
        return Network(fixed={AMBIENT: self.ambient, SURROUNDINGS: self.surroundings})

    def views(self, balance: Balance) -> list[object]:
        return [self]

    @cached_property
    def air_speed(self) -> Array:
        speed = self.section.number("air_speed")
        self.section.unused("air_direction", "the air is still", speed == 0)
        self.section.warn(
            "moving_air",
            speed > 0,
            lambda at: (
                f"Air at {at(speed):g} m/s is taken as an open stream that can bypass the part, "
                "not as ducted flow. Moving air is not validated against CFD."
            ),
        )
        return speed

    @property
    def air_direction(self) -> str:
        return self.section.text("air_direction")

    def opposes(self, rise: Array) -> Mask:
        """Whether the stream runs against buoyancy, which carries cold air down."""
        return np.where(rise < 0, self.air_direction == "up", self.air_direction == "down")

    @cached_property
    def sun(self) -> Array:
        return self.section.number("sun")

    @cached_property
    def sky(self) -> Array | None:
        """The sky's temperature, if there is a sky."""
        if not self.section.has("sky"):
            return None
        if self.section.is_text("sky"):
            self.section.allow("sky")
            return clear_sky_temperature(self.ambient)
        return self.section.number("sky")

    def refuse_unless_zero(self, name: str, reason: str) -> None:
        """Refuse an `air_speed` or a `sun` that the model would not feel."""
        section = self.section
        if not section.has(name):
            return
        values = section.number(name)
        section.refuse(
            values != 0, lambda at: f"{section.path(name)} = {at(values):g}: {reason}", name
        )
        if name == "air_speed":
            section.unused("air_direction", "the air is still")

    def warn_if_hot(self, surface: Array) -> None:
        """Warn where the air at a surface [K] leaves the range of its properties."""
        film = celsius(0.5 * (surface + self.ambient))
        self.section.warn_outside(
            "air_range", "The film temperature [°C]", film, -40, 200, of="of the air's properties"
        )


ROOM = PartReader((ENVIRONMENT,), lambda root, _: [Environment(root)])
