"""What every shape of heat sink supplies. A new shape is one subclass, listed in `shapes`."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol, Self

from finwright.arrays import Array
from finwright.inputs.keys import Key, Rivals, Table
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.parts.materials import Solid
from finwright.models.sinks.outline import Outline
from finwright.models.sinks.processes import Process
from finwright.physics.air import Air
from finwright.physics.conduction.spreading import Plate
from finwright.physics.forced.passages import Passage
from finwright.physics.plate_fins.convection import Conductances, Ranged


class Areas(NamedTuple):
    """The wetted area between the fins, the rest of it but the back, and the part on fins [m²]."""

    channels: Array
    outer: Array
    fins: Array


class Stance(NamedTuple):
    """How a sink stands that is part of another body. Its back is insulated."""

    tilt: Array
    sideways: bool


class Convection(Protocol):
    """Natural convection from the sink at one temperature, `rise` above the air."""

    name: str

    def conductances(self, air: Air, rise: Array) -> Conductances: ...

    def relative_error(self, air: Air, rise: Array) -> Array: ...

    def ranges(self, air: Air, rise: Array) -> list[Ranged]: ...


@dataclass(frozen=True)
class Sink(ABC):
    """A batch of sinks of one shape, in SI. `tilt` is in degrees."""

    solid: Solid
    tilt: Array
    sideways: bool
    exposed_back: bool

    name: ClassVar[str]
    keys: ClassVar[tuple[Key | Table, ...]]
    is_simulated_installed: ClassVar[bool] = False  # near walls, and in boxes
    rivals: ClassVar[tuple[Rivals, ...]] = ()

    @classmethod
    @abstractmethod
    def is_described_by(cls, section: Section) -> bool:
        """Whether a table's keys ask for this shape."""

    @classmethod
    @abstractmethod
    def read(cls, section: Section, stance: Stance | None = None) -> Self:
        """With a `stance`, the table has no keys for how the sink stands."""

    @staticmethod
    @abstractmethod
    def process_violations(process: Process, fields: Fields) -> dict[str, Array]:
        """By limit, the share by which results break it. Empty for those of another shape."""

    @property
    @abstractmethod
    def size(self) -> tuple[Array, Array, Array]:
        """The envelope's length, width and height."""

    @property
    @abstractmethod
    def mass(self) -> Array: ...

    @property
    @abstractmethod
    def plate(self) -> Plate:
        """The base, as heat spreads in it."""

    @property
    @abstractmethod
    def areas(self) -> Areas: ...

    @property
    @abstractmethod
    def gap(self) -> Array:
        """The length on which the channels' Ra and Nu are stated."""

    @property
    @abstractmethod
    def hollow(self) -> Array:
        """The share of the front that is open to the channels."""

    @abstractmethod
    def convection(self) -> Convection: ...

    @abstractmethod
    def stream_conductances(self, air: Air, speed: Array, along_length: Array) -> Conductances:
        """In an open stream, of which the share `along_length` runs along the sink's length."""

    @abstractmethod
    def passage(self) -> Passage:
        """The way of air that is ducted along the length."""

    @abstractmethod
    def radiating_area(self, emissivity: Array) -> Array:
        """The black area that radiates as the sink does, without its back."""

    @abstractmethod
    def fin_efficiency(self, h: Array) -> Array:
        """Under a film coefficient that includes radiation."""

    @abstractmethod
    def fin_biot(self, h: Array) -> Array:
        """The Biot number across a fin; zero without fins."""

    @abstractmethod
    def fields(self) -> Fields:
        """The result fields of its dimensions within the envelope."""

    @abstractmethod
    def thermal_fields(self, air: Air, rise: Array, fin_efficiency: Array) -> Fields:
        """Its own result fields that depend on the base's rise."""

    @abstractmethod
    def outline(self) -> Outline:
        """The first sink of the batch, for drawings and CAD files."""

    @abstractmethod
    def describe(self, length: Callable[[float], str]) -> str:
        """The first sink's fins in words. `length` spells a length in mm."""
