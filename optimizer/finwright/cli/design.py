"""`finwright design`."""

from pathlib import Path
from typing import Annotated, NoReturn

import typer

from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.options import flag
from finwright.cli.printing.design import say_box, say_recommendation
from finwright.cli.printing.terminal import progress_bar, say_json
from finwright.models.parts.orientation import TILTS
from finwright.models.sinks.processes import PROCESSES
from finwright.reports.sink_design import box_design, sink_design
from finwright.studies.design import recommendation as study
from finwright.studies.design.box.options import design_box
from finwright.studies.design.box.request import BoxRequest, read_box_request
from finwright.studies.design.request import read_request
from finwright.studies.files import BEST

Text = str | None


def design(
    power: Annotated[str, flag("W", "The heat to carry.")],
    envelope: Annotated[
        Text, flag("LxWxH", "The space for a sink to make, in mm or as 4x3x1.5in.")
    ] = None,
    max_temperature: Annotated[Text, flag("C", "The source's limit.")] = None,
    ambient: Annotated[Text, flag("C", "The air's temperature. Default: 25.")] = None,
    margin: Annotated[
        Text, flag("K", "A reserve below the limit; auto keeps the likely error.")
    ] = None,
    source_size: Annotated[Text, flag("LxW", "Its contact. Default: the whole back.")] = None,
    package: Annotated[Text, flag("NAME", "Instead of a size, such as TO-247.")] = None,
    junction_to_case: Annotated[Text, flag("K/W", "From the data sheet.")] = None,
    interface: Annotated[Text, flag("K/W", "Case to sink, or a name such as grease.")] = None,
    orientation: Annotated[Text, flag("NAME", f"{', '.join(TILTS)} or any.")] = None,
    process: Annotated[Text, flag("NAME", f"{', '.join(PROCESSES)}.")] = None,
    material: Annotated[Text, flag("NAME", "Default: the process's usual alloy.")] = None,
    finish: Annotated[Text, flag("NAME", "Default: black anodized.")] = None,
    altitude: Annotated[Text, flag("M", "Default: sea level.")] = None,
    minimize: Annotated[Text, flag("WHAT", "mass, volume or temperature.")] = None,
    walls: Annotated[Text, flag("SIDES", "The envelope's solid faces, such as back,front.")] = None,
    duration: Annotated[Text, flag("S", "How long the power lasts. Default: continuous.")] = None,
    shape: Annotated[Text, flag("NAME", "plate, pin or any.")] = None,
    fan: Annotated[Text, flag("FLOW,PRESSURE", "A ducted fan, such as 21CFM,4mmH2O.")] = None,
    box: Annotated[Text, flag("LxWxD", "Instead of an envelope: the space for a box.")] = None,
    sealed: Annotated[bool, typer.Option("--sealed", help="The box may have no vents.")] = False,
    mounting: Annotated[Text, flag("NAME", "Of the box: free, wall, floor or feet.")] = None,
    sun: Annotated[Text, flag("W/M2", "The sunlight on the box.")] = None,
    touch: Annotated[Text, flag("C", "The limit of the box's outside.")] = None,
    other_power: Annotated[Text, flag("W", "The heat of the rest of its board.")] = None,
    junction_to_board: Annotated[Text, flag("K/W", "Of the part in the box.")] = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Find the simplest cooling that meets a temperature limit, as the lightest sink or a box.

    Values may carry units, as 95F or "0.5 C/W". In a list, the first is the default.
    """
    flags = {
        "power": power, "envelope": envelope, "max_temperature": max_temperature,
        "ambient": ambient, "margin": margin, "source_size": source_size, "package": package,
        "junction_to_case": junction_to_case, "interface": interface, "orientation": orientation,
        "process": process, "material": material, "finish": finish, "altitude": altitude,
        "minimize": minimize, "walls": walls, "duration": duration, "shape": shape, "fan": fan,
        "box": box, "sealed": sealed, "mounting": mounting, "sun": sun, "touch": touch,
        "other_power": other_power, "junction_to_board": junction_to_board,
    }  # fmt: skip
    request = read_request(flags) if box is None else read_box_request(flags)
    sizes_and_temperatures = [envelope, box, max_temperature, touch, ambient, source_size, altitude]
    options.remark_on_bare(units, sizes_and_temperatures)
    if isinstance(request, BoxRequest):
        _design_box(request, as_json, out, units)

    def show() -> None:
        if as_json:
            say_json(sink_design(found).to_dict())
        else:
            say_recommendation(found, units.display)

    with open_folder(out, [], [BEST]) as folder:
        found = study.design(request)
        deliver(folder, lambda output: output.write_recommendation(found), show, units, as_json)
    raise typer.Exit(0 if found.feasible else 1)


def _design_box(
    request: BoxRequest, as_json: bool, out: Path | None, units: options.Units
) -> NoReturn:
    def show() -> None:
        say_json(box_design(found).to_dict()) if as_json else say_box(found, units.display)

    with open_folder(out, [], [BEST]) as folder:
        with progress_bar("Trying boxes") as progress:
            found = design_box(request, progress)
        deliver(folder, lambda output: output.write_box(found), show, units, as_json)
    raise typer.Exit(0 if found.feasible else 1)
