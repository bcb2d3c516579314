"""The top of a circuit board, and a rack of boards seen from its side."""

from finwright.inputs.units import LENGTH
from finwright.models.core.solids import first
from finwright.models.rack.layout import Layout
from finwright.models.result import Result, part_of, parts_of
from finwright.physics.conduction.series import Patch
from finwright.physics.pcb.field import HeatedBoard
from finwright.reports.sketches.shapes import Dimension, Look, Shape, Sketch, around, mm, rectangle
from finwright.reports.text.display import Display, count


def copper(result: Result, display: Display) -> Sketch:
    board, length, width = part_of(result, HeatedBoard), result.length_mm, result.width_mm

    def shape(patch: Patch, look: Look, label: str) -> Shape:
        return Shape(
            around(*map(mm, (patch.along, patch.across, patch.length, patch.width))), look, label
        )

    corners = around(0, 0, length, width)
    return Sketch(
        "The top of the board. The copper includes what each package adds to it.",
        [
            Shape(corners, "board", "Board"),
            *(shape(pour, "copper", "Top copper") for pour in board.pours("top")),
            *(shape(land.pad, "source", "Pad") for land in board.lands),
        ],
        [
            Dimension(corners[0], corners[1], display.value(length, LENGTH)),
            Dimension(corners[3], corners[0], display.value(width, LENGTH)),
        ],
    )


def rack(result: Result, display: Display) -> Sketch:
    length, gap = mm(part_of(result, Layout).length), result.spacing_mm
    apart = f", {display.value(gap, LENGTH)} apart" if gap else ""
    depths = [map(first, board.region[2]) for board in parts_of(result).solids()]
    return Sketch(
        f"{count(result.count, 'board')}{apart}, seen from the side. The air rises along them.",
        [Shape(rectangle(back * 1e3, front * 1e3, 0, length), "board") for back, front in depths],
        [
            Dimension((0, 0), (result.depth_mm, 0), display.value(result.depth_mm, LENGTH)),
            Dimension((0, length), (0, 0), display.value(length, LENGTH)),
        ],
    )
