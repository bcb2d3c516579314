"""The flags that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from finwright.inputs.errors import InputError, show
from finwright.models.model import Model, errors_from
from finwright.reports.display import Display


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
            value = value.strip()
            values[path] = value.replace('"', "") if value[:1] in '"[' else value
        return model.with_values(values)
