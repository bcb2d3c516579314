"""What `design` is asked: watts, space and a limit, checked flag by flag."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NoReturn, TypeVar

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, Table, fold
from finwright.models.enclosure.keys import ENCLOSURE, SOURCES_IN_A_BOX
from finwright.models.model import Model, read_model
from finwright.models.parts.clearance import refuse_duct
from finwright.models.parts.environment import ENVIRONMENT, USUAL_AMBIENT, temperature_key
from finwright.models.parts.fan import FAN
from finwright.models.parts.orientation import BY_GRAVITY, TILTS, side_of
from finwright.models.parts.packages import PACKAGES, Package
from finwright.models.result import Result
from finwright.models.sinks.plate import SINK_FINISH
from finwright.models.sinks.processes import PROCESS, PROCESSES, Process
from finwright.models.sinks.shapes import SHAPE
from finwright.physics.box.geometry import WALLS
from finwright.studies.design.fins import FINS, usual_shape

SOURCE = "source"
MARGIN = f"sources.{SOURCE}.margin_K"
JUNCTION = f"sources.{SOURCE}.junction_temperature_C"
Uncertainty = TypeVar("Uncertainty", float, Array)
Envelope = tuple[float, float, float]
LARGEST_ENVELOPE: Envelope = (3000, 3000, 1000)

# The flags that set a key of the model, with its path.
_MODEL_FLAGS = {
    "power": f"sources.{SOURCE}.power",
    "max_temperature": f"sources.{SOURCE}.max_temperature",
    "ambient": "environment.ambient",
    "package": f"sources.{SOURCE}.package",
    "source_size": f"sources.{SOURCE}.size",
    "junction_to_case": f"sources.{SOURCE}.junction_to_case",
    "interface": f"sources.{SOURCE}.interface",
    "duration": "time.duration",
    "altitude": "environment.altitude",
    "material": "heatsink.material",
    "finish": "heatsink.finish",
    "orientation": "heatsink.orientation",
}
_SIDES = tuple(
    Key(side, "", units.LENGTH, (1, most))
    for side, most in zip(("length", "width", "height"), LARGEST_ENVELOPE, strict=True)
)
_WALL = Key(
    "walls", "the solid faces of the envelope, such as back,front", options=(*WALLS, *BY_GRAVITY)
)
_OWN_FLAGS: tuple[Key | Table, ...] = (
    Table("envelope", "the space for a sink to make, base included", _SIDES, ordered=True),
    replace(PROCESS, help="how the sink is made; default: extrusion, or forged for pins"),
    Key(
        "margin",
        "kept below the limit; auto keeps the likely error",
        units.RISE,
        (0, 200),
        0.0,
        options=("auto",),
    ),
    replace(
        SHAPE,
        help="of the fins; any chooses the better one",
        options=(*SHAPE.options, "any"),
        default="plate",
    ),
    Key(
        "minimize",
        "what makes a sink the best",
        options=("mass", "volume", "temperature"),
        default="mass",
    ),
    Key(_WALL.name, _WALL.help),
    Table(
        "fan",
        "a fan that is ducted along the length",
        (FAN.key("free_flow"), FAN.key("max_pressure")),
        ordered=True,
    ),
)
_BOX_SIDES = tuple(Key(side, "", units.LENGTH, (1, 3000)) for side in ("length", "width", "depth"))
BOX_FLAGS: tuple[Key | Table, ...] = (
    Table("box", "instead of an envelope: the whole space for a box", _BOX_SIDES, ordered=True),
    Key(
        "sealed",
        "yes rules out vents",
        options=("no", "yes"),
        aliases={"true": "yes", "false": "no"},
        default="no",
    ),
    replace(ENCLOSURE.key("mounting"), help="free in the air, or on a wall, the floor or feet"),
    ENVIRONMENT.key("sun"),
    temperature_key("touch", "the limit of the outside of the box"),
    Key("other_power", "the heat of the rest of the board", units.POWER, (0, 1e5), 0.0),
    SOURCES_IN_A_BOX.key("junction_to_board"),
)
_TAKE_A_TOLERANCE = (*_MODEL_FLAGS, "sun", "touch", "other_power", "junction_to_board")
_BLANK = read_model({"heatsink": {}, "sources": {SOURCE: {}}})


def _of_model(name: str) -> Key | Table:
    """Declare a flag like the key of the model that it sets."""
    member = replace(_BLANK.locate(_MODEL_FLAGS[name]).member, name=name)
    if name == "orientation" and isinstance(member, Key):
        return replace(member, options=(*member.options, "any"))
    if name == "material" and isinstance(member, Key):
        return replace(member, help="default: the usual alloy of the process", default=None)
    return member


FLAGS = Table("", "a question for design", (*map(_of_model, _MODEL_FLAGS), *_OWN_FLAGS, *BOX_FLAGS))


@dataclass(frozen=True)
class Request:
    """A checked question. Sizes are in mm, and the margin is in K.

    `model` has everything but the sink's dimensions. `space` is the envelope, if one was given.
    """

    model: Model
    space: Envelope | None
    orientations: tuple[str, ...]
    process_name: str
    margin: float
    minimize: str
    walls: tuple[str, ...] = ()  # the faces of the envelope that are solid
    auto_margin: bool = False  # each design keeps its own likely error in reserve
    shape: str = "plate"
    rival: "Request | None" = None  # the same with the other shape, if any shape will do

    @property
    def envelope(self) -> Envelope:
        assert self.space
        return self.space

    def reserve(self, uncertainty: Uncertainty) -> Uncertainty | float:
        """Return the margin that a design with this likely error must keep."""
        return uncertainty if self.auto_margin else self.margin

    def is_met_by(self, result: Result) -> bool:
        margin = result.sources[SOURCE].margin_K
        return margin is None or margin >= self.reserve(result.uncertainty_K)

    @property
    def process(self) -> Process:
        return PROCESSES[self.process_name]

    @property
    def ambient(self) -> float:
        return float(self.model.given().get("environment.ambient", USUAL_AMBIENT))

    @property
    def has_fan(self) -> bool:
        return "fan" in self.model.document

    @property
    def allows_a_fan(self) -> bool:
        return not _closes_an_end(self.walls, self.orientations)

    @property
    def duration(self) -> float | None:
        return self.model.document.get("time", {}).get("duration")

    @property
    def source(self) -> dict[str, Any]:
        return self.model.document["sources"][SOURCE]

    @property
    def contact(self) -> tuple[float, float] | None:
        """The source's length and width, if it has a size."""
        if size := self.source.get("size"):
            return size["length"], size["width"]
        return self.package.contact if self.package else None

    @property
    def package(self) -> Package | None:
        return PACKAGES.get(self.source.get("package", ""))


