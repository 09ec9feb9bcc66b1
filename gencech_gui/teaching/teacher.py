"""The Teach menu, and what it does."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtCore import QObject, Qt

from gencech._analysis import words
from gencech_gui import resources
from gencech_gui.interaction.state import OVERLAY, SIDE_BY_SIDE
from gencech_gui.panels.widgets import Throttle, plain_label
from gencech_gui.signals import Signal
from gencech_gui.teaching.explain_panel import ExplainPanel
from gencech_gui.teaching.gallery import ask_gallery
from gencech_gui.teaching.grow_panel import GrowPanel
from gencech_gui.teaching.lesson_card import LessonCard
from gencech_gui.teaching.lesson_editor import ask_lesson
from gencech_gui.window.command import Command, Entry

if TYPE_CHECKING:
    from gencech_gui.window.window import Window

_LARGE_TYPE = 1.7


class Teacher(QObject):
    changed = Signal()

    def __init__(self, window: Window) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window, self._document, self._state = window, window.document, window.state
        document, state = window.document, window.state
        self.explain, self.grow = ExplainPanel(document, state), GrowPanel(document, state)
        self.card, self.caption = LessonCard(document), plain_label(role="caption")
        self.caption.setWordWrap(True)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.caption.hide()
        self._before_presenting: tuple[Qt.WindowState, bool] | None = None

        self.card.onward.clicked.connect(self.next_lesson)
        document.replaced.connect(self._set_the_stage)
        state.look_changed.connect(self._follow_view)
        state.escaped.connect(partial(self.present, False))
        throttle = Throttle(self, self._show_caption)
        for signal in (
            document.snapshot_changed,
            state.step_changed,
            self.card.checked,
            self.changed,
        ):
            signal.connect(throttle.request)

    @property
    def aids(self) -> tuple[str, ...]:
        """The names of those that are open."""
        others = {"explain": self._state.explaining, "grow": not self.grow.isHidden()}
        return (*filter(None, [self._state.look.comparing]), *filter(others.get, others))

    @property
    def is_presenting(self) -> bool:
        return self._before_presenting is not None

    def menu(self) -> list[Entry]:
        state = self._state

        def aid(name: str, text: str, keys: str, icon: str) -> Command:
            return Command(name, text, partial(self.toggle, name), keys, icon, checkable=True)

        return [
            Command("gallery", "&Lessons and Examples…", self.open_gallery, "L", "school-outline"),
            Command("next_lesson", "&Next Lesson", self.next_lesson, "N"),
            Command("write_lesson", "&Write a Lesson…", self.write_lesson),
            None,
            aid(OVERLAY, "&Overlay Rips on Čech", "R", "layers-outline"),
            aid(SIDE_BY_SIDE, "Čech, Rips and Alpha &Side by Side", "S", "view-column-outline"),
            None,
            aid("explain", "&Explain the Selection", "E", "help-circle-outline"),
            Command("next_step", "Nex&t Step", lambda: state.go_to_step(state.step + 1), "]"),
            Command("last_step", "Pre&vious Step", lambda: state.go_to_step(state.step - 1), "["),
            None,
            aid("grow", "&Grow, with the Barcode", "B", "chart-gantt"),
            Command("play", "Pl&ay or Pause", self._play, "Ctrl+Space"),
            None,
            Command("present", "&Present", self._toggle_presenting, "F5", checkable=True),
        ]

    def toggle(self, aid: str) -> None:
        wanted, state, window = aid not in self.aids, self._state, self._window
        state.set_planning(state.look.planning and not wanted)
        if aid == "grow":
            self.grow.set_open(wanted)
        elif aid == "explain":
            window.tabs.setCurrentWidget(self.explain if wanted else window.legend)
            window.dock.setVisible(not self.is_presenting and (wanted or window.dock.isVisible()))
        else:
            state.set_look(replace(state.look, comparing=aid if wanted else ""))
        self.changed.emit()

    def open_gallery(self) -> None:
        if path := ask_gallery(self._window):
            self._window.files.open(path)

    def next_lesson(self) -> None:
        """The next lesson file in the same folder, or else the first of the app's own."""
        source = self._document.source
        later = []
        if source and self._document.scene.site.lesson:
            later = sorted(path for path in source.parent.glob("*.json") if path.name > source.name)
            if not later:
                self._state.said.emit("This is the last lesson in its folder.")
                return
        self._window.files.open((later or list(resources.lessons().values()))[0])

    def write_lesson(self) -> None:
        if (scene := ask_lesson(self._window, self._document.scene, self.aids)) is not None:
            self._document.edit("write the lesson", scene)
            self.card.begin()

    def present(self, wanted: bool) -> None:
        window, before = self._window, self._before_presenting
        if wanted == self.is_presenting:
            return
        self._before_presenting = (
            (window.windowState(), window.dock.isVisible()) if wanted else None
        )
        for bar in (window.menuBar(), window.menus.toolbar, window.status):
            assert bar is not None
            bar.setVisible(not wanted)
        window.dock.setVisible(before is not None and before[1])
        window.setWindowState(before[0] if before else Qt.WindowState.WindowFullScreen)
        size = window.font().pointSizeF() * _LARGE_TYPE
        window.views.setStyleSheet(f"QLabel {{ font-size: {size:.0f}pt; }}" * wanted)
        self._state.set_look(replace(self._state.look, type_scale=_LARGE_TYPE if wanted else 1.0))
        window.views.setFocus()
        self.changed.emit()

    def shut_down(self) -> None:
        self.grow.shut_down()
        self.explain.job.close()

    def _toggle_presenting(self) -> None:
        self.present(not self.is_presenting)

    def _play(self) -> None:
        if "grow" not in self.aids:
            self.toggle("grow")
        self.grow.toggle_play()

    def _set_the_stage(self) -> None:
        if lesson := self._document.scene.site.lesson:
            for aid in set(self.aids) - set(lesson.show):
                self.toggle(aid)
            for aid in set(lesson.show) - set(self.aids):
                self.toggle(aid)

    def _follow_view(self) -> None:
        """Planning is about the radii as they are."""
        if self._state.look.planning:
            self.grow.set_open(False)
        self.changed.emit()

    def _show_caption(self) -> None:
        snapshot, state, lesson = (
            self._document.snapshot,
            self._state,
            self._document.scene.site.lesson,
        )
        lines = []
        if self.is_presenting:
            if lesson:
                lines.append(self.card.success.text())
            if state.explanation and state.explanation.steps:
                lines.append(state.explanation.steps[state.step].text)
            elif not state.look.comparing and snapshot.holes:
                lines.append(f"{words.headline(snapshot.holes.coverage.betti)}.")
        if state.look.comparing:
            lines.append(snapshot.comparison.sentence if snapshot.comparison else "Comparing…")
        self.caption.setText("\n".join(filter(None, lines)))
        self.caption.setMinimumHeight(
            (len(lines) + self.is_presenting) * self.caption.fontMetrics().lineSpacing() + 16
        )
        self.caption.setVisible(bool(lines))
