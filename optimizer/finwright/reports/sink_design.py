"""What `design` returns, in Python and as JSON."""

from dataclasses import dataclass, field
from typing import Any

from finwright.models.model import Model
from finwright.models.result import Result
from finwright.reports.text import advice
from finwright.reports.text import box_design as box_words
from finwright.reports.text.display import Display
from finwright.reports.text.simplest import simplest
from finwright.reports.text.summary import has_fins
from finwright.studies.design.box.options import BoxRecommendation
from finwright.studies.design.recommendation import Recommendation
from finwright.studies.design.request import SOURCE

_IF_FEASIBLE = ("binding", "marginal", "safe_margin_K")
_ALWAYS = ("needs_sink", "required_resistance_K_W", "catalogue_rating_K_W", "notes", "options")
_IF_NOT = ("reason", "max_power_W", "needed_envelope_mm")


@dataclass(frozen=True)
class SinkDesign:
    """The best heat sink or box for a request, or the reason why there is none.

    Attributes
    ----------
    feasible : bool
        Whether a sink in the envelope meets the temperature limit.
    variables : dict
        The sink's keys, or all the keys of a box's model, by dotted path. Lengths are in mm.
    result : Result or None
        The solved sink; if the envelope is too small, the coolest one that fits.
    binding : list of str
        The limits that stop the sink from being better.
    marginal : bool
        Whether its margin is smaller than the likely error.
    safe_margin_K : float or None
        For a marginal sink, the `margin` to ask for [K]. It is None if no margin makes it safe.
    reason : {"ambient", "junction", "envelope", "rating"} or None
        Why no sink is feasible.
    max_power_W : float or None
        If none is, the highest power that would meet the limit [W].
    needed_envelope_mm : list of float or None
        If the envelope is too small, one that is large enough [mm].
    needs_sink : bool or None
        False if the bare package meets the limit; None without a package or a limit.
    required_resistance_K_W : float or None
        The most that a sink may have, from sink to ambient at the working rise [K/W].
    catalogue_rating_K_W : float or None
        The largest rating at a rise of 75 K that gives that, as it is installed [K/W].
    notes : list of str
        The simplest way that works, then assumptions and alternatives, in words.
    options : list of dict
        The ways to cool it, from the simplest. Each has a ``name``, ``holds``, ``variables``,
        ``junction_temperature_C`` [°C] and ``mass_g`` [g].
    """

    feasible: bool
    variables: dict[str, Any]
    result: Result | None
    binding: list[str]
    marginal: bool
    safe_margin_K: float | None
    reason: str | None
    max_power_W: float | None
    needed_envelope_mm: list[float] | None
    needs_sink: bool | None
    required_resistance_K_W: float | None
    catalogue_rating_K_W: float | None
    notes: list[str]
    options: list[dict[str, Any]]
    _recommendation: Recommendation | BoxRecommendation = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `design --json` prints."""
        own = _IF_FEASIBLE if self.feasible else _IF_NOT
        return {
            "feasible": self.feasible,
            "variables": dict(self.variables),
            "result": self.result.to_dict() if self.result else None,
            **{name: getattr(self, name) for name in (*own, *_ALWAYS)},
        }

    def _repr_html_(self) -> str:
        from finwright.reports.pages.advice import box_page
        from finwright.reports.pages.design import recommendation_page

        if isinstance(self._recommendation, BoxRecommendation):
            return box_page(self._recommendation, Display()).fragment()
        return recommendation_page(self._recommendation, Display()).fragment()


def sink_design(found: Recommendation) -> SinkDesign:
    return SinkDesign(
        found.feasible,
        found.variables,
        found.result,
        found.binding,
        found.is_marginal,
        found.safe_margin,
        found.reason,
        found.max_power,
        list(found.needed_envelope) if found.needed_envelope else None,
        found.simpler.needs_sink,
        found.simpler.required_resistance,
        found.simpler.rating,
        [*filter(None, [simplest(found, Display())]), *advice.notes(found, Display())],
        [_option_of(name, result) for name, result in ways_of(found).items()],
        found,
    )


def box_design(found: BoxRecommendation) -> SinkDesign:
    display, answer = Display(), found.answer
    options = [
        _option(each.name, each.model, each.outcome.holds and each.outcome.is_enough)
        | {"junction_temperature_C": each.outcome.temperature, "mass_g": each.outcome.mass}
        for each in found.options
    ]
    notes = [box_words.headline(found, display), *box_words.how_to_make(answer, display)]
    return SinkDesign(
        feasible=found.feasible,
        variables=answer.model.as_given(),
        result=found.result,
        binding=[],
        marginal=False,
        safe_margin_K=None,
        reason=found.reason,
        max_power_W=found.max_power,
        needed_envelope_mm=list(found.needed_envelope) if found.needed_envelope else None,
        needs_sink=None,
        required_resistance_K_W=None,
        catalogue_rating_K_W=None,
        notes=[*notes, *box_words.notes(found, display)],
        options=options,
        _recommendation=found,
    )


def ways_of(found: Recommendation) -> dict[str, Result]:
    """Give the solved ways to cool a part by name, from the simplest."""
    simpler, made = found.simpler, found.result if found.request.space else None
    is_as_rated = simpler.kept == 1 and not found.request.has_fan
    if simpler.needs_sink is False:
        ways = {"bare part": simpler.bare, "sink to make": made}
    else:
        ways = {
            "board": simpler.copper,
            "plate": simpler.plate or found.bare_plate,
            "sink to buy": simpler.bought if is_as_rated else None,
            "sink to make" if made and has_fins(made) else "plate to make": made,
            "sink with a fan": found.with_fan,
        }
    return {name: result for name, result in ways.items() if result}


def _option(name: str, model: Model, holds: bool) -> dict[str, Any]:
    return {"name": name, "holds": holds, "variables": model.as_given()}


def _option_of(name: str, result: Result) -> dict[str, Any]:
    return _option(name, result.model, result.verdict == "holds") | {
        "junction_temperature_C": result.sources[SOURCE].junction_temperature_C,
        "mass_g": getattr(result, "mass_g", None),
    }
