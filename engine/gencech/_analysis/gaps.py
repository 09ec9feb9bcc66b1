"""The gaps in a scene's field, and what each purpose covers of it."""

from contextlib import suppress
from dataclasses import replace

from gencech._analysis.service import demand_service
from gencech._analysis.workspace import Workspace
from gencech._base import NOWHERE, ComplexTooLarge, Progress
from gencech._models import FieldGaps, Model
from gencech._snapshot import Gaps, PurposeCoverage, Purposes


def analyze_gaps(work: Workspace, progress: Progress) -> Gaps:
    before = work.snapshot.gaps
    if work.scene.parts.field is not None:
        with suppress(ComplexTooLarge):
            return work.model.gaps(before, progress)
    was_drawn = before and before.outlines
    return replace(Gaps.unmeasured(work.scene), changed_box=None if was_drawn else NOWHERE)


def locate_gaps(work: Workspace, progress: Progress) -> Gaps:
    """Add a point in each gap, which in 2D is too slow to find at every step of a drag."""
    gaps = work.snapshot.gaps
    assert gaps is not None
    if not gaps.is_measured:
        return gaps
    # Gaps of one size may have changed places while they followed edits.
    points = work.model.field_gaps(progress).points
    return replace(work.model.gaps(gaps, progress), points=points)


def analyze_purposes(work: Workspace, progress: Progress) -> Purposes:
    scene, coverages = work.scene, []
    models = [work.model_for(name, scene.serving(name)) for name in scene.parts.purposes]
    if all(model is work.model for model in models):
        return Purposes(scene, [])
    for name, model in zip(scene.parts.purposes, models, strict=True):
        fraction, count = None, 0
        if gaps := measured_field(model, progress):
            fraction, count = float(gaps.fractions[gaps.k - 1]), len(gaps.sizes)
        service = demand_service(model, progress)
        coverages.append(PurposeCoverage(name, len(model.ids), fraction, count, service))
    return Purposes(scene, coverages)


def measured_field(model: Model, progress: Progress) -> FieldGaps | None:
    """Return None if there is no field, or if the sensors are too dense to measure it."""
    if model.scene.parts.field is not None:
        with suppress(ComplexTooLarge):
            return model.field_gaps(progress)
    return None
