"""`finwright design`."""

from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.options import flag
from finwright.cli.printing.design import say_recommendation
from finwright.cli.printing.terminal import say_json
from finwright.models.parts.orientation import TILTS
from finwright.models.sinks.processes import PROCESSES
from finwright.reports.sink_design import sink_design
from finwright.studies.design import recommendation as study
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
    duration: Annotated[Text, flag("S", "How long the power lasts. Default: without end.")] = None,
    shape: Annotated[Text, flag("NAME", "plate, pin or any.")] = None,
    fan: Annotated[Text, flag("FLOW,PRESSURE", "A ducted fan, such as 21CFM,4mmH2O.")] = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Find the simplest cooling that meets a temperature limit, and the lightest sink to make.

    Values may carry units, as 95F or "0.5 C/W". In a list, the first is the default.
    """
    request = read_request(
        {
            "power": power, "envelope": envelope, "max_temperature": max_temperature,
            "ambient": ambient, "margin": margin, "source_size": source_size, "package": package,
            "junction_to_case": junction_to_case, "interface": interface,
            "orientation": orientation, "process": process, "material": material,
            "finish": finish, "altitude": altitude, "minimize": minimize, "walls": walls,
            "duration": duration, "shape": shape, "fan": fan,
        }
    )  # fmt: skip
    options.remark_on_bare(units, [envelope, max_temperature, ambient, source_size, altitude])

    def show() -> None:
        if as_json:
            say_json(sink_design(found).to_dict())
        else:
            say_recommendation(found, units.display)

    with open_folder(out, [], [BEST]) as folder:
        found = study.design(request)
        deliver(folder, lambda output: output.write_recommendation(found), show, units, as_json)
    raise typer.Exit(0 if found.feasible else 1)
