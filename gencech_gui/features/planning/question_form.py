"""The dialog in which a planner asks for the cheapest plan, or the best one for a budget."""

from collections.abc import Callable
from dataclasses import replace

from PyQt6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QPushButton, QSpinBox, QWidget

from gencech import _analysis
from gencech._base import LARGEST_K, SceneError, harmless, money, plural, words
from gencech._scene import Scene, decimals
from gencech_gui.model import Document
from gencech_gui.widgets import ask_form, plain_label, read_number

_AIMS = "The cheapest plan that covers (%)", "The most coverage for a budget of"


def ask_question(
    parent: QWidget,
    document: Document,
    usual: "_analysis.Question",
    load: Callable[[str], None],
) -> "tuple[Scene, _analysis.Question] | None":
    """Return the scene with its target, purpose and link range, and the question.

    `usual` has the last answers, with the current new sensor. `load` asks for a file.
    """
    parts = document.scene.parts
    cover, mount, sensors, aim = QComboBox(), QComboBox(), QComboBox(), QComboBox()
    amounts = [100 * (usual.target or 1), usual.budget]
    amount, margin, k = QLineEdit(), QLineEdit(f"{100 * (usual.margin or 0):g}"), QSpinBox()
    link = QLineEdit(decimals.spell(parts.link) if parts.link else "")
    link.setPlaceholderText("none: the sensors need not connect")
    k.setRange(1, LARGEST_K)
    k.setValue(parts.k)
    priced = [kind for kind in parts.types.values() if kind.cost is not None]
    for purpose in [parts.purpose] if parts.purpose else [*parts.purposes, ""]:
        if own := [kind for kind in priced if kind.serves(purpose)]:
            text = words.listing([f"{harmless(x.name)} ({money(x.cost or 0)})" for x in own], 3)
            sensors.addItem(text, (tuple(map(_analysis.NewSensor.of, own)), purpose))
    radius = words.length(usual.new_sensors[0].radius, document.units())
    current = usual.new_sensors, parts.purpose
    sensors.addItem(f"The current new sensor, of radius {radius}", current)
    aim.addItems(_AIMS)

    def show_parts(wanted: str = "") -> None:
        parts, before = document.scene.parts, (cover.currentData(), mount.currentData())
        cover.clear()
        mount.clear()
        if parts.field:
            cover.addItem("The field", _analysis.FIELD)
        if parts.demand:
            cover.addItem(plural(len(parts.demand), "demand point"), _analysis.DEMAND)
        if parts.field and parts.end:
            cover.addItem("Every route from the start to the end", _analysis.BARRIER)
        mount.addItem("Anywhere", "anywhere")
        if parts.walls:
            mount.addItem("Only along walls", "walls")
        if parts.sites:
            mount.addItem(f"Only at the {plural(len(parts.sites), 'site')}", "sites")
        last = usual.goal if usual.goal == _analysis.BARRIER else usual.covers
        covers = _analysis.DEMAND if wanted == "demand" else before[0] if wanted else last
        place = "sites" if wanted == "sites" else before[1] or usual.mount
        cover.setCurrentIndex(max(cover.findData(covers), 0))
        mount.setCurrentIndex(max(mount.findData(place), 0))

    def with_loading(box: QComboBox, part: str, name: str) -> QWidget:
        button = QPushButton(f"Load {part.capitalize()}…")
        button.setAutoDefault(False)
        button.clicked.connect(lambda: load(part))
        button.clicked.connect(lambda: show_parts(part))
        box.setAccessibleName(name)
        return _side_by_side(box, button)

    def show_aim() -> None:
        value = amounts[aim.currentIndex()]
        amount.setText("" if value is None else f"{value:.12g}")

    def read() -> "tuple[Scene, _analysis.Question]":
        if cover.currentData() is None:
            raise SceneError("there is nothing to cover yet: draw a field, or load demand")
        is_budget = aim.currentIndex() == 1
        if is_budget:
            value = decimals.parse_money(amount.text(), "the budget")
        else:
            value = read_number(amount, "the share to cover")
        shorter = read_number(margin, "the margin")
        if shorter >= 100 or not (is_budget or 0 < value <= 100):
            raise SceneError(
                "the share must be above 0% and at most 100%, and the margin below 100%"
            )
        reach = (
            read_number(link, "the link range", document.units()) if link.text().strip() else None
        )
        scene = document.scene.with_parts(link=reach)
        scene = scene if k.value() == scene.parts.k else scene.with_parts(k=k.value())
        chosen, purpose = sensors.currentData()
        scene = scene.for_purpose(purpose)
        is_barrier = cover.currentData() == _analysis.BARRIER
        question = replace(
            usual,
            goal=_analysis.BARRIER if is_barrier else _analysis.FILL,
            new_sensors=chosen,
            covers=_analysis.FIELD if is_barrier else cover.currentData(),
            mount=mount.currentData(),
            budget=value if is_budget else None,
            target=None if is_budget or (is_barrier and value == 100) else value / 100,
            margin=shorter / 100,
        ).settled(scene)
        return scene, question

    aim.setCurrentIndex(usual.budget is not None)
    aim.currentIndexChanged.connect(show_aim)
    aim.setAccessibleName("Question")
    amount.setAccessibleName("Amount")
    amount.setMaximumWidth(110)
    margin.setAccessibleName("Margin")
    show_aim()
    show_parts()
    rows: dict[str, QWidget] = {
        "Find": _side_by_side(aim, amount),
        "Cover": with_loading(cover, "demand", "What to cover"),
        "So many times": k,
        "With": sensors,
        "Mounted": with_loading(mount, "sites", "Where to mount"),
        "Safety margin": _side_by_side(margin, plain_label("% off every sensor's range", "muted")),
        "Link range": link,
    }
    prompt = "Sensors that are there stay, and sleeping ones are woken before any is bought."
    return ask_form(parent, "Plan", prompt, rows, read)


def _side_by_side(first: QWidget, second: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(first, 1)
    layout.addWidget(second)
    return row
