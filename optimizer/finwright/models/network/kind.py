"""`[nodes]` with `[paths]`: any surfaces and gaps, joined as the user likes."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Table, fold
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Message, Section
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, Balance, Network, State, Term, total
from finwright.models.core.time.keys import TIME, read_duration, read_schedule
from finwright.models.network.keys import COMMON_KEYS, NODES, PATH_KINDS, PATHS, kind_remedy
from finwright.models.network.path import Link, Path, read_node
from finwright.models.parts.environment import ENVIRONMENT, Environment, celsius

_ROOM = (AMBIENT, SURROUNDINGS)
_RUNAWAY_K = 5000.0


def build(root: Section) -> Assembly:
    environment, nodes = Environment(root), root.table("nodes").entries()
    environment.refuse_unless_zero(
        "sun", "a network has no sun. Add what a surface absorbs to its node's power."
    )
    held, powers = _read_nodes(nodes)
    limits = {name: node.number_or("max_temperature", np.nan) for name, node in nodes.items()}
    paths = [
        _read_path(name, section, environment, nodes)
        for name, section in root.table("paths").entries().items()
    ]
    if not paths:
        raise InputError("there is no path. Add [paths.NAME] with from, to and kind.")
    links = [PATH_KINDS[path.kind].build(path) for path in paths]
    terms = [term for link in links for term in link.terms]
    network = _over_time(Network(terms, environment.fixed | held, powers), root, nodes)
    network = replace(
        network,
        limits={
            n: (s.path(), limits[n])
            for n, s in nodes.items()
            if s.has("max_temperature") and n not in held
        },
    )
    _refuse_clashes(paths, links, nodes)
    _refuse_floating(network, nodes)
    _check_environment(environment, paths, links)

    def fields(balance: Balance) -> Fields:
        for link in links:
            link.warn(balance)
        temperatures = balance.temperatures
        supplied = {
            name: balance.supplied(name) if name in held else _power(balance, name)
            for name in nodes
        }
        net, given = total([*supplied.values()]), total([q.clip(0) for q in supplied.values()])
        streams = [link.richardson(balance.state) for link in links if link.richardson]
        found = {
            # Heat that passes from one held node to another counts once, and does not cancel.
            "heat_W": np.where(given > 0, given, net),
            "convection_W": balance.received(_ROOM, "convection"),
            "radiation_W": balance.received(_ROOM, "radiation"),
            "conduction_W": balance.received(_ROOM, "conduction"),
            "peak_temperature_C": celsius(reduce(np.maximum, map(temperatures.__getitem__, nodes))),
            "richardson": reduce(np.fmax, streams, np.array([np.nan])),
        }
        for name, heat in (supplied | {AMBIENT: -net}).items():
            found[f"nodes.{name}.temperature_C"] = celsius(temperatures[name])
            found[f"nodes.{name}.heat_W"] = heat + 0.0  # no negative zero
            found[f"nodes.{name}.margin_K"] = limits.get(name, np.nan) - temperatures[name]
        return found

    return Assembly(network, fields, unbalanced=partial(_explain_unbalanced, paths, [*nodes]))


def _over_time(network: Network, root: Section, nodes: Mapping[str, Section]) -> Network:
    """The network with its capacities, and with the powers that change."""
    free = {name: node for name, node in nodes.items() if name not in network.fixed}
    capacities = {
        n: node.number("heat_capacity") for n, node in free.items() if node.has("heat_capacity")
    }
    powers, schedules = dict(network.powers), {}
    for name, node in free.items():
        power = node.number("power") if node.has("pulse") else powers.get(name)
        if changing := read_schedule(node, power, read_duration(root)):
            schedules[name], powers[name] = changing
    return replace(network, powers=powers, capacities=capacities, schedules=schedules)


def _power(balance: Balance, node: str) -> Array:
    return balance.power(node) if node in balance.network.powers else np.zeros(1)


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


def _read_nodes(nodes: Mapping[str, Section]) -> tuple[dict[str, Array], dict[str, Array]]:
    """The temperatures of the held nodes, and the powers of the heated ones."""
    if not nodes:
        raise InputError("there is no node. Add [nodes.NAME] with a temperature or a power.")
    for name, node in nodes.items():
        if fold(name) in _ROOM:
            raise InputError(
                f"[{node.path()}] always exists. Remove it, and set environment.{fold(name)}."
            )
        if node.has("temperature") and node.has("power"):
            raise InputError(f"{node.path()} has both temperature and power. Keep one of them.")
    held, powers = (
        {name: node.number(key) for name, node in nodes.items() if node.has(key)}
        for key in ("temperature", "power")
    )
    return held, powers


def _read_path(
    name: str, section: Section, environment: Environment, nodes: Mapping[str, Section]
) -> Path:
    if not section.has("kind"):
        raise InputError(f"{section.path('kind')} is missing. Add one of: {', '.join(PATH_KINDS)}.")
    kind_name = section.text("kind")
    kind = PATH_KINDS[kind_name]
    for key in PATHS.members:
        if section.has(key.name) and key.name not in (*COMMON_KEYS, *kind.keys):
            remedy = kind_remedy({"kind": kind_name})
            raise InputError(f"{section.path(key.name)} does not apply here. {remedy}")
    source, target = read_node(section, "from", nodes), read_node(section, "to", nodes)
    if source == target or (source in _ROOM and target in _ROOM):
        raise InputError(
            f"{section.path()} leads from {source} to {target}. Change one of its ends."
        )
    if kind.surface and source in _ROOM:  # the room is never the surface
        source, target = target, source
    if target == SURROUNDINGS and kind.surface and kind_name != "radiation":
        raise InputError(
            f'{section.path()} ends at the surroundings, which only take radiation. Use "ambient".'
        )
    return Path(name, kind_name, source, target, section, environment, nodes)


def _refuse_clashes(
    paths: Sequence[Path], links: Sequence[Link], nodes: Mapping[str, Section]
) -> None:
    """A path's terms and inner nodes are named after it, and may meet a name with a dot in it."""
    names = Counter(term.name for link in links for term in link.terms)
    clashes = [name for name, count in names.items() if count > 1]
    clashes += [
        f"{p.name}.surface" for p in paths if p.kind == "heatsink" and f"{p.name}.surface" in nodes
    ]
    if clashes:
        raise InputError(f"the name {clashes[0]!r} is taken by a part of another path. Change it.")


