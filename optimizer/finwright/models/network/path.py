"""What every kind of path is given, what it returns, and the keys that several of them read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import show
from finwright.inputs.hints import suggest
from finwright.inputs.keys import fold
from finwright.models.core.part import Fields, Part
from finwright.models.core.section import Section
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, Balance, Network, State, Term
from finwright.models.parts.environment import Environment
from finwright.models.parts.materials import BARE, FINISHES
from finwright.models.parts.surroundings import Surroundings

RECTANGLE = ("length", "width", "area")
FINISH = ("emissivity", "finish")


@dataclass(frozen=True)
class Link(Part):
    """A path's terms. `warn` judges them at the solution; `richardson` is Gr/Re² in a stream."""

    terms: Sequence[Term]
    warn: Callable[[Balance], None] = lambda _: None
    richardson: Callable[[State], Array] | None = None

    def network(self) -> Network:
        return Network(self.terms)

    def fields(self, balance: Balance) -> Fields:
        self.warn(balance)
        return {"richardson": self.richardson(balance.state)} if self.richardson else {}


@dataclass(frozen=True)
class Path:
    """One entry of `[paths]`. `nodes` are the names that it may refer to."""

    name: str
    kind: str
    source: str
    target: str
    section: Section
    environment: Environment
    nodes: Mapping[str, object]

    @property
    def in_stream(self) -> bool:
        return self.target == AMBIENT and bool(self.environment.air_speed.any())

    def radiant(self) -> str:
        """The node that takes a surface's radiation."""
        named = self.section.has("radiates_to")
        node = read_node(self.section, "radiates_to", self.nodes) if named else self.target
        if node == self.source:
            raise self.section.error(
                f"{self.section.path('radiates_to')} is the surface itself. Change it.",
                "radiates_to",
            )
        return SURROUNDINGS if node == AMBIENT else node

    def surroundings(self) -> Surroundings:
        """Give what its surface faces."""
        return Surroundings(self.environment, self.target, self.radiant())

    def one_of(self, *names: str) -> str:
        """The one of these keys that is given."""
        given = [name for name in names if self.section.has(name)]
        if len(given) != 1:
            raise self.section.error(
                f"{self.section.path()} needs {' or '.join(names)}. Give one of them."
            )
        return given[0]

    def rectangle(self) -> tuple[Array, Array]:
        """Length and width, from any two of them and the area. An area alone is a square."""
        section = self.section
        if not section.has("area"):
            return section.number("length"), section.number("width")
        area = section.number("area")
        if not (section.has("length") or section.has("width")):
            section.assume("shape", "square")
        width = section.number_or("width", area / section.number_or("length", np.sqrt(area)))
        length = section.number_or("length", area / width)
        section.refuse(
            abs(length * width / area - 1) > 0.005,
            lambda at: (
                f"{section.path('area')} = {at(area) * 1e6:g} mm² disagrees with the "
                f"{at(length * width) * 1e6:g} mm² of length and width. Give two of the three."
            ),
            "area",
        )
        return length, width

    def radii(self) -> tuple[Array, Array]:
        section = self.section
        inner, outer = section.number("inner_diameter"), section.number("outer_diameter")
        section.refuse(
            outer <= inner,
            lambda at: (
                f"{section.path('outer_diameter')} = {at(outer) * 1e3:g} mm leaves no gap. "
                f"Make it more than inner_diameter, {at(inner) * 1e3:g} mm."
            ),
            "outer_diameter",
        )
        return inner / 2, outer / 2

    def emissivity(self) -> Array | None:
        """That of the `from` surface; None if the path is not to radiate."""
        section = self.section
        if section.has("finish"):
            finish = section.choice("finish")
            listed = finish.lookup(lambda n: np.nan if n == BARE else FINISHES[n].emissivity)
            section.refuse(
                np.isnan(listed),
                lambda _: (
                    f"{section.path('finish')} = 'bare' does not name a material. "
                    "Write it as 'bare aluminium', or give the emissivity."
                ),
                "finish",
            )
            return section.number_or("emissivity", listed)
        if section.has("emissivity"):
            return section.number("emissivity")
        for name in ("radiates_to", "to_emissivity"):
            if section.has(name):
                raise section.error(
                    f"{section.path(name)} needs an emissivity or a finish. Add one.", name
                )
        section.assume("emissivity", 0.0)
        return None


@dataclass(frozen=True)
class PathKind:
    """`keys` are all that it takes. A `surface` gives its heat to the air that `to` names.

    One that `feels_stream` is cooled by the moving air of the room.
    """

    build: Callable[[Path], Part]
    keys: tuple[str, ...]
    surface: bool = False
    feels_stream: bool = False


def read_node(section: Section, key: str, nodes: Mapping[str, object]) -> str:
    """The node that a key names. Letter case counts only where two names differ in nothing else."""
    name, known = section.text(key), [*nodes, AMBIENT, SURROUNDINGS]
    matches = [name] if name in known else [node for node in known if fold(node) == fold(name)]
    if len(matches) != 1:
        raise section.error(
            f"{section.path(key)} = {show(name)}: no such node. {suggest(name, known)} "
            "A new node needs its own [nodes.NAME] table, even if that is empty.",
            key,
        )
    return matches[0]
