"""The solver that follows a network over time, from a cold start."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.schedules import FOLLOWED, Pulses, Steps
from finwright.models.core.terms import Balance, Network, State
from finwright.models.core.time.cycle import Cycle
from finwright.models.core.time.dynamics import Dynamics
from finwright.models.core.time.record import Record
from finwright.models.core.time.stepping import Stepper

_SETTLING = 300  # time constants; steps grow quickly, so a long wait costs little
_LONGEST_WAIT = 1e7  # s
_MOST_CYCLES = 1e10  # after more, a time has too few digits left


@dataclass(frozen=True)
class Course:
    """What a network did in the time that was watched.

    `balance` has the highest temperatures and the mean heats. `stored` is the mean heat that went
    into the capacities [W], and `crossed` is the time at which each node reached its limit.
    `history` has times, and a balance whose arrays run over them.
    """

    balance: Balance
    stored: Array
    crossed: dict[str, Array]
    history: tuple[Array, Balance] | None


class _Watch(NamedTuple):
    """The time that the result describes [s]. The network is always followed from time zero."""

    start: Array
    end: Array


def solve_course(steady: Balance, duration: Array | None, *, keep_history: bool) -> Course:
    """Follow a network for a duration. Without one, give one period of its settled pulses."""
    network = steady.network
    watch = _settled_period(steady) if duration is None else _Watch(np.zeros(1), duration)
    steps = {node: schedule.steps(watch.end) for node, schedule in network.schedules.items()}
    designs = _count_designs(steady, watch, steps.values())
    dynamics = Dynamics(steady, designs)
    stepper = Stepper(dynamics, designs)
    record = Record(_limits_by_row(dynamics), keep_history=keep_history)
    stored_at_start = _follow(dynamics, stepper, record, steps, watch)

    watched = watch.end - watch.start
    highest = np.broadcast_to(record.highest, (dynamics.temperature_rows, designs))
    mean_flows = np.broadcast_to(record.heat / watched, (len(dynamics.flow_names), designs))
    balance = replace(_balance(dynamics, highest, mean_flows), converged=~stepper.failed)
    stored = (dynamics.stored(stepper.state) - stored_at_start) / watched
    crossed = {
        node: record.crossed[dynamics.row[node]] if node in dynamics.row else np.array([np.nan])
        for node in network.limits
    }
    history = None
    if keep_history and not stepper.failed.any():
        times, rises = _history(record, watch)
        history = times, _balance(dynamics, rises, mean_flows)
    return Course(balance, stored, crossed, history)


def _follow(
    dynamics: Dynamics, stepper: Stepper, record: Record, steps: Mapping[str, Steps], watch: _Watch
) -> Array:
    """Step through each span of constant powers. Returns the stored heat when the watch starts."""
    network = dynamics.network
    pulses = _pulses(network)
    cycle = Cycle(dynamics, pulses, _shortest_period(network))
    # With pulses alone, the last ones are the hottest, and those are followed exactly. Beside a
    # profile, the peak may come at any time, so the estimates for the others must count too.
    may_peak_early = np.array([len(steps) > len(pulses)])
    stored_at_start = np.zeros(1)
    for start, span in _spans(steps.values(), watch.end):
        middle = np.broadcast_to(start + span / 2, stepper.failed.shape)
        powers = {**network.powers, **{node: own.at(middle) for node, own in steps.items()}}
        averaged = {node: train.is_averaged(middle, watch.end) for node, train in pulses.items()}
        is_averaged = _any(averaged.values())
        is_settling = _any(train.is_settling(middle, watch.end) for train in pulses.values())
        ripple = None
        if is_averaged.any():
            ripple = np.where(is_averaged, cycle.ripple_per_watt(), 0)
            for node in network.feedback.keys() & pulses.keys():
                powers[node] = np.where(averaged[node], cycle.mean_power(node), powers[node])

        is_watched = middle > watch.start
        is_in_cycle = cycle.covers(middle)
        for step in stepper.through(start, span, powers):
            cycle.add(step, is_in_cycle)
            record.add(
                step if ripple is None else cycle.at_peaks(step, ripple),
                for_heat=is_watched,
                for_limits=may_peak_early | ~is_settling,
                for_peak=may_peak_early | ~is_averaged,
            )
        stored_at_start = np.where(is_watched, stored_at_start, dynamics.stored(stepper.state))
    return stored_at_start


def _pulses(network: Network) -> dict[str, Pulses]:
    return {node: each for node, each in network.schedules.items() if isinstance(each, Pulses)}


def _shortest_period(network: Network) -> Array:
    periods = [train.period for train in _pulses(network).values()]
    return reduce(np.minimum, periods, np.array([np.inf]))


def _settled_period(steady: Balance) -> _Watch:
    """Return a period of the pulses that is late enough for the warm-up to be over."""
    heat = sum(map(steady.power, steady.network.powers), np.zeros(1))
    wait = np.where(steady.converged & (heat > 0), _SETTLING * abs(steady.stored()) / heat, np.inf)
    period = _shortest_period(steady.network)
    skipped = np.minimum(np.ceil(np.minimum(wait, _LONGEST_WAIT) / period), _MOST_CYCLES)
    cycles_before = skipped + 2 * FOLLOWED
    return _Watch(cycles_before * period, (cycles_before + 1) * period)


def _count_designs(steady: Balance, watch: _Watch, steps: Iterable[Steps]) -> int:
    """Return the length of the longest input, since one that all designs share has one value."""
    network = steady.network
    inputs = [*steady.temperatures.values(), *network.capacities.values(), watch.end]
    inputs += [term.slab.capacity for term in network.terms if term.slab]
    inputs += [limit for _, limit in network.limits.values()]
    for own in steps:
        inputs += [own.times[0], own.powers[0]]
    return max(map(len, inputs))


def _limits_by_row(dynamics: Dynamics) -> dict[int, Array]:
    """Return the rise that each free node may have."""
    return {
        dynamics.row[node]: limit - dynamics.ambient
        for node, (_, limit) in dynamics.network.limits.items()
        if node in dynamics.row
    }


def _spans(steps: Iterable[Steps], end: Array) -> Iterator[tuple[Array, Array]]:
    """Give the start and the length of each time in which no power changes, up to the end.

    A span's length is zero for the designs that do not have it.
    """
    changes = [np.zeros((1, 1)), *(own.times for own in steps), np.full((1, 1), np.inf)]
    designs = max(times.shape[1] for times in changes)
    rows = [np.broadcast_to(times, (len(times), designs)) for times in changes]
    for earlier, later in pairwise(np.sort(np.concatenate(rows), axis=0)):
        start, stop = np.minimum(earlier, end), np.minimum(later, end)
        is_more_than_rounding = stop - start > 1e-15 * stop
        if is_more_than_rounding.any():
            yield start, np.where(is_more_than_rounding, stop - start, 0)


def _any(masks: Iterable[Mask]) -> Mask:
    return reduce(np.logical_or, masks, np.zeros(1, bool))


def _history(record: Record, watch: _Watch) -> tuple[Array, Array]:
    """Return the times from the start of the watch, with the first at zero, and the rises."""
    times, rises = record.history()
    if watch.start.any():
        return np.r_[0.0, times[1:] - watch.start], rises
    cold = np.zeros(len(rises))
    return np.r_[0.0, times], np.c_[cold, rises]


def _balance(dynamics: Dynamics, rises: Array, flows: Array) -> Balance:
    """Name the rows of rises and flows, so that a kind can read them as it reads a steady state."""
    network = dynamics.network
    temperatures = dict(network.fixed)
    for node, row in dynamics.row.items():
        temperatures[node] = dynamics.ambient + rises[row]
    peaks = {}
    for contacts, hottest in zip(network.contacts, rises[len(dynamics.nodes) :], strict=True):
        peaks[contacts.plate] = hottest - rises[dynamics.row[contacts.plate]]
    heats, powers = np.split(flows, [len(dynamics.heat_names)])
    return Balance(
        network=network,
        temperatures=temperatures,
        heat=dict(zip(dynamics.heat_names, heats, strict=True)),
        peaks=peaks,
        converged=np.ones(1, bool),
        state=State(temperatures),
        mean_powers=dict(zip(network.powers, powers, strict=True)),
    )
