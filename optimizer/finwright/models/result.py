"""The result of one design."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.designs import assemble, solve_designs
from finwright.models.core.part import Product
from finwright.models.core.section import Caveat, Log, Refusal, RowMessage, Section
from finwright.models.core.terms import Balance
from finwright.models.core.verdict import in_words, judge, within_limits
from finwright.models.kinds import KINDS
from finwright.models.model import Model, errors_from
from finwright.models.sinks.sink import Sink
from finwright.physics.constants import ZERO_CELSIUS

if TYPE_CHECKING:
    import pandas as pd

View = TypeVar("View")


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
    uncertainty_K : float
        The likely error of its temperatures [K]: the model's own, and that of any tolerances.
    input_uncertainty_K : float
        What the tolerances of its inputs do to the temperature with the least margin [K].
    verdict : {"holds", "marginal", "uncertain", "fails"} or None
        How sure it is that the limits are met; None without a limit.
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
            verdict=in_words(int(solved.verdicts[0])),
            feasible=bool(within_limits(solved.fields)[0]),
            terms=_terms(solved.balance),
            warnings=[Record(code=code, message=message) for code, message in warnings],
            assumed=Record(solved.log.assumed),
        )
        self._caveats = {each.reason.about(0): each.may_be for each in solved.log.caveats}
        self._nodes = _nodes(solved.balance)
        self._flows = _flows(solved.balance)
        with np.errstate(all="ignore"):
            self._views = [view for part in solved.product for view in part.views(solved.balance)]
        self._product: Product | None = solved.product
        self._log = solved.log

    def __getstate__(self) -> dict[str, Any]:
        """Leave out what cannot be pickled: the parts, and the log's messages, which views keep."""
        self._log.warnings.clear()
        self._log.caveats.clear()
        return vars(self) | {"_product": None}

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


def views_of(result: Result, sort: type[View]) -> list[View]:
    """Give the data of this class that the result's parts have supplied."""
    return [view for view in result._views if isinstance(view, sort)]


def part_of(result: Result, sort: type[View]) -> View:
    """Give the first data of this class, of a result that has some."""
    return views_of(result, sort)[0]


def sink_of(result: Result) -> Sink:
    return part_of(result, Sink)  # type: ignore[type-abstract]


def caveats_of(result: Result) -> list[str]:
    """Give the clauses that its first line must have, with those that set the verdict first."""
    deciding = "worse" if result.feasible else "better"
    return sorted(result._caveats, key=lambda clause: result._caveats[clause] != deciding)


def verdict_at(result: Result, margin: float) -> str | None:
    """Give the verdict on one of the result's temperatures, which has this margin [K]."""
    everywhere = RowMessage(np.ones(1, bool), lambda _: "")
    caveats = [Caveat(everywhere, may_be) for may_be in result._caveats.values()]
    return in_words(int(judge(np.array([margin]), np.array([result.uncertainty_K]), caveats)[0]))


def model_error(result: Result) -> float:
    """Give the likely error without what the tolerances add to it [K]."""
    return math.sqrt(max(result.uncertainty_K**2 - result.input_uncertainty_K**2, 0))


def node_temperatures(result: Result) -> dict[str, float]:
    """Give the temperature of every node of its network [°C]."""
    return result._nodes


def heat_flows(result: Result) -> list[tuple[str, str, float]]:
    """Give every branch of its network as two nodes and the heat from the first to the second."""
    return result._flows


def parts_of(result: Result) -> Product:
    """Give the parts that it was solved with. A result that was pickled reads them again."""
    return result._product or product_of(result.model)


def product_of(model: Model) -> Product:
    """Read a model's parts. It raises the input error of values that do not fit together."""
    kind = KINDS[model.kind]
    with _as_input_error(model), np.errstate(all="ignore"):
        product, _ = assemble(kind, Section(model.document, kind.schema, Log()))
    return product


def check_model(model: Model) -> None:
    """Raise the input error of a model whose values do not fit together."""
    product_of(model)


@contextmanager
def _as_input_error(model: Model) -> Iterator[None]:
    with errors_from(model.origin):
        try:
            yield
        except Refusal as refusal:
            raise InputError(refusal.reason.about(0), path=refusal.path) from None


def _nodes(balance: Balance) -> dict[str, float]:
    return {node: float(kelvin[0]) - ZERO_CELSIUS for node, kelvin in balance.temperatures.items()}


def _flows(balance: Balance) -> list[tuple[str, str, float]]:
    network, heat = balance.network, balance.heat
    terms = (*network.terms, *network.package_terms)
    flows = [(term.source, term.target, float(heat[term.name][0])) for term in terms]
    for contacts in network.contacts:
        flows += [(node, contacts.plate, float(heat[node][0])) for node in contacts.nodes]
    return flows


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
    value = float(np.asarray(values).item(0))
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
