"""Optuna studies on disk: opened safely after a crash, and never shared by two problems."""

import hashlib
import json
import shutil
import sqlite3
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import optuna
from optuna.storages import BaseStorage, JournalStorage, RDBStorage
from optuna.storages.journal import JournalFileBackend, JournalFileOpenLock
from sqlalchemy.exc import SQLAlchemyError

from finwright.inputs.errors import InputError

Directions = Mapping[str, Literal["minimize", "maximize"]]

FORMAT_VERSION = 1
_ATTRIBUTE = "finwright"
_SQLITE_SUFFIXES = (".db", ".sqlite", ".sqlite3")
_JOURNAL_START = b'{"op_code"'
_STALE_LOCK_S = 3  # a write holds the lock for milliseconds; Optuna would wait 30 s for a dead one


@dataclass(frozen=True)
class Storage:
    """Where trials are kept.

    `location` is a database URL, an SQLite file (by its suffix) or a journal file. `fingerprint`
    stands for everything that the scores depend on.
    """

    location: str
    name: str
    fingerprint: str

    def error(self, problem: str) -> InputError:
        """Make an error that names the location, without any password that a URL holds."""
        shown = self.location
        if "://" in shown:
            scheme, _, address = shown.rpartition("://")
            _, _, without_login = address.rpartition("@")
            shown = f"{scheme}://{without_login}"
        return InputError(f"storage {shown}: {problem}", path=("storage",))


@contextmanager
def opened(storage: Storage, directions: Directions, space: object) -> Iterator[optuna.Study]:
    """Open or create the stored study. Any fault of the storage raises `InputError`."""
    identity = json.dumps([storage.fingerprint, space, list(directions.items())], sort_keys=True)
    fingerprint = hashlib.sha256(identity.encode()).hexdigest()
    backend = None
    try:
        backend = _backend(storage)
        study = optuna.create_study(
            storage=backend,
            study_name=storage.name,
            directions=list(directions.values()),
            load_if_exists=True,
        )
        _claim(study, storage, {"fingerprint": fingerprint, "objectives": list(directions)})
        if study.metric_names is None:  # optuna-dashboard labels its plots with these
            with warnings.catch_warnings(action="ignore"):  # Optuna calls it experimental
                study.set_metric_names(list(directions))
        yield study
    except (OSError, SQLAlchemyError, optuna.exceptions.StorageInternalError) as error:
        reason = getattr(error, "strerror", None) or getattr(error, "orig", None) or error
        raise storage.error(
            f"{str(reason).splitlines()[0].rstrip('.')}. Give a file that can be written, such as "
            "trials.log, or a URL such as sqlite:///trials.db."
        ) from None
    finally:
        if isinstance(backend, RDBStorage):
            backend.remove_session()
            backend.engine.dispose()


def _claim(study: optuna.Study, storage: Storage, identity: dict[str, object]) -> None:
    """Mark a new study as this problem's, or check that an old one is."""
    stored = study.user_attrs.get(_ATTRIBUTE)
    if stored is None and not study.get_trials(deepcopy=False):
        study.set_user_attr(_ATTRIBUTE, {"format": FORMAT_VERSION, **identity})
    elif not isinstance(stored, dict):
        raise storage.error(f"its study {storage.name!r} is not finwright's. Use another storage.")
    elif stored.get("format") != FORMAT_VERSION:
        raise storage.error(
            f"it has format {stored.get('format')}, and this finwright reads {FORMAT_VERSION}. "
            "Upgrade finwright, or use another storage."
        )
    elif stored.get("fingerprint") != identity["fingerprint"]:
        raise storage.error(
            f"the inputs have changed since the trials of {storage.name!r} were stored, and the "
            "two cannot be mixed. Restore the inputs, or use another storage."
        )


def _backend(storage: Storage) -> BaseStorage:
    location = storage.location
    engine_options = {}
    if "://" not in location:
        path = Path(location).expanduser()
        if path.suffix.lower() not in _SQLITE_SUFFIXES:
            return _journal(path, storage)
        # The file is not opened by its URL, in which ? and % have meanings of their own.
        location = "sqlite:///trials"
        engine_options = {"creator": lambda: sqlite3.connect(path, check_same_thread=False)}
    try:
        return RDBStorage(location, engine_options)
    except ImportError as error:
        missing = getattr(error.__cause__, "name", None) or "its driver"
        raise storage.error(f"this database needs {missing}. Install it with pip.") from None
    except (RuntimeError, ValueError) as error:
        raise storage.error(f"{str(error).splitlines()[0]} Use another storage.") from None


def _journal(path: Path, storage: Storage) -> JournalStorage:
    with path.open("a+b") as file:
        file.seek(0)
        if not _JOURNAL_START.startswith(file.read(len(_JOURNAL_START))):
            raise storage.error("this file is not an Optuna journal. Name a new file.")
    lock = JournalFileOpenLock(str(path), grace_period=_STALE_LOCK_S)
    lock.acquire()
    try:
        _cut_torn_line(path)
    finally:
        lock.release()
    try:
        return JournalStorage(JournalFileBackend(str(path), lock))
    except (ValueError, KeyError):
        raise storage.error("this journal is damaged. Name a new file.") from None


def _cut_torn_line(path: Path) -> None:
    """Remove a half-written last line. A write after it would make the journal unreadable."""
    with path.open("r+b") as file:
        content = file.read()
        whole_lines_end = content.rfind(b"\n") + 1
        if whole_lines_end < len(content):
            shutil.copyfile(path, f"{path}.torn")
            file.truncate(whole_lines_end)
