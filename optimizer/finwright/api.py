"""The functions and result classes that `finwright` exports."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from finwright.models.model import Model, ModelSource, read_model
from finwright.models.result import Result, check_model
from finwright.reports.advice import Advice
from finwright.reports.model_fit import ModelFit, model_fit
from finwright.reports.sink_design import SinkDesign, box_design, sink_design
from finwright.studies.advice import run as advising
from finwright.studies.design import recommendation
from finwright.studies.design.box.options import design_box
from finwright.studies.design.box.request import read_box_request
from finwright.studies.design.request import read_request
from finwright.studies.fit import run as backwards
from finwright.studies.optimize import run as search
from finwright.studies.optimize.optimum import Optimum
from finwright.studies.study import StudySource, read_study

if TYPE_CHECKING:
    import pandas as pd

Amount = float | str
Size = Sequence[Amount] | str


def _result_html(result: Result) -> str:
    from finwright.reports.pages.design import result_page
    from finwright.reports.text.display import Display

    return result_page(result, Display()).fragment()


def _optimum_html(optimum: Optimum) -> str:
    from finwright.reports.pages.study import optimum_page
    from finwright.reports.text.display import Display

    return optimum_page(optimum, Display()).fragment()


# The layers that make these results know nothing of pages, so their notebook view is added here.
Result._repr_html_ = _result_html  # type: ignore[attr-defined]
Optimum._repr_html_ = _optimum_html  # type: ignore[attr-defined]


def load_model(source: ModelSource) -> Model:
    """Read and check a model.

    Parameters
    ----------
    source : str, path or dict
        A TOML file, or a dict of the same shape. A value is a string with a unit, such as
        ``"4 in"``, or a bare number in mm, °C, W or K/W.

    Returns
    -------
    Model

    Raises
    ------
    InputError
        If the file cannot be read, or a value is not allowed.
    """
    model = read_model(source)
    check_model(model)
    return model


def solve(model: ModelSource) -> Result:
    """Find the temperatures of one design, or its heat where a temperature is given.

    Parameters
    ----------
    model : Model, str, path or dict
        As for `load_model`.

    Returns
    -------
    Result
        Each field's name ends with its unit, as in ``peak_temperature_C`` and ``heat_W``.

    Raises
    ------
    InputError
        If the model is not valid, or no temperatures balance its heat.
    """
    return Result(read_model(model))


def advise(model: ModelSource, *, keep: Sequence[str] | str | None = None) -> Advice:
    """List the changes that would cool a model, and find the simplest plan that holds.

    Parameters
    ----------
    model : Model, str, path or dict
        As for `load_model`.
    keep : sequence of str, or str, optional
        The names of the changes to rule out, such as ``["orientation", "vents"]``.

    Returns
    -------
    Advice
        Its attributes are the fields of ``advise --json``. ``changes`` and ``influences`` are
        DataFrames, with effects in K.

    Raises
    ------
    InputError
        If the model is not valid, or a name is not that of a change.
    """
    kept = advising.read_keep(keep)
    return Advice(advising.advise(solve(model), kept))


def design(
    *,
    power: Amount,
    envelope: Size | None = None,
    max_temperature: Amount | None = None,
    ambient: Amount | None = None,
    margin: Amount | None = None,
    source_size: Size | float | None = None,
    package: str | None = None,
    junction_to_case: Amount | None = None,
    interface: Amount | None = None,
    orientation: str | None = None,
    process: str | None = None,
    material: str | None = None,
    finish: str | None = None,
    altitude: Amount | None = None,
    minimize: str | None = None,
    walls: Sequence[str] | str | None = None,
    duration: Amount | None = None,
    shape: str | None = None,
    fan: Sequence[Amount] | str | None = None,
    box: Size | None = None,
    sealed: bool | None = None,
    mounting: str | None = None,
    sun: Amount | None = None,
    touch: Amount | None = None,
    other_power: Amount | None = None,
    junction_to_board: Amount | None = None,
) -> SinkDesign:
    """Find the simplest cooling that meets a temperature limit, as the lightest sink or a box.

    The keywords are the flags of ``finwright design``. A number is in the unit given below; a
    string may carry another, as in ``"95 F"``.

    Parameters
    ----------
    power : float or str
        The heat to carry [W].
    envelope : sequence of float, or str, optional
        The space as length, width and height, base included [mm]. Fins run along the length.
        Without it, the answer is the rating of a sink to buy.
    max_temperature : float or str, optional
        The junction's limit [°C]. It is needed unless `minimize` is "temperature".
    ambient : float or str, default 25
        The air's temperature [°C].
    margin : float or str, default 0
        A reserve to keep below the limit [K], or "auto" for the likely error.
    source_size : float, pair of float, or str, optional
        The source's contact area as length and width [mm]. By default heat enters the whole back.
    package : str, optional
        Instead of `source_size`, such as "TO-247".
    junction_to_case : float or str, default 0
        From the part's data sheet [K/W].
    interface : float or str, default 0
        From case to sink [K/W], or a name such as "grease".
    orientation : {"vertical", "horizontal_up", "horizontal_down", "sideways", "any"}, optional
    process : {"extrusion", "fine-extrusion", "skived", "die-cast", "forged", "machined"}, optional
    material, finish : str, optional
        By default the usual alloy of the process, black anodized.
    altitude : float or str, default 0
        Above sea level [m].
    minimize : {"mass", "volume", "temperature"}, optional
    walls : sequence of str, or str, optional
        The faces of the envelope that are solid, such as ``["back", "front"]``.
    duration : float or str, optional
        How long the power lasts after a cold start [s]. By default it is continuous.
    shape : {"plate", "pin", "any"}, optional
        Pins are forged unless a `process` is given.
    fan : pair of float, or str, optional
        The free flow [L/s] and the highest pressure [Pa] of a fan that is ducted along the length.
    box : sequence of float, or str, optional
        Instead of `envelope`: the whole space for a box, fins included [mm]. A box always keeps its
        likely error in reserve. The remaining keywords are only for a box.
    sealed : bool, default False
        Rule out vents.
    mounting : {"free", "wall", "floor", "feet"}, optional
    sun : float or str, default 0
        The sunlight on the box [W/m²].
    touch : float or str, optional
        The limit of the outside of the box [°C].
    other_power : float or str, default 0
        The heat of the rest of the board [W].
    junction_to_board : float or str, optional
        From the part's data sheet [K/W].

    Returns
    -------
    SinkDesign
        Its attributes are the fields of ``design --json``. If no sink meets the limit,
        ``feasible`` is false and ``reason`` says why.

    Raises
    ------
    InputError
        If a value is not allowed.
    """
    if box is not None:
        return box_design(design_box(read_box_request(locals())))
    return sink_design(recommendation.design(read_request(locals())))


def fit(
    model: ModelSource,
    *,
    find: Sequence[str] | str,
    measured: Mapping[str, Amount] | None = None,
    readings: "pd.DataFrame | str | os.PathLike[str] | None" = None,
    reading_error: Amount | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> ModelFit:
    """Find the values of some keys at which a model gives your readings.

    Parameters
    ----------
    model : Model, str, path or dict
        As for `load_model`. It need not give the keys that are to be found.
    find : sequence of str, or str
        Dotted paths of numeric keys, such as ``"sources.cpu.power"``.
    measured : dict, optional
        Readings by result field, such as ``{"peak_temperature_C": 71}`` [°C, W].
    readings : pandas.DataFrame, str or path, optional
        Instead of `measured`: a row for each operating point, with columns of keys as for
        `evaluate` and columns of result fields.
    reading_error : float or str, default 1
        How far off each temperature reading may be [K].
    sheet, encoding : str, optional
        Of a file of `readings`, where they are in doubt.

    Returns
    -------
    ModelFit
        Its attributes are the fields of ``fit --json``. If no allowed values reproduce the
        readings, ``reached`` is false.

    Raises
    ------
    InputError
        If there are more unknowns than readings, or the readings cannot tell them apart.
    """
    found = backwards.fit(
        read_model(model), find, measured, readings, reading_error, sheet=sheet, encoding=encoding
    )
    return model_fit(found)


def evaluate(model: ModelSource, designs: "pd.DataFrame", *, terms: bool = False) -> "pd.DataFrame":
    """Solve a model once for each row of a table.

    Parameters
    ----------
    model : Model, str, path or dict
        As for `load_model`.
    designs : pandas.DataFrame
        A column such as ``heatsink.length`` or ``Length [in]`` sets that key; other columns are
        copied to the result. Bare numbers are in mm, °C, W and K/W unless the header has a unit.
        An empty cell keeps the model's value.
    terms : bool, default False
        Add the heat of each path, as ``terms.NAME.heat_W`` [W].

    Returns
    -------
    pandas.DataFrame
        The same index and columns, then the result fields, ``feasible``, ``warnings`` and
        ``error``. A row that cannot be solved has its reason in ``error``.

    Raises
    ------
    InputError
        If the model or a header cannot be used.
    """
    from finwright.studies.tables import frames

    return frames.evaluate(read_model(model), designs, terms=terms)


def optimize(
    study: StudySource,
    *,
    engine: str | None = None,
    trials: int | None = None,
    seed: int | None = None,
    storage: str | os.PathLike[str] | None = None,
) -> Optimum:
    """Find the best design of a study, or its Pareto front.

    Parameters
    ----------
    study : str, path or dict
        A study file, or a dict of the same shape.
    engine : {"scipy", "optuna"}, optional
        By default the study's; otherwise "scipy", or "optuna" if there is a `storage`.
    trials : int, optional
        The most designs to try, stored ones included.
    seed : int, optional
        The same seed gives the same answer.
    storage : str or path, optional
        A journal file, an SQLite file or a database URL in which Optuna keeps the trials.

    Returns
    -------
    Optimum
        If no design meets the limits, the nearest one, with ``feasible`` false.

    Raises
    ------
    InputError
        If the study, its model or the storage cannot be used.
    """
    read = read_study(study)
    return search.optimize(read, engine=engine, trials=trials, seed=seed, storage=storage)


def sweep(study: StudySource) -> "pd.DataFrame":
    """Solve every combination of the values in a study's ``[vary]``.

    Parameters
    ----------
    study : str, path or dict
        A study file, or a dict of the same shape. Its grid may have up to 5 million designs.

    Returns
    -------
    pandas.DataFrame
        A row for each design: its variables [mm, °C, W], then the columns of `evaluate`.
        ``feasible`` also covers the study's constraints, process and cases.

    Raises
    ------
    InputError
        If the study or its model cannot be used.
    """
    from finwright.studies.sweep import IN_MEMORY_LIMIT, Sweep

    return Sweep(read_study(study), IN_MEMORY_LIMIT).table()
