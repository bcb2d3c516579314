"""The folder of `--out`. A run's files arrive all together, and no user's file is lost."""

import hashlib
import json
import os
import shutil
import tempfile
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
        """Checks, before any long work, that `names` can be written."""
        self.path, self.inputs = path, [Path(source) for source in inputs if source]
        self._drafts: dict[str, Path] = {}
        if any(place.exists() and not place.is_dir() for place in (path, *path.parents)):
            raise InputError(f"--out {path}: a file is in the way. Name a folder.")
        try:
            tempfile.TemporaryFile(dir=next(p for p in (path, *path.parents) if p.exists())).close()
        except OSError as error:
            raise InputError(
                f"--out {path}: cannot be written ({error.strerror}). Name another folder."
            ) from None
        for name in names:
            self._check(name)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for draft in self._drafts.values():
            draft.unlink(missing_ok=True)

    @contextmanager
    def draft(self, name: str) -> Iterator[BinaryIO]:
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
        """Which of these files are there, though no input and not ours to remove."""
        return [n for n in names if self._is_spare(n) and not self._is_ours(n, self._earlier())]

    def commit(self, *, whole: bool = True) -> list[str]:
        """Returns what to tell the user. A `whole` run also removes the files of the last one."""
        earlier = self._earlier()
        kept = {name: self._free_name(name) for name in self.strangers(self._drafts)}
        stale = [n for n in earlier if whole and n not in self._drafts and self._is_spare(n)]
        digests = {name: _digest(draft) for name, draft in self._drafts.items()}
        listed = {"version": _MANIFEST_VERSION, "files": digests if whole else earlier | digests}
        self.add(_MANIFEST, json.dumps(listed).encode())
        self._swap(kept)
        for name in stale:
            with suppress(OSError):
                if self._is_ours(name, earlier):
                    (self.path / name).unlink()
        return [
            f"{self.path / name} was not from finwright's last run, or was changed since. "
            f"It is kept as {new.name}."
            for name, new in kept.items()
        ]

    def _swap(self, kept: dict[str, Path]) -> None:
        """If one file cannot be replaced, those before it are put back."""
        spares: dict[str, Path] = {}
        done: list[str] = []
        try:
            for name in self._drafts:
                if (self.path / name).exists():
                    spares[name] = kept.get(name) or draft_beside(self.path / name)
                    _duplicate(self.path / name, spares[name])
            for name, draft in self._drafts.items():
                put_in_place(draft, self.path / name)
                done.append(name)
        except BaseException:
            for name in done:
                if name in spares:
                    spares.pop(name).replace(self.path / name)
                else:
                    (self.path / name).unlink()
            kept = {}
            raise
        finally:
            for name in spares.keys() - kept.keys():
                spares[name].unlink(missing_ok=True)

    def _check(self, name: str) -> None:
        refuse_input(path := self.path / name, self.inputs)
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
        with suppress(OSError, ValueError, LookupError, TypeError):
            manifest = json.loads((self.path / _MANIFEST).read_bytes())
            if manifest["version"] == _MANIFEST_VERSION:
                here = {file.name for file in self.path.iterdir()}
                return {name: manifest["files"][name] for name in manifest["files"] if name in here}
        return {}

    def _is_spare(self, name: str) -> bool:
        file = self.path / name
        return file.is_file() and not any(s.exists() and file.samefile(s) for s in self.inputs)

    def _is_ours(self, name: str, earlier: dict[str, str]) -> bool:
        with suppress(OSError):
            return name in earlier and _digest(self.path / name) == earlier[name]
        return False


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _duplicate(path: Path, copy: Path) -> None:
    try:
        os.link(path, copy)
    except OSError:  # not every file system has hard links
        with writing(copy, path) as target, path.open("rb") as source:
            shutil.copyfileobj(source, target)
