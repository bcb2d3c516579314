"""The `finwright` command. Exit status: 0 done, 1 a limit is broken or rows failed, 2 bad input."""

import atexit
import gc
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from finwright.cli.advise import advise
from finwright.cli.batch import batch
from finwright.cli.design import design
from finwright.cli.export import export
from finwright.cli.fit import fit
from finwright.cli.new import new
from finwright.cli.optimize import optimize
from finwright.cli.printing import terminal
from finwright.cli.schema import schema
from finwright.cli.serve import serve
from finwright.cli.solve import solve
from finwright.cli.sweep import sweep
from finwright.cli.verify import verify
from finwright.inputs.errors import InputError

_PIPE_CLOSED = 141

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_MAIN_JOBS = (design, serve, solve, advise, fit, verify, optimize, sweep, batch)
for command in (*_MAIN_JOBS, new, export, schema):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"finwright {version('finwright')}")
        raise typer.Exit


@app.callback()
def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Cooling for electronics: heat sinks, stacks of boards and enclosures."""


def main(arguments: list[str] | None = None) -> None:
    # Python's last search for unused objects would take a tenth of a short command's time.
    atexit.register(gc.freeze)
    terminal.use_any_encoding()
    try:
        app(arguments, prog_name="finwright")
    except SystemExit as stopped:
        if isinstance(stopped.__context__, BrokenPipeError):
            sys.exit(_PIPE_CLOSED)  # Typer's status 1 would say that a limit is broken
        raise
    except InputError as error:
        terminal.complain(str(error))
        sys.exit(2)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        terminal.complain(f"{place}{error.strerror or error}. Check the path and its permissions.")
        sys.exit(2)
