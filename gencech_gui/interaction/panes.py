"""What each pane shows when Čech, Rips and alpha are compared."""

from dataclasses import replace
from typing import NamedTuple

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Snapshot
from gencech._analysis.words import holes_in
from gencech._scene.scene import Scene
from gencech_gui.document.document import Document
from gencech_gui.interaction.state import OVERLAY, SIDE_BY_SIDE, Look, ViewState

CECH, RIPS, ALPHA = "cech", "rips", "alpha"
# In a larger playback, the finest marks would only flicker, and cost frames.
_MOST_WITH_WITNESSES = 100
_NAMES = {CECH: "Čech", RIPS: "Rips", ALPHA: "Alpha"}


class Shot(NamedTuple):
    """All that a picture depends on."""

    scene: Scene
    snapshot: Snapshot
    lens: Lens
    look: Look

    @classmethod
    def of(cls, document: Document, state: ViewState) -> "Shot":
        look = state.look
        if document.playing and len(document.scene) > _MOST_WITH_WITNESSES:
            look = replace(look, layers=look.layers - {"witnesses", "rips"}, hurried=True)
        return cls(document.drawn, document.snapshot, state.lens, look)

    def for_pane(self, kind: str) -> "Shot":
        """Rips has the edges and triangles of Čech plus the hollow ones, so it needs no listing."""
        snapshot, layers, comparison = self.snapshot, self.look.layers, self.snapshot.comparison
        flat = self.scene.dimension == 2
        if self.look.comparing == OVERLAY:
            layers |= {"rips", "rips_fill", "filled"}
        elif self.look.comparing != SIDE_BY_SIDE:
            return self
        elif kind == CECH:
            layers -= {"rips"}
        elif kind == ALPHA:
            layers -= {"rips", "witnesses"}
            snapshot = replace(snapshot, simplices=comparison.alpha if comparison else None)
        else:
            layers = layers - {"witnesses", "tunnels"} | {"rips", "rips_fill", "filled"}
            if flat and "holes" in layers:
                layers = layers - {"holes"} | {"holes_below"}
            if not flat:
                snapshot = replace(snapshot, holes=comparison.unfilled if comparison else None)
        if flat and self.look.comparing == SIDE_BY_SIDE:
            layers -= {"higher"}  # Its shades are those of Čech.
        return self._replace(snapshot=snapshot, look=replace(self.look, layers=layers))


def panes_of(look: Look) -> tuple[str, ...]:
    return (CECH, RIPS, ALPHA) if look.comparing == SIDE_BY_SIDE else (CECH,)


def pane_title(kind: str, snapshot: Snapshot) -> str:
    comparison = snapshot.comparison
    betti = comparison and (
        comparison.rips_betti if kind == RIPS else comparison.holes.coverage.betti
    )
    return f"{_NAMES[kind]}: {holes_in(betti)}" if isinstance(betti, list) else _NAMES[kind]
