"""How the spreading under contacts builds up over time.

It is a sum of first-order lags with fixed time constants. Their weights make it exact in the steady
state, and fit it to heats that grow exponentially at several rates. The film coefficient that
spreading works against is held at that of the steady state: early on, it hardly matters.
"""

import numpy as np

from finwright.arrays import Array
from finwright.models.core.linear_parts import Mesh
from finwright.models.core.terms import AMBIENT, Balance, Contacts, State

LAGS = 1e-3 * 2.6 ** np.arange(15)  # s
_RATES = np.r_[0, np.geomspace(3e-3, 500, 10)]  # 1/s
_RESPONSES = 1 / (1 + _RATES[:, None] * np.r_[0, LAGS])  # the first column acts at once
_FIT_PASSES = 150
_MOST_RISE = 200.0  # K; a burst's steady state can be far hotter than anything that it reaches


class Lag:
    """Its state is the heat through each contact, as each lag has smoothed it."""

    def __init__(self, contacts: Contacts, steady: Balance) -> None:
        self.contacts, self.size = contacts, len(LAGS) * len(contacts.nodes)
        ambient = steady.temperatures[AMBIENT]
        rises = {node: np.nan_to_num(t - ambient) for node, t in steady.temperatures.items()}
        share = _MOST_RISE / np.maximum(abs(rises[contacts.plate]), _MOST_RISE)
        free = {n: ambient + np.clip(share * rise, -150, 1e3) for n, rise in rises.items()}
        state = State(free | dict(steady.network.fixed))
        heats = [abs(np.nan_to_num(steady.heat[node])) + 1e-9 for node in contacts.nodes]
        settled = contacts.spread(state, heats, 0)
        faster = [contacts.spread(state, heats, rate).resistances for rate in _RATES[1:]]
        responses = np.array(np.broadcast_arrays(settled.resistances, *faster))
        responses = (responses + responses.swapaxes(-1, -2)) / 2
        weights = _matrix_weights(responses)
        self.at_once: Array = weights[0]
        self.weights: Array = weights[1:]
        plate = state[contacts.plate] - ambient
        self._offsets = [offset * plate / (plate**2 + 1e-6) for offset in settled.offsets]
        largest = np.max(np.broadcast_arrays(*settled.rises(heats)), axis=0)
        self.peak_ratio: Array = np.where(largest > 1e-12, settled.peak / largest, 1)

    def mesh(self, before: Array, step: Array, plate_rise: Array) -> Mesh:
        """For one implicit step from the state `before`."""
        new, old = self._shares(before, step)
        weights = np.broadcast_to(self.weights, (len(LAGS), len(step), *self.weights.shape[2:]))
        resistances = self.at_once + np.einsum("kn,knij->nij", new[:, 0], weights)
        offsets = np.einsum("kin,knij->jn", old, weights)
        fixed = (offset * plate_rise for offset in self._offsets)
        return Mesh(self.contacts, resistances, list(map(np.add, offsets, fixed)))

    def after(self, before: Array, step: Array, heats: list[Array]) -> Array:
        new, old = self._shares(before, step)
        return (old + new * np.array(heats)).reshape(before.shape)

    def _shares(self, before: Array, step: Array) -> tuple[Array, Array]:
        new = step / (step + LAGS[:, None, None])
        return new, (1 - new) * before.reshape(len(LAGS), -1, len(step))


def _matrix_weights(responses: Array) -> Array:
    """Between two contacts it follows from the sum and the difference of their heats, each of which
    behaves as one contact does."""
    own = np.einsum("...ii->...i", responses)
    weights = np.zeros((_RESPONSES.shape[1], *responses.shape[1:]))
    np.einsum("...ii->...i", weights)[:] = _positive_weights(own)
    i, j = np.triu_indices(own.shape[-1], 1)
    both, mutual = own[..., i] + own[..., j], 2 * responses[..., i, j]
    between = (_positive_weights(both + mutual) - _positive_weights(both - mutual)) / 4
    weights[..., i, j] = weights[..., j, i] = between
    return weights


def _positive_weights(responses: Array) -> Array:
    """An exact fit has weights of both signs, and can make a network unstable. So the relative
    error is minimized by multiplicative updates (Févotte, Bertin and Durrieu 2009)."""
    wanted = responses.reshape(len(_RATES), -1)
    wanted = np.maximum(wanted, 1e-6 * abs(wanted[0]) + 1e-12)
    weights = np.tile(wanted[0] / _RESPONSES.shape[1], (_RESPONSES.shape[1], 1))
    for _ in range(_FIT_PASSES):
        inverse = 1 / (_RESPONSES @ weights)
        weights *= (_RESPONSES.T @ (wanted * inverse * inverse)) / (_RESPONSES.T @ inverse)
    weights *= responses[0].ravel() / weights.sum(axis=0)
    return weights.reshape(len(weights), *responses.shape[1:])
