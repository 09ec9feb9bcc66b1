"""Plug teaching into the window: the Teach menu, and what it does."""

from dataclasses import replace
from functools import partial
from html import escape

from PyQt6.QtCore import QObject, Qt
from PyQt6.QtGui import QKeySequence, QPainter, QShortcut
from PyQt6.QtWidgets import QWIDGETSIZE_MAX

from gencech._base import harmless
from gencech._render import (
    COMPLEX,
    COVERAGE,
    LAYERS,
    OVERLAY,
    SIDE_BY_SIDE,
    as_inline_html,
    asked_layers,
)
from gencech._scene import Start
from gencech_gui import resources
from gencech_gui.features.teaching.explain_panel import ExplainPanel
from gencech_gui.features.teaching.gallery import ask_gallery
from gencech_gui.features.teaching.grow_panel import GrowPanel
from gencech_gui.features.teaching.lesson_card import LessonCard
from gencech_gui.features.teaching.lesson_editor import ask_lesson
from gencech_gui.features.teaching.marks import TeachingMarks
from gencech_gui.model import Signal
from gencech_gui.shell import Command, Entry, Shell
from gencech_gui.widgets import Throttle, plain_label, prose_label

_LARGE_TYPE = 1.7
_BUTTONS = {OVERLAY: "Rips", SIDE_BY_SIDE: "Compare", "explain": "Explain", "grow": "Grow"}
_BUTTONS["gallery"] = "Lessons"


