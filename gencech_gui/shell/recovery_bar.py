"""The bar that offers the unsaved work of a window that was killed."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from gencech._formats import stamp_of
from gencech_gui.model import Autosave, name_in
from gencech_gui.widgets import plain_label


class RecoveryBar(QFrame):
    def __init__(self, autosave: Autosave, recover: Callable[[Path], None]) -> None:
        super().__init__()
        self._autosave, self._recover = autosave, recover
        self._lost: list[Path] = []
        self._put_off: set[Path] = set()
        self.setProperty("role", "offer")
        self.words = plain_label()
        self.words.setWordWrap(True)
        self.recover, self.discard, self.later = map(QPushButton, ("Recover", "Discard", "Later"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 6, 10, 6)
        layout.addWidget(self.words, 1)
        for button in (self.recover, self.discard, self.later):
            layout.addWidget(button)
            button.clicked.connect(partial(self._answer, button))
        self.hide()

    def offer_all(self) -> bool:
        """Tell whether there is any."""
        self._put_off.clear()
        self._refresh()
        return bool(self._lost)

    def _answer(self, button: QPushButton) -> None:
        path = self._lost[0]
        if button is self.later:
            self._put_off.add(path)
        elif button is self.discard:
            with suppress(OSError):
                path.unlink()
        elif path.exists():  # Another window may have taken it meanwhile.
            self._recover(path)
        self._refresh()

    def _refresh(self) -> None:
        self._lost = [path for path in self._autosave.lost_work() if path not in self._put_off]
        self.setVisible(bool(self._lost))
        if self._lost:
            nanoseconds, _ = stamp_of(self._lost[0]) or (0, 0)
            when, more = datetime.fromtimestamp(nanoseconds / 1e9), len(self._lost) - 1
            self.words.setText(
                f"Unsaved work on {name_in(self._lost[0])} was left at {when:%H:%M on %Y-%m-%d}."
                + (f" There {'is' if more == 1 else 'are'} {more} more." if more else "")
            )
