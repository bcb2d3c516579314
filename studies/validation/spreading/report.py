"""Spreading against 3-D conduction."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from finwright.arrays import Array
from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.spreading import Plate, Spreading, spreading
from finwright.physics.plate_fins.efficiency import fin_efficiency
from validation.shared.data import Row, column, fin_array, read_rows
from validation.shared.reporting import BLUE, ORANGE, percentages
from validation.spreading import DATA

FAMILIES = {
    "usual": "Usual sinks",
    "light": "Light sinks: 3 mm base, 2 to 10 tall fins",
    "thin base": "1 to 3 mm base under thick, distant fins",
    "small source": "Sources of 2.5 to 7 mm",
    "dense": "15 to 50 fins, gaps from 0.5 mm",
    "poor conductor": "Sinks of 0.2 to 50 W/m·K",
    "metal plate": "Bare plates from 10 W/m·K",
    "plastic plate": "Bare plates under 10 W/m·K",
    "several": "2 to 6 sources, all on",
}


@dataclass(frozen=True)
class Comparison:
    """Rises above the back's mean, from the reference, with finwright's relative errors."""

    reference: Array
    errors: Array
    peak_errors: Array


def load(name: str) -> list[Row]:
    return read_rows(DATA / f"{name}.jsonl")


def predict(cases: list[Row], sizes: Array, positions: Array, powers: Array) -> Spreading:
    """finwright's answer; `sizes` and `positions` have shape (sources, cases, 2), across first."""
    fins, k, h = fin_array(cases), column(cases, "conductivity_W_mK"), column(cases, "h_W_m2K")
    fin = (2 * fins.fin_height + fins.tip_thickness) * fin_efficiency(fins, k, h)
    conductance = h * fins.length * (fins.width + fins.fin_count * (fin - fins.root_thickness))
    patches = [Patch(*s.T[::-1], *p.T[::-1]) for s, p in zip(sizes, positions, strict=True)]
    return spreading(Plate(fins, k), conductance, patches, list(powers[:, None]))


def compare(family: str) -> Comparison:
    if family == "several":
        return _compare_several()
    cases = [c for c in load("usual") + load("wide") if _family(c) == family]
    source = column(cases, "source_size_m")[None], column(cases, "source_position_m")[None]
    result, reference = predict(cases, *source, np.ones(1)), column(cases, "spreading_K_W")
    errors = result.resistances[:, 0, 0] / reference - 1
    return Comparison(reference, errors, result.peak / column(cases, "peak_K_W") - 1)


def _family(case: Row) -> str:
    if case["fin_count"] == 0:
        return "metal plate" if case["conductivity_W_mK"] >= 10 else "plastic plate"
    return case.get("family", "usual")


def _compare_several() -> Comparison:
    """Errors count against the hottest source, since another's rise can pass through zero."""
    references, errors, peak_errors = [], [], []
    for case in load("several"):
        sources = (
            column([case], f"source_{key}_m").swapaxes(0, 1) for key in ("sizes", "positions")
        )
        [powers] = column([case], "powers_W")
        result = predict([case], *sources, powers)
        reference = powers @ np.array(case["resistances_K_W"])
        references.append(reference.max() / powers.sum())
        errors.append(max((powers @ result.resistances[0] - reference) / reference.max(), key=abs))
        peak_errors.append(result.peak[0] / case["peak_K"] - 1)
    return Comparison(np.array(references), np.array(errors), np.array(peak_errors))


def section(out_dir: Path) -> str:
    """Write the plot into `out_dir`, and return the report's section as Markdown."""
    from matplotlib.figure import Figure

    results = {family: compare(family) for family in FAMILIES}
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.axhline(0, color="0.6", linewidth=0.8)
    plates = ["metal plate", "plastic plate"]
    for label, families, colour, marker in (
        ("finned sinks", [f for f in FAMILIES if f not in (*plates, "several")], BLUE, "o"),
        ("bare plates", plates, ORANGE, "^"),
        ("several sources", ["several"], "black", "x"),
    ):
        x, y = np.hstack([(results[f].reference, 100 * results[f].errors) for f in families])
        axes.scatter(x, y, s=14, c=colour, marker=marker, label=label)
    axes.set(xscale="log", xlabel="Spreading resistance by 3-D conduction (K/W)")
    axes.set(ylabel="Error of finwright (%)", title="Rise under the source")
    axes.legend()
    figure.savefig(out_dir / "spreading.png", dpi=100)

    lines = "\n".join(
        f"| {FAMILIES[f]} | {len(r.errors)} | {percentages(r.errors)} "
        f"| {percentages(r.peak_errors)} |"
        for f, r in results.items()
    )
    return f"""## Spreading

The reference is a 3-D finite-volume solution of the base and every fin, with one film coefficient
on all faces but the back (`studies/validation/shared/conduction.py`). Sources are centred,
anywhere, or flush with a corner.
Errors are of the rise above the back's mean, under the source and at the
hottest point; with several sources, of the worst one as a share of the hottest one's rise. The
model has no fitted constant. Tapered fins were not simulated.

| Family | Cases | Under the source: mean | Worst | Hottest point: mean | Worst |
|---|--:|--:|--:|--:|--:|
{lines}

The reference reads a little high on its grid, most for a small source on a thick base. The model
reads high for a source at the very edge of a thick plastic plate, since it misses the cooling of
that edge.

![Error of the spreading resistance against its size](spreading.png)
"""
