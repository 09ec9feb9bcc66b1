"""Keep a copy of unsaved work, and find the copies that a killed window left behind.

Each window holds a lock file for as long as it lives. A copy whose lock can be taken is lost work.
"""

import secrets
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PyQt6.QtCore import QLockFile, QObject

from gencech._base import SceneError
from gencech._formats import Stamp, load_scene, naming, save_scene, stamp_of
from gencech._scene import Scene
from gencech_gui.model.document import Document
from gencech_gui.model.signals import Signal, single_shot

_DELAY_MS = 1500
_KEY = "gencech_recovery"


class Recovered(NamedTuple):
    scene: Scene
    name: str
    path: Path | None
    stamp: Stamp


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__(document)  # type: ignore[arg-type]
        self._document, self._folder = document, folder
        self._token = secrets.token_hex(6)
        self._lock = _lock_of(folder / self._token)
        # One thread, so that writes and removals happen in order.
        self._writer = ThreadPoolExecutor(1, "autosave")
        self._writing: Future[None] | None = None
        self._written: Scene | None = None
        self._timer = single_shot(self, self._write)
        for signal in (document.scene_changed, document.replaced, document.history.cleanChanged):
            signal.connect(self._follow)

    @property
    def is_current(self) -> bool:
        return not self._timer.isActive() and (self._writing is None or self._writing.done())

    def lost_work(self) -> list[Path]:
        """Return the copies that no living window owns, newest first."""
        lost = []
        with suppress(OSError):
            for path in self._folder.glob("[!.]*.json"):
                if (lock := _lock_of(path)).tryLock(0):
                    lost.append(path)
                    lock.unlock()
        return sorted(lost, key=lambda path: stamp_of(path) or (0, 0), reverse=True)

    def adopt(self, path: Path) -> None:
        """Make a lost copy this window's own, so that there is always one on disk."""

        def move() -> None:
            with suppress(OSError):
                self._prepare()
                path.replace(self._copy_path(name_in(path)))

        self._writer.submit(move).result()

    def close(self) -> None:
        self._timer.blockSignals(True)
        self._writer.shutdown()
        self._remove()
        self._lock.unlock()

    def _follow(self) -> None:
        # An edit does not restart the timer, or a long drag would never be saved.
        if not self._timer.isActive():
            self._timer.start(0 if self._document.history.isClean() else _DELAY_MS)

    def _write(self) -> None:
        document = self._document
        if self._writing is not None and not self._writing.done():
            self._timer.start(_DELAY_MS // 3)
        elif document.history.isClean():
            self._written, self._writing = None, self._writer.submit(self._remove)
        elif document.scene is not self._written:
            self._written = document.scene
            about = {
                "name": document.name,
                "path": document.path and str(document.path),
                "stamp": document.stamp,
            }
            self._writing = self._writer.submit(
                self._save, document.scene.with_keys(**{_KEY: about}), document.name
            )

    def _copy_path(self, name: str) -> Path:
        plain = "".join(c if c.isalnum() or c in " -_" else "_" for c in name[:40])
        return self._folder / f"{self._token}.{plain}.json"

    def _prepare(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(1000)

    def _save(self, scene: Scene, name: str) -> None:
        try:
            with naming(self._folder):
                self._prepare()
            # Writing holds the GIL, so it rests between pieces to let the window paint.
            save_scene(scene, self._copy_path(name), lambda _: time.sleep(0.002))
            self._remove(self._copy_path(name))
        except SceneError as error:
            self.failed.emit(f"Autosave failed, so save your work yourself: {error}")

    def _remove(self, kept: Path | None = None) -> None:
        with suppress(OSError):
            for path in self._folder.glob(f"{self._token}.*.json"):
                if path != kept:
                    path.unlink()


def name_in(copy: Path) -> str:
    return copy.stem.partition(".")[2]


def read_copy(copy: Path) -> Recovered:
    scene = load_scene(copy)
    about = scene.parts.stored.get(_KEY) or {}
    path, stamp = about.get("path"), about.get("stamp")
    name = about.get("name") or name_in(copy)
    return Recovered(
        scene.with_keys(**{_KEY: None}), name, path and Path(path), stamp and tuple(stamp)
    )


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_name(f"{copy.name.partition('.')[0]}.lock")))
    lock.setStaleLockTime(0)  # Only the death of its process frees it.
    return lock
