"""A quick estimate of the end of a warm-up, with which a search can rank its designs."""

from dataclasses import replace

from finwright.arrays import Array
from finwright.models.core.steady import solve_balance
from finwright.models.core.terms import AMBIENT, Balance, Contacts, Network, Term
from finwright.models.core.time.layers import in_layers


def estimate_warm_up(network: Network, duration: float) -> Balance:
    """Take the whole duration as one implicit step, at the mean powers.

    That is a steady problem, in which each capacity is a conductance to the ambient. It is exact
    for a very short and a very long duration, and reads up to a quarter too cool between them.
    """
    terms, capacities = in_layers(network)
    terms += [_storing(node, capacity / duration) for node, capacity in capacities.items()]
    contacts = [_growing(each, 1 / duration) for each in network.contacts]
    one_step = replace(network, terms=terms, package_terms=(), contacts=contacts)
    return replace(solve_balance(one_step), network=network)


def _storing(node: str, conductance: Array) -> Term:
    return Term(f"{node} stores", node, AMBIENT, "conduction", lambda _: conductance)


def _growing(contacts: Contacts, rate: float) -> Contacts:
    return replace(contacts, spread=lambda state, heats, _: contacts.spread(state, heats, rate))
