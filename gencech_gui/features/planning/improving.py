"""The commands that propose a better layout, and those that say what it is to serve."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QTimer

from gencech import _analysis
from gencech._base import Progress, SceneError, plural
from gencech._export import Writing, export_scene
from gencech._formats import SUFFIXES, Reading, load_places
from gencech._render import COVERAGE
from gencech._scene import INSTALLED, PLACE_NOUNS, Scene
from gencech_gui.features.planning.place_tool import ask_place
from gencech_gui.features.planning.project_form import ask_project
from gencech_gui.features.planning.proposal_bar import Proposal, ProposalBar
from gencech_gui.features.planning.question_form import ask_question
from gencech_gui.shell import Shell
from gencech_gui.widgets import dialogs, run_task

_TABLES = f"Tables and maps ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
_GOALS = {
    "sleep": ("switch off", "Looking for the fewest sensors that keep the coverage"),
    "shrink": ("shrink", "Lowering each radius as far as it can go"),
}


def _step_of(plan: "_analysis.Outcome") -> str:
    if plan.added:
        return f"add {plural(plan.added, 'sensor')}"
    return f"wake {plural(plan.changed, 'sensor')}"


class Improving:
    def __init__(self, window: Shell, proposals: ProposalBar) -> None:
        self._window, self._document, self._state = window, window.document, window.state
        self._proposals = proposals
        self._asked: _analysis.Question | None = None
        self.seconds = 10.0
        self._document.replaced.connect(lambda: setattr(self, "_asked", None))

    def fill(self) -> None:
        self._fill(self._usual_question(), with_curve=False)

    def close_routes(self) -> None:
        if not self._document.scene.parts.end:
            raise SceneError("mark the intruder's start and end first")
        self._fill(replace(self._usual_question(), goal=_analysis.BARRIER), with_curve=False)

    def ask_and_fill(self) -> None:
        usual = self._usual_question()
        if last := self._asked:
            usual = replace(last, new_sensors=usual.new_sensors)
        if answer := ask_question(self._window, self._document, usual, self.load):
            scene, self._asked = answer
            self._document.edit("set the target, the purpose and the link range", scene)
            self._fill(replace(self._asked, time_limit=self.seconds), with_curve=True)

    def thin(self, name: str) -> None:
        """Propose to "sleep" or to "shrink"."""
        scene, (verb, text) = self._prepared(), _GOALS[name]

        def work(progress: Progress) -> "_analysis.Outcome":
            question = _analysis.Question(name, time_limit=self.seconds)
            return _analysis.propose(scene, question, progress)

        plan = run_task(self._window, text, work)
        self._offer([Proposal.of(scene, plan, f"{verb} {plural(plan.changed, 'sensor')}")], 0)

    def load(self, part: str) -> None:
        def read(path: Path) -> None:
            before = self._document.scene
            work = partial(load_places, before, part, path, Reading())
            scene, note, doubts = run_task(self._window, f"Reading {path.name}", work)
            text = "\n\n".join(map(dialogs.without_flags, doubts))
            if not doubts or dialogs.choose(self._window, text, "Use It Anyway") is not None:
                self._state.use_preset(COVERAGE)
                self._document.edit(f"load {part}", scene)
                self._window.show_added(before)
                self._state.said.emit(note)

        self._window.files.choose(f"Load {part.capitalize()}", _TABLES, read)

    def clear(self, part: str) -> None:
        self._document.edit(
            f"remove the {PLACE_NOUNS[part]}s", self._document.scene.with_parts(**{part: None})
        )

    def describe_soon(self, part: str, row: int) -> None:
        """Ask about a demand point or a site, once the mouse event is over."""

        def ask() -> None:
            if (new := ask_place(self._window, self._document.scene, part, row)) is not None:
                self._document.edit("set a weight" if part == "demand" else "describe a site", new)

        QTimer.singleShot(0, ask)

    def toggle_installed(self) -> None:
        scene, rows = self._document.scene, self._document.selected_rows
        installs = not scene.installed[rows].all()
        step = f"mark {plural(len(rows), 'sensor')} as {'installed' if installs else 'proposed'}"
        self._document.edit(step, scene.with_settings(rows, **{INSTALLED: installs or None}))
        self._window.menus.refresh()

    def name_project(self) -> None:
        new = ask_project(self._window, self._document.scene, self._window.files.choose)
        if new is not None:
            self._document.edit("name the project", new)

    def export_bill(self, path: Path) -> None:
        work = partial(export_scene, self._document.scene, path, Writing(bill=True))
        run_task(self._window, f"Writing {path.name}", work)

    def _usual_question(self) -> "_analysis.Question":
        """Fill with the current new sensor, unless it is of another purpose than the chosen one."""
        scene, state = self._document.scene, self._state
        run_task(self._window, "Loading the planner", lambda _: _analysis.Question)
        kind, purpose = scene.parts.types.get(state.new_type_name or ""), scene.parts.purpose
        if purpose and not (kind and kind.serves(purpose)):
            return _analysis.Question().with_defaults(scene)
        new = _analysis.NewSensor.of(kind) if kind else _analysis.NewSensor(state.new_radius)
        new = new._replace(radius=state.new_radius)
        return _analysis.Question(new_sensors=(new,)).with_defaults(scene)

    def _fill(self, question: "_analysis.Question", *, with_curve: bool) -> None:
        scene = self._prepared()
        if not (scene.parts.field or scene.parts.demand):
            raise SceneError("there is nothing to cover yet: draw a field, or load demand")

        def work(progress: Progress) -> tuple[list[Proposal], int]:
            plan = _analysis.propose(scene, question, progress)
            others = []
            if with_curve and plan.changed and question.goal != _analysis.BARRIER:
                others = _analysis.cost_curve(scene, question, progress)
            plans = _analysis.worth_showing([plan, *others])
            shown = [Proposal.of(scene, each, _step_of(each), question, progress) for each in plans]
            return shown, [each is plan for each in plans].index(True)

        self._offer(*run_task(self._window, "Looking for the best plan", work))

    def _prepared(self) -> Scene:
        self._document.set_playing(False)
        self._document.set_time(0.0)
        self._state.use(None)
        self._state.use_preset(COVERAGE)
        return self._document.scene

    def _offer(self, proposals: list[Proposal], chosen: int) -> None:
        if np.size(proposals[chosen].rows):
            self._proposals.offer(proposals[chosen], proposals)
            self._window.views.setFocus()
        else:
            self._state.said.emit(proposals[chosen].words)
