"""`finwright schema`."""

from finwright.cli import terminal


def schema() -> None:
    """Print the JSON Schema of model and study files, for editors."""
    from finwright.reports.schema import file_schema

    terminal.say_json(file_schema())
