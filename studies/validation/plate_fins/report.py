"""Convection from fin arrays against CFD."""

from pathlib import Path

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.convection import TextbookConvection, range_quantities
from finwright.physics.plate_fins.fitted import CONSTANTS, ERRORS
from validation.plate_fins import checks, plan, plots
from validation.plate_fins.fit import FIT, fitted_cases, simulated_cases
from validation.plate_fins.sinks import FILES, ORIENTATIONS, Sinks, blocks, read_rows
from validation.shared.data import MOST_DRIFT, settled
from validation.shared.reporting import percentages, signed, table


def section(out_dir: Path) -> str:
    """Write the plots into `out_dir`, and return the report's section as Markdown."""
    sinks, winners = fitted_cases(), Sinks.read("winners.jsonl")
    held_out = FIT.held_out_errors()
    plots.parity(sinks, held_out, winners).savefig(out_dir / "convection.png", dpi=90)
    plots.sweeps(sinks).savefig(out_dir / "sweeps.png", dpi=90)
    dropped = sum(not settled(row) for name in FILES for row in read_rows(name))
    return f"""## Convection from fin arrays

The reference is steady laminar CFD of an isothermal sink with an insulated back and no radiation
(`studies/validation/shared/isothermal.py`).
A run is dropped if it fails, or if its last three readings differ by
over {100 * MOST_DRIFT:.0f} %: {dropped} in all. Errors are in the convected heat at a given rise.

finwright's errors are cross-validated in {FIT.fold_count} folds. Its {len(CONSTANTS)} constants
are fitted anew without each case and its near twins, such as the rest of its sweep. The form was
chosen with these cases in view. "90 %" is the error that `uncertainty_K` starts from. "Textbook" is
`convection = "textbook"`.

{_by_orientation(sinks, held_out)}

![Predicted against simulated heat, by orientation](convection.png)

### Fin count and tilt

The preferred count is the best of those simulated, by constants fitted without the sweep. The
curves use the final constants.

{_sweeps(sinks, held_out)}

![Heat against fin count in each sweep, and against tilt](sweeps.png)

### Winners of `design`

Each winner was simulated at its base temperature, and none is in the fit. Sizes are length × width
× fin height. The last column says whether the command still picks this very sink.

{_winners(winners)}

### Bare plates

The plates carry two ribs 0.4 mm high, since the mesher needs fins. "Published" is
`correlations.nusselt_plate` on the face and its edges. Those that face upward are left out of the
fit and of the figures above: there steady laminar flow sheds less than the published law, which
comes from experiments, and finwright tends to the law as the plate thins.

{_plates()}

### Other cases outside the fit

{_unfitted()}

### A laboratory sink

The bare vertical sink of Kirincic, Fadiga and Delac (2025), *Thermo* 5(4) 57, through
`finwright.solve`, with an assumed emissivity of 0.1. The figures are quoted second-hand.

{_laboratory()}

### What was simulated

{_coverage(simulated_cases())}
"""


def _size(row: dict) -> str:
    return " × ".join(f"{1e3 * row[key]:g}" for key in ("length_m", "width_m", "fin_height_m"))


def _by_orientation(sinks: Sinks, held_out: Array) -> str:
    textbook = sinks.errors(TextbookConvection)
    rows = []
    for name in ORIENTATIONS:
        own, covering = sinks["orientation"] == name, f"{100 * ERRORS['fitted'][name]:.1f} %"
        rows.append(
            (name, own.sum(), percentages(held_out[own]), covering, percentages(textbook[own]))
        )
    rows.append(("**all**", len(sinks), percentages(held_out), "", percentages(textbook)))
    return table("Orientation | Cases | Mean | Worst | 90 % | Textbook mean | Worst", rows)


def _sweeps(sinks: Sinks, held_out: Array) -> str:
    textbook = checks.sweep_losses(sinks, sinks.errors(TextbookConvection))
    rows = []
    for name, (count, best, loss) in checks.sweep_losses(sinks, held_out).items():
        size = _size(sinks.pick(sinks.sweeps()[name]).rows[0])
        theirs, _, lost = textbook[name]
        rows.append((name, size, best, count, f"{100 * loss:.1f} %", theirs, f"{100 * lost:.1f} %"))
    return table("Sweep | Size (mm) | Best count | finwright | Loses | Textbook | Loses", rows)


def _winners(winners: Sinks) -> str:
    today, errors = {case["id"]: case for case in plan.winners("2")}, winners.errors()
    rows = []
    for row, error in zip(winners.rows, errors, strict=True):
        shape = [key for key in row if key.endswith("_m") or key == "fin_count"]
        still = "yes" if all(today[row["id"]][key] == row[key] for key in shape) else "no"
        figures = _size(row), row["fin_count"], f"{row['convection_W']:.2f}", signed(error)
        rows.append((f"`{row['design']}`", *figures, still))
    lines = table("Options | Size (mm) | Fins | CFD (W) | Error | Wins today", rows)
    mean, worst = 100 * np.abs(errors).mean(), 100 * np.abs(errors).max()
    return f"{lines}\n\nOver the {len(rows)}: mean error {mean:.1f} %, worst {worst:.1f} %."


def _plates() -> str:
    sinks = Sinks.read("sinks.jsonl")
    plates = sinks.pick(np.char.startswith(sinks["id"], "plate"))
    published, ours = checks.published_plate_heat(plates), plates.predicted_parts().sum(0)
    rows = [
        (_size(row), row["tilt_deg"], *(f"{watts:.2f}" for watts in heats))
        for row, *heats in zip(plates.rows, plates.heat, published, ours, strict=True)
    ]
    return table("Plate (mm) | Tilt (°) | CFD (W) | Published (W) | finwright (W)", rows)


def _unfitted() -> str:
    others = Sinks.unfitted(exposed_back=False)
    large, low = others["length_m"] >= 0.3, others["fin_height_m"] <= 0.003
    sets = {
        "Sinks of 300 × 300 × 100 mm, larger than any fitted": others.pick(large),
        "Fins 3 mm high": others.pick(low),
        "A sideways sink with wide gaps": others.pick(~large & ~low),
        "Sinks with an exposed back": Sinks.unfitted(exposed_back=True),
        "Solid cuboids, as sinks with closed gaps, each read two ways": blocks("shape-"),
    }
    rows = [(name, len(cases), percentages(cases.errors())) for name, cases in sets.items()]
    return table("Body | Cases | Mean error | Worst", rows)


def _laboratory() -> str:
    rows = [
        (
            power,
            f"{rise:.0f}",
            f"{(ours := checks.kirincic_rise(power)):.1f}",
            signed(ours / rise - 1),
        )
        for power, rise in checks.KIRINCIC
    ]
    return table("Heat (W) | Published rise (K) | finwright (K) | Difference", rows)


def _coverage(sinks: Sinks) -> str:
    quantities = range_quantities(sinks.fins, sinks.air, sinks.rise) | {
        "fin thickness [mm]": 1e3 * sinks.fins.root_thickness,
        "fin count": sinks.fins.fin_count,
        "rise [K]": sinks.rise,
    }
    owns = [sinks["orientation"] == name for name in ORIENTATIONS]
    rows = [
        (name, *(f"{values[own].min():.3g} to {values[own].max():.3g}" for own in owns))
        for name, values in quantities.items()
    ]
    return table(" | ".join(("Quantity", *ORIENTATIONS)), rows)