def read_request(flags: Mapping[str, object]) -> Request:
    """Check flags that are given by their Python names, as typed. None is a flag left out.

    The path of an error is the Python name of the flag.
    """
    given = {name: value for name, value in flags.items() if value is not None}
    if is_any(given.get("shape")):
        with_plates = read_request(given | {"shape": "plate"})
        return replace(with_plates, rival=read_request(given | {"shape": "pin"}))

    any_orientation = is_any(given.get("orientation"))
    if any_orientation:
        del given["orientation"]
    read = read_flags(given)
    _check_together(read)

    shape = read.get("shape") or usual_shape(read.get("process"))
    process = read.get("process", FINS[shape].usual_process)
    read.setdefault("material", PROCESSES[process].materials[0])
    read.setdefault("finish", SINK_FINISH)
    values = {path: read[name] for name, path in _MODEL_FLAGS.items() if name in read}
    orientations = tuple(TILTS) if any_orientation else (read.get("orientation", "vertical"),)
    walls = read.get("walls", ())
    with _at_flag("walls"):
        for orientation in orientations:
            refuse_duct([side_of(wall, orientation) for wall in walls], "--walls")
    if "fan" in read and _closes_an_end(walls, orientations):
        raise InputError(
            "--fan blows along the length, and --walls closes an end of it. Remove one of them.",
            path=("fan",),
        )

    sides = read.get("envelope")
    auto_margin = read.get("margin") == "auto"
    return Request(
        model=_BLANK.with_values(values | read.get("fan", {})),
        space=(sides["length"], sides["width"], sides["height"]) if sides else None,
        orientations=orientations,
        process_name=process,
        margin=0.0 if auto_margin else read.get("margin", 0.0),
        minimize=read.get("minimize", "mass"),
        walls=walls,
        auto_margin=auto_margin,
        shape=shape,
    )


