"""A sweep's results, as the terminal shows them."""

import pandas as pd

from finwright.cli.printing import table as shown
from finwright.cli.printing.terminal import say, say_rows
from finwright.reports.text.display import Display, count
from finwright.studies.sweep import Swept


def say_sweep(swept: Swept, display: Display) -> None:
    study, table = swept.study, swept.table
    paths = [varied.path for varied in study.vary]

    def say_designs(designs: pd.DataFrame) -> None:
        variables = shown.variable_columns(designs, study.model, paths, display)
        fields = shown.field_columns(designs, paths, [*swept.best], display)
        shown.say_table(designs, variables + fields)
        say()

    for note in swept.notes:
        say(note, "Note: ")
    if swept.size > shown.SHOWN_ROWS:
        table = table.sample(min(len(table), shown.SHOWN_ROWS // 2), random_state=0).sort_index()
        say(f"A sample of {len(table)} designs:")
    say_designs(table)
    for name, row in swept.best.items():
        say(f"The feasible design with the best {name}:")
        say_designs(row)
    shown.say_row_counts(swept.row_counts, "design")
    if swept.broken:
        say("Limits exceeded:")
        say_rows((limit, count(n, "design")) for limit, n in swept.broken.most_common())
    if swept.interrupted:
        say(f"Stopped with {swept.size - swept.row_counts.rows:,} designs left.")
    say(f"Results: {swept.path}" if swept.path else "--out DIR writes the whole table, and plots.")
