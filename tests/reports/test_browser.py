"""The page in headless Chromium, driven through its debugging pipe."""

import json
import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest
import tomli_w

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
pytestmark = pytest.mark.skipif(not CHROMIUM or os.name != "posix", reason="needs Chromium")

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe"
)
FAULTS = """(() => {
  const faults = [], width = document.documentElement.clientWidth;
  const shown = [...document.querySelectorAll("h1, h2, h3, p, li, dt, dd, th, td, img, figcaption")]
    .map(element => [element, element.getBoundingClientRect()])
    .filter(([, box]) => box.width && box.height);
  shown.forEach(([element, a], i) => {
    const name = element.tagName + " " + element.textContent.slice(0, 40);
    if (a.left < 0 || a.right > width + 0.5 || element.scrollWidth > element.clientWidth + 1)
      faults.push("cut off: " + name);
    if (element.naturalWidth === 0) faults.push("broken picture");
    for (const [, b] of shown.slice(i + 1))
      if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1.5
          && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1.5)
        faults.push("overlaps: " + name);
  });
  return faults;
})()"""


class Browser:
    def __init__(self, process):
        self._process, self._session, self._unread, self.events = process, {}, b"", []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Network.enable")
        self.call("Page.enable")

    def call(self, method, **params):
        message = {"id": 1, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while "id" not in (reply := self._read()):
            self.events.append(reply)
        return reply["result"]

    def open(self, path, width):
        """Loads a page, and gives the addresses that were asked for."""
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **size)
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.events.append(self._read())
        asked = (e for e in self.events if e["method"] == "Network.requestWillBeSent")
        return [event["params"]["request"]["url"] for event in asked]

    def evaluate(self, script):
        return self.call("Runtime.evaluate", expression=script, returnByValue=True)["result"][
            "value"
        ]

    def _read(self):
        while b"\0" not in self._unread:
            more = self._process.stdout.read1(1 << 20)
            assert more, "Chromium stopped"
            self._unread += more
        message, self._unread = self._unread.split(b"\0", 1)
        return json.loads(message)


@contextmanager
def chromium(profile):
    flags = [*FLAGS.split(), f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
    # Chromium reads its orders from descriptor 3 and answers on 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", CHROMIUM, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield Browser(process)
        finally:
            process.terminate()


def test_page_fits_a_desk_and_a_phone_and_asks_for_nothing(run, sink, hostile_names, tmp_path):
    names = [*hostile_names, "a_very_long_name_" * 6]
    model = sink({name: {"power": 9, "size": [9, 9], "max_temperature": 90} for name in names})
    (tmp_path / "model.toml").write_text(tomli_w.dumps(model), "utf-8")
    run("solve", tmp_path / "model.toml", "--out", tmp_path)
    page = tmp_path / "report.html"
    with chromium(tmp_path / "profile") as browser:
        for width in (1280, 760, 360):
            asked = browser.open(page, width)
            assert {url for url in asked if not url.startswith("data:")} == {page.as_uri()}
            assert browser.evaluate(FAULTS) == []
        assert browser.evaluate("document.images.length") == 7
        assert browser.evaluate("document.scripts.length") == 0
        assert hostile_names[0] in browser.evaluate("document.body.innerText")
