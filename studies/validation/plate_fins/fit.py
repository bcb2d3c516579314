"""Fit the convection of plate fins to the simulated sinks."""

from functools import cached_property
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins import fitted
from finwright.physics.plate_fins.convection import TextbookConvection, range_quantities
from validation.boxes.cases import shape
from validation.plate_fins import DATA
from validation.plate_fins.sinks import ORIENTATIONS, Sinks, blocks
from validation.shared.fitting import Constant, Fit, Observation

CONSTANTS = {
    "conduction_shape_factor": Constant(
        1.5, "Conduction into still air, over k × (length + width + height).", (0,)
    ),
    "bottom_preheat_length": Constant(
        1.5,
        "The run that a hot bottom adds to the layer on the sides, over its area/perimeter.",
        (0, 1),
    ),
    "top.wake_length": Constant(
        5.0,
        "How quickly the wake of the sides covers the top: a factor on the height of the sides.",
        (0, 1, np.inf),
    ),
    "top.wake_nusselt": Constant(
        0.1, "Nu/Ra^¼ of a top that lies wholly in the wake of the sides.", (0, 0.27)
    ),
    "cavity_depth": Constant(
        0.15,
        "The fin height, in gaps, from which air that crosses a channel skips it as a cavity.",
        (0, 1),
    ),
    "level.cavity_loss": Constant(
        0.4,
        "The share of a flat face's heat that deep channels lose with the fins up or down.",
        (0, "sideways.cavity_loss"),
    ),
    "outer_fin_edge_conduction": Constant(
        4.0, "The extra heat of the two outer fins' ends, over k × fin height.", (0,)
    ),
    "floor_friction": Constant(
        1.5,
        "The fin height, in gaps, at which the floor's friction halves a channel's flow.",
        (0, 1),
    ),
    "end_opening_factor": Constant(
        0.6, "The heat of the channels' open ends, over that of a solid face.", (0, 1)
    ),
    "entrainment_share": Constant(
        0.2,
        "The share of the fins' added heat that the entering air takes from tips and ends.",
        (0,),
    ),
    "vertical.front_opening_factor": Constant(
        0.4,
        "The heat that passing air takes from the open front, over that of a solid face.",
        (0, 1),
    ),
    "vertical.inverse_layer_thickness": Constant(
        1.0, "One over the thickness of the base's boundary layer, as a factor on h/k.", (1, np.inf)
    ),
    "level.inverse_layer_thickness": Constant(
        0.4, "One over the thickness of the base's boundary layer, over Ra^¼/length.", (0.27, 0.54)
    ),
    "level.inertial_loss": Constant(
        0.4, "The loss of head at the openings, which limits the flow in a wide channel.", (0,)
    ),
    "up.open_side_factor": Constant(
        1.0, "The factor on the heat of the envelope's sides, if the section is all channels.", (1,)
    ),
    "up.penetration_length": Constant(
        0.4,
        "The farthest that air enters a channel from its end, as a share of the length.",
        (np.inf, "down.penetration_length"),
    ),
    "up.poiseuille_coefficient": Constant(
        0.12,
        "The flow into a narrow channel, which friction limits.",
        ("down.poiseuille_coefficient",),
    ),
    "up.tilt_loss": Constant(
        1.0, "How much a tilt weakens the flow that leaves by the front.", (0,)
    ),
    "down.run_length": Constant(
        0.4, "The share of the length that adds to the run of the layer on a fin.", (0, 1)
    ),
    "down.penetration_length": Constant(
        0.4,
        "The farthest from its end that a channel drains, as a share of the length.",
        (np.inf, "up.penetration_length"),
    ),
    "down.poiseuille_coefficient": Constant(
        0.12,
        "The flow out of a narrow channel, which friction limits.",
        ("up.poiseuille_coefficient",),
    ),
    "down.outer_fin_edge_conduction": Constant(
        4.0,
        "The extra heat of the outer fins' ends, where warm air leaves past them.",
        (0, "outer_fin_edge_conduction"),
    ),
    "down.tilt_gain": Constant(1.0, "How much a tilt helps the channels to drain.", (0, 1)),
    "sideways.open_side_factor": Constant(
        1.5, "The factor on the heat of the envelope's sides, if the section is all channels.", (1,)
    ),
    "sideways.inverse_layer_thickness": Constant(
        0.7,
        "One over the thickness of the base's boundary layer, as a factor on h/k.",
        (1, "vertical.inverse_layer_thickness"),
    ),
    "sideways.cavity_loss": Constant(
        0.4,
        "The share of a flat face's heat that moves from the openings into the channels.",
        (0, "level.cavity_loss"),
    ),
    "sideways.end_edge_weight": Constant(
        4.0,
        "The weight of a channel's two open ends in the exchange of air, where its front has 1.",
        (2,),
    ),
    "sideways.exchange_coefficient": Constant(
        1e-07, "The exchange flow through the open edges of a level slot.", (0,)
    ),
}
# Weights beside that of a relative error in the total heat. They keep the channels' share right,
# and tie closed gaps to solid cuboids.
SHARE_WEIGHT = 0.15
BLOCK_WEIGHT = 0.3


