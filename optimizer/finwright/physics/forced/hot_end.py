"""The temperature along a sink whose air warms on its way.

The sink is a bar that conducts along the flow, with one film coefficient and insulated ends. In
shares x of its length, and with temperatures in units of its lengthwise resistance:

    T'' = M (T − T_air) − q(x),   T_air' = N (T − T_air),   T_air(0) = 0

N is the number of transfer units, and M is the film's conductance times the bar's resistance.
This is the wall conduction problem of a heat exchanger with one stream. We solve it in closed form,
with no fitted constant. It holds for any N and M, as long as the sink is longer than it is high.
"""

from functools import cached_property

import numpy as np

from finwright.arrays import Array

_LEAST_FIN_NUMBER = 1e-3  # the result no longer depends on it there, and less would lose digits
_EFFECTIVENESS_RANGE = (1e-4, 1 - 1e-4)


class WarmingStream:
    """What the air's warming adds to the rises of a sink that is cooled evenly by the inlet air.

    `resistance` is that of the metal from end to end [K/W]. `cooling` is the sink's conductance at
    one temperature [W/K], and `effectiveness` is the share of its rise that the air reaches.
    """

    def __init__(self, resistance: Array, cooling: Array, effectiveness: Array) -> None:
        effectiveness = np.clip(effectiveness, *_EFFECTIVENESS_RANGE)
        self._resistance = resistance
        self._fin_number = np.maximum(cooling * resistance, _LEAST_FIN_NUMBER)
        self._capacity = self._fin_number / effectiveness
        self._units = -np.log1p(-effectiveness)
        film = self._capacity * self._units
        # Against the flow a rise dies away at the first of these rates, and with it at the second.
        self._downstream = self._units / 2 + np.sqrt(self._units * self._units / 4 + film)
        self._upstream = film / self._downstream

    def at_outlet(self) -> Array:
        """Give the rise of the outlet above the mean of even cooling, for even heating [K/W]."""
        up, down = self._upstream, self._downstream
        before, after = (1 - self._decays[0]) / up, (1 - self._decays[1]) / down
        rising, falling = self._from_ends(before, after)
        above_air = up * up * after / (up + down) + down * rising - up * falling * self._decays[1]
        rise = (1 + above_air / self._units) / self._capacity
        return self._resistance * (rise - 1 / self._fin_number)

    def added_rise(self, start: Array, end: Array, place: Array) -> Array:
        """Give the added rise at `place`, for heat that enters from `start` to `end` [K/W].

        All three are shares of the length, from the inlet.
        """
        warming = self._with_warming_air(start, end, place)
        return self._resistance * (warming - self._with_even_cooling(start, end, place))

    def _with_warming_air(self, start: Array, end: Array, place: Array) -> Array:
        up, down = self._upstream, self._downstream
        rising, falling = self._from_ends(
            _from_behind(up, start, end, np.zeros(1)), _from_before(down, start, end, np.ones(1))
        )
        behind = _from_behind(up, start, end, place)
        before = _from_before(down, start, end, place)
        local = (down * down * behind + up * up * before) / (up + down)
        of_ends = down * rising * np.exp(up * (place - 1)) - up * falling * np.exp(-down * place)
        heat_so_far = np.clip((place - start) / (end - start), 0, 1)
        return (heat_so_far + (local + of_ends) / self._units) / self._capacity

    def _with_even_cooling(self, start: Array, end: Array, place: Array) -> Array:
        """Sum the source and its images in the two ends."""
        rate = np.sqrt(self._fin_number)
        decay = np.exp(-rate)
        at_inlet = _from_behind(rate, start, end, np.zeros(1))
        at_outlet = _from_before(rate, start, end, np.ones(1))
        images = (at_inlet + decay * at_outlet) * np.exp(-rate * place)
        images = images + (at_outlet + decay * at_inlet) * np.exp(rate * (place - 1))
        direct = _from_behind(rate, start, end, place) + _from_before(rate, start, end, place)
        return (direct + images / (1 - decay * decay)) / (2 * rate)

    def _from_ends(self, at_inlet: Array, at_outlet: Array) -> tuple[Array, Array]:
        """Give the sizes of the two exponentials that meet the conditions at the ends."""
        up, down = self._upstream, self._downstream
        inlet, outlet = -down * at_inlet / (up + down), up * at_outlet / (up + down)
        up_decay, down_decay = self._decays
        rising = (outlet - down_decay * inlet) / (1 - up_decay * down_decay)
        return rising, inlet - up_decay * rising

    @cached_property
    def _decays(self) -> tuple[Array, Array]:
        return np.exp(-self._upstream), np.exp(-self._downstream)


def _from_before(rate: Array, start: Array, end: Array, place: Array) -> Array:
    """Give the mean of exp(−rate × distance) over a source, counting its part before `place`."""
    near, far = np.maximum(place - end, 0), np.maximum(place - start, 0)
    return -np.exp(-rate * near) * np.expm1(rate * (near - far)) / (rate * (end - start))


def _from_behind(rate: Array, start: Array, end: Array, place: Array) -> Array:
    """Give the same mean, counting the part of the source that lies behind `place`."""
    return _from_before(rate, -end, -start, -place)
