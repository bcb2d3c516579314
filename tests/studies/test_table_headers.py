import pytest

import finwright
from finwright.models.model import read_model
from finwright.studies.tables.headers import Headers


@pytest.fixture
def read(repo):
    def read(header, model="led-lamp", cells=("1", "2")):
        headers = Headers(finwright.load_model(repo / "models" / f"{model}.toml"))
        heading = headers.read(header, cells)
        return heading and (heading.place.path, heading.unit)

    return read


@pytest.mark.parametrize(
    ("header", "path", "unit"),
    [
        ("heatsink.length [in]", "heatsink.length", "in"),
        (" HEATSINK.LENGTH\u00a0[ cm ] ", "heatsink.length", "cm"),
        ("Length\n(in)", "heatsink.length", "in"),
        ("length_mm", "heatsink.length", "mm"),
        ("Length, in", "heatsink.length", "in"),
        ("Length in cm", "heatsink.length", "cm"),
        ("Heat sink width", "heatsink.width", ""),
        ("FinCount", "heatsink.fin_count", ""),
        ("Ambient temperature (°F)", "environment.ambient", "°F"),
        ("Max. temp", "sources.led.max_temperature", ""),
        ("LED power [mW]", "sources.led.power", "mW"),
        ("junction_to_case_K_W", "sources.led.junction_to_case", "K/W"),
        ("Conductivity (W/(m·K))", "heatsink.conductivity", "W/(m·K)"),
    ],
)
def test_headers_that_name_a_key(read, header, path, unit):
    assert read(header) == (path, unit)


def test_ordinary_columns_pass_through(read):
    headers = [
        "id", "name", "notes", "Part no.", "No.", "Board no.", "Rev.2", "file.name", "Weight (g)",
        "Title", "Run", "Case", "Dept", "Power supply", "Cable length (m)", "Material no.", "Size",
        "Position", "Owner", "Country", "Speed (rpm)", "Unnamed: 0", "", "2024", "mass_g",
    ]  # fmt: skip
    for model in ("led-lamp", "card-cage", "vented-box"):
        assert [header for header in headers if read(header, model)] == []


@pytest.mark.parametrize("header", ["base_temperature_C", "sources.led.junction_temperature_C"])
def test_a_temperature_to_compare_with_passes_through(read, header):
    assert read(header) is None


@pytest.mark.parametrize(
    ("header", "remedy"),
    [
        ("heatsink.lenght", "Did you mean heatsink.length"),
        ("heatsnk.length [in]", "Did you mean heatsink.length"),
        ("sources.lde.power", "Did you mean led"),
        ("boards.colour", "not modelled for a heat sink"),
        ("Lenght (in)", "Did you mean heatsink.length"),
        ("widht_mm", "Did you mean heatsink.width"),
        ("fin_cuont", "Did you mean heatsink.fin_count"),
        ("Number of fins", "Did you mean heatsink.fin_count"),
        ("Height (mm)", "Did you mean heatsink.fin_height"),
        ("Air temp", "Did you mean environment.ambient"),
        ("Length (kg)", "not a unit of a length"),
        ("heatsink.material [mm]", "has no unit"),
    ],
)
def test_a_header_that_nearly_names_a_key_is_an_error(read, header, remedy):
    with pytest.raises(finwright.InputError, match=remedy):
        read(header)


def test_a_short_name_must_be_unambiguous(read):
    assert read("Q2 power", "amplifier") == ("sources.q2.power", "")
    assert read("Length", "vented-box") == ("enclosure.length", "")
    assert read("Board length", "vented-box") == ("enclosure.board.length", "")
    with pytest.raises(finwright.InputError, match=r"sources\.q1\.power or sources\.q2\.power"):
        read("Power (W)", "amplifier")


def test_the_cells_tell_what_an_everyday_word_means(read):
    assert read("Size", cells=["S", "XL"]) is None
    assert read("Size", cells=["10 x 12"]) == ("sources.led.size", "")
    assert read("Temperature", cells=["warm white"]) is None


def test_power_is_no_passenger_where_the_model_has_no_source():
    model = read_model({"heatsink": {}})
    with pytest.raises(finwright.InputError, match=r"sources\.NAME\.power"):
        Headers(model).read("Power (W)")
