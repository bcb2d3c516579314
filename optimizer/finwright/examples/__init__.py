"""The model files that are shipped: a commented one of each kind, and worked examples."""

from pathlib import Path
from typing import NamedTuple

from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.inputs.keys import fold

_HERE = Path(__file__).parent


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


def find_example(name: str) -> Example:
    known = {fold(example.name): example for example in (*starters(), *worked())}
    if (example := known.get(fold(name).removesuffix(".toml"))) is None:
        remedy = suggest(name, [example.name for example in known.values()])
        raise InputError(f"{show(name)}: unknown kind or example. {remedy}")
    return example


def _read(folder: Path) -> list[Example]:
    return [Example(path.stem, path.read_text("ascii")) for path in sorted(folder.glob("*.toml"))]
