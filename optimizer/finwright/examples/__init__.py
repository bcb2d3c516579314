"""The files that are shipped: a commented one of each kind, and worked models and studies."""

import re
from pathlib import Path
from typing import NamedTuple

from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.inputs.keys import fold

_HERE = Path(__file__).parent
_MODEL_PATH = re.compile(r'^model = "\.\./models/(.*)\.toml".*\n', re.MULTILINE)


class Example(NamedTuple):
    """Its text is ASCII, so that no shell can change it on the way to a file."""

    name: str
    text: str

    @property
    def summary(self) -> str:
        return self.text.partition("\n")[0].partition(" Run it with")[0].removeprefix("# ")


def starters() -> list[Example]:
    return _read(_HERE / "starters")


def worked() -> list[Example]:
    """A wheel holds a copy of the checkout's folder `models`."""
    return _read(_HERE / "models") or _read(_HERE.parents[2] / "models")


def studies() -> list[Example]:
    """Each holds its model in the place of that model's path, so that it needs no other file."""
    found = _read(_HERE / "studies") or _read(_HERE.parents[2] / "studies")
    models = {example.name: example.text for example in worked()}

    def with_its_model(text: str) -> str:
        path = _MODEL_PATH.search(text)
        assert path
        tables = re.sub(r"^\[", "[model.", models[path[1]], flags=re.MULTILINE)
        return f"{_MODEL_PATH.sub('', text)}\n{tables}"

    return [Example(each.name, with_its_model(each.text)) for each in found]


def find_example(name: str) -> Example:
    known = {fold(example.name): example for example in (*starters(), *worked(), *studies())}
    if (example := known.get(fold(name).removesuffix(".toml"))) is None:
        remedy = suggest(name, [example.name for example in known.values()])
        raise InputError(f"{show(name)}: unknown kind or example. {remedy}")
    return example


def _read(folder: Path) -> list[Example]:
    return [Example(path.stem, path.read_text("ascii")) for path in sorted(folder.glob("*.toml"))]
