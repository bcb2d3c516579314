"""Physical constants, in SI."""

from finwright.correlations.definitions import GRAVITY

__all__ = ["GRAVITY", "SEA_LEVEL_PRESSURE", "ZERO_CELSIUS"]

ZERO_CELSIUS = 273.15
SEA_LEVEL_PRESSURE = 101325.0
