"""Boxes with a board, and boxes with a sink inside."""

from validation.shared.data import Row
from validation.shared.installed_plan import planned


def cases() -> list[Row]:
    return planned("box", "inside")
