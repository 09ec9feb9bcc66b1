"""The field's coverage in plain words, in place of Čech beside Rips."""

from gencech._analysis import words
from gencech._analysis.snapshot import Weakness
from gencech_gui.document.document import Document
from gencech_gui.panels.headline import HeadlinePanel


class FieldSummary(HeadlinePanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, 5, 2)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())

    def _refresh(self) -> None:
        scene, snapshot = self._document.shown, self._document.snapshot
        survey, holes, weakness = snapshot.survey, snapshot.holes, snapshot.weakness
        gaps, k = survey.of_field if survey else None, scene.site.k
        detail = words.census(scene) + (
            f". {words.headline(holes.coverage.betti)}" if holes else ""
        )
        depths = [1, 2, 3] if k < 3 else [1, k, k + 1]
        shares = ["–"] * 3
        if scene.site.field is None:
            headline = "No field yet"
            detail += f". {'Draw' if scene.dimension == 2 else 'Set'} a field to see the gaps"
        elif gaps is None:
            headline = "Too dense to measure" if survey and survey.scene is scene else "Working…"
        else:
            headline = words.field_headline(gaps.fractions[gaps.k - 1], len(gaps.sizes), gaps.k)
            detail = f"Field of {words.amount(gaps.size, scene.units, scene.dimension)}. {detail}"
            if gaps.resolution is not None:
                detail += f". Sampled every {words.length(gaps.resolution, scene.units, 2)}"
            shares = [words.percent(gaps.fractions[depth - 1 : depth].sum()) for depth in depths]
        self.headline.setText(headline)
        self.detail.setText(f"{detail}.")

        rows = [
            (f"Covered at least {words.times(depth)}", share, survey)
            for depth, share in zip(depths, shares, strict=True)
        ]
        for (name, value), (text, number, source) in zip(
            self.cells, [*rows, *((*row, weakness) for row in _weak_rows(weakness))], strict=True
        ):
            name.setText(text)
            value.setText(number)
            value.setEnabled(source is not None and source.scene is scene)
        for label in self.cells[-1]:
            label.setVisible(scene.dimension == 2)


def _weak_rows(weakness: Weakness | None) -> list[tuple[str, str]]:
    scale = counts = "–"
    if weakness and weakness.worst:
        scale = f"× {words.factor(weakness.worst.scale)}"
    if weakness and weakness.spots:
        counts = f"{len(weakness.critical):,} and {len(weakness.redundant):,}"
    return [("Radii that would just cover it", scale), ("Critical and redundant", counts)]
