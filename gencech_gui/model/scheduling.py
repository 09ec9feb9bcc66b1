"""Which parts of a snapshot are found for an edit, in what order, and how long each may wait."""

from typing import NamedTuple

from gencech import _analysis
from gencech._scene import Scene
from gencech._snapshot import Plane, Pursued

# Work that takes less than this goes into the same frame as the edit.
_QUICK = 0.004
# Work slower than this waits for the edits to pause.
SLOW = 0.1
# While the gaps follow a drag, this takes the place of both: for them, and for what often rests.
_FRAME = 0.03
# In a drag the eye is on a heat map or a route, so the other parts get a smaller share of the time.
_WATCHED, _SHARE_OF_OTHERS = frozenset({"heat", "hiding"}), 24
_SHARE_OF_HOLES = 12  # While the gaps follow a drag.


class Request(NamedTuple):
    scene: Scene
    plane: Plane | None
    generation: int  # Changes when another scene is opened.
    gesture: object  # The same all through one drag.
    parts: frozenset[str]  # Of the snapshot.
    playing: bool  # Whether all that is drawn must arrive at once.
    pursued: Pursued | None = None
    visible: frozenset[str] = frozenset()  # The parts whose layers are on.

    @property
    def is_watched(self) -> bool:
        return self.gesture is not None and bool(_WATCHED & self.parts)

    @property
    def follows_gaps(self) -> bool:
        """Whether this is a drag among walls, in which each frame should show new gaps."""
        if self.gesture is None or self.is_watched or self.scene.model.is_round:
            return False
        return "gaps" in self.visible


class Turn(NamedTuple):
    part: str
    analysis: "_analysis.Analysis"
    quick: float = _QUICK  # In under these seconds, it goes into the same frame as the edit.
    slow: float = SLOW  # From these seconds on, it waits for the edits to pause.

    def with_share(self, share: int) -> "Turn":
        return self._replace(analysis=self.analysis._replace(share=share))


def turns_for(request: Request) -> list[Turn]:
    turns = {part: Turn(part, analysis) for part, analysis in _analysis.ANALYSES.items()}
    if request.is_watched:
        for part in turns.keys() - {*_WATCHED, "covered"}:
            turns[part] = turns[part].with_share(_SHARE_OF_OTHERS)
    elif request.follows_gaps:
        for part, turn in turns.items():
            if turn.analysis.rest:
                turns[part] = turn._replace(slow=_FRAME)
        turns["gaps"] = turns["gaps"]._replace(quick=_FRAME)
        turns["holes"] = turns["holes"].with_share(_SHARE_OF_HOLES)
        if "simplices" not in request.visible:  # Then they wait for a pause.
            hidden = turns.pop("simplices")
            turns["simplices"] = hidden._replace(quick=0, slow=0).with_share(_SHARE_OF_OTHERS)
    return [turn for part, turn in turns.items() if part in request.parts]
