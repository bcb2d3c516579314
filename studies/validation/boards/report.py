"""Circuit boards against 3-D conduction, coupled CFD and data sheets."""

from pathlib import Path

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.physics.conduction.series import Patch
from finwright.physics.pcb.layout import COPPER, Land, Stack, via_conduction
from finwright.physics.pcb.response import Response
from validation.boards import DATA
from validation.boards.fit import FIT, radiation_error
from validation.shared.data import Row, read_rows
from validation.shared.reporting import percentages

# A SOT-223 on 1 oz copper: board area, top and back copper [mm²], and the printed θJA [K/W].
AMS1117 = [
    (2500, 2500, 2500, 45), (2500, 1000, 2500, 45), (2500, 225, 2500, 53),
    (2500, 100, 2500, 59), (1000, 1000, 1000, 52), (1000, 1000, 0, 55),
]  # fmt: skip
INFINEON = [(6400, 0, 0, 164.3), (6400, 300, 0, 81.2), (6400, 600, 0, 68)]
# Each source's boards, with the power [W], the thickness [mm] and junction to pad [K/W].
PRINTED = {
    "AMS1117 data sheet": (AMS1117, 1.5, 1.59, 15),
    "Infineon package sheet": (INFINEON, 0.5, 1.5, 16.5),
}


def conduction_error(case: Row) -> float:
    """Of the hottest point. With two pads, that of the worse pad's mean while both are on."""

    def metres(millimetres: float, power: int = 1) -> Array:
        return np.array([millimetres * 1e-3**power])

    sizes = map(metres, (*case["size"], case["thickness"]))
    stack = Stack(*sizes, np.array([case["layers"]], float), metres(case["copper"]))
    copper = metres(case["top"], 2), metres(case["back"], 2), COPPER * metres(case["tab"])
    vias = via_conduction(case["vias"], metres(case["drill"]))
    response = Response(
        stack, [Land(Patch(*map(metres, pad)), *copper, vias) for pad in case["pads"]]
    )
    cooling = 2 * case["h"] * stack.area
    [rises] = response.resistances(cooling) + 1 / cooling
    if len(rises) == 1:
        return (rises + response.bulge).item() / case["peak_K_W"][0] - 1
    return max(rises.sum(axis=0) / np.sum(case["rise_K_W"], axis=0) - 1, key=abs)


def conduction_errors(pads: int) -> Array:
    return np.array(
        [
            conduction_error(c)
            for c in read_rows(DATA / "conduction.jsonl")
            if len(c["pads"]) == pads
        ]
    )


def against_data_sheets() -> list[tuple[str, float, float, float, float, float]]:
    rows = []
    for name, (boards, power, thickness, to_pad) in PRINTED.items():
        for area, top, back, printed in boards:
            pcb = {"length": area**0.5, "width": area**0.5, "thickness": thickness}
            part = {"package": "SOT-223", "power": power, "junction_to_case": to_pad}
            copper = {"copper_area": top, "back_copper_area": back}
            result = finwright.solve({"pcb": pcb | copper, "sources": {"part": part}})
            rows.append(
                (name, area, top, back, printed, result.sources.part.junction_to_ambient_K_W)
            )
    return rows


def section(_: Path) -> str:
    one, two, sheets = conduction_errors(1), conduction_errors(2), against_data_sheets()
    unfitted = list(FIT.checks)
    printed = np.array([ours / theirs - 1 for *_, theirs, ours in sheets])
    groups = {
        "3-D conduction, one part: the hottest point": one,
        "3-D conduction, two parts: the worse pad": two,
        "Coupled CFD, cross-validated: the pad": FIT.held_out(FIT.rows)[:, 0],
        "Coupled CFD, never fitted: the pad": FIT.held_out(unfitted)[:, 0],
        "Coupled CFD, never fitted: the radiated heat": np.array([*map(radiation_error, unfitted)]),
        "Data sheets: θJA": printed,
    }
    errors = "\n".join(
        f"| {name} | {len(e)} | {percentages(e)} | {100 * e.mean():+.1f} % |"
        for name, e in groups.items()
    )
    boards = "\n".join(
        f"| {name} | {area} | {top or 'pad only'} | {back} | {theirs} | {ours:.1f} | "
        f"{100 * error:+.0f} % |"
        for (name, area, top, back, theirs, ours), error in zip(sheets, printed, strict=True)
    )
    return f"""## Circuit boards

The conduction has no fitted constant, but its method was developed with about half of its cases in
view. Its reference resolves each copper layer, under one given film coefficient. The
boards are 25 to 160 mm long with 1 to 6 layers, and their parts lie anywhere from the centre to an
edge. The error is that of the rise above the ambient; positive is too hot.

| Reference | Boards | Mean error | Worst | Bias |
|---|--:|--:|--:|--:|
{errors}

The CFD tests the convection, and the radiated heat tests the mean temperature of the board. One
constant is fitted to it: the convection of the upper face of a level board. That face lies in the
air that the lower face has warmed, and sheds far less than the published law of a lone face gives.
The CFD is steady and laminar, so a real level board may be somewhat cooler.

The boards that were never fitted include parts near an edge, a low emissivity and a tilt. Their
results were in view when the form of that constant was chosen.

These are the data sheets' boards, each with a SOT-223 on 1 oz copper. Areas are in mm² and θJA in
K/W. The boards are taken as square and horizontal. The AMS1117's figures are quoted second-hand,
and their power of 1.5 W is a guess. Infineon's figures come from its own simulation.

| Source | Board | Top copper | Back copper | Printed | finwright | Error |
|---|--:|--:|--:|--:|--:|--:|
{boards}

With small pours over a plane, the data sheet is cooler than resolved conduction allows. finwright
follows the conduction. Traces on the other pins, which a test board has, may explain the
difference.
"""
