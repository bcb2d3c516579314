"""The keys of a heat source."""

from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals, Table
from finwright.inputs.series import Series
from finwright.models.core.time.keys import PULSE_OR_PROFILE, SCHEDULE_KEYS
from finwright.models.parts.dissipation import (
    DISSIPATION_KEYS,
    DISSIPATION_RIVALS,
)
from finwright.models.parts.environment import temperature_key
from finwright.models.parts.materials import INTERFACE_ALIASES, INTERFACES
from finwright.models.parts.package_names import package_advice
from finwright.models.parts.packages import PACKAGE_ALIASES, PACKAGES


def pair(name: str, help: str, bounds: tuple[float, float]) -> Table:
    sides = (Key(s, f"along the {s}", units.LENGTH, bounds) for s in ("length", "width"))
    return Table(name, help, tuple(sides), ordered=True)


SOURCES = Table(
    "sources",
    "the parts that make heat",
    (
        *DISSIPATION_KEYS,
        pair("size", "of its contact, length by width; default: the whole surface", (0.5, 5000)),
        Key(
            "package",
            "a standard housing, instead of size",
            options=tuple(PACKAGES),
            aliases=PACKAGE_ALIASES,
            advice=package_advice,
            tabulated=True,
        ),
        pair("position", "of its centre from the centre; default: spaced evenly", (-2500, 2500)),
        Key("junction_to_case", "RθJC, from its data sheet", units.RESISTANCE, (0, 1e4), 0.0),
        Series(
            "foster",
            "instead of junction_to_case: the data sheet's pairs of resistance and time constant",
            columns=(
                Key("resistance", "", units.RESISTANCE, (1e-6, 1e4)),
                Key("time", "", units.TIME, (1e-9, 1e5)),
            ),
            most=12,
        ),
        Key(
            "interface",
            "case to sink: in K/W, in K·cm²/W, or a material's name",
            units.RESISTANCE,
            (0, 1e4),
            0.0,
            options=tuple(INTERFACES),
            aliases=INTERFACE_ALIASES,
            unlisted="For any other, give its resistance in K/W or K·cm²/W.",
            other_quantity=units.AREA_RESISTANCE,
            tabulated=True,
        ),
        temperature_key("max_temperature", "the junction's limit"),
        *SCHEDULE_KEYS,
    ),
    rivals=(
        Rivals(("size", "package")),
        *DISSIPATION_RIVALS,
        Rivals(("junction_to_case", "foster")),
        PULSE_OR_PROFILE,
    ),
    named=True,
)