def _refuse_floating(network: Network, nodes: Mapping[str, Section]) -> None:
    ends = {node for term in network.terms for node in (term.source, term.target)}
    anywhere = State(dict.fromkeys(ends, np.array([300.0])))

    def conducts(term: Term) -> Mask:
        return term.conductance(anywhere) > 0 if term.mode == "radiation" else np.ones(1, bool)

    links = [(term.source, term.target, conducts(term)) for term in network.terms]
    anchored = {node: np.array([node in network.fixed]) for node in (*ends, *nodes)}
    spreading = True
    while spreading:
        spreading = False
        for source, target, open_ in links:
            joined = (anchored[source] ^ anchored[target]) & open_
            if joined.any():
                spreading = True
                anchored[source], anchored[target] = (
                    anchored[source] | joined,
                    anchored[target] | joined,
                )
        links.reverse()  # a chain then settles in two sweeps, whichever way it was written
    for name, node in nodes.items():
        _refuse_node(
            node,
            ~anchored[name],
            "has no path to a known temperature. Join it to ambient, or to a held node.",
        )
        _refuse_node(node, np.array([name not in ends]), "is on no path. Join it or remove it.")


def _refuse_node(node: Section, where: Mask, reason: str) -> None:
    node.refuse(where, lambda _: f"{node.path()} {reason}")


def _check_environment(
    environment: Environment, paths: Sequence[Path], links: Sequence[Link]
) -> None:
    """Refuse what no path would feel, and say which paths the stream passes by."""
    section = environment.section
    if not any(SURROUNDINGS in (t.source, t.target) for link in links for t in link.terms):
        section.refuse(
            environment.surroundings != environment.ambient,
            lambda _: (
                "environment.surroundings has no effect, since nothing radiates to them. "
                "Give a path to ambient an emissivity, or remove it."
            ),
        )
    if not any(link.richardson for link in links):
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


NETWORK = Kind(
    "network", ("nodes", "paths"), Table("", "a network", (ENVIRONMENT, NODES, PATHS, TIME)), build
)
