"""The scene in plain words, then Čech beside Rips."""

from gencech._base import words
from gencech._scene import Scene
from gencech._snapshot import Holes, Totals
from gencech_gui.model import Document
from gencech_gui.widgets.headline import HeadlinePanel


class Summary(HeadlinePanel):
    def __init__(self, document: Document, *, betti_only: bool = False) -> None:
        super().__init__(document, 10, 3)
        self._betti_only = betti_only
        self.headline.setHidden(betti_only)
        self.detail.setHidden(betti_only)
        for label in self.cells[0]:
            label.setProperty("role", "muted")

    def _refresh(self) -> None:
        scene, snapshot = self._document.shown, self._document.snapshot
        simplices, holes, totals = snapshot.simplices, snapshot.holes, snapshot.totals
        detail = scene.count_in_words()
        if holes is not None:
            detail += f", covering {words.amount(holes.covered, scene.units, scene.dimension)}"
        if totals and totals.pores:
            detail += f". {words.pores_in_words(totals.pores, scene.units, scene.dimension)[:-1]}"
        if simplices is not None and not simplices.levels:
            detail += ". Too dense to draw the simplices."
        if not scene.model.is_round and holes and totals and totals.scene is holes.scene:
            detail += f". {words.among_walls(holes.betti, totals.nerve_betti)}"
        self.headline.setText(holes.headline if holes else "Working…")
        self.detail.setText(detail)

        rows = self._rows(scene, holes, totals)
        # Results that trail an edit are greyed until they catch up.
        holes_fresh = holes is not None and holes.scene is scene
        totals_fresh = totals is not None and totals.scene is scene
        for row, labels in enumerate(self.cells):
            for column, label in enumerate(labels):
                label.setVisible(row < len(rows))
                label.setText(rows[row][column] if row < len(rows) else "")
                if 0 < row < len(rows) and column:
                    from_holes = rows[0][column] in ("Čech", "Regions") and "β" in rows[row][0]
                    label.setEnabled(holes_fresh if from_holes else totals_fresh)

    def _rows(self, scene: Scene, holes: Holes | None, totals: Totals | None) -> list[list[str]]:
        betti = {
            "Čech": holes.betti if holes else None,
            "Regions": holes.betti if holes else None,
            "Nerve": totals.nerve_betti if totals else None,
            "Rips": totals.rips_betti if totals else None,
        }
        columns = [scene.model.complex_name, "Rips"]
        if self._betti_only and not scene.model.is_round:
            columns = ["Regions", "Nerve"]  # A lesson has no headline to tell of the regions.
        counts = [totals.counts, totals.rips_counts] if totals else [None, None]
        unknown = "too dense" if totals else "…"
        numbers, is_periodic = [betti[name] for name in columns], bool(scene.parts.cell)
        rows = words.comparison(scene.dimension, numbers, counts, unknown, is_periodic)
        voids = totals.rips_voids if totals and "Rips" in columns and not is_periodic else None
        rows = words.for_mathematicians(rows, scene.dimension, voids)
        return [["", *columns], *(row for row in rows if "β" in row[0] or not self._betti_only)]
