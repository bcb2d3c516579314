"""What `advise` returns, in Python and as JSON."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from finwright.inputs.keys import Points
from finwright.inputs.tolerance import as_plain
from finwright.models.core.change import Values
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.reports.text import changes
from finwright.reports.text.display import Display
from finwright.studies.advice.influences import Influence
from finwright.studies.advice.run import Advised, Tried
from finwright.studies.advice.trials import Outcome

if TYPE_CHECKING:
    import pandas as pd

_OF_AN_OUTCOME = ("set", "temperature_C", "holds", "verdict", "mass_g")
_OF_A_CHANGE = ("name", "text", "gain_K", *_OF_AN_OUTCOME)
_OF_AN_INFLUENCE = ("key", "origin", "low", "high", "effect_K", "at_low_K", "at_high_K")


@dataclass(frozen=True)
class Advice:
    """The changes that would cool a product, and the simplest plan that holds.

    Attributes
    ----------
    result : Result
        The model as it is.
    changes : pandas.DataFrame
        A row for each change, the largest ``gain_K`` [K] first. ``set`` has its values for
        `Model.with_values`, and ``temperature_C`` [°C] is what they give.
    plan : dict or None
        The ``names`` and the ``set`` of the simplest changes that hold. None if no set holds.
    model : Model or None
        The model with the plan put in.
    influences : pandas.DataFrame
        A row for each tolerance and each assumed value, the largest ``effect_K`` [K] first.
    notes : list of str
        The plan in words, and the usual ideas that do not help.
    """

    _advised: Advised = field(repr=False)

    @property
    def result(self) -> Result:
        return self._advised.result

    @property
    def changes(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.to_dict()["changes"], columns=_OF_A_CHANGE)

    @property
    def influences(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(map(_influence, self._advised.influences), columns=_OF_AN_INFLUENCE)

    @property
    def plan(self) -> dict[str, Any] | None:
        plan = self._advised.plan
        if plan is None or not plan.outcome.holds:
            return None
        return {"names": [change.name for change, _ in plan.steps], **_outcome(plan.outcome)}

    @property
    def model(self) -> Model | None:
        return self.result.model.with_values(self.plan["set"]) if self.plan else None

    @property
    def notes(self) -> list[str]:
        plan = " ".join(changes.plan_in_words(self._advised, Display()))
        return [plan, *changes.what_does_not_help(self._advised, Display())]

    def to_dict(self) -> dict[str, Any]:
        """The object that `advise --json` prints."""
        return {
            "result": self.result.to_dict(),
            "changes": [change_as_dict(each, self.result) for each in self._advised.changes],
            "plan": self.plan,
            "influences": list(map(_influence, self._advised.influences)),
            "notes": self.notes,
        }

    def __repr__(self) -> str:
        return f"<advice: {len(self._advised.changes)} changes. {self.notes[0]}>"

    def _repr_html_(self) -> str:
        from finwright.reports.pages.advice import advice_page

        return advice_page(self._advised, Display()).fragment()


def change_as_dict(tried: Tried, result: Result) -> dict[str, Any]:
    text = changes.what_to_do(tried, result, Display())
    return {
        "name": tried.change.name,
        "text": text,
        "gain_K": tried.gain,
        **_outcome(tried.outcome),
    }


def as_set(values: Values) -> Values:
    """Give values as JSON holds them, and as `--set` takes them."""
    return {path: v.rows if isinstance(v, Points) else as_plain(v) for path, v in values.items()}


def _outcome(outcome: Outcome) -> dict[str, Any]:
    mass = None if math.isnan(outcome.mass) else outcome.mass
    figures = as_set(outcome.values), outcome.temperature, outcome.holds, outcome.verdict, mass
    return dict(zip(_OF_AN_OUTCOME, figures, strict=True))


def _influence(influence: Influence) -> dict[str, Any]:
    figures = *influence[:4], influence.effect, influence.at_low, influence.at_high
    return dict(zip(_OF_AN_INFLUENCE, figures, strict=True))
