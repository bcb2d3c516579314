"""`[sources]` alone: bare parts in open air, each far from the others."""

from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.inputs import units
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Table
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.terms import AMBIENT, Balance, Network, Term
from finwright.models.core.time.keys import TIME
from finwright.models.parts.environment import ENVIRONMENT, Environment, celsius
from finwright.models.parts.mount import Mount, with_mounts
from finwright.models.parts.packages import OWN_ERROR
from finwright.models.parts.source_keys import SOURCES
from finwright.models.parts.sources import Source, read_sources

_GIVEN = "junction_to_ambient"
_KEY = Key(_GIVEN, "instead of package: from its data sheet", units.RESISTANCE, (0.01, 1e4))
SCHEMA = Table(
    "", "a bare part", (ENVIRONMENT, replace(SOURCES, members=(*SOURCES.members, _KEY)), TIME)
)


def build(root: Section) -> Assembly:
    environment = Environment(root)
    environment.refuse_unless_zero("sun", "sunlight on a bare part is not modelled. Remove it.")
    sources = [_without_interface(source) for source in read_sources(root, environment)]
    if not sources:
        raise InputError("there is no heat. Add [sources.NAME] with a power and a package.")
    mounts = [Mount(source.node("contact"), [source]) for source in sources]
    terms = [term for source in sources for term in _terms(source, environment)]

    def fields(balance: Balance) -> Fields:
        cases = [balance.temperatures[mount.node] for mount in mounts]
        errors = [
            OWN_ERROR * abs(case - environment.ambient)
            + (0 if source.section.has(_GIVEN) else source.missing_rise(balance))
            for source, case in zip(sources, cases, strict=True)
        ]
        found = {
            "peak_temperature_C": celsius(reduce(np.maximum, cases)),
            "uncertainty_K": reduce(np.maximum, errors),
        }
        for mount in mounts:
            found |= mount.fields(balance)
        return found

    capacities = {node: c for source in sources for node, c in source.case_capacity.items()}
    network = Network(terms, environment.fixed, capacities=capacities)
    return Assembly(with_mounts(network, mounts), fields)


def _without_interface(source: Source) -> Source:
    section = source.section
    section.warn(
        "unused",
        source.interface > 0,
        lambda _: f"{section.path('interface')} is not used, since the part is on no heat sink.",
    )
    return replace(source, interface=np.zeros(1))


def _terms(source: Source, environment: Environment) -> list[Term]:
    section, node = source.section, source.node("contact")
    if not section.has(_GIVEN):
        if source.body is None:
            raise InputError(
                f"nothing cools {section.path()}. Give it a package or a {_GIVEN}, or add a "
                "[heatsink], a [pcb] or an [enclosure]."
            )
        return source.body.terms(node, section.path(), environment)
    environment.refuse_unless_zero("air_speed", f"{_GIVEN} does not change with it. Remove it.")
    whole = section.number(_GIVEN)
    section.refuse(
        whole <= source.junction_to_case,
        lambda at: (
            f"{section.path(_GIVEN)} = {at(whole):g} K/W includes junction_to_case, which is "
            f"{at(source.junction_to_case):g} K/W. Check both in the data sheet."
        ),
    )
    unused = " Its package or size adds no cooling." * bool(source.size)
    section.warn(
        "data_sheet_board",
        np.ones(1, bool),
        lambda _: (
            f"{section.path(_GIVEN)} holds only on the board and in the air that it was measured "
            f"in. On less copper it can be three times as high; describe your board with "
            f"[pcb].{unused}"
        ),
    )
    conductance = 1 / (whole - source.junction_to_case)
    return [Term(f"{section.path()}_to_air", node, AMBIENT, "convection", lambda _: conductance)]


PART = Kind("part", (), SCHEMA, build)
