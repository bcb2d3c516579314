"""The live page in headless Chromium. Its numbers are compared with those of the commands."""

import json
import re
import tomllib

import ezdxf
import pytest
import tomli_w
import trimesh
from playwright.sync_api import expect

import finwright
from benchmarks.page_driver import open_example, served, settled

pytestmark = pytest.mark.slow
expect.set_options(timeout=30_000)
QUESTION = (
    "--power 20 --max-temperature 110 --ambient 35 --package TO-247 --junction-to-case 0.7 "
    "--interface grease --envelope 120x100x40 --margin auto"
)


@pytest.fixture
def page(tab, server):
    """The page as it opens. It may ask nothing of any other address."""
    asked = []
    tab.on("request", lambda request: asked.append(request.url))
    tab.goto(server)
    tab.wait_for_selector("#question:not([hidden])")
    yield tab
    assert [url for url in asked if not url.startswith((server, "data:", "blob:"))] == []


@pytest.fixture
def solved(run, repo):
    """What `solve --json` prints for an example's name or a file, with these `--set` values."""

    def solved(model, *changes):
        path = repo / f"models/{model}.toml" if isinstance(model, str) else model
        return json.loads(run("solve", path, "--json", *(f"--set={c}" for c in changes))[1])

    return solved


def shown(page, selector):
    return page.locator(f"main:not([hidden]) {selector}")


def field(page, path):
    return shown(page, f'[name="{path}"]')


def expect_result(page, result):
    """Each source's gauge, and the mass."""
    for name, source in result["sources"].items():
        text = (
            f"{name}: {source['junction_temperature_C']:.1f} °C ± {result['uncertainty_K']:.1f} K"
        )
        expect(shown(page, ".gauges")).to_contain_text(text)
    settled(page)
    if mass := result.get("mass_g"):
        text = shown(page, '.headlines dt:text-is("Mass") + dd').inner_text()
        assert float(text.removesuffix(" g")) == pytest.approx(mass, rel=5e-3)


def picture_of(canvas, other_than=""):
    """Wait for the sharp picture, which has more pixels than the canvas is wide."""
    sharp = "([c, old]) => c.width > c.clientWidth && c.toDataURL() !== old && c.toDataURL()"
    return canvas.page.wait_for_function(
        sharp, arg=[canvas.element_handle(), other_than]
    ).json_value()


def download(page, label, folder):
    with page.expect_download() as started:
        page.get_by_label(f"Download {label}").click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_from_the_question_to_the_files_of_a_design(page, run, solved, tmp_path):
    def designed(*changes):
        return json.loads(run("design", *QUESTION.split(), *changes, "--json")[1])["result"]

    expect_result(page, designed())
    field(page, "power").fill("0.015 kW")
    expect_result(page, design := designed("--power", 15))
    page.get_by_role("button", name="Adjust the sink to make").click()
    page.wait_for_selector("#model:not([hidden])")
    expect_result(page, design)

    outline = shown(page, ".answer svg").first.inner_html()
    slider = page.locator('[data-key="heatsink.length"]')
    slider.click(position={"x": 0.8 * slider.bounding_box()["width"], "y": 8})
    length = float(field(page, "heatsink.length").input_value())
    assert length > design["length_mm"]
    settled(page)
    assert shown(page, ".answer svg").first.inner_html() != outline
    longer = solved(download(page, "Model", tmp_path))
    assert (longer["length_mm"], longer["fin_count"]) == (length, design["fin_count"])
    expect_result(page, longer)

    page.reload()
    expect_result(page, longer)
    assert float(field(page, "heatsink.length").input_value()) == length

    solid = trimesh.load(download(page, "STL", tmp_path))
    assert solid.volume * 2.7e-3 == pytest.approx(longer["mass_g"], rel=1e-4)
    assert ezdxf.readfile(download(page, "DXF", tmp_path)).modelspace().query("LWPOLYLINE")
    report = download(page, "Report", tmp_path).read_text("utf-8")
    assert f"{longer['sources']['source']['junction_temperature_C']:.1f} °C" in report
    assert "data:image/png" in report


def test_from_a_question_about_a_box_to_its_step_file(page, solved, tmp_path):
    page.get_by_text("A board in a box").click()
    expect(shown(page, ".verdict")).to_contain_text("holds 6 W in 120 × 80 × 40 mm")
    expect(shown(page, ".way")).to_have_count(7)
    page.get_by_label("Adjust plastic box").click()
    expect(shown(page, ".verdict")).to_contain_text("Fails")
    page.get_by_label("Apply: plan").click()
    expect(shown(page, ".verdict")).to_contain_text("Holds")
    shown(page, ".applied button").click()
    expect(shown(page, ".verdict")).to_contain_text("Fails")
    page.go_back()
    expect(shown(page, ".verdict")).to_contain_text("Holds")
    shown(page, ".naming input").fill("Gateway B")
    expect_result(page, holding := solved(download(page, "Model", tmp_path)))
    assert (holding["verdict"], holding["vent_W"] > 0) == ("holds", True)
    step = download(page, "STEP", tmp_path)
    assert step.name == "gateway-b.step"
    assert "PRODUCT('Gateway B'" in step.read_text()
    assert step.read_text().count("MANIFOLD_SOLID_BREP") == 7

    view = shown(page, "canvas")
    before = picture_of(view)
    view.press("ArrowLeft")
    turned = picture_of(view, other_than=before)
    view.press("ArrowRight")
    picture_of(view, other_than=turned)
    box = view.bounding_box()
    view.click(position={"x": 0.45 * box["width"], "y": 0.2 * box["height"]})
    expect(field(page, "enclosure.walls.front.thickness")).to_be_focused()

    page.click("#to-question")
    field(page, "power").fill("5")
    page.click("#to-model")
    expect(page.locator("#notice")).to_contain_text("an earlier question")


