"""The relations behind one result, in words."""

from collections import defaultdict

from finwright.models.result import Result
from finwright.reports.text import summary
from finwright.reports.text.summary import Row

_MOST_NAMES = 6


def relations(result: Result) -> list[Row]:
    """A heading and a sentence for each. The terms themselves say which ones ran."""
    terms = result.terms.values()
    users = defaultdict(list)
    for name, term in result.terms.items():
        if term.get("correlation"):
            users[_relation(result, name)].append(name)
    rows: list[Row] = [(relation, f"For {_some(names)}") for relation, names in users.items()]
    has_copper = any(path.endswith(".layers") for path in summary.values(result))
    general = (
        (
            any(term.mode == "radiation" for term in terms),
            "Radiation",
            "Stefan–Boltzmann exchange between gray, diffuse surfaces",
        ),
        (
            any(term.get("fin_efficiency") for term in terms),
            "Fins",
            "One-dimensional fin theory (Gardner 1945), with the tip of Harper and Brown (1922)",
        ),
        (
            has_copper,
            "Copper",
            "Finite volumes on rings around each pad, at four depths in the board",
        ),
        (summary.is_bought(result), "Rating", "Scaled as the fourth root of the rise"),
        (
            summary.sized_sources(result) and not has_copper,
            "Spreading",
            "The series of Muzychka, Culham and Yovanovich (2003), with fins where they stand",
        ),
        (
            getattr(result, "richardson", None),
            "Moving air",
            "Forced and natural convection blended; not validated against CFD",
        ),
        (
            summary.is_over_time(result),
            "Time",
            "Implicit steps of third order (Alexander 1977). The air is taken to respond at once",
        ),
        (users, "Air", "Dry, as in the U.S. Standard Atmosphere, at the film temperature"),
        (
            result.uncertainty_K,
            "Likely error",
            "From each term's error against simulation, or from judgement where there is none",
        ),
    )
    return rows + [(use, relation) for applies, use, relation in general if applies]


def _relation(result: Result, term: str) -> str:
    """In a network, a correlation's name means little without its kind of path."""
    paths, name = result.model.document.get("paths", {}), result.terms[term].correlation
    if path := paths.get(term) or paths.get(term.rpartition(".")[0]):
        name = f"{path['kind'].replace('_', ' ')}: {name}"
    return name[0].upper() + name[1:]


def _some(names: list[str]) -> str:
    rest = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {rest} more" if rest > 0 else "")
