"""Fit the fin-array model to the simulated sinks, and write its constants into the package.

Run from `studies/` as `python -m validation.fit_convection`.
"""

from collections import Counter
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from finwright.arrays import Array
from finwright.physics.plate_fins import fitted
from finwright.physics.plate_fins.convection import TextbookConvection, range_quantities
from finwright.physics.plate_fins.limits import Constants
from validation.sinks import ORIENTATIONS, Sinks, blocks

# Where the fit starts: theory where there is some, and otherwise an order of magnitude.
START = {
    "conduction": 1.5, "back.conduction": 0.34, "rim": 1.0,
    "approach": 1.5, "wake": 5.0, "smothered": 0.1, "recess_depth": 0.15, "level.recess": 0.4,
    "wall": 0.59, "fin_ends": 2.0, "outer_fin_ends": 4.0,
    "floor_drag": 1.5, "mouth_leak": 0.6, "drawn": 0.2,
    "vertical.leak": 0.4, "vertical.thinness": 1.0,
    "up.flanks": 1.0, "up.thinness": 0.54, "up.reach": 0.4, "up.viscous": 0.12, "up.inertia": 0.4,
    "up.slope": 1.0,
    "down.run": 0.4, "down.thinness": 0.27, "down.reach": 0.4, "down.viscous": 0.12,
    "down.inertia": 0.4, "down.outer_fin_ends": 4.0, "down.slope": 1.0,
    "sideways.flanks": 1.5, "sideways.thinness": 0.7, "sideways.recess": 0.4,
    "sideways.crowding": 1.0, "sideways.ends": 4.0, "sideways.onset": 1e-7,
}  # fmt: skip
FOLDS = 10
# Weights beside that of a relative error in the total heat. They keep the channels' share right,
# tie closed gaps to solid cuboids, and hold a constant that the cases say little of near its start.
SHARE_WEIGHT = 0.15
BLOCK_WEIGHT = 0.3
START_WEIGHT = 0.02


def fitted_cases() -> Sinks:
    """All but the plates that face upward, where the model follows the published law instead."""
    sinks = Sinks.read("sinks.jsonl")
    return sinks.pick(~(np.char.startswith(sinks["id"], "plate") & (sinks["tilt_deg"] > 0)))


def fit(sinks: Sinks, start: Constants = START, held: Constants | None = None) -> Constants:
    """The constants that fit best, but for those that are `held` at a value."""
    # Laboratory results for that sink are a check, so not even its simulations are fitted.
    sinks, cuboids = sinks.pick(sinks.families != "kirincic"), blocks("box-")
    usual = np.array(list(START.values()))
    channels = np.array([surfaces["channel"] for surfaces in sinks["by_surface_W"]])

    def constants(logs: Array) -> Constants:
        return {**dict(zip(START, (usual * np.exp(logs)).tolist(), strict=True)), **(held or {})}

    def residuals(logs: Array) -> Array:
        parts = sinks.predicted_parts(constants=constants(logs))
        share = (parts[0] - channels) / sinks.heat
        block = cuboids.errors(constants=constants(logs))
        total = np.log(parts.sum(0) / sinks.heat)
        return np.r_[total, SHARE_WEIGHT * share, BLOCK_WEIGHT * block, START_WEIGHT * logs]

    first = np.log([start[name] for name in START] / usual)
    return constants(least_squares(residuals, first, ftol=1e-5).x)


def cross_validated_errors(sinks: Sinks) -> Array:
    """Each case's error under constants that were fitted without its family."""
    largest_first = [family for family, _ in Counter(sinks.families).most_common()]
    folds = np.array([largest_first.index(family) % FOLDS for family in sinks.families])
    errors = np.empty(len(sinks))
    for fold in np.unique(folds):
        held = folds == fold
        errors[held] = sinks.pick(held).errors(constants=fit(sinks.pick(~held)))
    return errors


def covering_errors(sinks: Sinks, errors: Array) -> dict[str, float]:
    """For each orientation, the share of the predicted heat that covers 90 % of its cases."""
    shares, covering = np.abs(errors / (1 + errors)), {}
    for name in ORIENTATIONS:
        own = np.sort(shares[sinks["orientation"] == name])
        # The rank that covers 90 % of new cases too, however few these are.
        rank = min(int(np.ceil(0.9 * (len(own) + 1))), len(own))
        covering[name] = float(np.ceil(1e3 * own[rank - 1]) / 1e3)
    return covering


def simulated_cases() -> Sinks:
    """Every finned sink with an insulated back that the model has been compared with."""
    sets = fitted_cases(), Sinks.unfitted(exposed_back=False), Sinks.read("winners.jsonl")
    return Sinks([row for cases in sets for row in cases.rows if not row["id"].startswith("plate")])


def validated_ranges() -> dict[str, dict[str, dict[str, tuple[float, float]]]]:
    simulated = simulated_cases()
    fitted = simulated.pick(np.isin(simulated["id"], fitted_cases()["id"]))
    return {
        name: {
            "tilted": _spans(sinks.pick(sinks["orientation"] != "sideways")),
            "sideways": _spans(sinks.pick(sinks["orientation"] == "sideways")),
        }
        for name, sinks in (("fitted", fitted), ("simulated", simulated))
    }


def _spans(sinks: Sinks) -> dict[str, tuple[float, float]]:
    """The span of the cases. Low fins and weak buoyancy lead to known limits, so have no end."""
    ranges = {}
    for name, values in range_quantities(sinks.fins, sinks.air, sinks.rise).items():
        low = 0.0 if name.startswith(("fin height", "Rayleigh")) else values.min()
        ranges[name] = _two_figures(low, np.floor), _two_figures(values.max(), np.ceil)
    return ranges


def _two_figures(value: float, outward: np.ufunc) -> float:
    step = 10 ** (np.floor(np.log10(value or 1)) - 1)
    return float(f"{outward(round(value / step, 6)) * step:.2g}")


def _literal(table: dict, depth: int = 1) -> str:
    lines = [
        f'{"    " * depth}"{key}": {_literal(item, depth + 1) if isinstance(item, dict) else item},'
        for key, item in table.items()
    ]
    return "\n".join(["{", *lines, "    " * (depth - 1) + "}"])


def main() -> None:
    sinks = fitted_cases()
    constants = {name: float(f"{value:.4g}") for name, value in fit(sinks).items()}
    held_out = cross_validated_errors(sinks)
    errors = {
        "fitted": covering_errors(sinks, held_out),
        "textbook": covering_errors(sinks, sinks.errors(TextbookConvection)),
    }
    Path(fitted.__file__).write_text(
        '"""The fin model fitted to CFD. Written by studies/validation/fit_convection.py."""\n'
        f"\nCONSTANTS = {_literal(constants)}\n"
        "# The share of the heat that covers 90 % of the cases left out of the fit.\n"
        f"ERRORS = {_literal(errors)}\n"
        f"RANGES = {_literal(validated_ranges())}\n"
    )
    mean, worst = np.abs(held_out).mean(), np.abs(held_out).max()
    print(f"{len(sinks)} cases, cross-validated: mean error {mean:.1%}, worst {worst:.1%}")


if __name__ == "__main__":
    main()
