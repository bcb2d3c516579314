from unittest.mock import Mock

import pytest

from finwright import InputError
from finwright.studies.files import write_file
from finwright.studies.folder import Folder


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    write_file(tmp_path / "a", "old")
    monkeypatch.setattr("os.fsync", Mock(side_effect=KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt):
        write_file(tmp_path / "a", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old"}


def test_an_input_is_kept_under_any_name(tmp_path):
    table = tmp_path / "in" / "results.csv"
    write_file(table, "mine")
    (tmp_path / "link").symlink_to(table.parent)
    with pytest.raises(InputError, match="never overwritten"):
        write_file(tmp_path / "link" / "results.csv", "new", inputs=["", "gone", table])
    assert table.read_text() == "mine"


@pytest.mark.parametrize(
    ("name", "reason"), [("file/a", "in its folder's place"), ("", "not a file")]
)
def test_something_in_the_way_is_named(tmp_path, name, reason):
    write_file(tmp_path / "file", "")
    with pytest.raises(InputError, match=reason):
        write_file(tmp_path / name, "new")


def test_a_folder_that_denies_writing_is_tried_once(tmp_path, monkeypatch):
    tried = []

    def deny(path, *_):
        tried.append(path)
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(type(tmp_path), "open", deny)
    with pytest.raises(InputError, match=r"cannot be written \(Permission denied"):
        Folder(tmp_path / "out", [], [])
    assert len(tried) == 1
