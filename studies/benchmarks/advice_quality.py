"""Check `advise` and `design --box` against plain solves and brute force.

PYTHONPATH=studies python studies/benchmarks/advice_quality.py [MODELS]
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, count, islice, product

import finwright
from finwright.models.core.change import POWER, SIMPLEST_FIRST
from finwright.models.watched import watched_or_peak
from finwright.physics.box.geometry import axes_of
from finwright.studies.advice.trials import lightest_that_holds
from finwright.studies.design.box.fins import SHEETS, THICKER_BASES, FinSearch, Point
from finwright.studies.design.box.options import BoxSearch
from finwright.studies.design.box.request import read_box_request
from regression import products

CHIP = {"source_size": 18, "junction_to_case": 0.5, "junction_to_board": 6}
FINNED = (
    {"power": 13, "box": "100x70x40"} | CHIP,
    {"power": 16, "box": "110x80x40", "mounting": "feet"},
    {"power": 12, "box": "100x80x40", "mounting": "wall"} | CHIP,
    {"power": 32, "box": "160x100x50"},
    {
        "power": 20,
        "box": "140x100x45",
        "orientation": "sideways",
        "process": "die-cast",
        "touch": 66,
    },
)


def failing_models(first_seed: int = 0) -> Iterator[finwright.Model]:
    """Yield random models of every kind, with limits that they miss by 5 to 30 % of the rise."""
    for seed in count(first_seed):
        kind = list(products.KINDS)[seed % len(products.KINDS)]
        try:
            result = finwright.solve(products.product(kind, seed))
        except finwright.InputError:
            continue
        ambient, share = (
            (result.assumed | result.model.given())["environment.ambient"],
            0.7 + 0.05 * (seed // 6 % 6),
        )
        entries = {f"sources.{n}": s.junction_temperature_C for n, s in _entries(result, "sources")}
        entries |= {f"nodes.{n}": s.temperature_C for n, s in _entries(result, "nodes")[:1]}
        if entries and 10 < max(entries.values()) - ambient < 150:
            limit = ambient + share * (max(entries.values()) - ambient)
            yield result.model.with_values({f"{e}.max_temperature": limit for e in entries})
        elif kind == "boards":  # a rack has no limit
            yield result.model


def _entries(result: finwright.Result, group: str) -> list:
    return list(getattr(result, group, {}).items())


def solved_with(model: finwright.Model, values: dict) -> finwright.Result:
    """Pass the values through JSON and text, as someone does who copies them into `--set`."""
    return finwright.solve(
        model.with_values({path: str(v) for path, v in json.loads(json.dumps(values)).items()})
    )


def faults_of(model: finwright.Model, advice: dict) -> Iterator[str]:
    """Yield each claim of the advice that a plain solve does not confirm."""
    now = watched_or_peak(finwright.solve(model))[0]
    for change in [*advice["changes"], *filter(None, [advice["plan"]])]:
        result = solved_with(model, change["set"])
        [temperature] = [w.temperature for w in watched_or_peak(result) if w.field == now.field]
        stated = now.temperature - change.get("gain_K", now.temperature - change["temperature_C"])
        if abs(temperature - stated) > 0.02 or change["holds"] != (result.verdict == "holds"):
            yield f"{change} gives {temperature} and is {result.verdict}"


def simpler_plan(model: finwright.Model, advice: dict) -> tuple[str, ...] | None:
    """Solve every set of the listed changes that is simpler than the plan."""

    def complexity(names: list[str] | tuple[str, ...]) -> int:
        return sum(2 ** SIMPLEST_FIRST.index(name) for name in names)

    sets = {c["name"]: c["set"] for c in advice["changes"] if c["name"] != POWER}
    names = sorted(sets, key=SIMPLEST_FIRST.index)
    to_beat = complexity(advice["plan"]["names"] if advice["plan"] else SIMPLEST_FIRST)
    for size in range(1, len(names) + 1):
        for chosen in combinations(names, size):
            values = {path: value for name in chosen for path, value in sets[name].items()}
            try:
                if complexity(chosen) < to_beat and solved_with(model, values).verdict == "holds":
                    return chosen
            except finwright.InputError:
                continue
    return None


def finned_excess(flags: dict) -> float:
    """Return the finned option's mass over that of every wall, direction, height and count."""
    request = read_box_request({"max_temperature": 85} | flags)
    search = BoxSearch(request, request.orientations[0])
    fins, outcomes = FinSearch(request, search.trials), []
    placed = {(id(each.values), each.walls): each for each in fins.layouts(search.boxes)}
    for layout in placed.values():
        for along in axes_of(layout.walls[0]):
            turned = layout._replace(along=along)
            grid = product(fins.heights(layout.walls), fins.counts(turned), SHEETS, THICKER_BASES)
            outcomes += fins.solve(turned, (Point(*each) for each in grid)).values()
    grid, found = lightest_that_holds(outcomes), search.option("finned metal").outcome
    assert grid.holds, flags
    return found.mass / grid.mass - 1 if found.holds else float("inf")


if __name__ == "__main__":
    tally = Counter()
    for number, model in enumerate(islice(failing_models(), int([*sys.argv, 500][1]))):
        advice = finwright.advise(model).to_dict()
        faults = list(faults_of(model, advice))
        is_searched = number % 13 == 0 and advice["result"]["verdict"] is not None
        if is_searched and (simpler := simpler_plan(model, advice)):
            faults.append(f"{simpler} is simpler than {advice['plan']}")
        tally.update(models=1, changes=len(advice["changes"]), plans=bool(advice["plan"]))
        tally.update(brute_force=is_searched, faults=len(faults))
        for fault in faults:
            print(model.to_dict(), fault, sep="\n  ", flush=True)
    print(dict(tally), flush=True)
    for flags in FINNED:
        print(f"{100 * finned_excess(flags):+.2f} % for {flags}", flush=True)
