"""A heat sink or a box as a file for another tool, chosen by the file's suffix."""

from collections.abc import Callable
from pathlib import Path

import tomli_w

from finwright.inputs.errors import InputError
from finwright.models.model import Model, errors_from
from finwright.models.result import Result
from finwright.reports.exports import shapes, spice, step
from finwright.reports.shown import shown_of
from finwright.studies.files import write_file

# Each takes the solved product and the name of the part.
_WRITERS: dict[str, Callable[[Result, str], str | bytes]] = {
    ".dxf": shapes.dxf,
    ".svg": shapes.svg,
    ".stl": shapes.stl,
    ".step": step.step,
    ".lib": spice.subcircuit,
}


def export(model: Model, path: Path) -> None:
    """Write `path`, whose stem names the part."""
    suffix = path.suffix.lower().replace(".stp", ".step")
    if suffix not in _WRITERS:
        raise InputError(
            f"{path}: its suffix names no format. Use .step or .stl (the solids), .dxf or .svg "
            "(a sink's profile) or .lib (a SPICE subcircuit)."
        )
    content = exported(Result(model), suffix, path.stem)
    write_file(path, content, inputs=[Path(model.origin)] if model.origin else [])


def exported(result: Result, suffix: str, name: str) -> str | bytes:
    with errors_from(result.model.origin):
        if not (offered := shown_of(result).exports):
            raise InputError(
                "only a [heatsink] or an [enclosure] can be exported, and this model is of kind "
                f"{result.kind}. `finwright solve --out DIR` writes its tables and pictures."
            )
        if suffix not in offered:
            raise InputError(
                f"this model has no {suffix} form. Export it as {' or '.join(offered)}."
            )
    return _WRITERS[suffix](result, name)


def model_file(model: Model, heading: str) -> bytes:
    comment = f"# {heading} Bare numbers are in mm, °C, W and K/W.\n\n"
    return (comment + tomli_w.dumps(model.to_dict())).encode(errors="replace")
