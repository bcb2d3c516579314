"""Cooling for electronics: heat sinks, stacks of boards and enclosures."""

from importlib import metadata as _metadata

from finwright.api import advise, design, evaluate, fit, load_model, optimize, solve, sweep
from finwright.inputs.errors import InputError
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.studies.optimize.optimum import Optimum

__version__ = _metadata.version("finwright")
__all__ = [
    "InputError",
    "Model",
    "Optimum",
    "Result",
    "advise",
    "design",
    "evaluate",
    "fit",
    "load_model",
    "optimize",
    "solve",
    "sweep",
]
