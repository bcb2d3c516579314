"""Physical constants, in SI."""

from finwright.correlations.definitions import GRAVITY, STEFAN_BOLTZMANN

__all__ = ["GRAVITY", "SEA_LEVEL_PRESSURE", "STEFAN_BOLTZMANN", "ZERO_CELSIUS"]

ZERO_CELSIUS = 273.15
SEA_LEVEL_PRESSURE = 101325.0