def _closes_an_end(walls: tuple[str, ...], orientations: tuple[str, ...]) -> bool:
    sides = {side_of(wall, orientation) for wall in walls for orientation in orientations}
    return bool(sides & {"bottom", "top"})


def is_any(value: object) -> bool:
    return fold(str(value)) == "any"


@contextmanager
def _at_flag(name: str) -> Iterator[None]:
    """Give any input error the path of this flag."""
    try:
        yield
    except InputError as error:
        raise InputError(str(error), path=(name,)) from None


def read_flags(given: dict[str, object]) -> dict[str, Any]:
    members = {member.name: member for member in FLAGS.members}
    readers: dict[str, Callable[[Place, object], Any]] = {
        "fan": _read_fan,
        "walls": _read_walls,
        "source_size": _read_source_size,
    }
    read = {}
    for name, value in given.items():
        place = Place((f"--{name.replace('_', '-')}",), members[name])
        reader = readers.get(
            name, Place.read_toleranced if name in _TAKE_A_TOLERANCE else Place.read
        )
        with _at_flag(name):
            read[name] = reader(place, value)
    if read.get("walls") == ():
        del read["walls"]
    return read


def _read_source_size(place: Place, given: object) -> Any:
    """Read two sides, or the one side of a square."""
    if isinstance(given, str) and re.fullmatch(r"\d+,\d+\s*[a-z]*", given.strip()):
        raise InputError(f"{place.path} = {given!r}: one size, or two? Write both, as 12x5.")
    is_one_size = isinstance(given, str) and len(units.split_dimensions(given)) == 1
    if is_one_size or isinstance(given, Real):
        return place.read_toleranced([given, given])
    return place.read_toleranced(given)


def _read_fan(place: Place, given: object) -> Any:
    """Read a free flow and a pressure, and return them by the paths of their keys."""
    parts = re.split(r"\s*[,;]\s*", given.strip()) if isinstance(given, str) else given
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise InputError(
            f"{place.path} = {show(given)}: not a free flow and a pressure. Write it as "
            "21CFM,4mmH2O, with decimal points."
        )
    values = {}
    for name, part in zip(("free_flow", "max_pressure"), parts, strict=True):
        values[f"fan.{name}"] = Place(place.parts, FAN.key(name)).read_toleranced(part)
    return values


def _read_walls(place: Place, given: object) -> Any:
    names = re.split(r"[\s,;+]+", given.strip()) if isinstance(given, str) else given
    if not isinstance(names, list | tuple | set):
        raise InputError(
            f"{place.path} = {show(given)}: not a list of sides. Write it as back,front."
        )
    walls = [Place(place.parts, _WALL).read(name) for name in names]
    return tuple(dict.fromkeys(walls))


def _check_together(read: dict[str, Any]) -> None:
    def refuse(name: str, message: str) -> NoReturn:
        raise InputError(message, path=(name,))

    for flag in BOX_FLAGS:
        if flag.name in read and read[flag.name] != "no":
            name = flag.name.replace("_", "-")
            refuse(flag.name, f"--{name} is for a box. Add --box, or remove it.")
    if "power" not in read:
        refuse("power", "--power is missing. Give it a value.")
    for name in ("minimize", "process", "walls", "shape", "fan"):
        if name in read and "envelope" not in read:
            refuse(name, f"--{name} is for a sink to make. Add --envelope, or remove it.")
    if "max_temperature" not in read and read.get("minimize") != "temperature":
        refuse(
            "max_temperature",
            "--max-temperature is missing. Give a limit, or --minimize temperature.",
        )
    if read["power"] == 0:
        refuse("power", "--power = 0: there is nothing to cool. Give the heat in watts.")
    if "source_size" in read and "package" in read:
        refuse("source_size", "--source-size and --package are both given. Give one of them.")
    has_contact = "source_size" in read or "package" in read
    if isinstance(read.get("interface"), str) and not has_contact:
        refuse(
            "interface",
            f"--interface = {read['interface']!r} depends on the contact's area. "
            "Add --source-size or --package, or give the interface in K/W.",
        )