def test_each_field_shows_the_value_that_is_used(page, run, solved, tmp_path):
    def values():
        """Give what each field shows, which for an empty one is its default."""
        return page.evaluate(
            """[...document.querySelectorAll("main:not([hidden]) .form [name]")].map(e => [e.name,
            e.value || e.placeholder || e.selectedOptions?.[0].text.match(/\\((.*)\\)/)?.[1]])"""
        )

    field(page, "package").select_option("TO-220")
    expect(shown(page, ".verdict")).to_contain_text("No heat sink")
    expect(page.locator("#question")).to_contain_text("is given, and the margin has to allow")
    field(page, "power").fill("5")
    expect(shown(page, ".verdict")).to_contain_text("Uncertain")
    asked = dict(values())
    assert asked["junction_to_case"] == "0"
    page.get_by_role("button", name="Adjust the sink to make").click()
    page.wait_for_selector("#model:not([hidden])[data-state=current]")
    model = finwright.load_model(download(page, "Model", tmp_path))
    used = finwright.solve(model).assumed | model.given()
    showing = {path: text for path, text in values() if text and "pair" not in text}
    assert showing == {
        path: v if isinstance(v, str) else f"{v:g}" for path, v in used.items() if path in showing
    }
    assert set(used) - set(showing) <= {"sources.source.position"}
    for name in ("material", "finish", "orientation", "altitude", "junction_to_case"):
        assert [asked[name]] == [text for path, text in showing.items() if path.endswith(name)]


def test_the_three_dimensional_view_follows_the_model(page):
    open_example(page, "led-lamp")
    view, length = shown(page, "canvas"), field(page, "heatsink.length")
    own, before = length.input_value(), picture_of(view)
    length.fill("200")
    longer = picture_of(view, other_than=before)
    length.fill(own)
    assert picture_of(view, other_than=longer) == before
    open_example(page, "hot-pipe")  # it has no shape
    expect(view).to_be_hidden()


def test_a_missing_part_is_offered_as_a_button(page):
    open_example(page, "led-lamp")
    page.get_by_label("Remove led").click()
    expect(shown(page, ".verdict")).to_contain_text("Add a source")
    assert not re.search(r"[\[\]_]", shown(page, ".verdict").inner_text())
    shown(page, ".verdict button").click()
    expect(field(page, "sources.source1.power")).to_be_in_viewport()


def test_a_bad_value_shows_beside_its_field_and_no_result_looks_valid(page, solved):
    open_example(page, "led-lamp")
    length = field(page, "heatsink.length")
    for typed, cause in (("4 kg", "not a unit of a length"), ("-3", "-3"), ("long", "long")):
        length.fill(typed)
        error = shown(page, '.field:has([name="heatsink.length"]) .error')
        expect(error).to_contain_text(cause)
        expect(length).to_have_attribute("aria-invalid", "true")
        expect(shown(page, ".verdict")).to_contain_text(cause)
        settled(page, "stale")
    length.fill("4 in")
    expect_result(page, solved("led-lamp", "heatsink.length=101.6"))
    expect(error).to_be_empty()


def test_an_enclosure_with_its_pictures_and_a_pinned_design(page, solved):
    open_example(page, "computer-in-plastic")
    expect_result(page, before := solved("computer-in-plastic"))
    expect(shown(page, ".pictures img").first).to_be_visible()
    expect(page.get_by_label("Download DXF")).to_be_hidden()
    page.click(".pin")
    field(page, "enclosure.vents.inlet_area").fill("1 cm2")
    expect_result(page, after := solved("computer-in-plastic", "enclosure.vents.inlet_area=100"))
    junctions = [
        f"{r['sources']['processor']['junction_temperature_C']:.1f} °C" for r in (before, after)
    ]
    assert junctions[0] != junctions[1]
    row = shown(page, '.compare tr:has(:text-is("Junction")) > *')
    expect(row).to_have_text(["Junction", *junctions])
    page.reload()
    expect(row).to_have_text(["Junction", *junctions])
    page.get_by_text("Return to the pinned design").click()
    expect_result(page, before)
    page.go_back()
    expect_result(page, after)


