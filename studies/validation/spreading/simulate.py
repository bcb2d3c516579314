"""Solve a sink or a plate by 3-D conduction."""

import numpy as np

from validation.shared import conduction
from validation.shared.data import Row


def solve(case: Row) -> Row:
    if "powers_W" not in case:
        return conduction.solve(case)
    sizes, positions = np.array(case["source_sizes_m"]), np.array(case["source_positions_m"])
    back = conduction.solve_back(case, sizes, positions)
    peak = np.tensordot(case["powers_W"], back.rises, 1).max()
    return {
        "resistances_K_W": [[float(f"{r:.4g}") for r in row] for row in back.resistances],
        "peak_K": float(f"{peak:.4g}"),
    }
