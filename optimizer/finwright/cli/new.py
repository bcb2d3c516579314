"""`finwright new`."""

from typing import Annotated

import typer

from finwright import examples
from finwright.cli.printing.terminal import say, say_rows


def new(
    kind: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="A kind such as heatsink, or an example."),
    ] = None,
) -> None:
    """Print a file to start from. Without a name, list them."""
    if kind is not None:
        print(examples.find_example(kind).text, end="")
        return
    for title, group in (
        ("Commented files of each kind:", examples.starters()),
        ("Examples:", examples.worked()),
        ("Studies, for optimize and sweep:", examples.studies()),
    ):
        say(title)
        say_rows((example.name, example.summary) for example in group)
        say()
    say("To save one: finwright new NAME > FILE.toml")
