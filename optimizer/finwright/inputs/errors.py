"""The one error that bad input raises."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A mistake in a file, a table or a flag. The message names the key, the value and a remedy."""

    __module__ = "finwright"


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name that `name` most likely stands for."""
    by_lower = {option.lower(): option for option in known}
    matches = difflib.get_close_matches(name.lower()[:100], by_lower, n=1, cutoff=cutoff)
    return by_lower[matches[0]] if matches else None


def suggest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A remedy for an unknown name: the nearest known one, or else all of them."""
    options = list(known)
    longer = [option for option in options if name and option.lower().startswith(name.lower())]
    match = " or ".join(longer) or nearest(name, options, cutoff)
    return f"Did you mean {match}?" if match else f"Use one of: {', '.join(options)}."


def show(value: object) -> str:
    """A user's value as a message quotes it: short, and on one line."""
    text = f"{value:.10g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
