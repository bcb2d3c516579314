import io
import subprocess
import sys

import matplotlib.style
import matplotlib.text
import numpy as np
import pandas as pd
import pytest

import finwright
from finwright import plots
from finwright.models.result import part_of
from finwright.models.sinks.part import HeatedPlate

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # a missing glyph, a failed layout

SINK = {
    "length": 100, "width": 75, "fin_count": 9, "fin_height": 25, "fin_thickness": 2,
    "base_thickness": 5,
}  # fmt: skip
CHIP = {"power": 15, "size": [12, 12], "position": [20, -10], "max_temperature": 75}
MODEL = {"heatsink": SINK, "sources": {"chip": CHIP}}
BOARDS = {"length": 200, "width": 150, "count": 8, "spacing": 12, "power": 5}


def texts(figure):
    """What the figure says, once it is drawn and all of that is seen to lie on it."""
    figure.draw_without_rendering()
    assert all(
        figure.bbox_inches.padded(0.02).contains(*c) for c in figure.get_tightbbox().corners()
    )
    return [text.get_text() for text in figure.findobj(matplotlib.text.Text)]


def labelled(figure, start):
    handles, labels = figure.axes[0].get_legend_handles_labels()
    return next(h for h, label in zip(handles, labels, strict=True) if label.startswith(start))


@pytest.mark.parametrize(
    "model",
    [
        {"heatsink": SINK | {"base_temperature": 5, "tilt": 30, "fin_tip_thickness": 0}},
        {"heatsink": SINK | {"fin_count": 0}, "sources": {"off": {"power": 0, "size": [5, 5]}}},
        MODEL | {"heatsink": SINK | {"length": 2000, "width": 40}, "environment": {"sun": 900}},
        {"boards": BOARDS},
        "outdoor-box",
        "display-panel",
    ],
)
def test_every_picture_of_an_odd_design_can_be_drawn(model, repo):
    result = finwright.solve(repo / f"models/{model}.toml" if isinstance(model, str) else model)
    assert len(plots.names(result)) >= 2
    for name in plots.names(result):
        assert "nan" not in " ".join(texts(plots.draw(result, name, units="us"))).split()


def test_the_section_is_dimensioned_in_either_units():
    result = finwright.solve(MODEL)
    assert {"75", "30", "25", "5", "7.12"} <= set(texts(plots.draw(result, "section")))
    assert {"Section [in]", "2.953"} <= set(texts(plots.draw(result, "section", units="us")))


def test_the_map_agrees_with_the_results():
    result = finwright.solve(MODEL)
    cells = np.linspace(-0.5, 0.5, 81)[1::2]  # the centres of forty equal cells
    whole = part_of(result, HeatedPlate).temperatures(100 * cells, 75 * cells)
    under = part_of(result, HeatedPlate).temperatures(20 + 12 * cells, -10 + 12 * cells)
    assert whole.mean() == pytest.approx(result.base_temperature_C, abs=0.05)
    assert under.mean() == pytest.approx(result.sources["chip"].sink_temperature_C, abs=0.05)


def test_the_power_curve_passes_through_the_design():
    result = finwright.solve(MODEL)
    power, rise = plots.draw(result, "power-curve").axes[0].lines[0].get_data()
    assert np.interp(15, power, rise) == pytest.approx(result.base_temperature_C - 25, abs=0.05)


def test_the_marked_optimum_beats_its_neighbours():
    model = finwright.load_model({"heatsink": SINK | {"base_temperature": 75}})
    [[gap, heat]] = labelled(plots.draw(finwright.solve(model), "spacing"), "Optimum").get_xydata()
    table = finwright.evaluate(model, pd.DataFrame({"heatsink.fin_count": range(2, 30)}))
    best = table.loc[table["heat_W"].idxmax()]
    assert (gap, heat) == pytest.approx((best["fin_spacing_mm"], best["heat_W"]))


