"""Kinds of quantity, and their units as engineers spell them."""

import math
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from numbers import Real
from typing import Any

import numpy as np

from finwright.inputs.errors import InputError
from finwright.inputs.numbers import Fractions, plain_digits, several_values, split_number
from finwright.inputs.tolerance import split_tolerance


@dataclass(frozen=True)
class Quantity:
    """`unit` is that of a bare number; in SI it is `scale` × number + `offset`."""

    name: str
    unit: str
    others: str = ""
    scale: float = 1.0
    offset: float = 0.0

    def format(self, value: float) -> str:
        return f"{value:g} {self.unit}".strip()


LENGTH = Quantity("a length", "mm", "cm, m, in or ft", 1e-3)
ALTITUDE = Quantity("an altitude", "m", "km or ft")
AREA = Quantity("an area", "mm²", "cm², m² or in²", 1e-6)
VOLUME = Quantity("a volume", "cm³", "mm³, L or in³", 1e-6)
TEMPERATURE = Quantity("a temperature", "°C", "°F or K", 1.0, 273.15)
RISE = Quantity("a temperature difference", "K", "°C or °F")
POWER = Quantity("a power", "W", "mW, kW or Btu/h")
RESISTANCE = Quantity("a thermal resistance", "K/W", "°C/W or °F/W")
AREA_RESISTANCE = Quantity("a resistance per area", "K·cm²/W", "K·mm²/W or °C·in²/W", 1e-4)
CONDUCTIVITY = Quantity("a conductivity", "W/(m·K)", "W/mK or Btu/(h·ft·°F)")
FILM_COEFFICIENT = Quantity("a film coefficient", "W/(m²·K)", "Btu/(h·ft²·°F)")
FLUX = Quantity("a heat flux", "W/m²", "W/cm² or W/ft²")
DENSITY = Quantity("a density", "kg/m³", "g/cm³ or lb/in³")
MASS = Quantity("a mass", "g", "kg, oz or lb", 1e-3)
SPEED = Quantity("a speed", "m/s", "ft/min (LFM), km/h or mph")
PRESSURE = Quantity("a pressure", "Pa", "kPa, hPa, bar, atm, psi, mmH2O or inH2O")
FOIL = Quantity("a copper thickness", "mm", "µm, mil or oz", 1e-3)
CURRENT = Quantity("a current", "A", "mA or kA")
VOLTAGE = Quantity("a voltage", "V", "mV or kV")
OHMS = Quantity("an electrical resistance", "Ω", "ohm, mΩ or kΩ")
PER_KELVIN = Quantity("a temperature coefficient", "/K", "%/K or ppm/K")
TIME = Quantity("a time", "s", "µs, ms, min, h or days")
HEAT_CAPACITY = Quantity("a heat capacity", "J/K", "kJ/K or Btu/°F")
SPECIFIC_HEAT = Quantity("a specific heat", "J/(kg·K)", "J/(g·K) or Btu/(lb·°F)")
FLOW = Quantity("an air flow", "L/s", "CFM, m³/h or m³/min", 1e-3)
ANGLE = Quantity("an angle", "°", "deg or rad")  # stays in degrees, where right angles are exact
NUMBER = Quantity("a plain number", "")
QUANTITIES = [quantity for quantity in vars().values() if isinstance(quantity, Quantity)]

DEGREES = ("°", "º", "deg", "degrees")  # with no scale named, so that of a bare number

# The longest first, since one may end another.
_FIELD_SUFFIXES = {
    "_W_m2K": FILM_COEFFICIENT, "_W_mK": CONDUCTIVITY, "_W_m2": FLUX, "_K_W": RESISTANCE,
    "_m_s": SPEED, "_L_s": FLOW, "_Pa": PRESSURE, "_mm2": AREA, "_cm3": VOLUME, "_deg": ANGLE,
    "_mm": LENGTH, "_C": TEMPERATURE, "_K": RISE, "_W": POWER, "_g": MASS, "_A": CURRENT,
    "_s": TIME,
}  # fmt: skip

