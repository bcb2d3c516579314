"""The solver that follows a network over time, from a cold start."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.schedules import FOLLOWED, Pulses
from finwright.models.core.terms import Balance, State, total
from finwright.models.core.time.dynamics import Dynamics
from finwright.models.core.time.record import Cycle, Record
from finwright.models.core.time.stepping import Stepper

_SETTLING = 300  # time constants; steps grow quickly, so a long wait costs little
_LONGEST_WAIT, _MOST_CYCLES = 1e7, 1e10  # s; after more cycles a time has too few digits left


@dataclass(frozen=True)
class Course:
    """`stored` is the mean heat that went into the capacities [W]. `crossed` is by node.

    `history` has times, and a balance whose arrays run over them.
    """

    balance: Balance
    stored: Array
    crossed: dict[str, Array]
    history: tuple[Array, Balance] | None


def solve_course(steady: Balance, duration: Array | None, *, keep_history: bool) -> Course:
    """Without a duration, it is one period of the network's pulses once they have settled."""
    network, first = steady.network, np.zeros(1)
    pulses = {n: s for n, s in network.schedules.items() if isinstance(s, Pulses)}
    period = reduce(np.minimum, [train.period for train in pulses.values()], np.array([np.inf]))
    if duration is None:
        cycles = np.minimum(np.ceil(_wait(steady) / period), _MOST_CYCLES) + 2 * FOLLOWED + 1
        first, duration = (cycles - 1) * period, cycles * period
    steps = {node: schedule.steps(duration) for node, schedule in network.schedules.items()}
    times = _merged(
        [np.zeros((1, 1)), *(own.times for own in steps.values()), np.full((1, 1), np.inf)]
    )
    inputs = (*steady.temperatures.values(), *network.capacities.values(), duration, times[0])
    inputs += (
        *(t.slab.capacity for t in network.terms if t.slab),
        *(s.powers[0] for s in steps.values()),
    )
    size = max(
        len(values) for values in (*inputs, *(limit for _, limit in network.limits.values()))
    )

    dynamics = Dynamics(steady, size)
    limits = {
        dynamics.row[n]: t - dynamics.ambient
        for n, (_, t) in network.limits.items()
        if n in dynamics.row
    }
    stepper, record, cycle = (
        Stepper(dynamics, size),
        Record(limits, keep_history=keep_history),
        Cycle(),
    )
    stored_before, cycle_start = np.zeros(1), (FOLLOWED - 2) * period
    # In a plain warm-up the last pulses are the hottest, and they are followed exactly.
    may_cool = np.array([len(steps) > len(pulses)])
    for start, end in pairwise(times):
        start, end = np.minimum(start, duration), np.minimum(end, duration)
        if not (span := np.where(end - start > 1e-15 * end, end - start, 0)).any():
            continue
        middle = start + span / 2 + np.zeros(size)
        powers = {**network.powers, **{node: own.at(middle) for node, own in steps.items()}}
        averaged = {node: train.is_averaged(middle, duration) for node, train in pulses.items()}
        skipping: Mask = reduce(np.logical_or, averaged.values(), np.zeros(1, bool))
        settling = [train.is_settling(middle, duration) for train in pulses.values()]
        shown = may_cool | ~reduce(np.logical_or, settling, np.zeros(1, bool))
        ripple: Callable[[Array], Array] = np.zeros_like
        if skipping.any():
            ripple = _ripple(dynamics, cycle, skipping * cycle.ripple(cycle_start, period))
            for node in network.feedback.keys() & pulses.keys():
                powers[node] = np.where(
                    averaged[node], _mean_power(dynamics, cycle, node), powers[node]
                )
        counted, in_cycle = middle > first, (middle > cycle_start) & (middle < cycle_start + period)
        for step in stepper.through(start, span, powers):
            cycle.add(step, in_cycle)
            peaks = step._replace(
                before=step.before + ripple(step.before), after=step.after + ripple(step.after)
            )
            record.add(peaks, counted, shown, may_cool | ~skipping)
        stored_before = np.where(counted, stored_before, dynamics.stored(stepper.state))

    watched = duration - first
    highest = np.broadcast_to(record.highest, (dynamics.shown, size))
    flows = np.broadcast_to(record.heat / watched, (len(dynamics.flow_names), size))
    balance = replace(_balance(dynamics, highest, flows), converged=~stepper.failed)
    history = None
    if keep_history and not stepper.failed.any():
        seconds, rises = record.history()
        seconds = seconds - first
        if first.any():
            seconds[0] = 0.0
        else:
            seconds, rises = np.r_[0.0, seconds], np.c_[np.zeros(len(rises)), rises]
        history = seconds, _balance(dynamics, rises, flows)
    crossed = {
        n: record.crossed.get(dynamics.row.get(n, -1), np.array([np.nan])) for n in network.limits
    }
    return Course(
        balance, (dynamics.stored(stepper.state) - stored_before) / watched, crossed, history
    )


def _wait(steady: Balance) -> Array:
    heat = sum(map(steady.power, steady.network.powers), np.zeros(1))
    wait = np.where(steady.converged & (heat > 0), _SETTLING * abs(steady.stored()) / heat, np.inf)
    return np.minimum(wait, _LONGEST_WAIT)


def _merged(times: list[Array]) -> Array:
    designs = max(own.shape[1] for own in times)
    return np.sort(np.concatenate([np.broadcast_to(t, (len(t), designs)) for t in times]), axis=0)


def _ripple(dynamics: Dynamics, cycle: Cycle, at_first: Array) -> Callable[[Array], Array]:
    """The peaks above the mean, which grow as the heat of the pulses does with its temperature."""
    network, (first, _) = dynamics.network, cycle.means()
    trains = {n: s for n, s in network.schedules.items() if isinstance(s, Pulses)}

    def heat(rises: Array) -> Array:
        factors = {
            n: f.factor(dynamics.ambient + rises[dynamics.row[n]])
            for n, f in network.feedback.items()
        }
        return (
            total([train.power * factors.get(node, 1.0) for node, train in trains.items()]) + 1e-300
        )

    return lambda rises: at_first * heat(rises) / heat(first)


def _mean_power(dynamics: Dynamics, cycle: Cycle, node: str) -> Array:
    """A junction is hotter during its pulses than on average, and so makes more heat."""
    rises, flows = cycle.means()
    heat = flows[dynamics.flow_names.index(node, -len(dynamics.network.powers))]
    return heat / dynamics.network.feedback[node].factor(
        dynamics.ambient + rises[dynamics.row[node]]
    )


def _balance(dynamics: Dynamics, rises: Array, flows: Array) -> Balance:
    network = dynamics.network
    at = {
        **network.fixed,
        **{node: dynamics.ambient + rises[row] for node, row in dynamics.row.items()},
    }
    hottest = zip(network.contacts, rises[len(dynamics.nodes) :], strict=True)
    peaks = {
        contacts.plate: peak - rises[dynamics.row[contacts.plate]] for contacts, peak in hottest
    }
    named = list(zip(dynamics.flow_names, flows, strict=True))
    count = len(named) - len(network.powers)
    return Balance(
        network, at, dict(named[:count]), peaks, np.ones(1, bool), State(at), dict(named[count:])
    )
