"""The flags that several commands share."""

import os
import re
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from finwright import examples
from finwright.cli.printing.terminal import complain
from finwright.inputs.errors import InputError, show
from finwright.inputs.units import ALTITUDE, LENGTH, TEMPERATURE
from finwright.models.model import Model, errors_from, read_model
from finwright.reports.text.display import Display

# Quotes as a file has them, around a value or an item of a list. One after a number is an inch.
_QUOTED = re.compile(r'(^|[\[,]\s*)"([^"]*)"')
_BARE = re.compile(r"\d\s*°?\]?$")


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
Sheet = Annotated[
    str | None, typer.Option(metavar="NAME", help="The workbook's sheet, if in doubt.")
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="A CSV file's encoding, such as cp1251.")
]


def flag(metavar: str, help: str) -> Any:
    """An option that is taken as typed, so that it may carry a unit."""
    return typer.Option(metavar=metavar, help=help)


def remark_on_bare(units: Units, typed: Iterable[str | None]) -> None:
    """Someone who asks to see inches and °F may think that bare numbers are read so."""
    if units is Units.US and (bare := [text for text in typed if text and _BARE.search(text)]):
        complain(
            f"Note: {', '.join(bare)}: bare numbers are in mm, m and °C, whatever --units shows. "
            "For inches or °F, write 4in or 95F."
        )


def read_with_settings(path: Path, settings: list[str] | None, units: Units = Units.SI) -> Model:
    """A file's model with each `--set PATH=VALUE` put in."""
    # The manual names files of a clone, which someone who installed a wheel does not have.
    if not os.path.exists(path) and any(path.stem == each.name for each in examples.worked()):
        raise InputError(
            f"{path}: no such file. Check the path, or save the example of that name with: "
            f"finwright new {path.stem} > {path.stem}.toml"
        )
    return read_model(path, lambda model: _with_settings(model, settings, units))


def assignments(typed: list[str] | None, flag_name: str, left: str) -> list[tuple[str, str]]:
    """Each NAME=VALUE of a flag that repeats."""
    for text in typed or ():
        if "=" not in text:
            raise InputError(f"{flag_name}: {show(text)} has no value. Write {left}=VALUE.")
    pairs = (text.split("=", 1) for text in typed or ())
    return [(name, _QUOTED.sub(r"\1\2", value.strip())) for name, value in pairs]


def _with_settings(model: Model, settings: list[str] | None, units: Units) -> Model:
    values = dict(assignments(settings, "--set", "PATH"))
    with errors_from("--set"):
        model = model.ready_for(values)
        for path, value in values.items():
            quantity = getattr(model.locate(path).member, "quantity", LENGTH)  # or a pair of them
            if quantity in (LENGTH, TEMPERATURE, ALTITUDE):
                remark_on_bare(units, [f"{path}={value}"])
        return model.with_values(values)
