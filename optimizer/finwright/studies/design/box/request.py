"""What `design --box` is asked, and the plainest box that it starts from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

from finwright.inputs.errors import InputError
from finwright.models.core.change import Values
from finwright.models.model import Model, read_model
from finwright.models.sinks.processes import PROCESSES, Process
from finwright.studies.design.request import SOURCE, Envelope, is_any, read_flags

REST = "rest of the board"
_BOARD_SHARE = 0.8  # of the space's length and width
_WALL = 2.0  # mm, of a usual plastic box
_LEAST_SIDE = 10.0  # mm
_POUR = 600.0  # mm² of copper at the pad of a package
OF_A_SINK = ("envelope", "minimize", "walls", "shape")
_BLANK = read_model({"enclosure": {}, "sources": {SOURCE: {}}})
_PATHS = {
    "power": f"sources.{SOURCE}.power",
    "max_temperature": f"sources.{SOURCE}.max_temperature",
    "package": f"sources.{SOURCE}.package",
    "source_size": f"sources.{SOURCE}.size",
    "junction_to_board": f"sources.{SOURCE}.junction_to_board",
    "ambient": "environment.ambient",
    "altitude": "environment.altitude",
    "sun": "environment.sun",
    "duration": "time.duration",
    "mounting": "enclosure.mounting",
    "touch": "enclosure.max_temperature",
}


@dataclass(frozen=True)
class BoxRequest:
    """`flags` are the checked flags by their Python names. `space` is in mm."""

    flags: Mapping[str, Any]
    space: Envelope
    orientations: tuple[str, ...]

    @property
    def is_sealed(self) -> bool:
        return self.flags.get("sealed") == "yes"

    @property
    def is_one_part(self) -> bool:
        return "package" in self.flags or "source_size" in self.flags

    @property
    def reserve(self) -> float:
        """The margin to keep [K], if that is more than the likely error."""
        margin = self.flags.get("margin", 0.0)
        return 0.0 if margin == "auto" else float(margin)

    @property
    def process(self) -> Process:
        return PROCESSES[self.flags.get("process", "extrusion")]

    @property
    def board(self) -> tuple[float, float]:
        length, width = (
            min(round(_BOARD_SHARE * side), side - 3 * _WALL) for side in self.space[:2]
        )
        return length, width

    @property
    def metal(self) -> Values:
        """The values that make a box of metal."""
        finish = "white paint" if self.flags.get("sun") else "black anodized"
        return {
            "enclosure.material": self.flags.get("material", self.process.materials[0]),
            "enclosure.finish": self.flags.get("finish", finish),
        }

    @property
    def of_the_top(self) -> Values:
        """What the user gave of the path from the junction through the top of the part."""
        flags, has_both = self.flags, "junction_to_board" in self.flags
        keys = ["interface", *["junction_to_case"] * has_both]
        return {f"sources.{SOURCE}.{key}": flags[key] for key in keys if key in flags}

    def plainest(self, orientation: str) -> Model:
        """Give the plastic box that fills the space, with a board in its middle."""
        flags = self.flags
        values = {path: flags[name] for name, path in _PATHS.items() if name in flags}
        if "junction_to_case" in flags and "junction_to_board" not in flags:
            values[f"sources.{SOURCE}.junction_to_case"] = flags["junction_to_case"]
        box: Values = dict(zip(("length", "width", "depth"), self.space, strict=True))
        box |= {"wall_thickness": _WALL, "orientation": orientation, "material": "ABS"}
        box |= {"finish": "white plastic" if flags.get("sun") else "black plastic"}
        box |= {"board.length": self.board[0], "board.width": self.board[1]}
        if "package" in flags:
            box["board.copper_area"] = min(_POUR, round(self.board[0] * self.board[1] / 2))
        model = _BLANK
        if flags.get("other_power"):
            sources = {SOURCE: {}, REST: {"power": flags["other_power"]}}
            model = read_model({"enclosure": {}, "sources": sources})
        return model.with_values({f"enclosure.{key}": v for key, v in box.items()} | values)


def read_box_request(flags: Mapping[str, object]) -> BoxRequest:
    """Check flags that are given by their Python names, as `read_request` does."""
    given = {name: value for name, value in flags.items() if value is not None}
    any_orientation = is_any(given.get("orientation"))
    if any_orientation:
        del given["orientation"]
    read = read_flags(given)
    _check_together(read)
    mounting = read.get("mounting", "free")
    usual = "horizontal_up" if mounting in ("feet", "floor") else "vertical"
    orientations: tuple[str, ...] = (read.get("orientation", usual),)
    if any_orientation:
        orientations = ("vertical", "sideways", *["horizontal_up"] * (mounting != "wall"))
    length, width, depth = read["box"].values()
    return BoxRequest(read, (length, width, depth), orientations)


def _check_together(read: dict[str, Any]) -> None:
    def refuse(name: str, message: str) -> NoReturn:
        raise InputError(message, path=(name,))

    for name in filter(read.__contains__, OF_A_SINK):
        refuse(name, f"--{name} is for a sink, and --box for a box. Remove one of them.")
    for name in ("power", "max_temperature"):
        if name not in read:
            refuse(name, f"--{name.replace('_', '-')} is missing. Give it a value.")
    if read["power"] == 0:
        refuse("power", "--power = 0: there is nothing to cool. Give the heat in watts.")
    if min(read["box"].values()) < _LEAST_SIDE:
        refuse(
            "box",
            f"--box: a side under {_LEAST_SIDE:g} mm leaves no room for a board. A bare number is "
            "in mm; for inches, write the box as 6x4x2in.",
        )
    if "source_size" in read and "package" in read:
        refuse("source_size", "--source-size and --package are both given. Give one of them.")
    for name in ("junction_to_board", "interface"):
        if name in read and not ("source_size" in read or "package" in read):
            flag = f"--{name.replace('_', '-')}"
            refuse(name, f"{flag} is for one part. Add --source-size or --package, or remove it.")
