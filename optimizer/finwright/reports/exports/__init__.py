"""A heat sink as a file for another tool, chosen by the file's suffix."""

from collections.abc import Callable
from pathlib import Path

from finwright.inputs.errors import InputError
from finwright.models.model import Model, errors_from
from finwright.models.result import Result
from finwright.reports.exports import shapes, spice
from finwright.reports.kinds import shown_of
from finwright.studies.files import write_file

# Each takes the solved sink and the name of the part.
_WRITERS: dict[str, Callable[[Result, str], str | bytes]] = {
    ".dxf": shapes.dxf,
    ".svg": shapes.svg,
    ".stl": shapes.stl,
    ".lib": spice.subcircuit,
}


def export(model: Model, path: Path) -> None:
    """Write `path`, whose stem names the part."""
    writer = _WRITERS.get(path.suffix.lower())
    if writer is None:
        raise InputError(
            f"{path}: its suffix names no format. Use .dxf or .svg (the profile), .stl (the solid) "
            "or .lib (a SPICE subcircuit)."
        )
    result = Result(model)
    with errors_from(model.origin):
        if not (offered := shown_of(result).exports):
            raise InputError(
                f"only a [heatsink] model can be exported, and this one is of kind {model.kind}. "
                "`finwright solve --out DIR` writes its tables and pictures."
            )
        if path.suffix.lower() not in offered:
            raise InputError(
                f"this sink has no {path.suffix} form. Export it as {' or '.join(offered)}."
            )
    inputs = [Path(model.origin)] if model.origin else []
    write_file(path, writer(result, path.stem), inputs=inputs)
