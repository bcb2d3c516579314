"""The flags that several commands share."""

import re
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from finwright.inputs.errors import InputError, show
from finwright.models.model import Model, errors_from
from finwright.reports.display import Display

# Quotes as a file has them, around a value or an item of a list. One after a number is an inch.
_QUOTED = re.compile(r'(^|[\[,]\s*)"([^"]*)"')


class Units(StrEnum):
    SI = "si"
    US = "us"

    @property
    def display(self) -> Display:
        return Display(us=self is Units.US)


Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write tables and a report here.")]
ShownUnits = Annotated[
    Units,
    typer.Option(
        "--units", case_sensitive=False, help="us shows inches and °F; JSON and CSV never change."
    ),
]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PATH=VALUE", help="Change a key, as heatsink.length=4in."),
]


def with_settings(model: Model, settings: list[str] | None) -> Model:
    """The model with each `--set PATH=VALUE` put in."""
    values = {}
    with errors_from("--set"):
        for setting in settings or ():
            path, equals, value = setting.partition("=")
            if not equals:
                raise InputError(f"{show(setting)} has no value. Write PATH=VALUE.")
            values[path] = _QUOTED.sub(r"\1\2", value.strip())
        return model.with_values(values)