# Pint's name for each word of a unit. Pint alone reads C as coulomb and mK as millikelvin.
_SPELLINGS = {
    "millimeter": "mm millimeter millimetre", "centimeter": "cm centimeter centimetre",
    "meter": "m meter metre", "micrometer": "um μm micron", "kilometer": "kilometer kilometre",
    "inch": 'in inch inches "', "foot": "ft foot feet '", "thou": "mil mils thou", "mile": "mile",
    "kelvin": "k kelvin", "delta_degC": "c celsius", "delta_degF": "f fahrenheit",
    "watt": "w watt", "milliwatt": "mw milliwatt", "kilowatt": "kw kilowatt", "Btu": "btu",
    "microwatt": "uw μw microwatt", "megawatt": "megawatt megaw", "megapascal": "mpa",
    "inHg": "inhg", "mmHg": "mmhg", "torr": "torr",
    "gram": "g gram", "kilogram": "kg kilogram", "pound": "lb lbs pound", "ounce": "oz ounce",
    "second": "s sec", "minute": "min", "hour": "h hr hour", "liter": "l liter litre",
    "milliliter": "ml cc", "pascal": "pa", "hectopascal": "hpa mbar", "kilopascal": "kpa",
    "bar": "bar", "atm": "atm", "psi": "psi psia", "joule": "j joule", "kilojoule": "kj",
}  # fmt: skip
_WORDS = {
    word + plural: name
    for name, words in _SPELLINGS.items()
    for word in words.split()
    for plural in (("", "s") if len(word) > 3 else ("",))
}
_WORD = re.compile(
    rf"[ .*·⋅()-]*({'|'.join(sorted(_WORDS, key=len, reverse=True))})(?:\^|\*\*)?(-?[1-3])?[ .)]*"
)
_PHRASES = {
    "km": "kilometer", "km/h": "kilometer/h", "kph": "kilometer/h", "lfm": "ft/min",
    "fpm": "ft/min", "mph": "mile/h", "''": "in", "”": "in", "′′": "in", "in hg": "inhg",
    "mm hg": "mmhg", '"hg': "inhg", "cfm": "ft3/min", "cmh": "m3/h", "cmm": "m3/min",
    "lpm": "l/min", "c.f.m.": "ft3/min", "cu ft/min": "ft3/min", "cu. ft/min": "ft3/min",
}  # fmt: skip


def _prefixed(words: str) -> dict[str, float]:
    sizes = {"": 1.0, "m": 1e-3, "milli": 1e-3, "u": 1e-6, "μ": 1e-6, "k": 1e3, "kilo": 1e3}
    return {prefix + word: size for prefix, size in sizes.items() for word in words.split()}


_NOT_IN_PINT = (ANGLE, NUMBER, CURRENT, VOLTAGE, OHMS, PER_KELVIN, TIME)
# Units that Pint lacks, or cannot tell apart from plain numbers. HP and U are those of IEC 60297.
_OWN_UNITS = {
    ANGLE: {"°": 1.0, "o": 1.0, "deg": 1.0, "degree": 1.0, "degrees": 1.0, "rad": 180 / math.pi},
    NUMBER: {"%": 0.01} | dict.fromkeys(("-", "pcs", "pcs.", "pc", "pieces", "ea", "qty"), 1.0),
    LENGTH: {"hp": 5.08, "te": 5.08, "u": 44.45, "ru": 44.45},
    FOIL: dict.fromkeys(("oz", "ounce", "ounces", "oz.", "oz/ft2", "oz/sq ft"), 0.035),
    CURRENT: _prefixed("a amp amps ampere amperes arms adc"),
    VOLTAGE: _prefixed("v volt volts vdc"),
    TIME: _prefixed("s sec secs second seconds")
    | {"ns": 1e-9}
    | dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0)
    | dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0)
    | dict.fromkeys(("d", "day", "days"), 86400.0)
    | dict.fromkeys(("week", "weeks"), 7 * 86400.0),
    RESISTANCE: {"mk/w": 1e-3},
    OHMS: _prefixed("ω ohm ohms r"),
    PER_KELVIN: {
        f"{share}{joint}{degree}": size
        for share, size in {"": 1.0, "1": 1.0, "%": 0.01, "ppm": 1e-6}.items()
        for joint in ("/", " / ", " per ")
        for degree in ("k", "°c", "c", "degc", "deg c", "°k")
    },
    TEMPERATURE: dict.fromkeys(DEGREES, 1.0),
    RISE: dict.fromkeys(DEGREES, 1.0),
}
_PASCALS_OF_WATER = {"mm": 9.80665, "cm": 98.0665} | dict.fromkeys(
    ("i", "in", "inch", "inches", '"'), 249.089
)
_WATER_COLUMN = re.compile(
    rf"({'|'.join(_PASCALS_OF_WATER)})(?:of)?(?:h2o|h20|aq|wg|wc|ws|water(?:gauge|column)?)"
)
_FRACTIONS: dict[Quantity, Fractions] = {LENGTH: "any", TEMPERATURE: "none"}
# Nobody gives these to three decimals, so the comma of 10,000 ft groups thousands.
_COARSE_UNITS = {
    ALTITUDE: ("", "m", "ft", "feet"), PRESSURE: ("", "pa"), SPEED: ("lfm", "fpm", "ft/min"),
    POWER: ("btu/h", "btu/hr"), FLUX: ("", "w/m2", "w/m²"),
}  # fmt: skip
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3} ?(\D.*)?")
_FEET_AND_INCHES = re.compile(
    r"""(\d+) ?(?:'|ft|feet)[ -]*(\d[\d.,/⁄ -]*?) ?(?:"|''|in|inch|inches)"""
)
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?(h|hours|min|minutes)?")
_PART = r"(\d+(?:\.\d+)?) ?([a-zA-Z]+) ?"
_SEVERAL_PARTS = re.compile(rf"(?:{_PART}){{2,4}}")
_FROM_CONDUCTIVITY = (
    " For a layer, 10 × its thickness in mm ÷ its conductivity is its resistance in K·cm²/W."
)


