"""`finwright schema`."""

from finwright.cli.printing import terminal


def schema() -> None:
    """Print the JSON Schema of model and study files, for editors."""
    from finwright.reports.exports.schema import file_schema

    terminal.say_json(file_schema())
