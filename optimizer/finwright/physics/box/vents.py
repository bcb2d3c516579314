"""Stack flow through a low and a high opening."""

import numpy as np

from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.constants import GRAVITY


def stack_flow(
    inside: Air, outside: Air, *, inlet: Array, outlet: Array, height: Array, loss: Array
) -> Array:
    """The mass flow [kg/s] through a well-mixed box, by Bernoulli's equation.

    `inlet` and `outlet` are free areas, `height` apart. `loss` is each opening's loss in dynamic
    pressures, 1/C_d². It holds for openings coarse enough that the loss is not viscous.
    """
    draught = 2 * abs(outside.density - inside.density) * GRAVITY * height / loss
    entering, leaving = outside.density * inlet**2, inside.density * outlet**2
    return np.sqrt(draught * entering * leaving / np.maximum(entering + leaving, 1e-300))
