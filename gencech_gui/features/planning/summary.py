"""The field's coverage in plain words, in place of Čech beside Rips."""

from gencech._base import words
from gencech._snapshot import WeakSpots
from gencech_gui.model import Document
from gencech_gui.widgets import HeadlinePanel


class FieldSummary(HeadlinePanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, 5, 2)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())

    def _refresh(self) -> None:
        scene, snapshot = self._document.shown, self._document.snapshot
        gaps, holes, weak_spots = snapshot.gaps, snapshot.holes, snapshot.weak_spots
        k = scene.parts.k
        detail = scene.count_in_words("sensor") + (
            f". {words.headline(holes.betti)}" if holes else ""
        )
        depths = [1, 2, 3] if k < 3 else [1, k, k + 1]
        shares = ["–"] * 3
        service = snapshot.service
        more = [service.demand_in_words, service.network_in_words] if service else []
        if scene.parts.field is None and more[:1] > [""]:
            headline, _, more[0] = more[0].partition(", ")
            headline, more[0] = headline.replace("the ", ""), more[0].capitalize()
        elif scene.parts.field is None:
            headline = "No field yet"
            detail += f". {'Draw' if scene.dimension == 2 else 'Set'} a field to see the gaps"
        elif gaps is None or not gaps.is_measured:
            headline = "Too dense to measure" if gaps and gaps.scene is scene else "Working…"
        else:
            headline = gaps.headline
            detail = (
                f"Field of {words.amount(gaps.field_size, scene.units, scene.dimension)}. {detail}"
            )
            if gaps.resolution is not None:
                detail += f". Sampled every {words.length(gaps.resolution, scene.units, 2)}"
            shares = [words.percent(gaps.fractions[depth - 1 : depth].sum()) for depth in depths]
        if gaps and gaps.closed_spaces is not None and len(gaps.closed_spaces):
            more.append(words.closed_off(gaps.closed_spaces.tolist(), scene.units))
        self.headline.setText(headline)
        self.detail.setText(". ".join(filter(None, [detail, *more])) + ".")

        rows = [
            (f"Covered at least {words.times(depth)}", share, gaps)
            for depth, share in zip(depths, shares, strict=True)
        ]
        for (name, value), (text, number, source) in zip(
            self.cells,
            [*rows, *((*row, weak_spots) for row in _weak_rows(weak_spots))],
            strict=True,
        ):
            name.setText(text)
            value.setText(number)
            value.setEnabled(source is not None and source.scene is scene)


def _weak_rows(weak_spots: WeakSpots | None) -> list[tuple[str, str]]:
    scale = counts = "–"
    if weak_spots and weak_spots.cover_scale is not None:
        scale = f"× {words.factor(weak_spots.cover_scale)}"
    if weak_spots and weak_spots.is_judged:
        counts = f"{len(weak_spots.critical):,} and {len(weak_spots.redundant):,}"
    return [("Radii that would just cover it", scale), ("Critical and redundant", counts)]