class Teacher(QObject):
    changed = Signal()

    def __init__(self, window: Shell) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window, self._document, self._state = window, window.document, window.state
        document, state = window.document, window.state
        self.explain, self.grow = ExplainPanel(document, state), GrowPanel(document, state)
        self.card, self.caption = LessonCard(document), plain_label(role="caption")
        self.banner = prose_label("caption")
        self.banner.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.banner.hide()
        window.views.column.insertWidget(0, self.banner)
        # A clicker sends these. Outside a talk they move the selection.
        self._clicker = [
            QShortcut(QKeySequence(key), window, partial(self.advance, by))
            for key, by in (("PgDown", 1), ("PgUp", -1))
        ]
        for shortcut in self._clicker:
            shortcut.setEnabled(False)
        self.caption.setWordWrap(True)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.caption.hide()
        self._before_presenting: tuple[Qt.WindowState, bool] | None = None

        window.menus.add("&Teach", self._menu())
        for name, word in _BUTTONS.items():
            window.menus.actions[name].setIconText(word)
        window.menus.add_buttons(*_BUTTONS, labelled=True)
        window.tabs.addTab(self.explain, "Explain")
        window.add_summary(self.card, lambda: document.scene.parts.lesson, stretch=1)
        window.add_bar(self.caption, next_to_view=True)
        window.add_bar(self.grow)
        state.hooks.pane_marks.append(self._paint_marks)

        window.closing.connect(self._shut_down)
        window.tabs.currentChanged.connect(self._follow_tab)
        self.changed.connect(window.menus.refresh)
        self.changed.connect(lambda: document.set_bare(bool(self.aids)))
        self.card.onward.clicked.connect(lambda: self.next_lesson())
        self.card.restarted.connect(self._set_the_stage)
        document.replaced.connect(self._set_the_stage)
        state.display_changed.connect(self._follow_view)
        state.escaped.connect(partial(self.present, False))
        throttle = Throttle(self, self._show_caption)
        for signal in (
            document.snapshot_changed,
            self.explain.step_changed,
            self.card.checked,
            self.changed,
        ):
            signal.connect(throttle.request)

    @property
    def aids(self) -> tuple[str, ...]:
        """The names of those that are open."""
        others = {"explain": self._state.inspecting, "grow": not self.grow.isHidden()}
        return (*filter(None, [self._state.display.comparing]), *filter(others.get, others))

    @property
    def is_presenting(self) -> bool:
        return self._before_presenting is not None

    def _menu(self) -> list[Entry]:
        def aid(name: str, text: str, tip: str, keys: str, icon: str) -> Command:
            toggle = partial(self.toggle, name)
            return Command(name, text, tip, toggle, keys, icon, checked=lambda: name in self.aids)

        def step(by: int) -> None:
            self.explain.go_to_step(self.explain.step + by)

        return [
            Command("gallery", "&Lessons and Examples…",
                    "Choose a lesson or an example by its picture", self.open_gallery, "L",
                    "school-outline"),
            Command("next_lesson", "&Next Lesson", "Open the next lesson in this folder",
                    self.next_lesson, "N"),
            Command("write_lesson", "&Write a Lesson…", "Give this scene a text and a task",
                    self.write_lesson),
            None,
            aid(OVERLAY, "&Overlay Rips on Čech",
                "Show what Rips adds to Čech, and the holes that it hides", "R", "layers-outline"),
            aid(SIDE_BY_SIDE, "Čech, Rips and Alpha &Side by Side",
                "Show Čech, Rips and alpha next to one another", "S", "view-column-outline"),
            None,
            aid("explain", "&Explain the Selection",
                "Show why the selection is or is not a simplex", "E", "help-circle-outline"),
            Command("next_step", "Nex&t Step", "Go on in the explanation", partial(step, 1), "]"),
            Command("last_step", "Pre&vious Step", "Go back in the explanation",
                    partial(step, -1), "["),
            None,
            aid("grow", "&Grow, with the Barcode", "Grow all radii, and see the barcode",
                "B", "chart-gantt"),
            Command("play", "Pl&ay or Pause", "Let the radii grow from 0",
                    self._play, "Ctrl+Space"),
            None,
            Command("present", "&Present", "Fill the screen, with large type and no panels",
                    self._toggle_presenting, "F5", checked=lambda: self.is_presenting),
        ]  # fmt: skip

    def toggle(self, aid: str) -> None:
        wanted, state, window = aid not in self.aids, self._state, self._window
        if wanted:
            state.use_preset(COMPLEX)
        if aid == "grow":
            self.grow.set_open(wanted)
        elif aid == "explain":
            window.tabs.setCurrentWidget(self.explain if wanted else window.legend)
            window.dock.setVisible(not self.is_presenting and (wanted or window.dock.isVisible()))
        else:
            state.set_display(replace(state.display, comparing=aid if wanted else ""))
        self.changed.emit()

    def open_gallery(self) -> None:
        if path := ask_gallery(self._window):
            self._window.files.open(path)

    def next_lesson(self, by: int = 1) -> None:
        """Open the next lesson file in the same folder, or else the first of the app's own."""
        source, others = self._document.source, list(resources.lessons().values())
        if source and self._document.scene.parts.lesson:
            names = sorted({source, *source.parent.glob("*.json")})[::by]
            if not (others := names[names.index(source) + 1 :]):
                self._state.said.emit(
                    f"This is the {'last' if by > 0 else 'first'} lesson in its folder."
                )
                return
        # What is dragged in a talk is a demonstration, and no change to the lesson.
        self._window.files.open(others[0], discards=self.is_presenting and self._document.is_played)

    def advance(self, by: int) -> None:
        """Take a step in the explanation, or else along the barcode, or else in the course."""
        explain = self.explain
        if explain.explanation and 0 <= explain.step + by < len(explain.explanation.steps):
            explain.go_to_step(explain.step + by)
        elif not self.grow.step(by) and self._document.scene.parts.lesson:
            self.next_lesson(by)

    def write_lesson(self) -> None:
        document = self._document
        start = Start(
            document.scale, document.growth, tuple(sorted(self._state.layers_in(COMPLEX)))
        )
        if (scene := ask_lesson(self._window, document.scene, self.aids, start)) is not None:
            document.edit("write the lesson", scene)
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
        window.views.hint.setHidden(wanted)
        self.grow.controls.setHidden(wanted)
        window.section_bar.setMaximumHeight(0 if wanted else QWIDGETSIZE_MAX)
        for shortcut in self._clicker:
            shortcut.setEnabled(wanted)
        window.setWindowState(before[0] if before else Qt.WindowState.WindowFullScreen)
        size = window.font().pointSizeF() * _LARGE_TYPE
        window.views.setStyleSheet(f"QLabel {{ font-size: {size:.0f}pt; }}" if wanted else "")
        self._state.set_display(
            replace(self._state.display, type_scale=_LARGE_TYPE if wanted else 1.0)
        )
        window.views.setFocus()
        self.changed.emit()

    def _paint_marks(self, painter: QPainter, pane: str) -> None:
        marks = TeachingMarks(painter, self._document, self._state)
        explanation = self.explain.explanation
        bar, is_split = self.grow.view.lit, self._state.display.comparing == SIDE_BY_SIDE
        # A cycle need not exist, or be a hole, in the other complexes.
        if bar and self.grow.cycle is not None and (not is_split or bar.kind == pane):
            marks.paint_cycle(self.grow.cycle, self.grow.filled_at, self.grow.corners)
        if explanation and explanation.steps:
            marks.paint_step(explanation, self.explain.step)

    def _follow_tab(self) -> None:
        self.explain.set_active(self._window.tabs.currentWidget() is self.explain)
        self.changed.emit()

    def _shut_down(self) -> None:
        self.present(False)
        self.grow.shut_down()
        self.explain.job.close()

    def _toggle_presenting(self) -> None:
        self.present(not self.is_presenting)

    def _play(self) -> None:
        if "grow" not in self.aids:
            self.toggle("grow")
        self.grow.toggle_play()

    def _set_the_stage(self) -> None:
        if lesson := self._document.scene.parts.lesson:
            for aid in set(self.aids) - set(lesson.show):
                self.toggle(aid)
            for aid in set(lesson.show) - set(self.aids):
                self.toggle(aid)
            scale, growth, layers = lesson.start
            if layers is not None:
                self._state.set_layers(
                    COMPLEX, frozenset(layers) & set(LAYERS) | asked_layers(self._document.scene)
                )
            if "grow" in self.aids:
                self.grow.use_law(growth, scale)

    def _follow_view(self) -> None:
        """Planning is about the radii as they are."""
        if self._state.display.preset == COVERAGE:
            self.grow.set_open(False)
        self.changed.emit()

    def _show_caption(self) -> None:
        snapshot = self._document.snapshot
        state = self._state
        lesson = self._document.scene.parts.lesson
        self.banner.setVisible(bool(lesson) and self.is_presenting)
        if lesson and self.is_presenting:
            task = f"✓ Done. {lesson.success}" if self.card.is_solved else lesson.task
            self.banner.setText(
                f"<b>{escape(harmless(lesson.title))}</b><br>{as_inline_html(task)}"
            )
        lines = []
        if self.is_presenting:
            if (explanation := self.explain.explanation) and explanation.steps:
                lines.append(explanation.steps[self.explain.step].text)
            elif not state.display.comparing and snapshot.holes:
                lines.append(f"{snapshot.holes.headline}.")
        lines += filter(None, [self._document.shown.bare_note])
        if state.display.comparing:
            lines.append(snapshot.comparison.sentence if snapshot.comparison else "Comparing…")
        self.caption.setText("\n".join(filter(None, lines)))
        self.caption.setMinimumHeight(
            (len(lines) + self.is_presenting) * self.caption.fontMetrics().lineSpacing() + 16
        )
        self.caption.setVisible(bool(lines))
