"""The functions and classes that `finwright` exports."""

from typing import TYPE_CHECKING

from finwright.inputs.errors import InputError
from finwright.models.model import Model, ModelSource, read_model
from finwright.models.solution import Solution, check_model

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["InputError", "Model", "Result", "evaluate", "load_model", "solve"]


class Result(Solution):
    """One solved design: the fields of `solve --json` as attributes, and `to_dict()`."""


def load_model(source: ModelSource) -> Model:
    """Read and check a model: the path of a TOML file, or a dict of the same shape."""
    model = read_model(source)
    check_model(model)
    return model


def solve(model: ModelSource) -> Result:
    """Find the temperatures, or the heat where a temperature is given."""
    return Result(read_model(model))


def evaluate(model: ModelSource, designs: "pd.DataFrame", *, terms: bool = False) -> "pd.DataFrame":
    """Solve the model once for each row of `designs`, whose columns are dotted paths.

    The result has the same index. An empty cell keeps the model's value, and a bad row gets its
    reason in `error`. `terms` adds the heat of each term.
    """
    from finwright.studies import table

    return table.evaluate(read_model(model), designs, terms=terms)
