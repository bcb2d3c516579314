"""A data sheet's Foster values as a Cauer ladder.

The nodes of a Foster network are no places in the part, so nothing may be joined to its far end.
A ladder has the same impedance, and its capacities go to the ambient. It follows from the
continued fraction of that impedance.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest

Polynomial = list[Fraction]  # the highest power first


def cauer_ladder(foster: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """From pairs of resistance and time, the capacity and the resistance of each stage.

    The junction comes first. The divisions lose all digits in floating point, so they are exact.
    """
    by_time: dict[Fraction, Fraction] = defaultdict(Fraction)
    for resistance, time in foster:
        by_time[Fraction(f"{time:.4g}")] += Fraction(f"{resistance:.12g}")
    above, below = list[Fraction](), [Fraction(1)]
    for tau, share in by_time.items():
        above = [a + share * b for a, b in zip(_times_lag(above, tau), below, strict=True)]
        below = _times_lag(below, tau)
    stages = []
    while above:
        capacity, below = _divided(below, above)
        ohms, above = _divided(above, below)
        stages.append((float(capacity), float(ohms)))
    return stages


def _times_lag(polynomial: Polynomial, tau: Fraction) -> Polynomial:
    """Times (τs + 1)."""
    return [
        tau * a + b
        for a, b in zip([*polynomial, Fraction()], [Fraction(), *polynomial], strict=True)
    ]


def _divided(first: Polynomial, second: Polynomial) -> tuple[Fraction, Polynomial]:
    """The ratio of the leading terms, and the remainder."""
    ratio = first[0] / second[0]
    return ratio, [a - ratio * b for a, b in zip_longest(first[1:], second[1:], fillvalue=0)]
