"""`finwright export`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.printing import terminal


def export(
    model: Annotated[
        Path, typer.Argument(metavar="MODEL", help="The model file of a sink or a box.")
    ],
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help=".step or .stl (solids), .dxf or .svg (a profile), .lib (SPICE)."
        ),
    ],
    settings: options.Set = None,
) -> None:
    """Write a drawing, solids or a SPICE subcircuit."""
    from finwright.reports import exports

    exports.export(options.read_with_settings(model, settings), file)
    terminal.say(f"Wrote {file}.")
