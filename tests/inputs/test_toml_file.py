import pytest

from finwright import InputError
from finwright.inputs.toml_file import SIZE_LIMIT, read_toml

TEXT = '# Kühlkörper\n[environment]\nambient = "35 °C"\n'


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_files_as_people_save_them(tmp_path, encoding, newline):
    path = tmp_path / "model.toml"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert read_toml(path)[0] == {"environment": {"ambient": "35 °C"}}


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"[a]\nlength = 100 mm\n", r'line 2.*length = "100 mm"'),
        ("length = “4 in”".encode(), "straight quotes"),
        (b"a = 1\na = 2\n", "once"),
        (b"PK\x03\x04\x00\x00\x81\x8d" * 9, "encoding|not valid TOML"),
        (b"a = " + b"[" * 5000, "nested"),
        (b" " * (SIZE_LIMIT + 1), "limit"),
    ],
    ids=["unquoted", "curly", "twice", "binary", "deep", "large"],
)
def test_a_bad_file_gets_one_line(tmp_path, content, says):
    path = tmp_path / "model.toml"
    path.write_bytes(content)
    with pytest.raises(InputError, match=says) as error:
        read_toml(path)
    assert str(error.value).startswith(str(path))
    assert "\n" not in str(error.value)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_toml(tmp_path / "none.toml")
    with pytest.raises(InputError, match="cannot be read"):
        read_toml(tmp_path)
