"""Printing that fits 80 columns, in any encoding, and never reads users' text as markup."""

import codecs
import io
import json
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from finwright.reports.text.display import one_line

WIDTH = 80
INTERRUPTED = 130  # the exit status that shells give to Ctrl-C
_PLAIN = {
    "°": "", "×": "x", "→": "->", "±": "+/-", "−": "-", "–": "-", "·": "*", "≤": "<=", "≥": ">=",
    "Δ": "d", "µ": "u", "…": "...", "←": "<-",
}  # fmt: skip


def use_any_encoding() -> None:
    """Let the standard streams spell out the signs that their encoding lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="finwright")


def say(text: str = "", indent: str = "") -> None:
    """A paragraph, wrapped. `indent` starts its first line."""
    hanging = " " * len(indent)
    print(
        textwrap.fill(
            _encodable(one_line(text)),
            WIDTH,
            initial_indent=indent,
            subsequent_indent=hanging,
            break_on_hyphens=False,
        )
    )


def say_rows(rows: Iterable[Sequence[str]], align: str = "") -> None:
    """Indented columns; `align` holds < or > for each. The last column wraps."""
    cells = [[_encodable(one_line(cell)) for cell in row] for row in rows]
    if not cells:
        return
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    # The first column gives way where the columns before the last leave that no room.
    widths[0] = max(min(widths[0], WIDTH - sum(widths[1:-1]) - 2 * len(widths) - 12), 12)
    sides = align.ljust(len(widths), "<")
    for row in cells:
        if len(row[0]) > widths[0]:
            say(row[0], "  ")
            row[0] = ""
        *first, last = (f"{c:{s}{w}}" for c, s, w in zip(row, sides, widths, strict=True))
        lead = "  ".join(["", *first, ""])
        say(last.rstrip(), lead) if last.strip() else print(lead.rstrip())


def say_warnings(warnings: Iterable[Mapping[str, str]]) -> None:
    for warning in warnings:
        say(warning["message"], "Warning: ")


def say_json(value: Mapping[str, Any]) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def complain(message: str) -> None:
    """One line on standard error."""
    print(one_line(message), file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the share done. The bar shows on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=1.0)
        yield lambda share: bar.update(task, completed=share)


def _encodable(text: str) -> str:
    """Spelled out before wrapping, since that can lengthen it."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "finwright").decode(encoding)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    plain = (
        _PLAIN.get(
            sign, unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or "?"
        )
        for sign in error.object[error.start : error.end]
    )
    return "".join(plain), error.end


codecs.register_error("finwright", _spell_out)
