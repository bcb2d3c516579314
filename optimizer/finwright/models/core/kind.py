"""What a kind of model supplies: its keys, its heat terms and its result fields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from finwright.arrays import Array
from finwright.inputs.keys import Table
from finwright.models.core.section import Message, Section
from finwright.models.core.terms import Balance, Network

# By result name, in the unit that ends the name. Nested ones are `group.NAME.field`. NaN is null.
Fields = dict[str, Array]


@dataclass(frozen=True)
class Assembly:
    """The terms of a batch of designs, and how its results follow from their balance.

    `fields` gives `peak_temperature_C` and the kind's own fields, and may warn. The heat totals
    are added from the terms, unless it gives them too. `parts` gives the objects that pictures
    and exports need, such as the sink; a result keeps them. `unbalanced` explains the designs that
    have no steady state.
    """

    network: Network
    fields: Callable[[Balance], Fields]
    parts: Callable[[Balance], Sequence[object]] = lambda _: ()
    unbalanced: Callable[[Balance], Message] | None = None


@dataclass(frozen=True)
class Kind:
    """`markers` are the tables that tell this kind; `schema` declares its whole file.

    A kind without markers is that of a file with no other tables than its own.

    `reported` is the table whose keys come back as result fields of the same name, as
    `heatsink.fin_spacing` does in `fin_spacing_mm`.
    """

    name: str
    markers: tuple[str, ...]
    schema: Table
    build: Callable[[Section], Assembly]
    reported: str = ""
