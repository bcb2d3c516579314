"""Checks of the fin-array model on what it was not fitted to."""

import finwright
from finwright import correlations
from finwright.arrays import Array
from validation.plate_fins.sinks import Sinks

# Heat [W] and rise [K] in Kirincic, Fadiga and Delac (2025), Thermo 5(4) 57, taken second-hand.
KIRINCIC = [(9.47, 21.0), (34.28, 61.0)]


def kirincic_rise(power: float) -> float:
    """The paper gives no emissivity; 0.1 is assumed for its bare aluminium."""
    heatsink = {
        "length": 100, "width": 123, "base_thickness": 6, "fin_count": 11, "fin_height": 30,
        "fin_thickness": 3, "emissivity": 0.1,
    }  # fmt: skip
    model = {
        "environment": {"ambient": 24},
        "heatsink": heatsink,
        "sources": {"heater": {"power": power}},
    }
    return finwright.solve(finwright.load_model(model)).base_temperature_C - 24


def sweep_losses(sinks: Sinks, errors: Array) -> dict[str, tuple[int, int, float]]:
    """For each sweep: the count preferred, the best one, and the share of its heat that is lost."""
    losses = {}
    for name, rows in sinks.sweeps().items():
        counts, heat = sinks["fin_count"][rows], sinks.heat[rows]
        preferred = (heat * (1 + errors[rows])).argmax()
        losses[name] = counts[preferred], counts[heat.argmax()], 1 - heat[preferred] / heat.max()
    return losses


def published_plate_heat(plates: Sinks) -> Array:
    """By the published relations, with the edges at the film coefficient of the face."""
    fins, air = plates.fins, plates.air
    nusselt = correlations.nusselt_plate(
        rayleigh=air.buoyancy * plates.rise * fins.length**3,
        prandtl=air.prandtl,
        tilt_deg=plates["tilt_deg"],
        width_ratio=fins.width / fins.length,
    )
    area = fins.footprint + 2 * (fins.length + fins.width) * fins.height
    return nusselt.value * air.conductivity / fins.length * area * plates.rise
