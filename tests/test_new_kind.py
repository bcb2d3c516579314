"""The example of the page on architecture, added to a copy of the package as that page says."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import finwright

MODEL = "[lump]\narea = '100 cm²'\npower = 2\n"
STUDY = """model = "lump.toml"
vary = { "lump.area" = { min = 2000, max = 12000, step = 1000 } }
optimize = { minimize = "lump.area", constraints = ["peak_temperature_C <= 65.5"] }
"""
RUN_EACH = """
import contextlib, io, json, sys
from finwright.cli.main import main

def run(command):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(out):
        try:
            main(command.split())
        except SystemExit as stop:
            return stop.code, out.getvalue()

print(json.dumps({command: run(command) for command in sys.argv[1:]}))
"""
COMMANDS = {
    "--help": (0, "solve"),
    "solve lump.toml --out solved": (0, "45.0 °C"),
    "solve lump.toml --set lump.power=4 --units us": (0, "149.0 °F"),
    "sweep study.toml --out swept": (0, "11 designs: 8 feasible"),
    "optimize study.toml --out best": (0, "lump.area 5000 mm²"),
    "optimize study.toml --engine optuna --json": (0, '"lump.area": 5000'),
    "batch rows.csv --model lump.toml --out rows": (0, "2 rows: 2 feasible"),
    "batch rows.csv --study study.toml --json": (0, '"lump.area": 10000'),
    "schema": (0, "that is open to the air"),
    "export lump.toml lump.stl": (2, "only a [heatsink] or an [enclosure] can be exported"),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lump")


@pytest.fixture(scope="module")
def printed(repo, folder):
    package = shutil.copytree(Path(finwright.__file__).parent, folder / "finwright")
    page = (repo / "docs/explanation/architecture.md").read_text("utf-8")
    (package / "models/lump.py").write_text(re.findall(r"```python\n(.*?)```", page, re.S)[1])
    kinds = package / "models/kinds.py"
    listed = kinds.read_text().replace("_KINDS = (", "_KINDS = (LUMP,")
    kinds.write_text(f"from finwright.models.lump import LUMP\n{listed}")
    files = {"lump.toml": MODEL, "study.toml": STUDY, "rows.csv": "id,Power\na,1\nb,4\n"}
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    done = subprocess.run(
        [sys.executable, "-c", RUN_EACH, *COMMANDS],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


def test_every_command_works_on_it(printed, folder):
    for command, (status, words) in COMMANDS.items():
        assert printed[command][0] == status, printed[command][1]
        assert words in printed[command][1]
    for out in ("solved", "swept", "best", "rows"):
        assert "data:image/png" in (folder / out / "report.html").read_text("utf-8")
