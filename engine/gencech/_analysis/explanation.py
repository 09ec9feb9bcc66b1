"""Why some balls do or do not form a simplex, step by step."""

import math
from itertools import combinations

import numpy as np

from gencech._base import (
    Floats,
    Ints,
    Progress,
    circle_around,
    creases,
    no_progress,
    sphere_points,
    words,
)
from gencech._complexes import Source, Trial, list_complex, verify
from gencech._geometry import (
    BallIndex,
    ExactBall,
    ExactPoint,
    crease_of,
    difference,
    exact_balls,
    holds,
    pack,
    slice_of,
)
from gencech._scene import Scene
from gencech._snapshot import Explanation, Step
from gencech._topology import Growth

MOST_BALLS = 60


def explain(scene: Scene, rows: Ints, progress: Progress = no_progress) -> Explanation:
    chosen = scene.taking(rows[scene.enabled[rows]])
    if not 2 <= len(chosen) <= MOST_BALLS:
        wanted = f"at most {MOST_BALLS}" if len(chosen) > 1 else "two or more"
        return Explanation(scene, f"Select {wanted} {scene.noun}s, or click a simplex.")
    if cell := scene.parts.cell:
        if 4 * chosen.radii.max() >= cell.widths.min():
            text = (
                f"In so small a periodic cell, these {scene.noun}s can meet in more than one way."
            )
            return Explanation(scene, text)
        chosen = chosen.setting("centers", np.arange(len(chosen)), cell.gathered(chosen.centers))
    failing, scale = _smallest_failure(chosen)
    if failing is None:
        steps, name = _steps(chosen, progress), words.simplex_name(len(chosen)).lower()
        witness = steps[-1].point
        assert witness is not None
        place = words.place(witness.tolist(), chosen.typical_radius / 10)
        result = Step(
            f"They all hold the witness {place}.", _ids(chosen), point=witness, succeeds=True
        )
        verdict = f"{_names(chosen).capitalize()} form {'an' if name == 'edge' else 'a'} {name}."
        return Explanation(scene, verdict, [result, *steps], _region(chosen, witness))

    culprits, size = chosen.taking(failing), len(failing)
    if size == 2:
        gap = np.linalg.norm(np.diff(culprits.centers, axis=0)) - culprits.radii.sum()
        apart = words.length(gap, scene.units, 3) if gap > 0 else "a hair"
        text = f"{_names(culprits).capitalize()} are {apart} apart, so Rips has no simplex either."
    else:
        parts = "in pairs" if size == 3 else "three at a time"
        text = f"{_names(culprits).capitalize()} meet {parts} but share no point. Rips has it."
    if np.isfinite(scale):
        text += f" Their radii would have to grow ×\u00a0{words.factor(max(scale, 1 + 1e-9))}."
    steps = [Step(text, _ids(chosen), _ids(culprits))]
    if size < len(chosen):
        text = f"Every face of a simplex is one too, so this subset rules out all {len(chosen)}."
        steps.append(Step(text, _ids(chosen), _ids(culprits)))
    if size > 2:
        steps += _steps(culprits, progress)
        steps.append(
            Step(
                "If they shared a point, one of those tried would be shared. So they share none.",
                _ids(culprits),
            )
        )
    return Explanation(scene, f"{_names(chosen).capitalize()} form no simplex.", steps)


def _smallest_failure(chosen: Scene) -> tuple[Ints | None, float]:
    """Return the smallest subset with no shared point that must grow most, and by how much."""
    balls, n = pack(chosen.centers, chosen.radii), len(chosen)
    listing = list_complex(BallIndex(balls, chosen.dimension), chosen.dimension)
    growth = Growth(balls)
    levels = [level.rows for level in listing.levels[1:]]
    touching = set(map(tuple, levels[0].tolist())) if levels else set()
    failing = np.array([pair for pair in combinations(range(n), 2) if pair not in touching])
    if len(failing):
        scales = growth.of_edges(failing)
    elif listing.hollow:
        failing = listing.hollow[min(listing.hollow)]
        scales = growth.with_faces(failing)[-1][2]
    else:
        return None, 1.0
    return failing[scales.argmax()], float(scales.max())


def _ids(balls: Scene, *positions: int) -> tuple[int, ...]:
    return tuple(balls.ids[list(positions) or slice(None)].tolist())


