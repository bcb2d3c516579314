"""A bookmark of the page, in the first format of its address."""

from pathlib import Path

from benchmarks.page_driver import settled

FRAGMENT = Path(__file__).with_name("address-1.txt").read_text("ascii").strip()


def test_a_bookmark_keeps_its_model_its_pinned_design_and_its_question(tab, server):
    tab.goto(server + FRAGMENT)
    settled(tab)
    assert tab.inner_text("#model-title") == "bought-sink"
    assert tab.input_value('#model [name="environment.ambient"]') == "122"
    assert tab.input_value('#model [name="sources.regulator.package"]') == "TO-220"
    rating = tab.locator('.compare tr:has-text("heatsink.rating")').inner_text()
    assert rating.split()[1::2] == ["28.8", "21.6"]  # 16 and 12 K/W, in °F/W
    tab.click("#to-question")
    assert tab.input_value('#question [name="power"]') == "7"
