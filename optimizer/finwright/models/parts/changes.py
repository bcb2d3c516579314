"""Changes that several parts offer."""

from collections.abc import Iterable
from typing import NamedTuple

from finwright.inputs.units import FLOW, LENGTH, PRESSURE, SPEED
from finwright.models.core.change import Change, Spell, Values
from finwright.models.core.section import Section
from finwright.models.core.solids import first
from finwright.models.parts.environment import Environment
from finwright.models.parts.fan import Fan
from finwright.models.parts.materials import FINISHES, MATERIALS

ALUMINIUM = "6063-T5"
POOR_CONDUCTOR = 90.0  # W/(m·K); any aluminium alloy conducts better
METAL = 5.0  # W/(m·K); no plastic conducts this well
FAN_COST = "A fan needs power, makes noise and wears out."
_AIR_SPEEDS = (0.5, 1.0, 1.5, 2.0, 3.0)  # m/s


class UsualFan(NamedTuple):
    """A typical axial fan: its frame [mm], free flow [L/s] and pressure at no flow [Pa]."""

    frame: float
    flow: float
    pressure: float

    @property
    def values(self) -> Values:
        return {"fan.free_flow": self.flow, "fan.max_pressure": self.pressure}


SMALLEST_FAN = UsualFan(25, 1.0, 25.0)
USUAL_FANS = (
    UsualFan(40, 3.5, 30.0),
    UsualFan(60, 12.0, 55.0),
    UsualFan(40, 9.0, 200.0),
    UsualFan(80, 25.0, 100.0),
    UsualFan(120, 60.0, 150.0),
)


def fans_up_to(frame: float, present: Fan | None) -> list[Values]:
    """Give the usual fans that fit this frame [mm], and are stronger than any present one."""
    flow = first(present.rated_flow * present.speed) * 1e3 if present else 0.0
    full_speed = {"fan.speed": 1.0} if present and present.section.has("speed") else {}
    return [
        fan.values | {"fan.size": fan.frame} | full_speed
        for fan in (SMALLEST_FAN, *USUAL_FANS)
        if fan.frame <= frame and fan.flow > 1.1 * flow
    ]


def fan_in_words(step: Values, spell: Spell) -> str:
    return (
        f"a {spell(step['fan.size'], LENGTH)} fan of {spell(step['fan.free_flow'], FLOW)} and "
        f"{spell(step['fan.max_pressure'], PRESSURE)}"
    )


def moving_air(environment: Environment) -> Change:
    section = environment.section
    path, now = section.path("air_speed"), section.given("air_speed", 0.0)
    return Change(
        "fan",
        [{path: speed} for speed in _AIR_SPEEDS if speed > 1.2 * now],
        lambda step, spell: f"Let a fan blow air over it at {spell(step[path], SPEED)}.",
        FAN_COST,
    )


def turning(section: Section, in_words: dict[str, str]) -> Change:
    """Offer the orientations of `in_words` but the present one."""
    path, now = section.path("orientation"), None
    if not section.has("tilt"):
        now = section.text("orientation")
    steps = [{path: name} for name in in_words if name != now]
    return Change("orientation", steps, lambda step, _: in_words[step[path]], is_sized=False)


def with_material(section: Section, name: str) -> Values:
    """Give the values that name a material, and replace any numbers that would override it."""
    numbers = ("conductivity", "density", "specific_heat")
    return _named(section, "material", name, MATERIALS[name], numbers)


def with_finish(section: Section, name: str) -> Values:
    values = _named(section, "finish", name, FINISHES[name], ("emissivity", "absorptance"))
    if section.has("inside_emissivity"):
        values[section.path("inside_emissivity")] = FINISHES[name].emissivity
    return values


def _named(section: Section, key: str, name: str, listed: object, numbers: Iterable[str]) -> Values:
    given = {section.path(each): getattr(listed, each) for each in numbers if section.has(each)}
    return {section.path(key): name} | given