def _names(balls: Scene, ids: tuple[int, ...] | None = None) -> str:
    ids = _ids(balls) if ids is None else ids
    return f"{balls.noun}{'s' if len(ids) > 1 else ''} {words.listing(ids)}"


def _steps(chosen: Scene, progress: Progress) -> list[Step]:
    """Join the last ball to the simplex of the others, and describe what Verify tries."""
    size, dimension, ids = len(chosen), chosen.dimension, _ids(chosen)
    opening = (
        f"Every facet is a simplex, so this is a candidate: {_names(chosen, ids[:-1])} "
        f"plus {_names(chosen, ids[-1:])}."
    )
    if size == 2:
        opening = "An exact test finds that they touch. The next steps find a witness."
    elif size > dimension + 1:
        opening = (
            f"Helly's theorem: every {dimension + 1} of them share a point, so all {size} do. "
            "The next steps only find a witness."
        )
    balls, trials = exact_balls(chosen.centers, chosen.radii), list[Trial]()

    def record(trial: Trial) -> None:
        progress(0.0)
        trials.append(trial)

    witness: ExactPoint | None = ExactPoint(balls[0].center)
    for new in range(1, size):
        assert witness is not None
        trials.clear()
        witness = verify(balls, tuple(range(new)), new, witness, record)
    steps, curves, seen = [Step(opening, ids)], list[Floats](), set[object]()
    for trial in trials:
        progress(0.0)
        if trial.source is Source.CREASE_CENTER:
            lit, curves = _ids(chosen, *trial.makers), _crease_and_slices(balls, trial.makers)
            text = f"Spheres {lit[0]} and {lit[1]} meet in a crease. Its plane slices the rest."
            steps.append(Step(text, lit, curves=curves))
        which = "The other" if (trial.source, trial.makers) in seen else "One"
        seen.add((trial.source, trial.makers))
        steps.append(_step(chosen, balls, trial, curves, which))
    return steps


def _step(
    chosen: Scene, balls: list[ExactBall], trial: Trial, curves: list[Floats], which: str
) -> Step:
    makers, point = _ids(chosen, *trial.makers), trial.point.rounded()
    if trial.source is Source.SMALLEST_CENTER:
        text = f"Containment: the smallest, {_names(chosen, makers)}, "
        if not trial.succeeded:
            return Step(f"{text}sticks out.", makers)
        return Step(
            f"{text}lies inside the rest. Its centre is the witness.", makers, (), point, True
        )
    if trial.source is Source.CACHED_WITNESS:
        text = f"The cached witness of {_names(chosen, makers)}"
    elif trial.source is Source.CREASE_CENTER:
        text = f"The centre of the crease of {makers[0]} and {makers[1]}"
    elif chosen.dimension == 2:
        text = f"{which} crossing of circles {makers[0]} and {makers[1]}"
    else:
        text = (
            f"{which} crossing of the crease of {makers[0]} and {makers[1]} with sphere {makers[2]}"
        )
        makers = makers[:2]
    if trial.succeeded:
        text += f" lies in every {chosen.noun}. It is the witness."
        return Step(text, makers, (), point, True, curves)
    pairs = zip(_ids(chosen), balls, strict=True)
    blamed = tuple(i for i, ball in pairs if not holds(ball, trial.point))
    return Step(
        f"{text} lies outside {_names(chosen, blamed)}.", makers, blamed, point, False, curves
    )


def _crease_and_slices(balls: list[ExactBall], pair: tuple[int, ...]) -> list[Floats]:
    first, second = (balls[i] for i in pair)
    crease, normal = crease_of(first, second), difference(first.center, second.center)
    assert crease is not None
    slices = [
        slice_of(ball, crease.center, normal) for i, ball in enumerate(balls) if i not in pair
    ]
    return [
        circle_around(np.array(disk.center, float), np.array(normal, float), math.sqrt(disk.weight))
        for disk in (crease, *(each for each in slices if each.weight > 0))
    ]


def _region(balls: Scene, witness: Floats) -> Floats:
    parts = [witness[None]]
    parts += [
        c + r * sphere_points(balls.dimension)
        for c, r in zip(balls.centers, balls.radii, strict=True)
    ]
    if balls.dimension == 3 and len(balls) <= 12:
        parts += creases(balls.centers, balls.radii)
    points = np.concatenate(parts)
    for center, radius in zip(balls.centers, balls.radii, strict=True):
        points = points[np.linalg.norm(points - center, axis=1) <= radius * (1 + 1e-7)]
    return points
