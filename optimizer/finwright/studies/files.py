"""Output files: whole or not at all, and never in an input's place."""

import os
import secrets
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from finwright.inputs.errors import InputError

Inputs = Iterable[str | os.PathLike[str]]

RESULTS = "results.csv"
REPORT = "report.html"
WORKBOOK = "results.xlsx"
BEST = "best.toml"
FITTED = "fitted.toml"
TRIALS = "trials.csv"
CASE = "case.zip"
HISTORY = "history.csv"
PARTIAL = "results.partial.csv"  # what was done before Ctrl-C
_DRAFT = ".finwright-draft"
_ABANDONED_S = 3600


def refuse_input(path: Path, inputs: Inputs) -> None:
    """Raise if `path` is one of `inputs` under any name, or is there and not a plain file."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: is in the way, and is not a file. Write to another place.")
    for source in inputs:
        with suppress(OSError):
            if path.samefile(source):
                raise InputError(f"{path}: an input is never overwritten. Write to another place.")


def draft_beside(path: Path) -> Path:
    """Name a hidden file in which the content of `path` can be written first."""
    _remove_abandoned_drafts(path.parent)
    return path.with_name(f".{secrets.token_hex(6)}{_DRAFT}")


@contextmanager
def writing(draft: Path, path: Path) -> Iterator[BinaryIO]:
    """Create a draft and its folder. An error names `path`, which the draft is to become."""
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        reason = "a file is in its folder's place" if path.parent.is_file() else error.strerror
        raise InputError(
            f"{path}: cannot be written ({reason}). Make room, or write to another place."
        ) from None


def put_in_place(draft: Path, path: Path) -> None:
    try:
        draft.replace(path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be replaced ({error.strerror}). Close it if it is open elsewhere."
        ) from None


def write_file(path: Path, content: str | bytes, *, inputs: Inputs = ()) -> None:
    """Replace a file. Text is written as UTF-8."""
    refuse_input(path, inputs)
    draft = draft_beside(path)
    try:
        with writing(draft, path) as file:
            file.write(content.encode() if isinstance(content, str) else content)
        put_in_place(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _remove_abandoned_drafts(folder: Path) -> None:
    """Remove the old drafts of runs that were killed before they could do so."""
    with suppress(OSError):
        for draft in folder.glob(f".*{_DRAFT}"):
            status = draft.stat()
            last_touched = max(status.st_mtime, status.st_ctime)
            if time.time() - last_touched > _ABANDONED_S:
                draft.unlink()
