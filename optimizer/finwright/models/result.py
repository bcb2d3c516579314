"""The result of one design."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.designs import assemble, solve_designs, within_limits
from finwright.models.core.section import Log, Refusal, Section
from finwright.models.core.terms import Balance
from finwright.models.kinds import KINDS
from finwright.models.model import Model, errors_from
from finwright.models.sinks.sink import Sink

if TYPE_CHECKING:
    import pandas as pd

Part = TypeVar("Part")


def is_count(field: str) -> bool:
    return field.endswith("count")


class Record(dict[str, Any]):
    """A dict whose items are attributes too."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"no field {name!r}; there are: {', '.join(self)}") from None


class Result:
    """One solved design. Every field of `to_dict` is an attribute; these are common to all kinds.

    Attributes
    ----------
    model : Model
        The input.
    heat_W : float
        The heat of the electronics [W].
    convection_W, radiation_W, vent_W : float
        The heat that leaves in each way [W].
    peak_temperature_C : float
        The hottest surface [°C]. Junctions are in ``sources[NAME].junction_temperature_C``.
    feasible : bool
        Whether every ``max_temperature`` is met.
    terms : dict
        Each heat path by name, with its ``heat_W`` [W].
    warnings : list
        Each has a ``code`` and a ``message``.
    assumed : dict
        The defaults that were used, by dotted path.
    """

    def __init__(self, model: Model) -> None:
        with _as_input_error(model):
            solved = solve_designs(KINDS[model.kind], model.document, keep_history=True)
        self.model, self._history = model, solved.history
        self._fields = Record(kind=model.kind)
        for name, values in solved.fields.items():
            _nest(self._fields, name, _plain(name, values))
        warnings = dict.fromkeys((code, found.about(0)) for code, found in solved.log.warnings)
        warnings |= dict.fromkeys(("encoding", note) for note in model.notes)
        self._fields.update(
            feasible=bool(within_limits(solved.fields)[0]),
            terms=_terms(solved.balance),
            warnings=[Record(code=code, message=message) for code, message in warnings],
            assumed=Record(solved.log.assumed),
        )
        with np.errstate(all="ignore"):
            self._parts = solved.parts(solved.balance)
        solved.log.warnings.clear()  # the parts keep the log, and its messages cannot be pickled

    @property
    def history(self) -> "pd.DataFrame | None":
        """``time_s`` [s] and each temperature [°C], for a duration or pulses; otherwise None."""
        import pandas as pd

        return pd.DataFrame(self._history) if self._history else None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._fields, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __repr__(self) -> str:
        heat, peak = self.heat_W, self.peak_temperature_C
        junctions = [s.junction_temperature_C for s in self._fields.get("sources", {}).values()]
        hottest = f"junction {max(junctions):.1f} °C, " if junctions else ""
        figures = f"{heat:.4g} W, {hottest}peak {peak:.1f} °C"
        return f"<{self.kind}: {figures}, {len(self.warnings)} warnings>"

    def to_dict(self) -> dict[str, Any]:
        """Give every field as plain Python values.

        Returns
        -------
        dict
            The object that ``solve --json`` prints. A name ends with its unit.
        """
        return _as_dicts(self._fields)


def part_of(result: Result, sort: type[Part]) -> Part:
    """The solved part of this class, of a kind that has one."""
    return next(part for part in result._parts if isinstance(part, sort))


def sink_of(result: Result) -> Sink:
    return part_of(result, Sink)  # type: ignore[type-abstract]


def check_model(model: Model) -> None:
    """Raise the input error of a model whose values do not fit together."""
    kind = KINDS[model.kind]
    with _as_input_error(model), np.errstate(all="ignore"):
        assemble(kind, Section(model.document, kind.schema, Log()))


@contextmanager
def _as_input_error(model: Model) -> Iterator[None]:
    with errors_from(model.origin):
        try:
            yield
        except Refusal as refusal:
            raise InputError(refusal.reason.about(0)) from None


def _terms(balance: Balance) -> Record:
    terms = Record()
    for term in balance.network.terms:
        with np.errstate(all="ignore"):
            details = term.details(balance.state) if term.details else {}
        named: Mapping[str, Array | str] = {
            "from": term.source,
            "to": term.target,
            "mode": term.mode,
            "heat_W": balance.heat[term.name],
            **details,
        }
        terms[term.name] = Record({name: _plain(name, value) for name, value in named.items()})
    return terms


def _plain(name: str, values: Array | str) -> float | str | None:
    if isinstance(values, str):
        return values
    value = float(np.ravel(values)[0])
    if not math.isfinite(value):
        return None
    return round(value) if is_count(name) else value


def _nest(fields: Record, name: str, value: object) -> None:
    if "." in name:
        group, rest = name.split(".", 1)
        entry, name = rest.rsplit(".", 1)
        fields = fields.setdefault(group, Record()).setdefault(entry, Record())
    fields[name] = value


def _as_dicts(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _as_dicts(item) for name, item in value.items()}
    return [_as_dicts(item) for item in value] if isinstance(value, list) else value
