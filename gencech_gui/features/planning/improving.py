"""The commands that propose a better layout, and those that say what it is to serve."""

from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QLineEdit, QWidget

from gencech import _analysis
from gencech._base import Progress, SceneError, plural
from gencech._export import Writing, export_scene
from gencech._formats import SUFFIXES, Reading, load_places
from gencech._render import COVERAGE
from gencech._scene import INSTALLED, PLACE_NOUNS, Places, Scene
from gencech_gui.features.planning.proposal_bar import Proposal, ProposalBar
from gencech_gui.features.planning.question_form import ask_question
from gencech_gui.shell import Shell
from gencech_gui.widgets import ask_form, dialogs, read_number, run_task

_TABLES = f"Tables and maps ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
_GOALS = {
    "sleep": ("switch off", "Looking for the fewest sensors that keep the coverage"),
    "shrink": ("shrink", "Lowering each radius as far as it can go"),
}


class Improving:
    def __init__(self, window: Shell, proposals: ProposalBar) -> None:
        self._window, self._document, self._state = window, window.document, window.state
        self._proposals = proposals
        self._asked: _analysis.Question | None = None
        self.seconds = 10.0
        self._document.replaced.connect(lambda: setattr(self, "_asked", None))

    def fill(self) -> None:
        self._fill(self._usual_question(), with_curve=False)

    def ask_and_fill(self) -> None:
        usual = self._usual_question()
        if last := self._asked:
            usual = last._replace(
                models=usual.models, k=usual.k, link=usual.link, purpose=usual.purpose
            )
        if answer := ask_question(self._window, self._document, usual, self.load):
            scene, self._asked = answer
            self._document.edit("set the target and the link range", scene)
            self._document.set_purpose(self._asked.purpose or "")
            self._fill(self._asked._replace(seconds=self.seconds), with_curve=True)

    def thin(self, name: str) -> None:
        """Propose to "sleep" or to "shrink"."""
        scene, (verb, text) = self._prepared(), _GOALS[name]
        goal = self._goal(name)._replace(time_limit=self.seconds)
        plan = run_task(
            self._window, text, lambda progress: _analysis.propose(scene, goal, progress)
        )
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

    def weigh_soon(self, row: int) -> None:
        """Ask for a demand point's weight, once the mouse event is over."""

        def ask() -> None:
            scene = self._document.scene
            demand = scene.parts.demand
            assert demand
            box, entries = dialogs.number_box(demand.weights[row]), list(demand.entries)

            def read() -> Scene:
                entries[row] = {**entries[row], "weight": read_number(box, "the weight")}
                return scene.with_parts(demand=Places(entries))

            question = f"How much does demand point {demand.name(row)} matter?"
            if (
                new := ask_form(self._window, "Demand", question, {"Weight": box}, read)
            ) is not None:
                self._document.edit("set a weight", new)

        QTimer.singleShot(0, ask)

    def toggle_installed(self) -> None:
        scene, rows = self._document.scene, self._document.selected_rows
        installs = not scene.installed[rows].all()
        step = f"mark {plural(len(rows), 'sensor')} as {'installed' if installs else 'proposed'}"
        self._document.edit(step, scene.with_attributes(rows, **{INSTALLED: installs or None}))
        self._window.menus.refresh()

    def name_project(self) -> None:
        scene = self._document.scene
        boxes = {"Project": QLineEdit(scene.parts.project), "Client": QLineEdit(scene.parts.client)}

        def read() -> Scene:
            return scene.with_parts(
                **{x.lower(): box.text().strip() or None for x, box in boxes.items()}
            )

        rows = dict[str, QWidget](boxes)
        if (
            new := ask_form(self._window, "Project", "These names head the report.", rows, read)
        ) is not None:
            self._document.edit("name the project", new)

    def export_bill(self, path: Path) -> None:
        work = partial(export_scene, self._document.scene, path, Writing(bill=True))
        run_task(self._window, f"Writing {path.name}", work)

    def _goal(self, name: str) -> "_analysis.Goal":
        return _analysis.Goal(
            name, self._document.scene.parts.k, purpose=self._document.purpose or None
        )

    def _usual_question(self) -> "_analysis.Question":
        scene, state, purpose = self._document.scene, self._state, self._document.purpose
        run_task(self._window, "Loading the planner", lambda _: _analysis.Model)
        kind = scene.parts.type_of(state.new_attributes)
        models = (
            _analysis.Model(
                state.new_radius,
                1.0 if not kind or kind.cost is None else kind.cost,
                state.new_attributes,
            ),
        )
        if purpose and (kind is None or kind.purpose != purpose):
            return _analysis.question_for(
                scene, self._goal("fill"), _analysis.usual_models(scene, None, purpose)
            )
        return _analysis.question_for(scene, self._goal("fill"), models)

    def _fill(self, question: "_analysis.Question", *, with_curve: bool) -> None:
        scene = self._prepared()
        if not (scene.parts.field or scene.parts.demand):
            raise SceneError("there is nothing to cover yet: draw a field, or load demand")

        def work(progress: Progress) -> tuple[list[Proposal], int]:
            plan = _analysis.propose_fill(scene, question, progress)
            others = (
                _analysis.cost_curve(scene, question, progress)
                if with_curve and plan.changed
                else []
            )
            plans = _analysis.worth_showing([plan, *others])
            steps = [
                f"add {plural(x.figures['added'], 'sensor')}"
                if x.figures["added"]
                else f"wake {plural(x.changed, 'sensor')}"
                for x in plans
            ]
            shown = [
                Proposal.of(scene, *pair, question, progress)
                for pair in zip(plans, steps, strict=True)
            ]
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