def field_quantity(field: str) -> Quantity:
    """The quantity of a result field, from the unit that ends its name."""
    return next((q for suffix, q in _FIELD_SUFFIXES.items() if field.endswith(suffix)), NUMBER)


def field_stem(field: str) -> str:
    """A result field's name without the unit that ends it."""
    return field.removesuffix(next((end for end in _FIELD_SUFFIXES if field.endswith(end)), ""))


def as_typed(value: Any) -> Any:
    """A value of NumPy, Pint or `decimal` as the number, text or list that a file would hold."""
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        size, unit = as_typed(value.magnitude), format(value.units, "~C").replace("Δ", "")
        if isinstance(size, list):
            return [f"{side} {unit}" for side in size]
        return f"{size:.15g} {unit}" if size == size else size
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return float(value) if isinstance(value, Decimal) and not value.is_snan() else value


def read_quantity(value: object, quantity: Quantity, decimal: str | None = None) -> float:
    """A bare number or a string with a unit, as a number in the quantity's own unit."""
    if isinstance(value, str) and quantity is TIME and (seconds := _in_parts(value)) is not None:
        return seconds
    if isinstance(value, str):
        try:
            number, unit = _number_and_unit(value, quantity, decimal)
            scale, offset = conversion(unit, quantity)
        except InputError:
            if several := several_values(value):
                raise InputError(f"{several[0]}, not one value. Give the worst case.") from None
            raise
    elif isinstance(value, Real) and not isinstance(value, bool):
        number = float(value) if abs(value) < 1e300 else math.inf  # type: ignore[operator]
        scale, offset = 1.0, 0.0
    else:
        raise InputError(f"not {quantity.name}. Write one number, with a unit if you like.")
    if not math.isfinite(number):
        raise InputError("not a finite number. Write a real value.")
    if (scale, offset) == (1.0, 0.0):
        return number
    # Rounded, so that 95 °F is exactly 35.
    return float(f"{round(number * scale + offset, 11 if offset else 18):.12g}")


def is_bare(value: object) -> bool:
    """Whether a number has no unit of its own."""
    if not isinstance(value, str):
        return isinstance(value, Real)
    try:
        if written := split_tolerance(value):
            return not written.middle_unit and written.shared_unit.lower() in ("", *DEGREES)
        return split_number(value, ".")[1].lower() in ("", *DEGREES)
    except InputError:
        return False


def _in_parts(text: str) -> float | None:
    """Return the seconds of a time in several parts, as 0:01:30 or 1 h 30 min; else None."""
    plain = plain_digits(text)
    if clock := _CLOCK.fullmatch(plain):
        return _clock_seconds(clock)
    if not _SEVERAL_PARTS.fullmatch(plain):
        return None
    seconds, last_scale = 0.0, math.inf
    for number, unit in re.findall(_PART, plain):
        converted = _conversion("min" if unit == "m" else unit, TIME)
        if converted is None or converted[0] >= last_scale:
            return None
        last_scale = converted[0]
        seconds += float(number) * last_scale
    return seconds


def _clock_seconds(clock: re.Match[str]) -> float:
    first, second, third, unit = clock.groups()
    if third:
        return 3600 * int(first) + 60 * int(second) + float(third)
    if unit:
        return (int(first) + int(second) / 60) * conversion(unit, TIME)[0]
    raise InputError(
        f'ambiguous. Write "{int(first)} h {int(second)} min" or '
        f'"{int(first)} min {int(second)} s".'
    )


