"""How the spreading under contacts builds up over time.

It is a sum of first-order lags with fixed time constants. Their weights make it exact in the steady
state, and fit it to heats that grow exponentially at several rates. The film coefficient that
spreading works against is held at that of the steady state: early on, it hardly matters.
"""

import numpy as np

from finwright.arrays import Array
from finwright.models.core.linear_parts import Mesh
from finwright.models.core.terms import AMBIENT, Balance, Contacts, State

LAGS = 1e-3 * 2.6 ** np.arange(15)  # s; the time constants
_RATES = np.r_[0, np.geomspace(3e-3, 500, 10)]  # 1/s; the first is the steady state
# The share of a growing heat that each lag (a column) passes at each rate (a row). The first
# column is a part that acts at once.
_RESPONSES = 1 / (1 + _RATES[:, None] * np.r_[0, LAGS])
_FIT_PASSES = 150
_MOST_PLATE_RISE = 200.0  # K; a burst's steady state can be far hotter than anything it reaches
_RISE_RANGE = (-150, 1e3)  # K, of any other node


class Lag:
    """The spreading under the contacts of one plate.

    Its state is the heat through each contact as each lag has smoothed it, in `size` rows.
    `peak_ratio` is the rise of the plate's hottest point over that of its hottest contact.
    """

    def __init__(self, contacts: Contacts, steady: Balance) -> None:
        self.contacts = contacts
        self.size = len(LAGS) * len(contacts.nodes)
        state = _usable_state(steady, contacts.plate)
        heats = [abs(np.nan_to_num(steady.heat[node])) + 1e-9 for node in contacts.nodes]
        settled = contacts.spread(state, heats, 0)

        growing = [contacts.spread(state, heats, rate).resistances for rate in _RATES[1:]]
        by_rate = np.array(np.broadcast_arrays(settled.resistances, *growing))
        symmetric = (by_rate + by_rate.swapaxes(-1, -2)) / 2
        weights = _matrix_weights(symmetric)
        self.at_once: Array = weights[0]
        self.weights: Array = weights[1:]

        # A contact's offset is taken to grow in step with the plate's rise, which may be zero.
        plate_rise = state[contacts.plate] - steady.temperatures[AMBIENT]
        self._offsets_per_rise = [
            offset * plate_rise / (plate_rise**2 + 1e-6) for offset in settled.offsets
        ]
        hottest_contact = np.max(np.broadcast_arrays(*settled.rises(heats)), axis=0)
        self.peak_ratio: Array = np.where(
            hottest_contact > 1e-12, settled.peak / hottest_contact, 1
        )

    def mesh(self, before: Array, step: Array, plate_rise: Array) -> Mesh:
        """Return the contacts as a linear network, for an implicit step from the state `before`."""
        uptake, remaining = self._uptake_and_remaining(before, step)
        shape = (len(LAGS), len(step), *self.weights.shape[2:])
        weights = np.broadcast_to(self.weights, shape)
        # The indices are the lag k, the design n, and the contacts i and j.
        resistances = self.at_once + np.einsum("kn,knij->nij", uptake[:, 0], weights)
        from_earlier_heat = np.einsum("kin,knij->jn", remaining, weights)
        offsets = [
            earlier + per_rise * plate_rise
            for earlier, per_rise in zip(from_earlier_heat, self._offsets_per_rise, strict=True)
        ]
        return Mesh(self.contacts, resistances, offsets)

    def after(self, before: Array, step: Array, heats: list[Array]) -> Array:
        """Return the state after a step with these heats through the contacts."""
        uptake, remaining = self._uptake_and_remaining(before, step)
        return (remaining + uptake * np.array(heats)).reshape(before.shape)

    def _uptake_and_remaining(self, before: Array, step: Array) -> tuple[Array, Array]:
        """Return the share of a step's heat that each lag takes up, and what its state keeps."""
        uptake = step / (step + LAGS[:, None, None])
        by_lag_and_contact = before.reshape(len(LAGS), -1, len(step))
        return uptake, (1 - uptake) * by_lag_and_contact


def _usable_state(steady: Balance, plate: str) -> State:
    """Return the steady temperatures, scaled down if they are too hot for the air's properties."""
    ambient = steady.temperatures[AMBIENT]
    rises = {node: np.nan_to_num(kelvin - ambient) for node, kelvin in steady.temperatures.items()}
    scale = _MOST_PLATE_RISE / np.maximum(abs(rises[plate]), _MOST_PLATE_RISE)
    scaled = {node: ambient + np.clip(scale * rise, *_RISE_RANGE) for node, rise in rises.items()}
    return State(scaled | dict(steady.network.fixed))


def _matrix_weights(resistances: Array) -> Array:
    """Fit a matrix of weights for each lag to a matrix of resistances for each rate.

    The weight between two contacts follows from the sum and the difference of their heats, each
    of which behaves as one contact does.
    """
    count = resistances.shape[-1]
    weights = np.zeros((_RESPONSES.shape[1], *resistances.shape[1:]))
    diagonal = np.arange(count)
    own = resistances[..., diagonal, diagonal]
    weights[..., diagonal, diagonal] = _positive_weights(own)

    first, second = np.triu_indices(count, 1)
    both_own = own[..., first] + own[..., second]
    mutual = 2 * resistances[..., first, second]
    of_sum = _positive_weights(both_own + mutual)
    of_difference = _positive_weights(both_own - mutual)
    weights[..., first, second] = (of_sum - of_difference) / 4
    weights[..., second, first] = weights[..., first, second]
    return weights


def _positive_weights(resistances: Array) -> Array:
    """Fit positive weights, one for each lag, to resistances at each rate.

    An exact fit has weights of both signs, and can make a network unstable. So the relative error
    is minimized by multiplicative updates (Févotte, Bertin and Durrieu 2009).
    """
    lag_count = _RESPONSES.shape[1]
    wanted = resistances.reshape(len(_RATES), -1)
    wanted = np.maximum(wanted, 1e-6 * abs(wanted[0]) + 1e-12)
    weights = np.tile(wanted[0] / lag_count, (lag_count, 1))
    for _ in range(_FIT_PASSES):
        inverse = 1 / (_RESPONSES @ weights)
        weights *= (_RESPONSES.T @ (wanted * inverse * inverse)) / (_RESPONSES.T @ inverse)
    weights *= resistances[0].ravel() / weights.sum(axis=0)  # exact in the steady state
    return weights.reshape(lag_count, *resistances.shape[1:])
