"""Each case is an isothermal box, which OpenFOAM solves."""

from validation.shared.cfd import solve

__all__ = ["solve"]
