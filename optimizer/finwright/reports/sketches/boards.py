"""The top of a circuit board, and a rack of boards seen from its side."""

from finwright.inputs.units import LENGTH
from finwright.models.result import Result, part_of
from finwright.physics.conduction.series import Patch
from finwright.physics.pcb.field import HeatedBoard
from finwright.reports.sketches.shapes import Dimension, Look, Shape, Sketch, around, mm, rectangle
from finwright.reports.text import summary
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
    inputs, gap = summary.values(result), result.spacing_mm or 0.0
    length, thick = (float(inputs[f"boards.{key}"]) for key in ("length", "thickness"))
    starts = (n * (thick + gap) for n in range(result.count))
    apart = f", {display.value(gap, LENGTH)} apart" * bool(gap)
    return Sketch(
        f"{count(result.count, 'board')}{apart}, seen from the side. The air rises along them.",
        [Shape(rectangle(x, x + thick, 0, length), "board") for x in starts],
        [
            Dimension((0, 0), (result.depth_mm, 0), display.value(result.depth_mm, LENGTH)),
            Dimension((0, length), (0, 0), display.value(length, LENGTH)),
        ],
    )
