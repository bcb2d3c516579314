"""Use an installed finwright outside the checkout: a design, two examples and the page."""

import json
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

sys.path.append(str(Path(__file__).parents[1] / "studies/benchmarks"))
from page_driver import served


def finwright(*arguments: str) -> bytes:
    return subprocess.check_output([Path(sys.executable).with_name("finwright"), *arguments])


finwright("design", "--power", "20", "--max-temperature", "85", "--envelope", "4x3x1.5in")
Path("study.toml").write_bytes(finwright("new", "spacing"))
finwright("sweep", "study.toml")
Path("lamp.toml").write_bytes(finwright("new", "led-lamp"))
junction = json.loads(finwright("solve", "lamp.toml", "--json"))["sources"]["led"]
fetch = build_opener(ProxyHandler({})).open
with served("lamp.toml") as address:
    assert b"main.js" in fetch(address).read()
    assert fetch(f"{address}main.js").read()
    body = json.dumps({"model": json.load(fetch(f"{address}api/start"))["model"]}).encode()
    reply = fetch(Request(f"{address}api/solve", body, {"Content-Type": "application/json"}))
    assert f"{junction['junction_temperature_C']:.1f}" in json.load(reply)["answer"]["sentence"]
