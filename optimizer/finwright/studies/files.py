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


@contextmanager
def replacing(path: Path, *, inputs: Inputs = ()) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` if the block ends well. Its folder is made."""
    refuse_input(path, inputs)
    draft = path.with_name(f".{secrets.token_hex(6)}{_DRAFT}")
    _remove_abandoned_drafts(path.parent)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = draft.open("xb")
    except OSError as error:
        reason = "a file is in its folder's place" if path.parent.is_file() else error.strerror
        raise InputError(f"{path}: cannot be written ({reason}). Write to another place.") from None
    try:
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        try:
            draft.replace(path)
        except OSError as error:
            raise InputError(
                f"{path}: cannot be replaced ({error.strerror}). Close it if it is open elsewhere."
            ) from None
    finally:
        draft.unlink(missing_ok=True)


def write_file(path: Path, content: str | bytes, *, inputs: Inputs = ()) -> None:
    """Replace a file. Text is written as UTF-8."""
    with replacing(path, inputs=inputs) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def _remove_abandoned_drafts(folder: Path) -> None:
    """A run that was killed could not remove its own."""
    with suppress(OSError):
        for draft in folder.glob(f".*{_DRAFT}"):
            if time.time() - draft.stat().st_mtime > _ABANDONED_S:
                draft.unlink()
