"""The six walls as a whole: the heat between them, the sun on them, and the box's own results."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.change import Change, Doubt, Situation
from finwright.models.core.part import Fields, Part
from finwright.models.core.steady import solve_balance, without_dead_ends
from finwright.models.core.terms import SKY, Balance, Network, Term, total
from finwright.models.enclosure.accuracy import (
    MOST_RAYLEIGH,
    UNSIMULATED_TERM_ERROR,
    Span,
    simulated_spans,
)
from finwright.models.enclosure.air import Contents
from finwright.models.enclosure.changes.air import of_air
from finwright.models.enclosure.changes.inside import of_parts
from finwright.models.enclosure.changes.shell import of_shell
from finwright.models.enclosure.faces import Sunlit
from finwright.models.enclosure.keys import AIR, BOARD, CONTENTS, SURFACE
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import inner, sheet_node
from finwright.models.enclosure.wall import Wall
from finwright.models.parts.environment import celsius
from finwright.physics.air import film
from finwright.physics.box.geometry import WALLS, opposite

_NULL = np.array([np.nan])


class Shell(Part):
    def __init__(self, site: Site, walls: Sequence[Wall], contents: Contents) -> None:
        self.box, self._site, self._environment = site.box, site, site.environment
        self._walls, self._contents = walls, contents

    def network(self) -> Network:
        sky = self._environment.sky
        return Network(
            [self._edge_term(*pair) for pair in self.box.edges],
            fixed={} if sky is None else {SKY: sky},
            sunlight=self._sunlight(),
        )

    def joined_to(self, whole: Network) -> None:
        if not whole.powers and not self._environment.section.has("sun"):
            raise self.box.section.error("there is no heat. Add [sources.NAME] with a power.")

    def fields(self, balance: Balance) -> Fields:
        box, environment, at = self.box, self._environment, balance.temperatures
        hottest = reduce(np.maximum, [wall.hottest(balance) for wall in self._walls])
        areas = {name: face.area for name, face in box.exposed.items()}
        mean = total([at[name] * area for name, area in areas.items()]) / total([*areas.values()])
        air, rise = (
            film(mean, environment.ambient, environment.pressure),
            mean - environment.ambient,
        )
        self._warn(balance, air.rayleigh(rise, np.sqrt(box.outside.area)))
        environment.warn_if_hot(hottest)
        indoors, volume = self._air_indoors(balance.network), box.outside.volume
        for panel in box.panels.values():
            if panel.fins:
                volume = volume + panel.fins.row.footprint * panel.fins.row.fin_height
        return {
            "wall_temperature_C": celsius(mean),
            "hottest_wall_temperature_C": celsius(hottest),
            "electronics_rise_K": indoors - environment.ambient,
            "solar_rise_K": at[AIR] - indoors,
            "volume_cm3": volume * 1e6,
            "richardson": air.richardson(rise, box.outside.height, environment.air_speed),
        }

    def changes(self, situation: Situation) -> list[Change]:
        outside = of_shell(self._site, situation)
        return [*outside, *of_air(self._site, situation), *of_parts(self.box, situation)]

    def doubts(self) -> dict[str, Doubt]:
        """A box that is taken to hang in free air usually stands on something."""
        section = self.box.section
        if section.has("mounting") or section.has("foot_height"):
            return {}
        return {section.path("foot_height"): Doubt(2, 100)}

    def views(self, balance: Balance) -> list[object]:
        return [self.box]

    def _edge_term(self, first: str, second: str) -> Term:
        _, conductance = self.box.edges[first, second]
        name, error = f"{first}_to_{second}_conduction", self._site.error
        if (self.box.panels[first].joint + self.box.panels[second].joint).any():
            has_joint = self.box.panels[first].joint + self.box.panels[second].joint > 0
            error = error + UNSIMULATED_TERM_ERROR * has_joint
        return Term(
            name,
            sheet_node(self.box, first),
            sheet_node(self.box, second),
            "conduction",
            lambda _: conductance,
            error=error,
        )

    def _warn(self, balance: Balance, rayleigh: Array) -> None:
        box, section = self.box, self.box.section
        if plain := [wall for wall in self._walls if wall.panel.material_table is section]:
            solid = plain[0].panel.solid
            peaks = [
                wall.hottest_outside(balance) if wall.panel.lining else wall.hottest(balance)
                for wall in plain
            ]
            solid.warn_if_soft(section, reduce(np.maximum, peaks))
            solid.warn_if_laminate(section, any(wall.patches for wall in plain))
        for wall in self._walls:
            if wall.outer and not wall.panel.section.has("finish"):
                wall.panel.solid.warn_if_colour_assumed(section, self._environment.sun)
                break
        flow = Span("Ra on the root of the box's area", rayleigh, 0, MOST_RAYLEIGH)
        for span in (*simulated_spans(box, self._site.openings), flow):
            section.warn_outside("unvalidated", *span, of="validated against CFD")

    def _sunlight(self) -> dict[str, Array]:
        """Give the sunlight that each node absorbs, from the worst direction above the horizon."""
        sun = self._environment.sun
        if not sun.any():
            return {}
        lit = self._lit_walls()
        seen: dict[int, list[Sunlit]] = {axis: [] for axis in lit}
        for wall in self._walls:
            for each in self._sunlit(wall):
                is_its_face = each.axis == WALLS[wall.name][0]
                if each.axis in lit and (lit[each.axis] is wall or not is_its_face):
                    seen[each.axis].append(each)
        # The best direction has components in proportion to the areas seen along the axes.
        shadows = {axis: total([each.area for each in areas]) for axis, areas in seen.items()}
        largest = np.sqrt(total([shadow**2 for shadow in shadows.values()])) + 1e-300
        absorbed: dict[str, Array] = {}
        for axis, areas in seen.items():
            for _, node, area in areas:
                absorbed[node] = absorbed.get(node, 0.0) + sun * area * shadows[axis] / largest
        return absorbed

    def _sunlit(self, wall: Wall) -> list[Sunlit]:
        """All the light that passes through a clear wall heats what is inside."""
        if wall.outer is None:
            return []
        if not wall.panel.transmittance.any():
            return wall.outer.sunlit()
        inside = {CONTENTS: self._contents.surface, BOARD: self.box.board, SURFACE: self.box.sink}
        node = next((node for node, part in inside.items() if part), inner(opposite(wall.name)))
        area = (
            wall.outer.unshaded * wall.panel.transmittance * self.box.inside.faces[wall.name].area
        )
        return [*wall.outer.sunlit(), Sunlit(WALLS[wall.name][0], node, area)]

    def _lit_walls(self) -> dict[int, Wall]:
        """Of two opposite walls, the sun lights the one on which it does the most harm."""

        def sensitivity(wall: Wall) -> tuple[bool, ...]:
            section = wall.panel.section
            is_clear = section.has("transmittance") or bool(wall.panel.transmittance.any())
            is_bare = not (wall.panel.shield or wall.panel.lining)
            is_lighter = wall.panel.section.has("finish") and not self.box.section.has("finish")
            finned = wall.panel.fins is not None
            return (
                is_clear,
                is_bare,
                bool(wall.contacts),
                not is_lighter,
                finned,
                wall.name == "back",
            )

        lit = {}
        for wall in sorted(self._walls, key=sensitivity):
            if wall.outer and self.box.outside.faces[wall.name].facing >= 0:
                lit[WALLS[wall.name][0]] = wall
        return lit

    def _air_indoors(self, network: Network) -> Array:
        """Give the air's temperature with neither sun nor sky; NaN where there are none anyway."""
        environment, has_sky = self._environment, self._environment.sky is not None
        if not (network.sunlight or has_sky):
            return _NULL
        fixed = {**network.fixed, SKY: environment.surroundings} if has_sky else network.fixed
        indoors = solve_balance(without_dead_ends(replace(network, fixed=fixed, sunlight={})))
        is_outdoors = (environment.sun > 0) | has_sky
        return np.where(is_outdoors & indoors.converged, indoors.temperatures[AIR], np.nan)
