"""What a report says, and its HTML. Every string is text: the templates escape it."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import Verdict


class Grid(NamedTuple):
    """A table. With `align`, one of < and > a column, its first row is its header.

    Without, each row is a name and its value. A grid without rows is left out.
    """

    title: str
    rows: Sequence[Row]
    align: str = ""
    note: str = ""
    across: bool = False  # takes the page's whole width, as a grid of many columns does


class Image(NamedTuple):
    png: bytes
    caption: str

    @property
    def address(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.png).decode()}"


@dataclass(frozen=True)
class Page:
    """In the order shown. `headlines` are the few figures that stand under the verdict."""

    title: str
    subtitle: str
    verdict: Verdict
    headlines: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    numbers: list[Grid] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    inputs: list[Grid] = field(default_factory=list)
    relations: list[Row] = field(default_factory=list)

    def document(self, images: Sequence[Image], files: Sequence[str]) -> str:
        """The whole report, which needs no other file. `files` are those written beside it."""
        template = _templates().get_template("report.html")
        return template.render(page=self, images=images, files=files, version=version("finwright"))

    def fragment(self) -> str:
        """The verdict, the warnings and the numbers, for a notebook."""
        return _templates().get_template("notebook.html").render(page=self)


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader("finwright.reports.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
