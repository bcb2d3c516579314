"""The tables and colours of the validation report."""

from collections.abc import Iterable

import numpy as np

from finwright.arrays import Array

BLUE, ORANGE = "#0072B2", "#E69F00"
COVERAGE_HEADER = "Cases | Number | Mean error | Worst | Bias | Covered | Likely error / mean error"


def table(header: str, rows: Iterable[Iterable[object]]) -> str:
    lines = [header, "---" + " | --:" * header.count("|")]
    lines += [" | ".join(map(str, row)) for row in rows]
    return "\n".join(f"| {line} |" for line in lines)


def percentages(errors: Array) -> str:
    """Return two cells of a table: the mean and the worst size of relative errors."""
    return f"{100 * abs(errors).mean():.1f} % | {100 * abs(errors).max():.1f} %"


def signed(error: float) -> str:
    return f"{100 * error:+.1f} %".replace("-", "−")


def coverage_table(groups: dict[str, Array]) -> str:
    """Each group has a row for each case, with its error and its likely error."""
    return table(COVERAGE_HEADER, ([name, coverage_cells(found)] for name, found in groups.items()))


def coverage_cells(found: Array) -> str:
    errors, likely = found.T
    covered = np.mean(abs(errors) <= likely)
    return (
        f"{len(errors)} | {percentages(errors)} | {signed(errors.mean())} | "
        f"{100 * covered:.0f} % | {likely.mean() / abs(errors).mean():.1f}"
    )