def fitted_cases() -> Sinks:
    """All but the plates that face upward, where the model follows the published law instead."""
    sinks = Sinks.read("sinks.jsonl")
    return sinks.pick(~(np.char.startswith(sinks["id"], "plate") & (sinks["tilt_deg"] > 0)))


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


class PlateFinFit(Fit):
    title = "Plate fins"
    module, data, constants = fitted, DATA, CONSTANTS
    start_weight = 0.02
    tolerance = 1e-4

    def __init__(self) -> None:
        self._sinks, self._cuboids = fitted_cases(), blocks("box-")
        self._checks = {
            "winners of design": Sinks.read("winners.jsonl"),
            "unusual sinks": Sinks.unfitted(exposed_back=False),
            "exposed backs": Sinks.unfitted(exposed_back=True),
            "other cuboids": blocks("shape-"),
        }
        self._channel_heat = np.array([heats["channel"] for heats in self._sinks["by_surface_W"]])

    @cached_property
    def families(self) -> dict[str, str]:
        """The cuboids stay in every fold. The report checks other cuboids instead."""
        return dict(zip(self._sinks["id"].tolist(), self._sinks.families.tolist(), strict=True))

    @cached_property
    def observations(self) -> list[Observation]:
        totals, shares = [], []
        for row in self._sinks.rows:
            case, family = row["id"], self.families[row["id"]]
            # Laboratory results for that sink are a check, so not even its simulations are fitted.
            weight = 0.0 if family == "kirincic" else 1.0
            totals.append(Observation(case, family, row["orientation"], weight))
            shares.append(Observation(case, family, "", SHARE_WEIGHT * weight))
        cuboids = [
            Observation(row["id"], shape(row), "cuboids", BLOCK_WEIGHT)
            for row in self._cuboids.rows
        ]
        checks = [
            Observation(row["id"], group, group, 0.0)
            for group, sinks in self._checks.items()
            for row in sinks.rows
        ]
        return totals + shares + cuboids + checks

    def errors(self) -> Array:
        parts, heat = self._sinks.predicted_parts(), self._sinks.heat
        totals = np.log(parts.sum(0) / heat)
        shares = (parts[0] - self._channel_heat) / heat
        checks = [sinks.errors() for sinks in self._checks.values()]
        return np.hstack([totals, shares, self._cuboids.errors(), *checks])

    def held_out_errors(self) -> Array:
        """Return each case's error with constants that were fitted without its family."""
        errors = np.empty(len(self._sinks))
        for place, case_id in enumerate(self.families):
            with self.using(self.constants_without(case_id)):
                errors[place] = self._sinks.errors()[place]
        return errors

    def ranges(self) -> dict[str, Any]:
        return {"RANGES": validated_ranges()}

    def likely_errors(self) -> dict[str, Any]:
        sinks = self._sinks
        shares = {
            "fitted": covering_errors(sinks, self.held_out_errors()),
            "textbook": covering_errors(sinks, sinks.errors(TextbookConvection)),
        }
        return {"ERRORS": shares}


FIT = PlateFinFit()
