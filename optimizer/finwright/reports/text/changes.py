"""The answer of `advise` in words, for the terminal, the report and the page alike."""

import math

from finwright.inputs.units import MASS, POWER, RISE, TEMPERATURE
from finwright.models.core.change import rounded_down
from finwright.models.result import Result, caveats_of
from finwright.reports.text import summary
from finwright.reports.text.display import Display
from finwright.studies.advice.run import Advised, Tried
from finwright.studies.advice.trials import Outcome

_NOTICEABLE_MASS = 0.03  # of the present one
# The ideas that people usually have. Where one gains little, the answer says so.
_USUAL_IDEAS = {
    "finish": "Paint", "vents": "Vents", "heatsink": "A heat sink", "material": "Metal",
    "bridge": "A bridge", "fins": "Fins", "copper": "More copper", "spacing": "More space",
}  # fmt: skip


def what_to_do(tried: Tried, result: Result, display: Display) -> str:
    """Give the change and what it costs."""
    said = tried.change.describe(tried.outcome.values, display.exact)
    costs = [tried.change.cost, _added_mass(tried.outcome, result, display)]
    return " ".join(filter(None, [said, *costs])).replace("space. It adds", "space, and adds")


def what_it_gives(outcome: Outcome, display: Display) -> str:
    temperature = display.value(outcome.temperature, TEMPERATURE)
    return f"{temperature}, {outcome.verdict}" if outcome.verdict else temperature


def change_rows(changes: list[Tried], result: Result, display: Display) -> list[summary.Row]:
    """Give a header, and then a row for each change."""
    rows: list[summary.Row] = [
        (
            display.value(each.gain, RISE),
            what_it_gives(each.outcome, display),
            what_to_do(each, result, display),
        )
        for each in changes
    ]
    return [("Gain", "Result", "Change"), *rows] if rows else []


def plan_in_words(advised: Advised, display: Display) -> list[str]:
    """Give a first sentence, and then one for each step of the plan."""
    result, plan = advised.result, advised.plan
    if result.verdict is None:
        return ["There is no limit to meet, so there is no plan. Give a max_temperature for one."]
    if headroom := advised.headroom:
        heat = display.value(rounded_down(headroom.heat, 3), POWER)
        return [
            f"Nothing needs to change. It holds with up to {heat}, or in an ambient of up to "
            f"{display.exact(headroom.ambient, TEMPERATURE)}."
        ]
    if plan is None:
        return ["No set of these changes holds. Lower the power, or raise the limit."]
    gives = what_it_gives(plan.outcome, display)
    steps = [f"{c.describe(step, display.exact)} {c.cost}".strip() for c, step in plan.steps]
    steps += filter(None, [_added_mass(plan.outcome, result, display)])
    if plan.outcome.holds:
        return [f"The simplest plan gives {gives}:", *steps]
    doubt = f"No plan holds for sure, because {next(iter(caveats_of(result)), 'of a warning')}."
    if not steps:
        return [f"{doubt} Settle that first."]
    return [f"{doubt} Apart from that, this would be enough, at {gives}:", *steps]


def what_does_not_help(advised: Advised, display: Display) -> list[str]:
    said, soft = [], []
    for each in advised.useless:
        name, why = each.change.name, each.change.if_useless
        if name in _USUAL_IDEAS and each.gain < 0.3 * advised.result.uncertainty_K + 0.5:
            effect = f"gain only {display.value(each.gain, RISE)}"
            if each.gain < -0.05:
                effect = f"make it {display.value(-each.gain, RISE)} hotter"
            idea = _USUAL_IDEAS[name] if each.change.is_sized or name != "fins" else "Other fins"
            said.append(f"{idea} would {effect}{f', since {why}' * bool(why)}.")
        elif each.outcome.is_past_service_limit:
            soft.append(name)
    for each in advised.changes:
        is_weak = each.change.name == "fins" and not each.outcome.holds
        if is_weak and each.change.is_sized and each.change.if_useless:
            said.append(f"Fins do little here, since {each.change.if_useless}.")
    if soft:
        said.append(f"A material stays past its service limit with only: {', '.join(soft)}.")
    return said


def _added_mass(outcome: Outcome, result: Result, display: Display) -> str:
    now = getattr(result, "mass_g", math.nan)
    more = outcome.mass - now
    return f"It adds {display.value(more, MASS)}." if more > _NOTICEABLE_MASS * now else ""
