"""Run one step of one subject, from `studies/`: python -m validation SUBJECT STEP

plan       prints the subject's cases, one JSON object on each line
simulate   solves the file CASES with the reference solver, and appends to the file RESULTS
fit        fits the constants to the stored results, and writes them into the package
calibrate  sets the size of the likely error again, without a new fit
removal    tests whether each constant is needed, and stores the table
report     prints the subject's section of the report, and draws its plots

The subject `all` takes each subject that has the step. `all report` writes the whole report.
"""

import argparse
import json
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from validation.shared import fitting, removal
from validation.shared.data import Row, read_rows

SUBJECTS = (
    "plate_fins", "radiation", "spreading", "boards", "boxes", "clearance", "enclosures",
    "top_air", "warm_up", "pin_fins", "ducts",
)  # fmt: skip
# The module of a subject that each step needs.
STEPS = {
    "plan": "plan",
    "simulate": "simulate",
    "fit": "fit",
    "calibrate": "fit",
    "removal": "fit",
    "report": "report",
}
REPORT = Path(__file__).resolve().parents[2] / "reports" / "validation"
HEADING = """# Validation

finwright against simulations that are stored in `studies/validation/`. The references are
simulated, not measured: [the manual](../../docs/explanation/validation.md) says how far to trust
them.
`python -m validation all report`, run from `studies/`, writes this page.
"""


def subjects_with(step: str) -> list[str]:
    return [name for name in SUBJECTS if find_spec(f"validation.{name}.{STEPS[step]}")]


def fit_of(subject: str) -> fitting.Fit:
    return import_module(f"validation.{subject}.fit").FIT


def simulate(solve: Callable[[Row], Row], cases: Path, results: Path) -> None:
    """Several workers may share both files. A case belongs to the one that makes its folder."""
    claims = results.with_suffix(".claimed")
    for number, case in enumerate(read_rows(cases)):
        try:
            (claims / case.get("id", f"case-{number}")).mkdir(parents=True)
        except FileExistsError:
            continue
        row = case | solve(case)
        with results.open("a") as file:
            file.write(json.dumps(row) + "\n")


def write_report(out_dir: Path) -> None:
    out_dir.mkdir(parents=True, exist_ok=True)
    sections = [import_module(f"validation.{name}.report").section(out_dir) for name in SUBJECTS]
    sections.append(removal.section([fit_of(name) for name in subjects_with("fit")]))
    (out_dir / "README.md").write_text("\n".join([HEADING, *sections]), encoding="utf-8")


def run(subject: str, step: str, files: list[Path]) -> None:
    module = import_module(f"validation.{subject}.{STEPS[step]}")
    if step == "plan":
        for case in module.cases():
            print(json.dumps(case))
    elif step == "simulate":
        simulate(module.solve, *files)
    elif step == "fit":
        fitting.refit(module.FIT)
    elif step == "calibrate":
        fitting.calibrate(module.FIT)
    elif step == "removal":
        removal.run(module.FIT)
    else:
        print(module.section(REPORT))


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        "python -m validation",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("subject", choices=[*SUBJECTS, "all"])
    parser.add_argument("step", choices=STEPS)
    parser.add_argument("files", nargs="*", type=Path, metavar="CASES RESULTS")
    given = parser.parse_args(arguments)
    able = subjects_with(given.step)
    if given.step == "simulate" and (len(given.files) != 2 or given.subject == "all"):
        parser.error("simulate needs one subject, a file of cases and a file for the results")
    if given.subject not in (*able, "all"):
        parser.error(f"only these subjects have the step {given.step}: {', '.join(able)}")

    if given.subject != "all":
        run(given.subject, given.step, given.files)
    elif given.step == "report":
        write_report(REPORT)
    else:
        for subject in able:
            run(subject, given.step, given.files)


if __name__ == "__main__":
    main()
