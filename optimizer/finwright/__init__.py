"""Passive cooling for electronics: heat sinks, stacks of boards and enclosures."""

from finwright.api import Optimum, Result, evaluate, load_model, optimize, solve, sweep
from finwright.inputs.errors import InputError
from finwright.models.model import Model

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
