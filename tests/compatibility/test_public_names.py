"""A name that was released stays. `public-names.txt` lists them; new ones must join it."""

import inspect
from pathlib import Path

import typer

import finwright
from finwright import correlations, plots
from finwright.cli.main import app
from finwright.inputs.keys import Table
from finwright.models.kinds import KINDS
from finwright.studies.study import STUDY

RELEASED = Path(__file__).with_name("public-names.txt")


def python_names():
    for module in (finwright, correlations, plots):
        for name in module.__all__:
            yield f"{module.__name__}.{name}"
            if inspect.isfunction(member := getattr(module, name)):
                parameters = inspect.signature(member).parameters
                yield from (f"{module.__name__}.{name}({parameter})" for parameter in parameters)


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        yield from (f"finwright {name} {flag}" for param in command.params for flag in param.opts)


def keys(table, path):
    for member in table.members:
        if isinstance(member, Table):
            yield from keys(member, f"{path}{member.name}.")
        else:
            yield f"{path}{member.name}"
            yield from (f"{path}{member.name} = {option}" for option in member.options)


def fields(repo):
    for path in (repo / "models").glob("*.toml"):
        result = finwright.solve(path).to_dict()
        yield from (f"{result['kind']} result {name}" for name in result)
        for group in ("sources", "nodes", "walls"):
            for entry in result.get(group, {}).values():
                yield from (f"{result['kind']} result {group}.{name}" for name in entry)


def public_names(repo):
    tables = [*(kind.schema for kind in KINDS.values()), STUDY]
    declared = (name for table in tables for name in keys(table, "key "))
    return {*python_names(), *flags(), *declared, *fields(repo)}


def test_released_names_stay_and_new_ones_are_listed(repo):
    released, present = set(RELEASED.read_text("utf-8").splitlines()), public_names(repo)
    assert not released - present, "released names are gone"
    assert not present - released, f"add these to {RELEASED.name}, if they are meant to be public"
