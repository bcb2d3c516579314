"""Passive cooling for electronics: heat sinks, stacks of boards and enclosures."""

from finwright.api import InputError, Model, Result, evaluate, load_model, solve

__all__ = ["InputError", "Model", "Result", "evaluate", "load_model", "solve"]
