"""`[nodes]` with `[paths]`: any surfaces and gaps, joined as the user likes."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.models.core.change import Change, Situation
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Fields, Part, Product
from finwright.models.core.section import Message, Section
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, Balance, Network, State, Term, total
from finwright.models.core.time.keys import read_duration
from finwright.models.network.changes import of_paths
from finwright.models.network.keys import COMMON_KEYS, NODES, PATH_KINDS, PATHS, kind_remedy
from finwright.models.network.node import Node
from finwright.models.network.path import Path, read_node
from finwright.models.parts.changes import moving_air
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.surroundings import Surroundings

_ROOM = (AMBIENT, SURROUNDINGS)
_RUNAWAY_K = 5000.0


class Wiring(Part):
    """The nodes and paths as a whole: whether they can be solved, and the heat of all of them."""

    def __init__(
        self, environment: Environment, nodes: Mapping[str, Node], paths: Sequence[Path]
    ) -> None:
        self._environment, self._nodes, self._paths = environment, nodes, paths

    def joined_to(self, whole: Network) -> None:
        terms = (*whole.terms, *whole.package_terms)
        if not terms:
            raise InputError(
                "there is no path. Add [paths.NAME] with from, to and kind.", path=("paths",)
            )
        _refuse_clashes(terms, self._paths, self._nodes)
        _refuse_floating(whole, self._nodes)
        _check_environment(self._environment, self._paths, terms)

    def fields(self, balance: Balance) -> Fields:
        inputs = [node.heat_input(balance) for node in self._nodes.values()]
        inputs += [balance.power(n) for n in balance.network.powers if n not in self._nodes]
        net, given = total(inputs), total([heat.clip(0) for heat in inputs])
        return {
            # Heat that passes from one held node to another counts once, and does not cancel.
            "heat_W": np.where(given > 0, given, net),
            "conduction_W": balance.received(_ROOM, "conduction"),
            "richardson": np.array([np.nan]),
            f"nodes.{AMBIENT}.temperature_C": celsius(balance.temperatures[AMBIENT]),
            f"nodes.{AMBIENT}.heat_W": 0.0 - net,
            f"nodes.{AMBIENT}.margin_K": np.array([np.nan]),
        }

    def changes(self, situation: Situation) -> list[Change]:
        return [*of_paths(self._paths, situation), moving_air(self._environment)]

    def explain_imbalance(self, balance: Balance) -> Message | None:
        is_heated = any(node in balance.network.powers for node in self._nodes)
        is_literal = any(path.section.has("correlation") for path in self._paths)
        if not (is_heated or is_literal):
            return None
        return _explain_unbalanced(self._paths, list(self._nodes), balance)


def _read(root: Section, product: Product) -> list[Part]:
    environment, duration = product.the(Environment), read_duration(root)
    environment.refuse_unless_zero(
        "sun", "a network has no sun. Add what a surface absorbs to its node's power."
    )
    nodes = {
        name: Node(name, section, duration)
        for name, section in root.table("nodes").entries().items()
    }
    if not nodes:
        raise root.error(
            "there is no node. Add [nodes.NAME] with a temperature or a power.", "nodes"
        )
    paths = [
        _read_path(name, section, environment, nodes)
        for name, section in root.table("paths").entries().items()
    ]
    for node in nodes.values():
        node.around = _surroundings_of(node, paths)
    links = [PATH_KINDS[path.kind].build(path) for path in paths]
    return [*nodes.values(), *links, Wiring(environment, nodes, paths)]


def _surroundings_of(node: Node, paths: Sequence[Path]) -> Surroundings | None:
    """A part on a node faces the air that cools that node. Without such a path it faces none."""
    for path in paths:
        if path.source == node.name and PATH_KINDS[path.kind].surface and path.kind != "radiation":
            return path.surroundings()
    return None


def _explain_unbalanced(paths: Sequence[Path], nodes: list[str], balance: Balance) -> Message:
    """A node runs away, or the balance falls on the jump of a literal correlation."""

    def message(at: Callable[[Array], float]) -> str:
        heat = {node: at(balance.network.powers.get(node, np.zeros(1))) for node in nodes}
        found = {node: at(balance.temperatures[node]) for node in nodes}
        wild = [node for node in nodes if heat[node] and not 0 < found[node] < _RUNAWAY_K]
        literal = [
            path.section.path("correlation") for path in paths if path.section.has("correlation")
        ]
        if literal and not wild:
            return (
                f"no temperatures balance this heat, because it falls on a jump of "
                f"{' or '.join(literal)}. Remove that key to use the continuous default."
            )
        node = max(wild or nodes, key=lambda node: abs(heat[node]))
        own = [path.section.path() for path in paths if node in (path.source, path.target)]
        return (
            f"no temperatures balance the {heat[node]:g} W of nodes.{node}, because "
            f"{' and '.join(own)} and the paths beyond cannot carry that much. Lower the power, "
            "make a path larger (for a channel, its gap), or add one such as radiation."
        )

    return message


def _read_path(
    name: str, section: Section, environment: Environment, nodes: Mapping[str, Node]
) -> Path:
    if not section.has("kind"):
        raise section.error(
            f"{section.path('kind')} is missing. Add one of: {', '.join(PATH_KINDS)}.", "kind"
        )
    kind_name = section.text("kind")
    kind = PATH_KINDS[kind_name]
    for key in PATHS.members:
        if section.has(key.name) and key.name not in (*COMMON_KEYS, *kind.keys):
            remedy = kind_remedy({"kind": kind_name})
            raise section.error(f"{section.path(key.name)} does not apply here. {remedy}", key.name)
    source, target = read_node(section, "from", nodes), read_node(section, "to", nodes)
    if source == target or (source in _ROOM and target in _ROOM):
        raise section.error(
            f"{section.path()} leads from {source} to {target}. Change one of its ends."
        )
    if kind.surface and source in _ROOM:  # the room is never the surface
        source, target = target, source
    if target == SURROUNDINGS and kind.surface and kind_name != "radiation":
        raise section.error(
            f'{section.path()} ends at the surroundings, which only take radiation. Use "ambient".'
        )
    return Path(name, kind_name, source, target, section, environment, nodes)


def _refuse_clashes(
    terms: Sequence[Term], paths: Sequence[Path], nodes: Mapping[str, Node]
) -> None:
    """A part's terms and inner nodes are named after it, and may meet a name with a dot in it."""
    counts = Counter(term.name for term in terms)
    clashes = [name for name, count in counts.items() if count > 1]
    inner_nodes = [f"{path.name}.surface" for path in paths if path.kind == "heatsink"]
    clashes += [name for name in nodes if name in inner_nodes or name.startswith("sources.")]
    if clashes:
        raise InputError(f"the name {clashes[0]!r} is taken by a part of another path. Change it.")


