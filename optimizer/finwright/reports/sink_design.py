"""What `design` returns, in Python and as JSON."""

from dataclasses import dataclass, field
from typing import Any

from finwright.models.result import Result
from finwright.reports.text import advice
from finwright.reports.text.display import Display
from finwright.reports.text.simplest import simplest
from finwright.studies.design.recommendation import Recommendation

_IF_FEASIBLE = ("binding", "marginal", "safe_margin_K")
_ALWAYS = ("needs_sink", "required_resistance_K_W", "catalogue_rating_K_W", "notes")
_IF_NOT = ("reason", "max_power_W", "needed_envelope_mm")


@dataclass(frozen=True)
class SinkDesign:
    """The best heat sink for a request, or the reason why there is none.

    Attributes
    ----------
    feasible : bool
        Whether a sink in the envelope meets the temperature limit.
    variables : dict
        The sink's keys by dotted path. Lengths are in mm.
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
    _recommendation: Recommendation = field(repr=False)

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
        from finwright.reports.pages.design import recommendation_page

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
        found,
    )
