"""A model beside its simulation, in words, for the terminal and the page alike."""

from finwright.cfd.plan import Plan
from finwright.inputs.units import POWER, RISE, TEMPERATURE
from finwright.models.result import model_error
from finwright.reports.text.display import Display
from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import Verdict
from finwright.studies.verify import Verification


def forecast(plan: Plan) -> str:
    minutes = plan.seconds / 60
    time = "less than a minute" if minutes < 1 else f"about {minutes:.0f} min"
    return f"Simulating {plan.cells:,} cells of air, which takes {time}. Ctrl-C stops it."


def agreement(found: Verification, display: Display) -> Verdict:
    if not found.converged:
        return Verdict(
            "fails",
            f"No answer: the simulation did not converge, because {found.run.fault}. "
            "Try another --mesh.",
        )
    name, miss = max(found.misses.items(), key=lambda item: abs(item[1]))
    error = display.value(model_error(found.result), RISE)
    said = (
        f"the model reads {display.value(abs(miss), RISE)} {'hotter' if miss > 0 else 'cooler'} "
        f"than CFD at {name}, {'within' if found.agrees else 'outside'} its likely error "
        f"of ±{error}."
    )
    return (
        Verdict("holds", f"Agrees: {said}")
        if found.agrees
        else Verdict("fails", f"Differs: {said}")
    )


def rows(found: Verification, display: Display) -> list[Row]:
    """A header, then each figure by the model and by CFD. Empty if the run is no answer."""
    if not found.converged:
        return []
    result, table = found.result, list[Row]()
    for name, simulated in found.sources.items():
        for words, field in (
            ("Under", "sink_temperature_C"),
            ("Junction of", "junction_temperature_C"),
        ):
            pair = result.sources[name][field], simulated[field]
            table.append((f"{words} {name}", *(display.value(t or 0.0, TEMPERATURE) for t in pair)))
    convected = result.convection_W + result.vent_W
    heats = {
        "Heat to the air": (convected, found.run.convection),
        "Heat radiated to the room": (result.radiation_W, found.run.radiation),
    }
    table += [(words, *(display.value(q, POWER) for q in pair)) for words, pair in heats.items()]
    return [("", "Model", "CFD"), *table]


def notes(found: Verification) -> list[str]:
    run = found.run
    method = (
        f"The CFD is steady and laminar: {found.plan.cells:,} cells, {run.iterations} iterations."
    )
    near_walls = any(block.name == "wall" for block in found.plan.scene.blocks)
    absorbed = "In CFD, the heat to the air includes radiation that the walls absorb."
    return [method, *found.plan.scene.notes, *[absorbed] * near_walls]
