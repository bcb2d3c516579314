"""The folder of `--out`. A run's files arrive all together, and no user's file is lost."""

import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO, Self

from finwright.inputs.errors import InputError
from finwright.studies.files import Inputs, draft_beside, put_in_place, refuse_input, writing

# What the last run wrote. A file is ours to replace only if it is listed here and still unchanged.
_MANIFEST = ".finwright-files.json"
_MANIFEST_VERSION = 1


class Folder:
    """Files are written as drafts, and `commit` puts them in place. Use it in a `with` block."""

    def __init__(self, path: Path, inputs: Inputs, names: Iterable[str]) -> None:
        """Check, before any long work, that the files of `names` can be written."""
        self.path = path
        self.inputs = [Path(source) for source in inputs if source]
        self._drafts: dict[str, Path] = {}
        _refuse_unwritable(path)
        for name in names:
            self._check(name)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for draft in self._drafts.values():
            draft.unlink(missing_ok=True)

    @contextmanager
    def draft(self, name: str) -> Iterator[BinaryIO]:
        """Open the draft of a file, for writing."""
        self._check(name)
        self._drafts[name] = draft_beside(self.path / name)
        with writing(self._drafts[name], self.path / name) as file:
            yield file

    def add(self, name: str, content: bytes) -> None:
        with self.draft(name) as file:
            file.write(content)

    def rename_draft(self, old: str, new: str) -> None:
        self._check(new)
        self._drafts[new] = self._drafts.pop(old)

    def strangers(self, names: Iterable[str]) -> list[str]:
        """List those of these files that are the user's own: they are there, and not ours."""
        earlier = self._earlier()
        return [n for n in names if self._is_other_than_input(n) and not self._is_ours(n, earlier)]

    def commit(self, *, whole: bool = True) -> list[str]:
        """Put the drafts in place, and return what to tell the user.

        A `whole` run also removes the files of the last run that it did not write again.
        """
        earlier = self._earlier()
        kept = {name: self._free_name(name) for name in self.strangers(self._drafts)}
        digests = {name: _digest(draft) for name, draft in self._drafts.items()}
        listed = digests if whole else earlier | digests
        self.add(_MANIFEST, json.dumps({"version": _MANIFEST_VERSION, "files": listed}).encode())
        self._swap(kept)
        for name in earlier:
            if name not in listed:
                self._remove_if_ours(name, earlier)
        return [
            f"{self.path / name} was not from finwright's last run, or was changed since. "
            f"It is kept as {new.name}."
            for name, new in kept.items()
        ]

    def _swap(self, kept: dict[str, Path]) -> None:
        """Replace all files or none. The old ones are dropped, but for those of `kept`."""
        backups: dict[str, Path] = {}
        replaced: list[str] = []
        try:
            for name in self._drafts:
                if (self.path / name).exists():
                    backups[name] = kept.get(name) or draft_beside(self.path / name)
                    _duplicate(self.path / name, backups[name])
            for name, draft in self._drafts.items():
                put_in_place(draft, self.path / name)
                replaced.append(name)
        except BaseException:
            self._roll_back(replaced, backups)
            raise
        for name, backup in backups.items():
            if name not in kept:
                backup.unlink(missing_ok=True)

    def _roll_back(self, replaced: list[str], backups: dict[str, Path]) -> None:
        for name in replaced:
            if name in backups:
                backups[name].replace(self.path / name)
            else:
                (self.path / name).unlink()
        for backup in backups.values():
            backup.unlink(missing_ok=True)

    def _remove_if_ours(self, name: str, earlier: dict[str, str]) -> None:
        with suppress(OSError):
            if self._is_other_than_input(name) and self._is_ours(name, earlier):
                (self.path / name).unlink()

    def _check(self, name: str) -> None:
        path = self.path / name
        refuse_input(path, self.inputs)
        try:
            if os.name == "nt" and path.exists():  # there, a file that Excel has open is locked
                path.open("r+b").close()
        except OSError as error:
            raise InputError(
                f"{path}: cannot be replaced ({error.strerror}). Close it if it is open elsewhere."
            ) from None

    def _free_name(self, name: str) -> Path:
        path = self.path / name
        options = (path.with_stem(f"{path.stem}.kept-{number}") for number in count(1))
        return next(option for option in options if not os.path.lexists(option))

    def _earlier(self) -> dict[str, str]:
        """Return the digests of the last run's files that are still here, by name."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            manifest = json.loads((self.path / _MANIFEST).read_bytes())
            if manifest["version"] == _MANIFEST_VERSION:
                here = {file.name for file in self.path.iterdir()}
                return {name: manifest["files"][name] for name in manifest["files"] if name in here}
        return {}

    def _is_other_than_input(self, name: str) -> bool:
        """Whether a file of this name is here, and is not one that the run has read."""
        file = self.path / name
        if not file.is_file():
            return False
        return not any(os.path.exists(source) and file.samefile(source) for source in self.inputs)

    def _is_ours(self, name: str, earlier: dict[str, str]) -> bool:
        """Whether the last run wrote this file, and nobody has changed it since."""
        with suppress(OSError):
            return name in earlier and _digest(self.path / name) == earlier[name]
        return False


def _refuse_unwritable(path: Path) -> None:
    """Try to make a file in the folder, or in the nearest one above it that exists."""
    existing = [place for place in (path, *path.parents) if place.exists()]
    if not all(place.is_dir() for place in existing):
        raise InputError(f"--out {path}: a file is in the way. Name a folder.")
    # One name is tried once. On Windows, `tempfile` answers a denial by trying name after name.
    probe = existing[0] / f".finwright-probe-{secrets.token_hex(6)}"
    try:
        probe.open("xb").close()
    except OSError as error:
        raise InputError(
            f"--out {path}: cannot be written ({error.strerror}). Name another folder."
        ) from None
    with suppress(OSError):
        probe.unlink()


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _duplicate(path: Path, copy: Path) -> None:
    try:
        os.link(path, copy)
    except OSError:  # not every file system has hard links
        with writing(copy, path) as target, path.open("rb") as source:
            shutil.copyfileobj(source, target)
