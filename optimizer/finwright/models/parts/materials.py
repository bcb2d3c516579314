"""Materials, finishes and interfaces.

Typical handbook values near room temperature, not those of any one data sheet. Conductivities,
densities and specific heats follow the tables of Incropera and DeWitt, and ISO 10456 for wood, MDF
and foam. The service limit of a plastic is the lower end of its usual heat deflection temperature.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.keys import Key
from finwright.models.core.section import Choice, Section
from finwright.models.parts import material_names
from finwright.models.parts.environment import celsius
from finwright.models.parts.packages import PACKAGES


class Material(NamedTuple):
    conductivity: float  # W/(m·K)
    density: float  # kg/m³
    specific_heat: float  # J/(kg·K)
    bare_finish: str
    service_limit: float  # °C; above it the material softens


class Finish(NamedTuple):
    emissivity: float
    absorptance: float  # of sunlight


MATERIALS = {
    "6063-T5": Material(201, 2700, 900, "bare aluminium", 200),
    "6061-T6": Material(167, 2700, 896, "bare aluminium", 200),
    "1050A": Material(229, 2710, 900, "bare aluminium", 200),
    "A380": Material(100, 2740, 963, "weathered aluminium", 200),
    "copper": Material(390, 8900, 385, "bare copper", 250),
    "steel": Material(50, 7850, 480, "bare stainless", 400),
    "stainless": Material(16, 8000, 500, "bare stainless", 600),
    "ABS": Material(0.17, 1050, 1400, "black plastic", 80),
    "polycarbonate": Material(0.20, 1200, 1200, "black plastic", 115),
    "PLA": Material(0.13, 1240, 1600, "black plastic", 55),
    "PETG": Material(0.20, 1270, 1200, "black plastic", 70),
    "plastic": Material(0.20, 1100, 1300, "black plastic", 80),
    "FR-4": Material(0.3, 1850, 1100, "black plastic", 130),
    "galvanised steel": Material(50, 7850, 480, "galvanised", 200),
    "ASA": Material(0.17, 1070, 1400, "black plastic", 85),
    "acrylic": Material(0.19, 1190, 1470, "black plastic", 75),
    "glass-filled polyester": Material(0.3, 1800, 1100, "grey plastic", 130),
    "glass": Material(1.0, 2500, 750, "black plastic", 200),
    "wood": Material(0.13, 550, 1600, "bare wood", 80),
    "MDF": Material(0.14, 750, 1700, "bare wood", 80),
    "foam": Material(0.04, 30, 1400, "grey plastic", 80),
}
LAMINATE = Choice(("FR-4",), np.zeros(1, np.intp))  # what boards are taken to be made of

FINISHES = {
    "black anodized": Finish(0.85, 0.8),
    "clear anodized": Finish(0.76, 0.27),
    "black paint": Finish(0.9, 0.95),
    "white paint": Finish(0.88, 0.3),
    "light paint": Finish(0.9, 0.55),
    "grey paint": Finish(0.9, 0.75),
    "coloured paint": Finish(0.9, 0.85),
    "powder coat": Finish(0.9, 0.95),
    "bare aluminium": Finish(0.04, 0.26),
    "weathered aluminium": Finish(0.15, 0.4),
    "bare copper": Finish(0.03, 0.3),
    "oxidized copper": Finish(0.65, 0.7),
    "bare stainless": Finish(0.15, 0.45),
    "galvanised": Finish(0.2, 0.65),
    "bare wood": Finish(0.9, 0.6),
    "black plastic": Finish(0.9, 0.95),
    "white plastic": Finish(0.9, 0.3),
    "light plastic": Finish(0.9, 0.55),
    "grey plastic": Finish(0.9, 0.75),
    "coloured plastic": Finish(0.9, 0.85),
}
BARE = material_names.BARE
# Only a wall can have this finish. Plastic and glass pass sunlight, but not heat radiation.
CLEAR, CLEAR_TRANSMITTANCE = "clear", 0.85
_EVERY_FINISH = FINISHES | {CLEAR: Finish(0.9, 0.07)}
# Each of these names stands for many products, so a result states the values that it took.
_VAGUE = {
    BARE, "light paint", "grey paint", "coloured paint", "powder coat", "light plastic",
    "grey plastic", "coloured plastic", "PLA", "PETG", "plastic", "wood", "foam",
}  # fmt: skip

# K·cm²/W, both contacts included.
INTERFACES = {
    "solder": 0.07,
    "grease": 0.4,
    "phase-change film": 0.4,
    "graphite sheet": 0.6,
    "dry": 2.0,
    "greased mica": 1.7,
    "silicone pad": 3.5,
    "adhesive tape": 5.5,
    "gap pad": 5.0,
}
INTERFACE_ALIASES = {
    "paste": "grease", "thermal paste": "grease", "thermal grease": "grease",
    "phase change": "phase-change film", "graphite": "graphite sheet", "dry metal joint": "dry",
    "mica": "greased mica", "tape": "adhesive tape",
}  # fmt: skip


def material_keys(*, material: str, finish: str) -> tuple[Key, ...]:
    """Return the keys that `read_solid` reads, with a kind's own defaults."""
    return (
        Key(
            "material",
            "what it is made of",
            options=tuple(MATERIALS),
            aliases=material_names.material_aliases(),
            unlisted="A model file takes any other by its conductivity and density.",
            default=material,
            tabulated=True,
        ),
        Key("conductivity", "overrides the material's", units.CONDUCTIVITY, (0.01, 1e7)),
        Key("density", "overrides the material's", units.DENSITY, (25, 25000)),
        Key("specific_heat", "overrides the material's", units.SPECIFIC_HEAT, (50, 1e4)),
        Key(
            "finish",
            "its surface; bare is the material's own",
            options=(*FINISHES, BARE),
            aliases=material_names.finish_aliases(FINISHES),
            unlisted="A model file takes any other by its emissivity and absorptance.",
            default=finish,
            tabulated=True,
        ),
        Key("emissivity", "overrides the finish's", units.NUMBER, (0, 1)),
        Key("absorptance", "of sunlight; overrides the finish's", units.NUMBER, (0, 1)),
    )


