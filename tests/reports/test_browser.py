"""The report in headless Chromium."""

import tomli_w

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


def test_page_fits_a_desk_and_a_phone_and_asks_for_nothing(run, sink, hostile_names, tmp_path, tab):
    names = [*hostile_names, "a_very_long_name_" * 6]
    model = sink({name: {"power": 9, "size": [9, 9], "max_temperature": 90} for name in names})
    (tmp_path / "model.toml").write_text(tomli_w.dumps(model), "utf-8")
    run("solve", tmp_path / "model.toml", "--out", tmp_path)
    address, asked = (tmp_path / "report.html").as_uri(), set()
    tab.on("request", lambda request: asked.add(request.url))
    for width in (1280, 760, 360):
        tab.set_viewport_size({"width": width, "height": 800})
        tab.goto(address)
        assert tab.evaluate(FAULTS) == []
    assert {url for url in asked if not url.startswith("data:")} == {address}
    assert tab.evaluate("document.images.length") == 9
    assert tab.evaluate("document.scripts.length") == 0
    assert hostile_names[0] in tab.evaluate("document.body.innerText")