def _refuse_floating(network: Network, nodes: Mapping[str, Node]) -> None:
    ends = {node for term in network.terms for node in (term.source, term.target)}
    anywhere = State(dict.fromkeys(ends, np.array([300.0])))

    def conducts(term: Term) -> Mask:
        return term.conductance(anywhere) > 0 if term.mode == "radiation" else np.ones(1, bool)

    links = [(term.source, term.target, conducts(term)) for term in network.terms]
    anchored = {node: np.array([node in network.fixed]) for node in (*ends, *nodes)}
    is_spreading = True
    while is_spreading:
        is_spreading = False
        for source, target, is_open in links:
            joined = (anchored[source] ^ anchored[target]) & is_open
            if joined.any():
                is_spreading = True
                anchored[source] = anchored[source] | joined
                anchored[target] = anchored[target] | joined
        links.reverse()  # a chain then settles in two sweeps, whichever way it was written
    for name, node in nodes.items():
        _refuse_node(
            node.section,
            ~anchored[name],
            "has no path to a known temperature. Join it to ambient, or to a held node.",
        )
        is_idle = np.array([name not in ends and not node.contacts])
        _refuse_node(node.section, is_idle, "is on no path. Join it or remove it.")


def _refuse_node(node: Section, where: Mask, reason: str) -> None:
    node.refuse(where, lambda _: f"{node.path()} {reason}")


def _check_environment(
    environment: Environment, paths: Sequence[Path], terms: Sequence[Term]
) -> None:
    """Refuse what no path would feel, and say which paths the stream passes by."""
    section = environment.section
    if not any(SURROUNDINGS in (term.source, term.target) for term in terms):
        section.refuse(
            environment.surroundings != environment.ambient,
            lambda _: (
                "environment.surroundings has no effect, since nothing radiates to them. "
                "Give a path to ambient an emissivity, or remove it."
            ),
            "surroundings",
        )
    if not any(path.in_stream and PATH_KINDS[path.kind].feels_stream for path in paths):
        environment.refuse_unless_zero(
            "air_speed",
            "no path feels it. Only plates, cylinders, spheres and heat sinks to ambient do.",
        )
        return
    sheltered = [
        path.section.path()
        for path in paths
        if path.target == AMBIENT and path.kind in ("channel", "rated_sink")
    ]
    section.warn(
        "still_air_path",
        (environment.air_speed > 0) & bool(sheltered),
        lambda _: (
            f"Moving air is not modelled for {', '.join(sheltered)}; still air is taken there."
        ),
    )


NODES_AND_PATHS = PartReader((NODES, PATHS), _read)
