"""The folder of `--out`: its files are replaced whole, and those of earlier runs do not linger."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from finwright.inputs.errors import InputError
from finwright.studies.files import refuse_input, write_file

# What the last run wrote. A file is removed only if it is listed here and still unchanged.
_MANIFEST = ".finwright-files.json"
_MANIFEST_VERSION = 1


class Folder:
    def __init__(self, path: Path, inputs: Iterable[str | Path], names: Sequence[str]) -> None:
        """Checks, before any long work, that `names` can be written."""
        self.path, self.inputs = path, [Path(source) for source in inputs if source]
        if any(place.exists() and not place.is_dir() for place in (path, *path.parents)):
            raise InputError(f"--out {path}: a file is in the way. Name a folder.")
        for name in names:
            refuse_input(path / name, self.inputs)

    def strangers(self, names: Iterable[str]) -> list[str]:
        """Which of these files are there, though no input and not ours to remove."""
        return [n for n in names if self._is_spare(n) and not self._is_ours(n, self._earlier())]

    def replace(self, files: Mapping[str, bytes]) -> None:
        for name in files:
            refuse_input(self.path / name, self.inputs)
        earlier = self._earlier()
        for name in earlier.keys() - files.keys():
            if self._is_spare(name) and self._is_ours(name, earlier):
                (self.path / name).unlink()
        digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
        write_file(
            self.path / _MANIFEST, json.dumps({"version": _MANIFEST_VERSION, "files": digests})
        )
        for name, content in files.items():
            write_file(self.path / name, content)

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

    def _is_ours(self, name: str, earlier: Mapping[str, str]) -> bool:
        with (self.path / name).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == earlier.get(name)
