"""The simulated heat sinks, and what a convection model says of them."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from finwright.physics.air import Air
from finwright.physics.constants import SEA_LEVEL_PRESSURE
from finwright.physics.plate_fins.convection import FinConvection
from finwright.physics.plate_fins.geometry import FinArray
from validation.boxes.cases import read_boxes
from validation.plate_fins import DATA
from validation.shared import data
from validation.shared.data import Row, settled

ORIENTATIONS = ("vertical", "horizontal_up", "horizontal_down", "sideways", "inclined")
FILES = ("sinks.jsonl", "unfitted_sinks.jsonl", "winners.jsonl")
# Near twins, which are left out of a fit together.
_FAMILY = re.compile(r"sweep[A-Z]|yazicioglu|kirincic|dasilva|turn|tiny|trough|plate[A-Z]")


def read_rows(name: str) -> list[Row]:
    return data.read_rows(DATA / name)


@dataclass(frozen=True)
class Sinks:
    rows: list[Row]
    exposed_back: bool = False

    @classmethod
    def read(cls, name: str) -> "Sinks":
        return cls(list(filter(settled, read_rows(name))))

    @classmethod
    def unfitted(cls, *, exposed_back: bool) -> "Sinks":
        """Checks at the edges of the model, which no fit has seen."""
        rows = cls.read("unfitted_sinks.jsonl").rows
        return cls([row for row in rows if ("exposed_back" in row) == exposed_back], exposed_back)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, key: str) -> NDArray[Any]:
        return np.array([row[key] for row in self.rows])

    def pick(self, which: Mask) -> "Sinks":
        return Sinks(
            [row for row, keep in zip(self.rows, which, strict=True) if keep], self.exposed_back
        )

    @cached_property
    def fins(self) -> FinArray:
        return data.fin_array(self.rows)

    @cached_property
    def rise(self) -> Array:
        return self["rise_K"]

    @cached_property
    def air(self) -> Air:
        return Air(self["ambient_K"] + self.rise / 2, np.full(1, SEA_LEVEL_PRESSURE))

    @cached_property
    def heat(self) -> Array:
        return self["convection_W"]

    @cached_property
    def families(self) -> NDArray[np.str_]:
        return np.array(
            [found[0] if (found := _FAMILY.match(name)) else name for name in self["id"]]
        )

    @cached_property
    def _poses(self) -> tuple[Array, Mask]:
        return self["tilt_deg"].astype(float), self["orientation"] == "sideways"

    def predicted_parts(
        self,
        model: type[FinConvection] = FinConvection,
    ) -> Array:
        """Watts from the channels, the outer faces and the back, as three rows."""
        tilt, sideways = self._poses
        parts = [
            model(
                self.fins,
                tilt=tilt,
                sideways=turned,
                exposed_back=self.exposed_back,
            ).conductances(self.air, self.rise)
            for turned in (True, False)
        ]
        return np.where(sideways, *parts) * self.rise

    def errors(self, model: type[FinConvection] = FinConvection) -> Array:
        """Predicted heat over simulated, less one."""
        return self.predicted_parts(model).sum(0) / self.heat - 1

    def sweeps(self) -> dict[str, Mask]:
        """The sets of cases that differ in fin count alone."""
        names = np.char.add(np.char.add(self.families, " "), self["orientation"])
        swept = [name for name in sorted(set(names)) if name.startswith(("sweep", "yazicioglu"))]
        return {str(name): names == name for name in swept}


def blocks(prefix: str) -> Sinks:
    """Simulated cuboids as sinks with closed gaps, each in both the ways it can be read."""
    rows = []
    for box in read_boxes():
        if box["kind"] != "box_outside" or not box["id"].startswith(prefix):
            continue
        width, length, depth = box["box_m"]
        rows.append(box | _block(length, width, depth))
        if box["orientation"] == "vertical":
            rows.append(box | _block(width, length, depth) | {"orientation": "sideways"})
        else:
            turned = {"orientation": "horizontal_down", "tilt_deg": -90}
            rows.append(box | _block(length, width, depth) | turned)
    return Sinks(rows, exposed_back=True)


def _block(length: float, width: float, depth: float) -> Row:
    return {
        "length_m": length,
        "width_m": width,
        "base_thickness_m": depth / 2,
        "fin_height_m": depth / 2,
        "fin_count": 2,
        "fin_thickness_m": width / 2,
    }
