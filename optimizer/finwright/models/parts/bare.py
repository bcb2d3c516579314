"""`[sources]` alone: bare parts in open air, each far from the others."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from finwright.inputs import units
from finwright.inputs.keys import Key
from finwright.models.core.change import Change, Situation
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Fields, Product
from finwright.models.core.section import Section
from finwright.models.core.terms import AMBIENT, Balance, Term
from finwright.models.parts.body import FREE, OWN_ERROR
from finwright.models.parts.changes import moving_air
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.package import Package
from finwright.models.parts.place import Place
from finwright.models.parts.source_keys import SOURCES
from finwright.models.parts.sources import Source, read_sources
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.changes import USUAL_RATINGS, sink_to_buy

_BOARD_SIDE, _COPPER_AREAS = 50, (50, 100, 150, 200, 300, 400, 600, 900, 1300, 1800, 2500)
_GIVEN = "junction_to_ambient"
_KEY = Key(_GIVEN, "instead of package: from its data sheet", units.RESISTANCE, (0.01, 1e4))


class Bare:
    """It tells a report that the parts are mounted on nothing."""


class BarePackage(Package):
    """It is mounted on nothing, so its own case is the surface under it."""

    def __init__(self, source: Source, environment: Environment) -> None:
        nowhere = Place(source.name, source.node("case"), Surroundings(environment))
        nowhere.seating, nowhere.title = FREE, "case"
        super().__init__(source, nowhere)
        self._environment, section = environment, source.section
        if source.body is None and not section.has(_GIVEN):
            raise section.error(
                f"nothing cools {section.path()}. Give it a package or a {_GIVEN}, or add a "
                "[heatsink], a [pcb] or an [enclosure].",
                "package",
            )
        section.warn(
            "unused",
            source.interface > 0,
            lambda _: (
                f"{section.path('interface')} is not used, since the part is on no heat sink."
            ),
        )

    @property
    def has_its_resistance(self) -> bool:
        return super().has_its_resistance or self.source.section.has(_GIVEN)

    def mounting_terms(self) -> list[Term]:
        return []

    def own_loss(self) -> list[Term]:
        if self.source.section.has(_GIVEN):
            return [self._as_in_its_data_sheet()]
        return super().own_loss()

    def fields(self, balance: Balance) -> Fields:
        peak = {"peak_temperature_C": celsius(balance.temperatures[self.case])}
        return peak | super().fields(balance)

    def changes(self, situation: Situation) -> list[Change]:
        """Offer a board or a sink for a single part. The model is then of that kind."""
        body, offered = self.source.body, [moving_air(self._environment)]
        if body is None or sum(isinstance(part, Package) for part in situation.parts) > 1:
            return offered
        return [*offered, _onto_copper() if body.value("surface_mount")[0] else self._onto_a_sink()]

    def _onto_a_sink(self) -> Change:
        bought = sink_to_buy(
            "heatsink.rating", [each for each in USUAL_RATINGS if 0.5 <= each < 40]
        )
        greased = {self.source.section.path("interface"): "grease"}
        return replace(bought, steps=[step | greased for step in bought.steps])

    def views(self, balance: Balance) -> list[object]:
        return [Bare(), *super().views(balance)]

    def _as_in_its_data_sheet(self) -> Term:
        section, inside = self.source.section, self.source.junction_to_case
        reason = f"{_GIVEN} does not change with it. Remove it."
        self._environment.refuse_unless_zero("air_speed", reason)
        for key in ("altitude", "pressure", "surroundings"):
            self._environment.section.unused(key, f"{section.path(_GIVEN)} does not change with it")
        whole = section.number(_GIVEN)
        section.refuse(
            whole <= inside,
            lambda at: (
                f"{section.path(_GIVEN)} = {at(whole):g} K/W includes junction_to_case, which is "
                f"{at(inside):g} K/W. Check both in the data sheet."
            ),
            _GIVEN,
        )
        caution = (
            f"{section.path(_GIVEN)} holds only on the board and in the air that it was measured "
            "in. On less copper it can be three times as high; describe your board with [pcb]."
        )
        if self.source.size:
            caution += " Its package or size adds no cooling."
        section.warn("data_sheet_board", np.ones(1, bool), lambda _: caution)
        name, conductance = f"{section.path()}_to_air", 1 / (whole - inside)
        return Term(name, self.case, AMBIENT, "convection", lambda _: conductance, error=OWN_ERROR)


def _onto_copper() -> Change:
    board = {"pcb.length": _BOARD_SIDE, "pcb.width": _BOARD_SIDE}
    return Change(
        "copper",
        [board | {"pcb.copper_area": area} for area in _COPPER_AREAS],
        lambda step, spell: (
            f"Solder it to {spell(step['pcb.copper_area'], units.AREA)} of copper, on a board of "
            f"two layers that is {spell(_BOARD_SIDE, units.LENGTH)} square."
        ),
    )


def _read(root: Section, product: Product) -> Iterator[BarePackage]:
    environment = product.the(Environment)
    environment.refuse_unless_zero("sun", "sunlight on a bare part is not modelled. Remove it.")
    if not (sources := read_sources(root, environment)):
        raise root.error(
            "there is no heat. Add [sources.NAME] with a power and a package.", "sources"
        )
    for source in sources:
        yield BarePackage(source, environment)


BARE_SOURCES = PartReader((replace(SOURCES, members=(*SOURCES.members, _KEY)),), _read)
