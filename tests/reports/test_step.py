"""STEP files, as OpenCASCADE reads them, and the STL of boxes, as trimesh reads it."""

import io
from itertools import combinations
from pathlib import Path

import pytest
import trimesh

import finwright
from finwright.models.parts.materials import MATERIALS
from finwright.reports.exports import export, exported

pytest.importorskip("OCP")
from OCP.Bnd import Bnd_Box
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_ChildIterator
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_SOLID
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

MODELS = {
    path.stem: finwright.load_model(path)
    for path in Path(__file__).parents[2].glob("models/*.toml")
}
WITH_SOLIDS = [
    name
    for name, model in sorted(MODELS.items())
    if model.kind in ("enclosure", "heatsink") and "heatsink.rating" not in model.given()
]


def solids_of(model, folder, name="product"):
    export(model, path := folder / f"{name}.stp")
    document, reader = TDocStd_Document(TCollection_ExtendedString("XCAF")), STEPCAFControl_Reader()
    reader.ReadFile(str(path))
    assert reader.Transfer(document)
    found, labels = {}, TDF_ChildIterator(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()))
    while labels.More():
        shape, title = XCAFDoc_ShapeTool.GetShape_s(labels.Value()), TDataStd_Name()
        if shape.ShapeType() == TopAbs_SOLID and labels.Value().FindAttribute(
            title.GetID_s(), title
        ):
            found[title.Get().ToExtString()] = shape
        labels.Next()
    return found


def volume(shape):
    BRepGProp.VolumeProperties_s(shape, properties := GProp_GProps())
    return properties.Mass()


def are_apart(first, second):
    boxes = Bnd_Box(), Bnd_Box()
    for shape, box in zip((first, second), boxes, strict=True):
        BRepBndLib.Add_s(shape, box)
    return boxes[0].IsOut(boxes[1]) or volume(BRepAlgoAPI_Common(first, second).Shape()) < 1e-6


def density(name, result):
    """Give that of a solid in g/mm³, from the model's keys. Electronics and shields have none."""
    values, words = result.assumed | result.model.given(), name.split()
    own = values.get("enclosure.material")
    if result.kind == "heatsink" or name == "heat sink":
        own = values.get("heatsink.material") or values["enclosure.heatsink.material"]
    elif words[:2] == ["bridge", "of"]:
        own = values[f"sources.{words[2]}.bridge.material"]
    elif words[1:2] == ["wall"]:
        upper = {"horizontal_up": "front", "vertical": "top"}[values["enclosure.orientation"]]
        tables = [words[0], *["above"] * (words[0] == upper)]
        own = next(
            (values[k] for t in tables if (k := f"enclosure.walls.{t}.material") in values), own
        )
    elif words[1:2] == ["lining"]:
        own = "foam"
    else:
        return 0
    return MATERIALS[own].density * 1e-6


def check(model, folder):
    solids, result = solids_of(model, folder), finwright.solve(model)
    assert [name for name, shape in solids.items() if not BRepCheck_Analyzer(shape).IsValid()] == []
    assert [(a, b) for a, b in combinations(solids, 2) if not are_apart(solids[a], solids[b])] == []
    mass = sum(volume(shape) * density(name, result) for name, shape in solids.items())
    assert mass == pytest.approx(result.mass_g, rel=0.01)
    return solids


@pytest.mark.parametrize("name", WITH_SOLIDS)
def test_the_solids_are_valid_apart_and_as_heavy_as_the_model(name, tmp_path):
    check(MODELS[name], tmp_path)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("led-lamp", {"heatsink.fin_tip_thickness": 0}),
        ("pin-sink", {"heatsink.pin_section": "square"}),
        ("metal-lid", {"enclosure.walls.left.lining.thickness": 3, "enclosure.vents.height": 20,
                       "enclosure.vents.inlet_area": 2500, "enclosure.vents.outlet_area": 900}),
    ],
)  # fmt: skip
def test_other_shapes(name, values, tmp_path):
    check(MODELS[name].with_values(values), tmp_path)


def test_a_name_stays_a_name(tmp_path):
    tables, name = MODELS["vented-box"].to_dict(), "l'été \"芯片\" \\X2\\ 🔥');#1=("
    tables["sources"][name] = tables["sources"].pop("processor")
    assert name in solids_of(finwright.load_model(tables), tmp_path, "Ünit's")


def test_the_stl_of_a_box_has_its_volume(tmp_path):
    model = MODELS["computer-in-plastic"]
    mesh = trimesh.load(
        io.BytesIO(exported(finwright.solve(model), ".stl", "box")), "stl", process=False
    )
    assert mesh.volume == pytest.approx(
        sum(map(volume, solids_of(model, tmp_path).values())), rel=1e-4
    )