@dataclass(frozen=True)
class Solid:
    """What a part is made of, in SI."""

    material: Choice
    conductivity: Array
    density: Array
    emissivity: Array
    absorptance: Array
    specific_heat: Array

    @property
    def volumetric(self) -> Array:
        """The heat capacity per volume [J/(m³·K)]."""
        return self.density * self.specific_heat

    def warn_if_colour_assumed(self, section: Section, sun: Array) -> None:
        section.unused("absorptance", "there is no sun", sun == 0)
        if section.has("finish") or section.has("absorptance"):
            return
        section.warn(
            "assumed_colour",
            sun > 0,
            lambda at: (
                f"{section.path('finish')} is not given, so the surface is taken to absorb "
                f"{100 * at(self.absorptance):.0f} % of the sunlight. White absorbs 30 % and black "
                "95 %. Give the finish, or its absorptance."
            ),
        )

    def warn_if_laminate(self, section: Section, has_small_source: bool) -> None:
        if not has_small_source or section.has("conductivity"):
            return
        section.warn(
            "bare_laminate",
            self.material.lookup(lambda name: name == "FR-4") > 0,
            lambda _: (
                "FR-4 is the laminate alone, with no copper, so a small source reads far too hot. "
                "For a circuit board, describe it with [pcb] and its copper_area."
            ),
        )

    def warn_if_soft(self, section: Section, hottest: Array) -> None:
        # A conductivity alone stands for some other material, whose limit is not known.
        if section.has("material") or not section.has("conductivity"):
            warn_past_service_limit(section, self.material, hottest)


def laminate(emissivity: Array) -> Solid:
    """Return FR-4 with a surface that absorbs sunlight as well as it radiates."""
    bulk = MATERIALS["FR-4"]
    return Solid(
        material=LAMINATE,
        conductivity=np.array([bulk.conductivity], float),
        density=np.array([bulk.density], float),
        emissivity=emissivity,
        absorptance=emissivity,
        specific_heat=np.array([bulk.specific_heat], float),
    )


def stands_for(key: str, name: str, material: str) -> str:
    """Say which numbers a material, finish, interface or package has; nothing for other text."""
    if key == "material" and name in MATERIALS:
        conductivity = units.CONDUCTIVITY.format(MATERIALS[name].conductivity)
        density = units.DENSITY.format(MATERIALS[name].density)
        return f"{conductivity}, {density}"
    if key == "finish" and name == BARE and material in MATERIALS:
        own_finish = MATERIALS[material].bare_finish
        return f"{own_finish}, {stands_for(key, own_finish, material)}"
    if key == "finish" and name in FINISHES:
        finish = FINISHES[name]
        return f"emissivity {finish.emissivity:g}, absorptance {finish.absorptance:g}"
    if key == "interface" and name in INTERFACES:
        return units.AREA_RESISTANCE.format(INTERFACES[name])
    if key == "package" and name in PACKAGES:
        length, width = PACKAGES[name].contact
        return f"{length:g} × {width:g} mm"
    return ""


def warn_past_service_limit(section: Section, material: Choice, hottest: Array) -> None:
    """Warn where the hottest point [K] is above the temperature at which the material softens."""
    reached = celsius(hottest)
    limit = material.lookup(lambda name: MATERIALS[name].service_limit)
    section.warn(
        "material_limit",
        reached > limit,
        lambda at: (
            f"{material.name(at)} reaches {at(reached):.0f} °C, above its usual service limit of "
            f"{at(limit):g} °C."
        ),
    )
    section.caveat(
        reached > limit,
        lambda at: (
            f"the {material.name(at)} is {np.ceil(at(reached - limit)):,.0f} K past its service "
            "limit"
        ),
        "worse",
    )


def read_solid(section: Section) -> Solid:
    """Read a material and a finish. A number that is given overrides the listed one."""
    material = section.choice("material")
    finish = section.choice("finish")

    def given_or_listed(key: str, listed: Array, named: Choice) -> Array:
        if named.names[0] in _VAGUE and section.declares(key) and not section.has(key):
            section.assume(key, float(listed[0]))
        return section.number_or(key, listed)

    def bulk(key: str) -> Array:
        return given_or_listed(key, of_material(material, key), material)

    def surface(key: str) -> Array:
        return given_or_listed(key, of_finish(finish, material, key), finish)

    return Solid(
        material=material,
        conductivity=bulk("conductivity"),
        density=bulk("density"),
        emissivity=surface("emissivity"),
        absorptance=surface("absorptance"),
        specific_heat=section.number_or("specific_heat", of_material(material, "specific_heat")),
    )


def of_material(material: Choice, field: str) -> Array:
    return material.lookup(lambda name: getattr(MATERIALS[name], field))


def of_finish(finish: Choice, material: Choice, field: str) -> Array:
    """Look up a field of each design's finish. A bare one is that of the design's material."""
    listed = finish.lookup(
        lambda name: np.nan if name == BARE else getattr(_EVERY_FINISH[name], field)
    )
    if BARE not in finish.names:
        return listed
    own = material.lookup(lambda name: getattr(FINISHES[MATERIALS[name].bare_finish], field))
    return np.where(np.isnan(listed), own, listed)


def material_emissivity(material: Choice) -> Array:
    """Give the emissivity of each design's material with no finish."""
    return material.lookup(lambda name: FINISHES[MATERIALS[name].bare_finish].emissivity)
