"""Each case is an isothermal sink, which OpenFOAM solves."""

from validation.shared.cfd import solve

__all__ = ["solve"]
