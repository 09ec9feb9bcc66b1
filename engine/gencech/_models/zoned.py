"""The model of a scene with zones: one model for each need, with their answers put together."""

from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress
from gencech._geometry import Worst
from gencech._lazy import scipy
from gencech._models.complexes import Complex, Union
from gencech._models.joining import JoinedGaps, joined_failures, joined_gaps
from gencech._models.model import Cells, ClosedOff, FieldCells, Model
from gencech._scene import Scene, Zone, pieces_of
from gencech._snapshot import Covered, Failures, Gaps, Holes, Simplices
from gencech._visibility import Regions


class ZonedModel(Model):
    """Only questions about the field and the demand go by the zones. The rest go to `whole`."""

    def __init__(self, scene: Scene, kind: type[Model]) -> None:
        super().__init__(scene)
        self._kind, self._whole = kind, kind(scene)
        self.report_effort = self._whole.report_effort
        self._pieces: list[tuple[Zone | None, Model]] = []
        self._last_gaps: dict[Model, Gaps] = {}
        self._last_joined: Gaps | None = None
        self._follow_pieces()

    def follow(self, scene: Scene) -> None:
        if scene is not self.scene:
            super().follow(scene)
            self._whole.follow(scene)
            self._follow_pieces()

    def _follow_pieces(self) -> None:
        known, self._pieces = {id(zone): model for zone, model in self._pieces}, []
        for zone, scene in pieces_of(self.scene):
            model = known.get(id(zone)) or self._kind(scene)
            model.follow(scene)
            self._pieces.append((zone, model))

    @property
    def _in_field(self) -> list[Model]:
        """With no field at all, the rest stands for the whole."""
        return [x for _, x in self._pieces if x.scene.parts.field] or [self._pieces[-1][1]]

    def _piece_at(self, points: Floats) -> Ints:
        numbers = np.full(len(points), len(self._pieces) - 1)
        for number, (zone, _) in reversed(list(enumerate(self._pieces))):
            if zone:
                numbers[zone.area.holds(points)] = number
        return numbers

    def needs_at(self, points: Floats) -> Ints:
        return np.array([model.scene.parts.k for _, model in self._pieces])[self._piece_at(points)]

    def covering(
        self, points: Floats, slack: float = 1e-9, progress: Progress = no_progress
    ) -> Any:
        by_level: dict[float | None, Model] = {None: self._whole}
        models = [
            by_level.setdefault(zone and zone.required, model) for zone, model in self._pieces
        ]
        numbers = self._piece_at(points)
        if not len(points):
            return self._whole.covering(points, slack, progress)
        rows = [
            models[n].covering(points[numbers == n], slack, progress) for n in np.unique(numbers)
        ]
        places = np.argsort(np.argsort(numbers, kind="stable"))
        return scipy.sparse.vstack(rows, "csr")[places].tocsc()

    def field_gaps(self, progress: Progress = no_progress) -> JoinedGaps:
        def find() -> JoinedGaps:
            return JoinedGaps([x.field_gaps(progress) for x in self._in_field], self.scene.parts.k)

        return self._once("gaps", find)

    def gaps(self, before: Gaps | None, progress: Progress) -> Gaps:
        last = self._last_gaps if before is self._last_joined else {}
        found = {model: model.gaps(last.get(model), progress) for model in self._in_field}
        joined = joined_gaps(self.scene, self.ids, list(found.values()))
        shares = [(zone, found[x].met) for zone, x in self._pieces if zone and x in found]
        box = joined.changed_box if found.keys() == last.keys() else None
        self._last_gaps, self._last_joined = found, replace(joined, changed_box=box, zones=shares)
        return self._last_joined

    def probes(self, step: float, progress: Progress) -> Floats:
        return np.vstack([model.probes(step, progress) for model in self._in_field])

    def worst(self, progress: Progress = no_progress) -> Worst | None:
        found = [each for model in self._in_field if (each := model.worst(progress))]
        return max(found, key=lambda each: each[1]) if len(found) == len(self._in_field) else None

    def closed_off(self, progress: Progress) -> ClosedOff | None:
        found = [each for model in self._in_field if (each := model.closed_off(progress))]
        if not found:
            return None
        flags = np.concatenate([each.gaps for each in found])[self.field_gaps(progress).order]
        return ClosedOff(np.concatenate([each.spaces for each in found]), flags)

    def failures(self, progress: Progress) -> Failures:
        pieces = [model.failures(progress) for model in self._in_field]
        return joined_failures(self._whole.failures(progress), pieces)

    def loses_nothing(self, progress: Progress) -> Bools:
        return np.all([model.loses_nothing(progress) for model in self._in_field], axis=0)

    def cells(self, progress: Progress) -> Cells:
        found = [model.cells(progress) for model in self._in_field]
        matrix = scipy.sparse.vstack([each.sensors for each in found], "csr")
        return Cells(matrix, np.concatenate([each.needs for each in found]))

    def field_cells(self, progress: Progress) -> FieldCells:
        members, *rest = zip(*(x.field_cells(progress) for x in self._in_field), strict=True)
        return FieldCells(scipy.sparse.vstack(members, "csr"), *map(np.concatenate, rest))

    @property
    def sweeps(self) -> bool:
        return self._whole.sweeps

    def regions(self, progress: Progress = no_progress) -> Regions:
        return self._whole.regions(progress)

    def covered(self, before: Covered | None, progress: Progress) -> Covered:
        return self._whole.covered(before, progress)

    def complex(self, max_dim: int | None) -> Complex:
        return self._whole.complex(max_dim)

    def simplices(self, gesture: object, progress: Progress) -> Simplices:
        return self._whole.simplices(gesture, progress)

    def counts(self, effort: float, progress: Progress = no_progress) -> list[int] | None:
        return self._whole.counts(effort, progress)

    def nerve_betti(self, progress: Progress) -> list[int] | None:
        return self._whole.nerve_betti(progress)

    def union(self, progress: Progress) -> tuple[Union, Ints]:
        return self._whole.union(progress)

    def holes(self, before: Holes | None, progress: Progress) -> Holes:
        return self._whole.holes(before, progress)

    def redundant(self, progress: Progress) -> Ints | None:
        return self._whole.redundant(progress)

    def links(self, reach: float, progress: Progress = no_progress) -> Any:
        return self._whole.links(reach, progress)

    def sides(self) -> Floats:
        return self._whole.sides()

    def own_keys(self, progress: Progress) -> dict[str, Any]:
        return self._whole.own_keys(progress)
