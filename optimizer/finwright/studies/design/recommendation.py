"""`design`: the best sink for a request, or why there is none and what would work."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.change import rounded_down
from finwright.models.core.part import Fields
from finwright.models.evaluation import evaluate_columns
from finwright.models.result import Result
from finwright.models.sinks.shapes import process_violations
from finwright.studies.design.family import family_of
from finwright.studies.design.fans import smallest_fan, without_fan
from finwright.studies.design.request import LARGEST_ENVELOPE, MARGIN, SOURCE, Envelope, Request
from finwright.studies.design.search import GOALS, Found, Goal, best_of, search, search_from
from finwright.studies.design.simplest import (
    POWER,
    Simpler,
    highest_that_holds,
    kept_as_installed,
    most_power_bought,
    rating_to_buy,
    simpler_answers,
    spreading_rise,
)
from finwright.studies.design.steps import STEPS, every_combination

SMALL_SOURCE = 20.0  # mm, square
_COOLEST = GOALS["temperature"]
_WORTH_SWAPPING = 0.99
_NEARLY_BINDS = 0.02
_MOST_TRIES = 4  # of a margin or a power, before it is advised


@dataclass(frozen=True)
class Recommendation:
    """Where the envelope is too small, `result` is the coolest sink that fits, if any does."""

    request: Request
    result: Result | None = None
    reason: Literal["ambient", "junction", "envelope", "rating"] | None = None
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
    safe_margin: float | None = None  # K; the margin to ask for, if that makes a marginal one safe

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
    def is_marginal(self) -> bool:
        """Whether the result keeps the limit by less than its likely error."""
        if not (self.feasible and self.result):
            return False
        margin = self.result.sources[SOURCE].margin_K
        return margin is not None and margin < self.result.uncertainty_K


class _Searched(NamedTuple):
    """`best` meets the request, or is None. Only in that case is `coolest` looked for."""

    best: Found | None
    plate: Found | None = None
    coolest: Found | None = None


def design(request: Request) -> Recommendation:
    """Find the answer. What it advises has been tried, with the rest of the request."""
    if request.rival:
        alone = replace(request, rival=None)
        found = min((_of_one_shape(alone), _of_one_shape(request.rival)), key=_merit)
    else:
        found = _of_one_shape(request)
    return replace(found, safe_margin=_safe_margin(request, found))


def _of_one_shape(request: Request) -> Recommendation:
    hopeless, sink_rise = _before_any_sink(request)
    simpler = simpler_answers(request, sink_rise)
    found = hopeless or (_to_make(request) if request.space else _to_buy(request, simpler))
    return replace(found, simpler=replace(simpler, kept=kept_as_installed(request, found.result)))


def _to_buy(request: Request, simpler: Simpler) -> Recommendation:
    if simpler.largest is None:
        return Recommendation(request, simpler.bought)
    return Recommendation(request, reason="rating", max_power=most_power_bought(request))


def _safe_margin(request: Request, found: Recommendation) -> float | None:
    """Return a margin with which the answer holds by its likely error, if there is one."""
    result = found.result
    if not (result and found.is_marginal) or result.verdict == "uncertain":
        return None
    if request.space and request.minimize == "temperature":  # no sink is cooler
        return None
    for _ in range(_MOST_TRIES):
        error = result.uncertainty_K
        if not request.space:  # a rating keeps its spreading besides the margin
            error -= spreading_rise(request, result.model.document["heatsink"]["rating"])
        # With some to spare, since the sink that keeps it is another, with another error.
        margin = math.ceil(1.1 * error)
        if _has_room_for(found, margin):
            return margin
        result = _with_margin(request, margin)
        if result is None:
            return None
        if result.verdict == "holds":
            return margin
    return None


def _has_room_for(found: Recommendation, margin: float) -> bool:
    """Tell, with no new search, whether a longer or wider sink of this profile keeps the margin.

    Near walls and with a fan, another sink can have a far larger error, so this cannot tell.
    """
    request, result = found.request, found.result
    if not (result and request.space) or request.walls or request.has_fan:
        return False
    if request.shape != "plate" or not result.fin_count:
        return False
    length, width, height = request.envelope
    sink = result.model.document["heatsink"]
    sizes = {
        "length": np.linspace(result.length_mm, length, 4),
        "width": np.array([width], float),
        "base_thickness": np.array([result.base_thickness_mm]),
        "fin_height": np.array([height], float),
        "tip_thickness": np.array([result.fin_tip_thickness_mm]),
        "fin_count": result.fin_count * width / result.width_mm * np.array([0.8, 1, 1.2]),
    }
    family = family_of(request, sink["orientation"], finned=True)
    fields = family.solve(family.drawn(every_combination(sizes)))
    if not fields:
        return False
    holds = fields[MARGIN] >= np.maximum(margin, fields["uncertainty_K"])
    for violation in process_violations(request.process, fields).values():
        holds &= violation <= 0
    return bool(holds.any())


def _with_margin(request: Request, margin: float) -> Result | None:
    """Solve the sink that the request gives with this margin."""
    answers = []
    for each in filter(None, [request, request.rival]):
        asked = replace(each, margin=margin, rival=None)
        _, sink_rise = _before_any_sink(asked)
        if sink_rise is None:
            return None
        if not asked.space:
            return rating_to_buy(asked, sink_rise)[0]
        answers.append(Recommendation(asked, _solve(asked, _search_all(asked).best)))
    return min(answers, key=_merit).result


def _merit(found: Recommendation) -> tuple[bool, float]:
    """The less, the better."""
    if not (found.feasible and found.result):
        return True, -(found.max_power or 0)
    result = found.result
    junction = result.sources[SOURCE].junction_temperature_C
    return False, {"mass": result.mass_g, "volume": result.volume_cm3}.get(
        found.request.minimize, junction
    )


def _search_all(request: Request) -> _Searched:
    def is_enough(found: Found | None) -> bool:
        result = _solve(request, found)
        return result is not None and request.is_met_by(result)

    goal = GOALS[request.minimize]
    plate = _search(request, goal, finned=False) if goal.limited and not request.has_fan else None
    best = best_of([plate, _search(request, goal, finned=True)])
    if is_enough(best):
        return _Searched(best, plate)
    coolest = best or _search(request, _COOLEST, finned=True)
    coolest = coolest or _search(request, _COOLEST, finned=False)
    # Close to the most that the envelope carries, only sinks like the coolest hold.
    best = coolest and _search_from(request, coolest, goal)
    return _Searched(best, plate) if is_enough(best) else _Searched(None, plate, coolest)


def _to_make(request: Request) -> Recommendation:
    goal = GOALS[request.minimize]
    best, plate, coolest = _search_all(request)
    result = _solve(request, best)
    if not (best and result):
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
    idle, one_watt = (Result(probe.with_values({POWER: p})).sources[SOURCE] for p in (0, 1))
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
        eased = replace(request, model=request.model.with_values({POWER: most}))
        if coolest and (other := _solve(eased, _search_from(eased, coolest, _COOLEST))):
            most = max(most, _capacity(request, other))
    orientation = coolest.family.orientation if coolest else request.orientations[0]
    return Recommendation(
        request,
        result,
        "envelope",
        _power_that_is_found(request, most),
        needed_envelope=_needed_envelope(replace(request, orientations=(orientation,))),
        swapped=_swapped_if_enough(request, orientation),
        with_fan=None if request.has_fan else smallest_fan(request),
    )


def _capacity(request: Request, sink: Result) -> float:
    """Return the most power that a sink carries within the limit."""

    def holds(powers: Array) -> Mask:
        fields = evaluate_columns(sink.model, {POWER: powers}, len(powers)).fields
        return fields[MARGIN] >= request.reserve(fields["uncertainty_K"])

    return highest_that_holds(holds, 1e-9, request.source["power"]) or 0.0


def _power_that_is_found(request: Request, most: float) -> float:
    """Lower a power that one sink carries, until the search finds such a sink by itself."""
    for tries in range(_MOST_TRIES if most > 0 else 0):
        eased = replace(request, model=request.model.with_values({POWER: rounded_down(most, 3)}))
        if _search_all(eased).best:
            break
        most *= 1 - 0.005 * 2**tries
    return most


def _swapped_if_enough(request: Request, orientation: str) -> Result | None:
    found = _solve(request, _swapped(request, orientation, GOALS[request.minimize]))
    return found if found and request.is_met_by(found) else None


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
    for more in (1.12 if request.walls else 1.02) ** np.arange(10):
        sides = np.minimum(np.ceil(room * found.objective * more - 1e-9), LARGEST_ENVELOPE)
        grown = replace(request, space=tuple(sides.tolist()))
        if _search_all(grown).best:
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
    found, to_beat = None, near.objective if near else math.inf
    if near and near.family.finned and goal.per_length and not family.empty:
        # The same profile at full length often holds, which spares the global search.
        start = near.sink | {"length": np.array([width])}
        found = search_from(family, start, goal, to_beat=to_beat)
    return found or search(family, goal, to_beat=to_beat)


def _search_from(request: Request, start: Found, goal: Goal) -> Found | None:
    family = family_of(request, start.family.orientation, finned=start.family.finned)
    return search_from(family, start.sink, goal)


def _search(request: Request, goal: Goal, *, finned: bool) -> Found | None:
    return best_of(
        search(family_of(request, way, finned=finned), goal) for way in request.orientations
    )


def _solve(request: Request, found: Found | None) -> Result | None:
    return Result(request.model.with_values(found.family.variables(found.sink))) if found else None