def _number_and_unit(text: str, quantity: Quantity, decimal: str | None) -> tuple[float, str]:
    plain = plain_digits(text)
    if mixed := _FEET_AND_INCHES.fullmatch(plain):
        inches, rest = split_number(mixed[2], decimal)
        if not rest:
            return 12 * int(mixed[1]) + inches, "in"
    grouped = _THOUSANDS.fullmatch(plain)
    if grouped and (grouped[1] or "").lower() in _COARSE_UNITS.get(quantity, ()):
        decimal = decimal or "."
    return split_number(plain, decimal, _FRACTIONS.get(quantity, "usual"))


def split_dimensions(text: str) -> list[str]:
    """`4x3x1.5in` as its values, each with its own unit or else the last one's."""
    text = plain_digits(text).strip("[]()")
    parts = re.split(r"[x×*;]|\bby\b|, ", text, flags=re.IGNORECASE)
    # Commas separate only where nothing else does, since they may be decimal marks.
    parts = [part.strip() for part in (parts if len(parts) > 1 else text.split(","))]
    units = [re.sub(r"^[-+±%\d\s.,/⁄]*(?:[eE][-+]?\d+)?", "", part) for part in parts]
    return [p if unit else f"{p} {units[-1]}".strip() for p, unit in zip(parts, units, strict=True)]


def is_unit_of(unit: str, quantity: Quantity) -> bool:
    return _conversion(unit, quantity) is not None


def conversion(unit: str, quantity: Quantity) -> tuple[float, float]:
    """Scale and offset that take a number in `unit` to the quantity's own unit."""
    if converted := _conversion(unit, quantity):
        return converted
    remedy = f"Use {quantity.unit}, {quantity.others}." if quantity.unit else "Leave it out."
    meant = next((q for q in QUANTITIES if q is not NUMBER and _conversion(unit, q)), None)
    if meant is None:
        raise InputError(f"{unit[:20]!r} is not a unit of {quantity.name}. {remedy}")
    remedy += _FROM_CONDUCTIVITY * ((meant, quantity) == (CONDUCTIVITY, RESISTANCE))
    raise InputError(
        f"{unit[:20]!r} is not a unit of {quantity.name} but of {meant.name}. {remedy}"
    )


@lru_cache(maxsize=4096)
def _conversion(unit: str, quantity: Quantity) -> tuple[float, float] | None:
    plain = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°"))
    # Letter case is ignored, but for the places where it makes a factor of a billion.
    plain = re.sub("M(?=W|Ω|[oO]hm)", "mega", plain.replace("−", "-")).strip().lower()
    if not plain:
        return 1.0, 0.0
    if scale := _OWN_UNITS.get(quantity, {}).get(plain):
        return scale, 0.0
    if quantity is PRESSURE and (water := _WATER_COLUMN.fullmatch(re.sub(r"[ ._-]", "", plain))):
        return _PASCALS_OF_WATER[water[1]], 0.0
    if quantity in _NOT_IN_PINT or not (spelled := _respell(plain)):
        return None
    own = _respell(unicodedata.normalize("NFKC", quantity.unit).lower())
    if spelled == own:
        return 1.0, 0.0
    return _convert(spelled, own, absolute=quantity is TEMPERATURE)


def _respell(unit: str) -> str:
    """The unit in Pint's words, or "". All that follows a slash divides, as in W/m K."""
    unit = re.sub(r"°|\bdeg(?:rees?)?[ ._]*|\bo(?=[cf]\b)", " ", _PHRASES.get(unit, unit))
    unit = re.sub(r"\bsq\.? ?([a-z]+)", r"\g<1>2", unit)
    factors = []
    for position, part in enumerate(re.split(r"/|\bper\b", unit)):
        at = 0
        while found := _WORD.match(part, at):
            power = int(found[2] or 1) * (-1 if position else 1)
            factors.append(f"{_WORDS[found[1]]}**{power}")
            at = found.end()
        if at == 0 or at < len(part):
            return ""
    return "*".join(factors)


def _convert(unit: str, own: str, *, absolute: bool) -> tuple[float, float] | None:
    if absolute:
        unit, own = unit.replace("delta_", ""), own.replace("delta_", "")
    elif unit.replace("delta_degC", "kelvin") == own:
        return 1.0, 0.0
    import pint

    try:
        zero, one = (
            _registry().Quantity(x, unit.removesuffix("**1")).m_as(own.removesuffix("**1"))
            for x in (0.0, 1.0)
        )
    except (pint.PintError, OverflowError):
        return None
    return one - zero, zero


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
