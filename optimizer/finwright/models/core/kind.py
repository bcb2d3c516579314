"""A kind of model: the list of the parts that its file may describe."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from finwright.inputs.keys import Rivals, Table
from finwright.models.core.part import Part, Product
from finwright.models.core.section import Section
from finwright.models.core.time.keys import TIME


class PartReader(NamedTuple):
    """The tables that describe some parts, and the function that reads them.

    `read` is given the whole file and the parts that were read before.
    """

    tables: tuple[Table, ...]
    read: Callable[[Section, Product], Iterable[Part]]
    rivals: tuple[Rivals, ...] = ()


@dataclass(frozen=True)
class Kind:
    """A file is of this kind if it has one of the tables `markers`, or if no kind marks it.

    `reported` is the table whose keys come back as result fields of the same name, as
    `heatsink.fin_spacing` does in `fin_spacing_mm`.
    """

    name: str
    help: str
    markers: tuple[str, ...]
    parts: tuple[PartReader, ...]
    reported: str = ""

    @cached_property
    def schema(self) -> Table:
        """The declaration of its whole file."""
        tables = [table for reader in self.parts for table in reader.tables]
        rivals = [rivals for reader in self.parts for rivals in reader.rivals]
        return Table("", self.help, (*tables, TIME), tuple(rivals))

    def read(self, root: Section) -> Product:
        product = Product()
        for reader in self.parts:
            product.extend(list(reader.read(root, product)))
        return product
