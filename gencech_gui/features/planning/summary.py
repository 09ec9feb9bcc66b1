"""The field's coverage in plain words, in place of Čech beside Rips."""

from typing import NamedTuple

from gencech._base import harmless, words
from gencech._scene import Scene
from gencech._snapshot import Snapshot
from gencech_gui.model import Document
from gencech_gui.widgets import HeadlinePanel

_MOST_PURPOSES, _OTHER_ROWS = 6, 5
_LONGEST_NAME = 24
_UNKNOWN = "–"


class _Figure(NamedTuple):
    name: str
    value: str
    scene: Scene | None  # The one that it was found for.
    stands_out: bool = False


class FieldSummary(HeadlinePanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, _MOST_PURPOSES + _OTHER_ROWS, 2)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())

    def _refresh(self) -> None:
        scene, snapshot = self._document.shown, self._document.snapshot
        headline, sentences = _in_words(scene, snapshot)
        self.headline.setText(headline)
        self.detail.setText(". ".join(filter(None, sentences)) + ".")
        figures = [*_purposes(snapshot), *_depths(scene, snapshot), *_weak_spots(snapshot)]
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
    gaps, holes, service = snapshot.gaps, snapshot.holes, snapshot.service
    demand, sentences = service.demand_in_words if service else "", []
    if scene.parts.purpose:
        sentences.append(f"Only {harmless(scene.parts.purpose):.{_LONGEST_NAME}} is counted")
    sentences.append(scene.count_in_words("sensor"))
    if holes:
        linked_groups = service.group_count if service else None
        sentences.append(words.headline(holes.betti, linked_groups=linked_groups))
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


def _purposes(snapshot: Snapshot) -> list[_Figure]:
    """If there are too many to list, those that cover least are shown."""
    if (purposes := snapshot.purposes) is None:
        return []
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
        _Figure("Radii that would just cover it", scale, scene),
        _Figure("Critical and redundant", counts, scene),
    ]
