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
    """Return the capacity and the resistance of each stage, with the junction first.

    `foster` holds pairs of a resistance and a time constant. The divisions would lose all their
    digits in floating point, so they use exact fractions.
    """
    resistances: dict[Fraction, Fraction] = defaultdict(Fraction)  # by time constant
    for resistance, time in foster:
        resistances[Fraction(f"{time:.4g}")] += Fraction(f"{resistance:.12g}")

    # The impedance is the sum of R/(τs + 1), as one ratio of polynomials in s.
    numerator: Polynomial = []
    denominator = [Fraction(1)]
    for tau, own_resistance in resistances.items():
        terms = zip(_times_lag(numerator, tau), denominator, strict=True)
        numerator = [a + own_resistance * b for a, b in terms]
        denominator = _times_lag(denominator, tau)

    stages = []
    while numerator:
        capacity, denominator = _divided(denominator, numerator)
        stage_resistance, numerator = _divided(numerator, denominator)
        stages.append((float(capacity), float(stage_resistance)))
    return stages


def _times_lag(polynomial: Polynomial, tau: Fraction) -> Polynomial:
    """Return the polynomial times (τs + 1)."""
    times_s = [*polynomial, Fraction(0)]
    times_one = [Fraction(0), *polynomial]
    return [tau * a + b for a, b in zip(times_s, times_one, strict=True)]


def _divided(first: Polynomial, second: Polynomial) -> tuple[Fraction, Polynomial]:
    """Return the ratio of the leading terms, and the remainder."""
    ratio = first[0] / second[0]
    return ratio, [a - ratio * b for a, b in zip_longest(first[1:], second[1:], fillvalue=0)]
