"""The one error that bad input raises."""

from collections.abc import Sequence


class InputError(ValueError):
    """A mistake in a file, a table or a flag. The message names the key, the value and a remedy.

    Attributes
    ----------
    path : tuple of str
        The key or the table that is at fault, such as ``("heatsink", "fin_count")``. It is empty
        if the mistake belongs to no one key.
    """

    __module__ = "finwright"

    def __init__(self, *args: object, path: Sequence[str] = ()) -> None:
        super().__init__(*args)
        self.path = tuple(path)


def show(value: object) -> str:
    """A user's value as a message quotes it: short, and on one line."""
    text = f"{value:.10g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
