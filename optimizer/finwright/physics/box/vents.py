"""Stack flow through a low and a high opening."""

from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.constants import GRAVITY


def stack(
    inside: Air, outside: Air, *, inlet: Array, outlet: Array, height: Array, loss: Array
) -> tuple[Array, Array]:
    """Of a well-mixed box: the pressure that it needs per squared mass flow, and its draught [Pa].

    `inlet` and `outlet` are free areas, `height` apart. `loss` is each opening's loss in dynamic
    pressures, 1/C_d². It holds for openings coarse enough that the loss is not viscous.
    """
    entering, leaving = outside.density * inlet**2 + 1e-100, inside.density * outlet**2 + 1e-100
    draught = abs(outside.density - inside.density) * GRAVITY * height
    return loss / 2 * (1 / entering + 1 / leaving), draught