def test_one_click_finds_the_best_fin_count(page, solved):
    open_example(page, "led-lamp")
    field(page, "heatsink.fin_count").fill("14")
    settled(page)
    page.get_by_label("Plot against fin count").click()
    expect(shown(page, ".trend img")).to_be_visible()
    best = int(re.search(r"best value is (\d+)", shown(page, ".sentence").inner_text())[1])
    fewer, own, more = (solved("led-lamp", f"heatsink.fin_count={best + n}") for n in (-1, 0, 1))
    assert own["peak_temperature_C"] < min(fewer["peak_temperature_C"], more["peak_temperature_C"])
    page.get_by_role("button", name=f"Use {best}", exact=True).click()
    expect_result(page, own)


def test_a_late_answer_does_not_replace_a_newer_one(page, solved):
    open_example(page, "bought-sink")
    held = []
    page.route("**/api/solve", lambda route: held.append((route, route.fetch())), times=1)
    with page.expect_request("**/api/solve"):
        field(page, "heatsink.rating").fill("30")
    field(page, "heatsink.rating").fill("5")
    expect_result(page, newer := solved("bought-sink", "heatsink.rating=5"))
    [(route, late)] = held
    route.fulfill(response=late)
    page.wait_for_timeout(300)
    junction = newer["sources"]["regulator"]["junction_temperature_C"]
    assert f"{junction:.1f} °C" in shown(page, ".verdict").inner_text()


def test_in_us_units_a_bare_number_is_in_the_unit_beside_it(page, solved, tmp_path):
    open_example(page, "led-lamp")
    page.select_option("#units", "us")
    expect(shown(page, ".gauges")).to_contain_text("°F")
    field(page, "heatsink.length").fill("4")
    field(page, "environment.ambient").fill("104")
    result = solved("led-lamp", "heatsink.length=101.6", "environment.ambient=40")
    [source] = result["sources"].values()
    fahrenheit = 1.8 * source["junction_temperature_C"] + 32
    expect(shown(page, ".gauges")).to_contain_text(f"{fahrenheit:.1f} °F")
    assert solved(download(page, "Model", tmp_path))["sources"] == result["sources"]
    page.select_option("#units", "si")
    expect_result(page, result)
    expect(field(page, "heatsink.length")).to_have_value("101.6")


def test_it_works_by_keyboard_alone(page, solved):
    def tab_to(selector):
        for _ in range(80):
            if page.evaluate("s => document.activeElement.matches(s)", selector):
                return
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("#to-examples")
    page.keyboard.press("Enter")
    tab_to("#examples .list button")
    page.keyboard.press("Enter")
    expect_result(page, solved("amplifier"))
    tab_to('[data-key="heatsink.fin_count"]')
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    expect_result(page, solved("amplifier", "heatsink.fin_count=22"))
    unnamed = """[...document.querySelectorAll("#model :is(input, select, textarea, button)")]
        .filter(e => !e.ariaLabel && !e.labels?.length && !e.textContent).map(e => e.outerHTML)"""
    assert page.evaluate(unnamed) == []


def test_a_phone_needs_no_sideways_scrolling_and_keeps_the_verdict_in_view(page):
    page.set_viewport_size({"width": 360, "height": 720})
    settled(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for name in ("sealed-computer", "display-panel", "amplifier"):
        open_example(page, name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    field(page, "heatsink.base_thickness").scroll_into_view_if_needed()
    expect(shown(page, ".brief")).to_be_in_viewport()
    expect(shown(page, ".brief")).to_contain_text("Holds")


def test_a_file_opens_and_its_text_stays_text(page, repo, solved, hostile_names, tmp_path):
    model = tomllib.loads((repo / "models/amplifier.toml").read_text())
    names = ["<img src=x onerror=alert(1)>", *hostile_names[:2], "__proto__"]
    model["sources"] = dict(zip(names, model["sources"].values(), strict=True))
    path = tmp_path / "my & your sink.toml"
    path.write_text(tomli_w.dumps(model), "utf-16")
    page.set_input_files("#file", path)
    expect(page.locator("#model-title")).to_have_text("my & your sink")
    expect_result(page, solved(path))
    assert page.locator("body script, img[src=x]").count() == 0
    assert solved(download(page, "Model", tmp_path))["sources"] == solved(path)["sources"]

    (tmp_path / "wrong.toml").write_text("[heatsink]\nlenght = 5")
    page.set_input_files("#file", tmp_path / "wrong.toml")
    expect(page.locator("#notice")).to_contain_text(re.compile("wrong.toml.*lenght.*length"))
    expect_result(page, solved(path))


def test_a_damaged_address_is_named(tab, server):
    tab.goto(f"{server}#%7B%22view%22%3A%22mod")
    expect(tab.locator("#notice")).to_contain_text("cut short")
    expect(field(tab, "power")).to_have_value("20")


def test_serve_opens_on_a_model_and_says_when_it_has_stopped(tab, repo, solved):
    with served(repo / "models/regulator-on-copper.toml") as address:
        tab.goto(address)
        expect_result(tab, solved("regulator-on-copper"))
    field(tab, "environment.ambient").fill("60")
    expect(shown(tab, ".verdict")).to_contain_text("Start it again with finwright serve")
    settled(tab, "stale")
