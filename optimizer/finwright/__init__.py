"""Passive cooling for electronics: heat sinks, stacks of boards and enclosures."""

from finwright.api import (
    InputError,
    Model,
    Optimum,
    Result,
    evaluate,
    load_model,
    optimize,
    solve,
    sweep,
)

__all__ = [
    "InputError",
    "Model",
    "Optimum",
    "Result",
    "evaluate",
    "load_model",
    "optimize",
    "solve",
    "sweep",
]
