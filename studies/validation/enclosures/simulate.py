"""Each case is a model, which OpenFOAM solves."""

from validation.shared.cfd import solve

__all__ = ["solve"]
