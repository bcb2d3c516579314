"""`finwright export`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.printing import terminal


def export(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A heat sink's model file.")],
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help=".dxf or .svg (the profile), .stl (the solid), .lib (SPICE)."
        ),
    ],
    settings: options.Set = None,
) -> None:
    """Write a drawing, a solid or a SPICE subcircuit."""
    from finwright.reports import exports

    exports.export(options.read_with_settings(model, settings), file)
    terminal.say(f"Wrote {file}.")