def test_names_are_drawn_as_text():
    names = ["<script>", "=1+1", "$\\bad{$", "a\nb", "芯"]
    result = finwright.solve(MODEL | {"sources": {n: {"power": 2, "size": [9, 9]} for n in names}})
    drawn = {"<script>", "=1+1", "\\$\\bad{\\$", "a b", "\\u82af"}
    assert drawn <= set(texts(plots.draw(result, "chain")))
    for name in ("plan", "base-map", "orientations"):
        assert texts(plots.draw(result, name))


@pytest.mark.parametrize(
    "vary",
    [
        {"heatsink.fin_spacing": {"min": 2, "max": 20}},
        {"heatsink.orientation": ["vertical", "sideways"]},
        {"heatsink.fin_count": [3, 9, 20, 60], "heatsink.fin_height": [5, 30]},  # 60 do not fit
        {"sources.chip.interface": [0.1, "grease"], "sources.chip.power": [5, 30]},
    ],
)
def test_a_sweep_shows_what_is_infeasible(vary):
    table = finwright.sweep({"model": MODEL, "vary": vary})
    assert 0 < table["feasible"].sum() < len(table)
    first, *_ = (texts(plots.draw(table, name)) for name in plots.names(table))
    assert {"Over a limit", "chip junction temperature [°C]"} <= set(first)


def test_any_field_of_any_rows():
    heights = np.linspace(5, 40, 50)
    designs = pd.DataFrame({"heatsink.fin_height": heights, "heatsink.length": 3 * heights + 60})
    table = finwright.evaluate(MODEL, designs)
    figure = plots.draw(table, "rows", field="mass_g")
    assert labelled(figure, "Feasible").get_data().values.sum() == table["feasible"].sum()
    assert "Mass [oz]" in texts(plots.draw(table[:5], "rows", field="mass_g", units="us"))


@pytest.mark.parametrize(
    "aims", [["mass_g", "peak_temperature_C"], ["mass_g", "peak_temperature_C", "volume_cm3"]]
)
def test_a_search_shows_its_knee_and_its_progress(aims):
    vary = {
        "heatsink.fin_count": {"min": 3, "max": 12},
        "heatsink.fin_height": {"min": 5, "max": 50},
    }
    best = finwright.optimize(
        {"model": MODEL, "vary": vary, "optimize": {"minimize": aims}}, trials=400
    )
    [knee] = labelled(plots.draw(best, "front"), "Knee").get_xydata()
    assert knee == pytest.approx([best.result.mass_g, best.result.peak_temperature_C])
    lightest = labelled(plots.draw(best, "convergence"), "Best").get_ydata()[-1]
    assert lightest == pytest.approx(best.front[0].result.mass_g)
    assert "(knee)" in best._repr_html_()
    assert "<table" in best.result._repr_html_()


@pytest.mark.parametrize(
    ("name", "options", "remedy"),
    [("secton", {}, "Did you mean section"), ("plan", {"units": "metric"}, '"us"'),
     ("plan", {"field": "mass_g"}, "only to a table")],
)  # fmt: skip
def test_mistakes_are_named(name, options, remedy):
    with pytest.raises(finwright.InputError, match=remedy):
        plots.draw(finwright.solve(MODEL), name, **options)


def test_a_notebook_gets_text_and_pictures_without_heavy_imports_or_pyplot():
    script = f"""
import sys, finwright
html = finwright.solve({MODEL | {"sources": {"<b>": CHIP}}})._repr_html_()
assert "&lt;b&gt; reaches" in html and "<b>" not in html and "<style" not in html
assert not {{"matplotlib", "pandas", "scipy"}} & set(sys.modules)
from finwright import plots
assert plots.draw(finwright.solve({MODEL}), "section")._repr_png_().startswith(b"\\x89PNG")
assert "matplotlib.pyplot" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", ["section", "chain", "spacing"])
def test_a_dark_style_changes_no_picture(repo, name):
    result = finwright.solve(repo / "models/led-lamp.toml")

    def pixels():
        file = io.BytesIO()
        plots.draw(result, name).savefig(file, format="raw", dpi=30)
        return file.getvalue()

    with matplotlib.style.context("dark_background"):
        dark = pixels()
    assert dark == pixels()
