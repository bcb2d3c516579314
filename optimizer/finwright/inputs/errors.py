"""The one error that bad input raises."""


class InputError(ValueError):
    """A mistake in a file, a table or a flag. The message names the key, the value and a remedy."""

    __module__ = "finwright"


def show(value: object) -> str:
    """A user's value as a message quotes it: short, and on one line."""
    text = f"{value:.10g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
