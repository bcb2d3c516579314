"""A row of plate fins as a file gives it, on a sink's base or on the wall of a box."""

import numpy as np

from finwright.arrays import Array
from finwright.inputs.keys import Key
from finwright.inputs.units import LENGTH, NUMBER
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.physics.plate_fins.geometry import FinArray

FIN_KEYS = (
    Key("fin_count", "with a fin at each edge; 0 is a bare plate", NUMBER, (0, 2000), integer=True),
    Key("fin_spacing", "the clear gap between fins, at the base", LENGTH, (0.05, 5000)),
    Key("fin_height", "above the base", LENGTH, (0, 1000), usual=(0.5, 1000)),
    Key("fin_thickness", "at the base", LENGTH, (0.05, 200), usual=(0.15, 200)),
    Key("fin_tip_thickness", "for tapered fins", LENGTH, (0, 200), usual=(0.05, 200)),
)


def read_fins(
    section: Section, length: Array, width: Array | None, base: Array, height: Array | None = None
) -> FinArray:
    """The fins of `FIN_KEYS` on a base. Without a `width` it follows from count and spacing.

    A `height` stands for the key `fin_height`.
    """
    has_height = height is not None or section.has("fin_height")
    if section.has("fin_count") and not (has_height and section.has("fin_thickness")):
        missing = "fin_thickness" if has_height else "fin_height"
        section.refuse(
            section.number("fin_count") > 0,
            lambda _: (
                f"{section.path(missing)} is missing. Add it; only a bare plate (fin_count = 0) "
                "needs none."
            ),
            missing,
        )
        height, root = section.number_or("fin_height", 0), section.number_or("fin_thickness", 1e-3)
    else:
        height = section.number("fin_height") if height is None else height
        root = section.number("fin_thickness")
    tip = section.number_or("fin_tip_thickness", root)
    width, count = _read_layout(section, width, root)
    finned = count > 0
    section.refuse(
        finned & (height == 0),
        lambda _: f"{section.path('fin_height')} = 0: for a bare plate, set fin_count = 0.",
        "fin_height",
    )
    section.refuse(
        tip > root,
        lambda at: (
            f"{section.path('fin_tip_thickness')} = {at(tip) * 1e3:g} mm is more than "
            f"fin_thickness, {at(root) * 1e3:g} mm. A fin is thickest at the base."
        ),
        "fin_tip_thickness",
    )
    if not finned.all():
        height = np.where(finned, height, 0.0)
    return FinArray(length, width, base, count, height, root, tip)


def shape_fields(fins: FinArray) -> Fields:
    """The dimensions that a process limits. A bare plate's fins have none."""
    finned = fins.fin_count > 0
    to_mm = np.array([1e3]) if finned.all() else np.where(finned, 1e3, np.nan)
    return {
        "base_thickness_mm": fins.base_thickness * 1e3,
        "fin_count": fins.fin_count,
        "fin_height_mm": fins.fin_height * to_mm,
        "fin_thickness_mm": fins.root_thickness * to_mm,
        "fin_tip_thickness_mm": fins.tip_thickness * to_mm,
        "fin_spacing_mm": fins.root_gap * to_mm,
    }


def _read_layout(section: Section, width: Array | None, root: Array) -> tuple[Array, Array]:
    """Width and count, from any two of width, count and spacing."""
    given = [width is not None, section.has("fin_count"), section.has("fin_spacing")]
    if given.count(True) < 2:
        raise section.error(
            f"{section.path()} needs two of width, fin_count and fin_spacing. Add one."
        )
    spacing = section.number_or("fin_spacing", np.nan)
    if width is not None and not section.has("fin_count"):
        span, count = width, np.floor((width + spacing) / (root + spacing) + 1e-9)
        section.refuse(
            count < 2,
            lambda at: (
                f"{section.path('fin_spacing')} = {at(spacing) * 1e3:g} mm: two fins with that gap "
                f"do not fit on a {at(span) * 1e3:g} mm base. Use a smaller gap or a wider base."
            ),
            "fin_spacing",
        )
        return span, count
    count = section.number("fin_count")
    section.refuse(
        count < 2 if width is None else count == 1,
        lambda at: (
            f"{section.path('fin_count')} = {at(count):g}: there is a fin at each edge. "
            "Use 2 or more, or 0 with a width for a bare plate."
        ),
        "fin_count",
    )
    span = count * root + (count - 1) * spacing if width is None else width
    section.refuse(
        count * root >= span - 1e-12,
        lambda at: (
            f"{section.path('fin_count')} = {at(count):g}: fins {at(root) * 1e3:g} mm thick take "
            f"{at(count * root) * 1e3:g} mm of a {at(span) * 1e3:g} mm base. "
            "Use fewer or thinner fins, or a wider base."
        ),
        "fin_count",
    )
    if width is not None and section.has("fin_spacing"):
        gap = (span - count * root) / (count - 1)
        section.refuse(
            (count > 0) & (abs(gap - spacing) > 5.1e-5),
            lambda at: (
                f"{section.path('fin_spacing')} = {at(spacing) * 1e3:g} mm disagrees with the "
                f"{at(gap) * 1e3:.4g} mm that width and fin_count leave. Give two of the three."
            ),
            "fin_spacing",
        )
    return span, count
