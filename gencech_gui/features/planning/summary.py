"""The field's coverage in plain words, in place of Čech beside Rips."""

from html import escape
from typing import NamedTuple

from gencech._base import harmless, words
from gencech._scene import Scene, counted_zones, level_in_words, requirement_of
from gencech._snapshot import Snapshot
from gencech_gui.model import Document, ViewState
from gencech_gui.widgets import HeadlinePanel

_MOST_PURPOSES, _MOST_ZONES, _OTHER_ROWS = 6, 4, 5
_LONGEST_NAME = 24
_UNKNOWN = "–"


class _Figure(NamedTuple):
    name: str
    value: str
    scene: Scene | None  # The one that it was found for.
    stands_out: bool = False


class FieldSummary(HeadlinePanel):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, _MOST_PURPOSES + _MOST_ZONES + _OTHER_ROWS, 2)
        self._state = state
        # Its height never follows its text, or the buttons below would move under the pointer.
        self.detail.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        state.display_changed.connect(self._refresh)

    def _refresh(self) -> None:
        scene, snapshot = self._state.preview or (self._document.shown, self._document.snapshot)
        headline, sentences = _in_words(scene, snapshot)
        if self._state.preview:
            sentences.insert(0, "As proposed")
        self.headline.setText(headline)
        self.detail.setText(". ".join(filter(None, sentences)) + ".")
        self.detail.setToolTip(escape(self.detail.text()))
        figures = [
            *_purposes(scene, snapshot),
            *_zones(scene, snapshot),
            *_depths(scene, snapshot),
            *_weak_spots(snapshot),
        ]
        for row, (name, value) in enumerate(self.cells):
            name.setVisible(row < len(figures))
            value.setVisible(row < len(figures))
            if row < len(figures):
                figure = figures[row]
                name.setText(figure.name)
                value.setText(figure.value)
                value.setEnabled(figure.scene is scene)
                font = self.font()
                font.setBold(figure.stands_out)
                name.setFont(font)
                value.setFont(font)


def _in_words(scene: Scene, snapshot: Snapshot) -> tuple[str, list[str]]:
    gaps, service = snapshot.gaps, snapshot.service
    demand, sentences = service.demand_in_words if service else "", []
    if scene.parts.purpose:
        sentences.append(f"Only {harmless(scene.parts.purpose):.{_LONGEST_NAME}} is counted")
    sentences.append(scene.count_in_words("sensor"))
    if requirement := requirement_of(scene):
        sentences.append(f"It needs {level_in_words(*requirement)}")
    elif scene.parts.has_sheets and len(scene.purpose_groups()) > 1:
        sentences.append("Count only one purpose to see its heat map")
    if service and service.group_count:
        sentences.append(words.network(service.group_count))
    if scene.parts.field is None and demand:
        headline, _, missed = demand.partition(", ")
        headline, demand = headline.replace("the ", ""), missed.capitalize()
    elif scene.parts.field is None:
        headline = "No field yet"
        sentences.append(f"{'Draw' if scene.dimension == 2 else 'Set'} a field to see the gaps")
    elif gaps is None or not gaps.is_measured:
        headline = "Too dense to measure" if gaps and gaps.scene is scene else "Working…"
    else:
        headline, size = gaps.headline, words.amount(gaps.field_size, scene.units, scene.dimension)
        sentences.insert(0, f"Field of {size}")
        if gaps.resolution is not None:
            sentences.append(f"Sampled every {words.length(gaps.resolution, scene.units, 2)}")
    sentences.append(demand)
    if gaps and gaps.closed_spaces is not None and len(gaps.closed_spaces):
        sentences.append(words.closed_off(gaps.closed_spaces.tolist(), scene.units))
    return headline, sentences


def _zones(scene: Scene, snapshot: Snapshot) -> list[_Figure]:
    """If there are too many to list, those that are covered least are shown."""
    gaps, zones = snapshot.gaps, counted_zones(scene)
    shares = {id(zone): share for zone, share in (gaps.zones if gaps else ())}
    if len(zones) > _MOST_ZONES:
        zones = sorted(zones, key=lambda zone: shares.get(id(zone), 1))[:_MOST_ZONES]
    return [
        _Figure(
            f"{harmless(zone.name):.{_LONGEST_NAME}}",
            words.percent(shares[id(zone)]) if id(zone) in shares else _UNKNOWN,
            gaps.scene if gaps else None,
            stands_out=True,
        )
        for zone in zones
    ]


def _purposes(scene: Scene, snapshot: Snapshot) -> list[_Figure]:
    """If there are too many to list, those that cover least are shown."""
    purposes, names = snapshot.purposes, scene.parts.purposes
    if not (purposes and purposes.coverages):
        # Their rows are kept for them, so that nothing moves when they arrive.
        waiting = names[:_MOST_PURPOSES] if len(names) > 1 and scene.parts.field else []
        return [
            _Figure(f"{harmless(x):.{_LONGEST_NAME}} alone", _UNKNOWN, None, True) for x in waiting
        ]
    coverages = [each for each in purposes.coverages if each.share is not None]
    weakest = sorted(coverages, key=lambda each: each.share or 0)[:_MOST_PURPOSES]
    return [
        _Figure(
            f"{harmless(each.name):.{_LONGEST_NAME}} alone",
            words.percent(each.share or 0),
            purposes.scene,
            stands_out=True,
        )
        for each in coverages
        if any(each is shown for shown in weakest)
    ]


def _depths(scene: Scene, snapshot: Snapshot) -> list[_Figure]:
    gaps, k, figures = snapshot.gaps, scene.parts.k, []
    for depth in [1, 2, 3] if k < 3 else [1, k, k + 1]:
        share = _UNKNOWN
        if scene.parts.field and gaps and gaps.is_measured:
            share = words.percent(gaps.fractions[depth - 1] if depth <= len(gaps.fractions) else 0)
        name = f"Covered at least {words.times(depth)}"
        figures.append(_Figure(name, share, gaps.scene if gaps else None))
    return figures


def _weak_spots(snapshot: Snapshot) -> list[_Figure]:
    spots, scale, counts = snapshot.weak_spots, _UNKNOWN, _UNKNOWN
    if spots and spots.cover_scale is not None:
        scale = f"× {words.factor(spots.cover_scale)}"
    if spots and spots.failures:
        counts = f"{len(spots.failures.critical):,} and {len(spots.failures.redundant):,}"
    scene = spots.scene if spots else None
    return [
        _Figure("Range needed to cover it all", scale, scene),
        _Figure("Critical and spare sensors", counts, scene),
    ]
