"""`design`: the best sink for a request, or why there is none and what would work."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Fields
from finwright.models.evaluation import evaluate_columns
from finwright.models.result import Result
from finwright.models.sinks.shapes import process_violations
from finwright.studies.design.family import family_of
from finwright.studies.design.fans import smallest_fan, without_fan
from finwright.studies.design.request import LARGEST_ENVELOPE, MARGIN, SOURCE, Envelope, Request
from finwright.studies.design.search import GOALS, Found, Goal, best_of, search, search_from
from finwright.studies.design.simplest import Simpler, kept_as_installed, simpler_answers
from finwright.studies.design.steps import STEPS

SMALL_SOURCE = 20.0  # mm, square
_COOLEST = GOALS["temperature"]
_WORTH_SWAPPING = 0.99
_NEARLY_BINDS = 0.02
_POWER = f"sources.{SOURCE}.power"


@dataclass(frozen=True)
class Recommendation:
    """Where the envelope is too small, `result` is the coolest sink that fits, if any does."""

    request: Request
    result: Result | None = None
    reason: Literal["ambient", "junction", "envelope"] | None = None
    max_power: float | None = None
    allowed_rise: float | None = None  # K, from the air to the limit less the margin
    junction_path: float | None = None  # K/W, from the junction to the sink
    needed_envelope: Envelope | None = None
    binding: list[str] = field(default_factory=list)
    swapped: Result | None = None  # with the envelope's length and width swapped, if better
    bare_plate: Result | None = None  # one that would do, though the result is better
    small_source: Result | None = None  # the result under a small source, if none was sized
    with_fan: Result | None = None  # a sink that fits, with a usual fan, if none does without
    simpler: Simpler = field(default_factory=Simpler)

    @property
    def feasible(self) -> bool:
        return self.reason is None

    @property
    def is_bare(self) -> bool:
        """No sink is needed, and none was asked for."""
        return self.simpler.needs_sink is False and not self.request.space

    @property
    def variables(self) -> dict[str, Any]:
        given = self.result.model.given() if self.result else {}
        return {path: value for path, value in given.items() if path.startswith("heatsink.")}

    @property
    def safe_margin(self) -> float | None:
        """The margin to ask for, if the result has less than its likely error."""
        if not (self.feasible and self.result):
            return None
        margin, error = self.result.sources[SOURCE].margin_K, self.result.uncertainty_K
        # With some to spare, since the sink that keeps it is another, with another error.
        return math.ceil(1.1 * error) if margin is not None and margin < error else None


def design(request: Request) -> Recommendation:
    if request.rival:
        return min((design(replace(request, rival=None)), design(request.rival)), key=_merit)
    hopeless, sink_rise = _before_any_sink(request)
    simpler = simpler_answers(request, sink_rise)
    found = hopeless or (
        _to_make(request) if request.space else Recommendation(request, simpler.bought)
    )
    return replace(found, simpler=replace(simpler, kept=kept_as_installed(request, found.result)))


def _merit(found: Recommendation) -> tuple[bool, float]:
    """The less, the better."""
    if not (found.feasible and found.result):
        return True, -(found.max_power or 0)
    result = found.result
    junction = result.sources[SOURCE].junction_temperature_C
    return False, {"mass": result.mass_g, "volume": result.volume_cm3}.get(
        found.request.minimize, junction
    )


def _to_make(request: Request) -> Recommendation:
    goal = GOALS[request.minimize]
    plate = _search(request, goal, finned=False) if goal.limited and not request.has_fan else None
    best = best_of([plate, _search(request, goal, finned=True)])
    result = _solve(request, best)
    if not (best and result and request.is_met_by(result)):
        coolest = best or _search(request, _COOLEST, finned=True)
        coolest = coolest or _search(request, _COOLEST, finned=False)
        # Close to the most that the envelope carries, only sinks like the coolest hold.
        best = coolest and _search_from(request, coolest, goal)
        result = _solve(request, best)
        if not (best and result and request.is_met_by(result)):
            return _too_small(request, coolest)
    turned = _swapped(request, best.family.orientation, goal, best)
    # A temperature in °C has no meaningful ratio, so it must gain a visible amount instead.
    to_beat = _WORTH_SWAPPING * best.objective if goal.limited else best.objective - 0.5
    return Recommendation(
        request,
        result,
        binding=_binding(request, result),
        swapped=_solve(request, turned) if turned and turned.objective < to_beat else None,
        bare_plate=_solve(request, plate) if plate is not best else None,
        small_source=None if request.contact else _with_small_source(result),
    )


def _before_any_sink(request: Request) -> tuple[Recommendation | None, float | None]:
    """The answer, if not even a sink as cold as the air would do; else the rise left for one."""
    if "max_temperature" not in request.source:
        return None, None
    length, width = request.contact or (100, 100)
    plate = {"length": length + 2, "width": width + 2, "base_thickness": 5, "fin_count": 0}
    probe = without_fan(request.model).with_values(
        {f"heatsink.{key}": size for key, size in plate.items()}
    )
    idle, one_watt = (Result(probe.with_values({_POWER: p})).sources[SOURCE] for p in (0, 1))
    allowed = round(idle.margin_K - request.margin, 6)
    path = round(one_watt.junction_temperature_C - one_watt.sink_temperature_C, 9)
    if allowed <= 0:
        return Recommendation(request, reason="ambient", max_power=0.0, allowed_rise=allowed), None
    if request.source["power"] * path >= allowed:
        return Recommendation(request, None, "junction", allowed / path, allowed, path), None
    return None, allowed - request.source["power"] * path


def _too_small(request: Request, coolest: Found | None) -> Recommendation:
    result = _solve(request, coolest)
    if "max_temperature" not in request.source:
        return Recommendation(request, result, "envelope", 0.0)
    most = _capacity(request, result) if result else 0.0
    # The best gap depends on the temperature, so the sink that carries most is another.
    for _ in range(2):
        eased = replace(request, model=request.model.with_values({_POWER: most}))
        if coolest and (other := _solve(eased, _search_from(eased, coolest, _COOLEST))):
            most = max(most, _capacity(request, other))
    orientation = coolest.family.orientation if coolest else request.orientations[0]
    return Recommendation(
        request,
        result,
        "envelope",
        most,
        needed_envelope=_needed_envelope(replace(request, orientations=(orientation,))),
        swapped=_solve(request, _swapped(request, orientation, GOALS["mass"])),
        with_fan=None if request.has_fan else smallest_fan(request),
    )


def _capacity(request: Request, sink: Result) -> float:
    """The most power that a sink carries within the limit, to about a ten-thousandth."""
    low, high = 1e-9, request.source["power"]
    for _ in range(3):
        powers = np.geomspace(low, high, 100)
        fields = evaluate_columns(sink.model, {_POWER: powers}, len(powers)).fields
        holds = fields[MARGIN] >= request.reserve(fields["uncertainty_K"])
        last = int(np.clip(holds.sum() - 1, 0, len(powers) - 2))
        low, high = powers[last], powers[last + 1]
    return float(low)


def _needed_envelope(request: Request) -> Envelope | None:
    """The envelope, grown alike in every direction until a sink in it holds."""
    room = np.array(request.envelope)

    def growth(fields: Fields) -> Array:
        sides = np.array([fields["length_mm"], fields["width_mm"], fields["height_mm"]])
        return np.max(sides / room[:, None], axis=0)

    roomy = np.minimum(np.maximum(8 * room, (600, 600, 200)), LARGEST_ENVELOPE)
    found = _search(replace(request, space=tuple(roomy)), Goal(growth), finned=True)
    if found is None:
        return None
    # That sink stood far from any walls. Near them it needs more room.
    for more in 1.12 ** np.arange(10):
        sides = np.minimum(np.ceil(room * found.objective * more - 1e-9), LARGEST_ENVELOPE)
        grown = replace(request, space=tuple(sides.tolist()))
        if not request.walls:
            return grown.envelope
        coolest = _solve(grown, _search(grown, _COOLEST, finned=True))
        if coolest and request.is_met_by(coolest):
            return grown.envelope
    return None


def _binding(request: Request, result: Result) -> list[str]:
    fields = {name: np.array([v], float) for name, v in result.to_dict().items() if "_mm" in name}
    sides = {"length": result.length_mm, "width": result.width_mm, "height": result.height_mm}
    binding = ["the temperature limit"] if request.minimize != "temperature" else []
    if binding and result.sources[SOURCE].margin_K > request.reserve(result.uncertainty_K) + 3:
        binding = []  # the smallest sink that can be made is more than enough
    # Width grows a fin at a time, so it binds before it is all used.
    count = result.model.given().get("heatsink.pin_count.width") or result.fin_count
    pitch = result.width_mm / (float(count) - 1) if float(count) > 2 else 0
    spare = STEPS["length"], max(STEPS["width"], pitch / 2), STEPS["fin_height"]
    for (side, size), room, least in zip(sides.items(), request.envelope, spare, strict=True):
        if room - size < least:
            binding.append(f"the envelope's {side}")
    for side, contact in zip(sides, request.contact or (), strict=False):
        if sides[side] - contact < STEPS[side]:
            binding.append(f"the source's {side}")
    violations = process_violations(request.process, fields)
    return binding + [name for name, share in violations.items() if share[0] > -_NEARLY_BINDS]


def _with_small_source(result: Result) -> Result:
    size = [min(SMALL_SOURCE, side) for side in (result.length_mm, result.width_mm)]
    return Result(result.model.with_values({f"sources.{SOURCE}.size": size}))


def _swapped(
    request: Request, orientation: str, goal: Goal, near: Found | None = None
) -> Found | None:
    length, width, height = request.envelope
    if length == width:
        return None
    family = family_of(replace(request, space=(width, length, height)), orientation, finned=True)
    found = None
    if near and near.family.finned and goal.per_length and not family.empty:
        # The same profile at full length often holds, which spares the global search.
        found = search_from(family, near.sink | {"length": np.array([width])}, goal)
    return found or search(family, goal)


def _search_from(request: Request, start: Found, goal: Goal) -> Found | None:
    family = family_of(request, start.family.orientation, finned=start.family.finned)
    return search_from(family, start.sink, goal)


def _search(request: Request, goal: Goal, *, finned: bool) -> Found | None:
    return best_of(
        search(family_of(request, way, finned=finned), goal) for way in request.orientations
    )


def _solve(request: Request, found: Found | None) -> Result | None:
    return Result(request.model.with_values(found.family.variables(found.sink))) if found else None
