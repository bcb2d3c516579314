import re
from xml.etree import ElementTree

import ezdxf
import pytest
import trimesh
from ezdxf.math import area

import finwright
from finwright.reports.exports import export

DENSITY = 2.7e-3  # g/mm³, of 6063-T5
# Each with the area of its section in mm², worked by hand.
SHAPES = {
    "straight": ({}, 375 + 9 * 2 * 25),
    "tapered": ({"fin_tip_thickness": 1}, 375 + 9 * 1.5 * 25),
    "pointed": ({"fin_tip_thickness": 0}, 375 + 9 * 1 * 25),
    "two fins": ({"fin_count": 2}, 375 + 2 * 2 * 25),
    "dense": ({"fin_count": 150, "fin_thickness": 0.2}, 375 + 150 * 0.2 * 25),
    "bare plate": ({"fin_count": 0}, 375),
}


@pytest.fixture(params=SHAPES)
def exported(request, sink, tmp_path):
    changes, section = SHAPES[request.param]
    model = finwright.load_model(sink(**changes))

    def write(suffix):
        export(model, tmp_path / f"part{suffix}")
        return tmp_path / f"part{suffix}", section, finwright.solve(model)

    return write


def test_dxf_is_one_closed_profile_with_the_reported_mass(exported):
    path, section, result = exported(".dxf")
    drawing = ezdxf.readfile(path)
    [line] = drawing.modelspace()
    assert drawing.units == ezdxf.units.MM
    assert line.closed
    assert area(line.get_points("xy")) == pytest.approx(section)
    assert section * 100 * DENSITY == pytest.approx(result.mass_g)


def test_stl_is_watertight_with_the_reported_mass(exported):
    path, _, result = exported(".STL")
    mesh = trimesh.load(path)
    assert mesh.is_volume
    assert mesh.euler_number == 2
    assert mesh.area_faces.min() > 0
    assert mesh.extents == pytest.approx([75, result.height_mm, 100])
    assert mesh.volume * DENSITY == pytest.approx(result.mass_g, rel=1e-5)


def test_svg_is_the_profile_at_full_size(exported):
    path, section, _ = exported(".svg")
    root = ElementTree.parse(path).getroot()
    outline = root.find("{*}path").get("d")
    assert (root.get("width"), root.get("viewBox").split()[2]) == ("75mm", "75")
    corners = [(float(x), float(y)) for x, y in re.findall(r"[ML] (\S+) (\S+)", outline)]
    assert area(corners) == pytest.approx(section)


def test_command_takes_settings(run, repo, tmp_path):
    path = tmp_path / "new" / "lamp.stl"
    assert (
        run("export", repo / "models/led-lamp.toml", path, "--set", "heatsink.length=2in")[0] == 0
    )
    assert trimesh.load(path).extents[2] == pytest.approx(50.8)


def test_unknown_suffix_lists_the_known_ones(run, repo, tmp_path):
    status, _, message = run("export", repo / "models/led-lamp.toml", tmp_path / "lamp.iges")
    assert status == 2
    assert all(suffix in message for suffix in ("lamp.iges", ".step", ".dxf", ".stl", ".lib"))
    assert not list(tmp_path.iterdir())


def test_other_kinds_are_refused(run, repo, tmp_path):
    status, _, message = run("export", repo / "models/hot-pipe.toml", tmp_path / "pipe.stl")
    assert status == 2
    assert "hot-pipe.toml: only a [heatsink] or an [enclosure]" in message


def test_the_model_is_never_overwritten(run, repo, tmp_path):
    text = (repo / "models/led-lamp.toml").read_bytes()
    (model := tmp_path / "model.lib").write_bytes(text)
    assert run("export", model, model)[0] == 2
    assert model.read_bytes() == text
