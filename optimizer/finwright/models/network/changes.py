"""The changes that an engineer would consider for the paths of a network."""

from collections.abc import Sequence

from finwright.inputs.units import AREA, LENGTH, RESISTANCE
from finwright.models.core.change import Change, Situation, rounded_down, rounded_up
from finwright.models.network.path import Path
from finwright.models.parts.materials import FINISHES

_GAINS = (1.1, 1.25, 1.5, 2.0, 3.0)
_SIZES = {"area": AREA, "width": LENGTH, "diameter": LENGTH}
_WITH_OWN_CHANGES = ("heatsink", "rated_sink")
_PAINT = "black paint"


def of_paths(paths: Sequence[Path], situation: Situation) -> list[Change]:
    """Offer paint for bright surfaces, and a better path where the most is lost."""
    painted = [_paint(path) for path in paths if _is_bright(path)]
    better = {path.name: _better(path) for path in paths if path.kind not in _WITH_OWN_CHANGES}
    offering = [path for path in paths if path.name in better and better[path.name].steps]
    if not offering:
        return painted
    return [*painted, better[max(offering, key=lambda path: _loss(path, situation)).name]]


def _loss(path: Path, situation: Situation) -> float:
    """Give its heat times its drop, which is its share in the rise of the heated nodes."""
    at = situation.temperatures
    own = (f"{path.name}.", f"{path.name}_")
    heats = [q for name, q in situation.heats.items() if name == path.name or name.startswith(own)]
    return abs(sum(heats) * (at[path.source] - at[path.target]))


def _better(path: Path) -> Change:
    section, name = path.section, path.name
    if section.has("resistance"):
        key, now = section.path("resistance"), section.given("resistance", 0)
        return Change(
            "paths",
            [{key: rounded_down(now / gain)} for gain in _GAINS if now],
            lambda step, spell: f"Lower {name} to {spell(step[key], RESISTANCE)}.",
        )
    size = next(filter(section.has, _SIZES), "area")
    key, now = section.path(size), section.given(size, 0)
    return Change(
        "paths",
        [{key: rounded_up(now * gain)} for gain in _GAINS if now],
        lambda step, spell: f"Enlarge the {size} of {name} to {spell(step[key], _SIZES[size])}.",
        "It needs more space.",
    )


def _is_bright(path: Path) -> bool:
    section = path.section
    if path.kind in _WITH_OWN_CHANGES or not (section.has("finish") or section.has("emissivity")):
        return False
    emissivity = path.emissivity()
    return emissivity is not None and bool(emissivity[0] < 0.7)


def _paint(path: Path) -> Change:
    step = {path.section.path("emissivity"): FINISHES[_PAINT].emissivity}
    return Change("finish", [step], lambda *_: f"Paint the surface of {path.name}.")
