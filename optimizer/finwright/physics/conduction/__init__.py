"""Conduction in bases, boards and walls."""
