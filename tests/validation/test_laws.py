"""A quick share of the long run of the laws, and proof that each law finds its fault."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import finwright
from finwright.models.board import surface
from finwright.models.core import steady
from finwright.models.core.section import Section
from finwright.models.enclosure import two_paths, vents
from finwright.models.enclosure.site import Site
from finwright.models.parts import fan
from finwright.models.sinks import part, terms
from finwright.physics.box.geometry import Gap
from validation.laws import laws
from validation.laws.products import Batch, draw, numbers


@settings(max_examples=8)
@given(st.integers(0, 10**6))
def test_random_products_keep_every_law(seed):
    batch = draw(seed, rows=20)
    assume(batch)
    for law in laws.LAWS:
        found = laws.breach(law, batch)
        assert not (found > 0).any(), (law.__name__, batch.design(int(np.nanargmax(found))))


BOX = {"length": 180, "width": 140, "depth": 100, "orientation": "horizontal_up"}
BOARD = {"board": {"length": 80, "width": 60}}
VENTS = {"vents": {"inlet_area": 8000, "outlet_area": 8000, "height": 100}}
OPEN_BOX = {"enclosure": BOX | BOARD | VENTS, "sources": {"u": {"power": 5, "on": "board"}}}
SINK = {"length": 60, "width": 60, "fin_count": 12, "fin_height": 25, "fin_thickness": 1}
CHIP = {"power": 2, "size": [4, 4]}
ON_SINK = {"heatsink": SINK | {"base_thickness": 12}, "sources": {"u": CHIP}}
BLOWN = ON_SINK | {"fan": {"free_flow": 0.1, "max_pressure": 5}}
UPPER_PATH = {"cooled_by": "front", "junction_to_board": 20, "bridge": {"conductivity": 3}}
BRIDGED = {"enclosure": BOX | BOARD, "sources": {"u": CHIP | UPPER_PATH}}
ON_A_WALL = {
    "enclosure": BOX | {"mounting": "wall", "foot_height": 5},
    "sources": {"u": {"power": 2}},
}


def changed(owner, name, change):
    """Give a fault that passes the result of a function or a property through `change`."""
    member = vars(owner)[name]
    function = getattr(member, "func", None) or getattr(member, "fget", member)

    def faulty(*arguments):
        return change(function(*arguments), *arguments)

    return owner, name, faulty if function is member else property(faulty)


def with_more_flow(stream, *_):
    return stream._replace(conductances={node: 9 * g for node, g in stream.conductances.items()})


def with_thinner_base(slab, sink):
    return slab._replace(capacity=slab.capacity * (0.01 / sink.plate.shape.base_thickness) ** 4)


NO_FILM = changed(vents, "swept_share", lambda share, rate, film, _: rate / film)
UNDER_COLD_WALLS = {
    "environment": {"ambient": 13.7, "surroundings": -25.57},
    "pcb": {"length": 48.23, "width": 106.7, "thickness": 0.6888, "emissivity": 0.7342}
    | {"layers": 1, "copper_thickness": 0.06716},
    "sources": {"u": {"power": 1.292, "size": [8.62, 7.888]}},
}


def with_half_the_heat(found, *_):
    growth, loads = found
    return growth, {node: heat / 2 for node, heat in loads.items()}


FAULTS = {
    laws.energy_balances: (OPEN_BOX, changed(steady, "with_feedback", with_half_the_heat)),
    laws.more_power_is_hotter: (UNDER_COLD_WALLS, (surface, "_USUAL_FILM", 1e9)),
    laws.no_surface_beats_a_generous_film: (OPEN_BOX, NO_FILM),
    laws.no_box_is_much_cooler_than_open_air: (OPEN_BOX, NO_FILM),
    laws.a_box_that_opens_tends_to_open_air: (OPEN_BOX, NO_FILM),
    laws.no_stream_carries_more_than_it_can: (
        OPEN_BOX | {"enclosure": BOX | BOARD | {"vents": VENTS["vents"] | {"inlet_area": 200}}},
        changed(vents.Vents, "_stream", with_more_flow),
    ),
    laws.a_box_that_grows_tends_to_open_air: (
        OPEN_BOX | {"enclosure": BOX | {"board": {"length": 30, "width": 30, "emissivity": 0}}},
        changed(Gap, "openness", lambda w, _: 0 * w),
    ),
    laws.a_vent_that_closes_tends_to_a_sealed_box: (
        OPEN_BOX,
        changed(Site, "open_shares", lambda shares, _: dict.fromkeys(shares, np.array([0.3]))),
    ),
    laws.a_fan_that_slows_tends_to_one_that_has_stopped: (
        BLOWN,
        changed(fan.Curve, "at", lambda new, old, speed, _: new if speed.any() else old),
    ),
    laws.a_bridge_that_vanishes_tends_to_none: (
        BRIDGED,
        changed(two_paths.TwoPathPackage, "_read_bridge", lambda *_: None),
    ),
    laws.no_contact_beats_a_half_space: (
        ON_SINK | {"heatsink": ON_SINK["heatsink"] | {"conductivity": 2}},
        changed(part, "spreading", lambda found, *_: (0.1 * found[0], found[1])),
    ),
    laws.more_metal_never_makes_a_burst_hotter: (
        ON_SINK | {"sources": {"u": {"power": 200}}},
        changed(terms, "_as_slab", with_thinner_base),
    ),
    laws.every_number_counts_or_is_named: (
        ON_A_WALL,
        (Section, "unused", lambda section, name, *_: section.allow(name)),
    ),
}


def as_batch(tables):
    model = finwright.load_model({"environment": {"ambient": 25}} | tables)
    return Batch(model, {path: np.array([model.given()[path]], float) for path in numbers(model)})


@pytest.mark.parametrize("law", FAULTS, ids=lambda law: law.__name__)
def test_a_law_holds_and_fails_when_its_fault_is_put_back(law, monkeypatch):
    tables, fault = FAULTS[law]
    assert laws.breach(law, as_batch(tables))[0] <= 0
    monkeypatch.setattr(*fault)
    assert laws.breach(law, as_batch(tables))[0] > 0
