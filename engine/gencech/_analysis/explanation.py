"""Why some balls do or do not form a simplex, step by step."""

from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from gencech._analysis import words
from gencech._analysis.curves import circle_around, creases, sphere_points
from gencech._complex.build import list_complex
from gencech._geometry.balls import nearly_holds, pack
from gencech._geometry.index import BallIndex
from gencech._scene.scene import Scene
from gencech._teaching.scales import Growth
from gencech._teaching.trace import Call, Trace, trace_verification
from gencech._types import Floats, Ints

MOST_BALLS = 60


@dataclass(frozen=True, eq=False)
class Step:
    text: str
    lit: tuple[int, ...] = ()  # The ids of the balls that it is about.
    blamed: tuple[int, ...] = ()  # Those that say no.
    point: Floats | None = None
    succeeds: bool = False
    curves: list[Floats] = field(default_factory=list)  # A crease, then the slices in its plane.


@dataclass(frozen=True, eq=False)
class Explanation:
    scene: Scene
    verdict: str
    steps: list[Step] = field(default_factory=list)  # The first is the result.
    region: Floats | None = None  # Points whose hull is the common region.


def explain(scene: Scene, rows: Ints) -> Explanation:
    chosen = scene.taking(rows[scene.enabled[rows]])
    if not 2 <= len(chosen) <= MOST_BALLS:
        wanted = f"at most {MOST_BALLS}" if len(chosen) > 1 else "two or more"
        return Explanation(scene, f"Select {wanted} {scene.noun}s, or click a simplex.")
    failing, scale = _smallest_failure(chosen)
    if failing is None:
        trace = trace_verification(pack(chosen.centers, chosen.radii), scene.dimension)
        witness, name = trace.point, words.simplex_name(len(chosen)).lower()
        place = words.place(witness.tolist(), chosen.typical_radius / 10)
        result = Step(
            f"They all hold the witness {place}.", _ids(chosen), point=witness, succeeds=True
        )
        verdict = f"{_names(chosen).capitalize()} form {'an' if name == 'edge' else 'a'} {name}."
        return Explanation(
            scene, verdict, [result, *_steps(chosen, trace)], _region(chosen, witness)
        )

    culprits, size = chosen.taking(failing), len(failing)
    if size == 2:
        gap = np.linalg.norm(np.diff(culprits.centers, axis=0)) - culprits.radii.sum()
        apart = words.length(gap, scene.units, 3) if gap > 0 else "a hair"
        text = f"{_names(culprits).capitalize()} are {apart} apart, so Rips has no simplex either."
    else:
        parts = "in pairs" if size == 3 else "three at a time"
        text = f"{_names(culprits).capitalize()} meet {parts} but share no point. Rips has it."
    if np.isfinite(scale):
        text += f" Their radii would have to grow × {words.factor(max(scale, 1 + 1e-9))}."
    steps = [Step(text, _ids(chosen), _ids(culprits))]
    if size < len(chosen):
        rule = "Helly's rule" if len(chosen) > scene.dimension + 1 else "The facet test"
        text = f"{rule}: one failing subset rules out all {len(chosen)}, with no further test."
        steps.append(Step(text, _ids(chosen), _ids(culprits)))
    if size > 2:
        balls = pack(culprits.centers, culprits.radii)
        steps += _steps(culprits, trace_verification(balls, scene.dimension))
    return Explanation(scene, f"{_names(chosen).capitalize()} form no simplex.", steps)


def _smallest_failure(chosen: Scene) -> tuple[Ints | None, float]:
    """Of the smallest subsets that share no point, the one that must grow most, and how much."""
    balls, n = pack(chosen.centers, chosen.radii), len(chosen)
    listing, growth = (
        list_complex(BallIndex(balls, chosen.dimension), chosen.dimension),
        Growth(balls),
    )
    levels = [level.rows for level in listing.levels[1:]]
    touching = set(map(tuple, levels[0].tolist())) if levels else set()
    failing = np.array([pair for pair in combinations(range(n), 2) if pair not in touching])
    if len(failing):
        scales = growth.edge_scales(failing)
    elif listing.hollow:
        failing = listing.hollow[min(listing.hollow)]
        scales = growth.cech([*levels[: failing.shape[1] - 2], failing])[-1].scales
    else:
        return None, 1.0
    return failing[scales.argmax()], float(scales.max())


def _ids(balls: Scene, *positions: int) -> tuple[int, ...]:
    return tuple(balls.ids[list(positions) or slice(None)].tolist())


def _names(balls: Scene, ids: tuple[int, ...] | None = None) -> str:
    ids = _ids(balls) if ids is None else ids
    return f"{balls.noun}{'s' * (len(ids) > 1)} {words.listing(ids)}"


def _steps(balls: Scene, trace: Trace) -> list[Step]:
    size, dimension, ids = len(balls), balls.dimension, _ids(balls)
    if size == 2:
        opening = "An exact test finds that they touch. The next steps find a witness."
    elif size > dimension + 1:
        opening = (
            f"Helly's rule: every {dimension + 1} of them share a point, so all {size} do. "
            "The next steps only find a witness."
        )
    else:
        opening = (
            f"Every facet is a simplex, so this is a candidate: {_names(balls, ids[:-1])} "
            f"plus {_names(balls, ids[-1:])}."
        )
    return [Step(opening, ids), *(_step(balls, call, trace) for call in trace.calls)]


def _step(balls: Scene, call: Call, trace: Trace) -> Step:
    ids, dimension, last = _ids(balls), balls.dimension, len(balls) - 1
    if call.name == "_holds_smallest":
        row, inside = int(balls.radii.argmin()), bool(call.result)
        text = f"Containment: the smallest, {_names(balls, _ids(balls, row))}, "
        text += "lies inside the rest. Its centre is the witness." if inside else "sticks out."
        return Step(text, _ids(balls, row), (), balls.centers[row] if inside else None, inside)
    if call.name == "meet":
        answer = "they do share a point" if call.result else "they share no point"
        text = f"The exact predicate has the last word: {answer}."
        return Step(text, ids, point=trace.point if call.result else None, succeeds=True)
    if call.name == "nearly_holds":
        point, lit = call.arguments[1], ids[:-1]
        text = f"The cached witness of {_names(balls, lit)}"
    else:
        pair = call.names["position"], last
        lit = _ids(balls, *pair)
        if call.name == "crease":
            text = f"Spheres {lit[0]} and {lit[1]} meet in a crease. Its plane slices the rest."
            return Step(text, lit, curves=_sliced(balls, pair, *call.result))
        point = call.arguments[2]
        text = f"A crossing of circles {lit[0]} and {lit[1]}"
        if dimension == 3:
            text = "The centre of the crease"
            if point is not call.names["middle"]:
                text = f"A crossing of the crease with the slice of ball {ids[call.names['third']]}"
    packed = pack(balls.centers, balls.radii).tolist()
    blamed = tuple(i for i, ball in zip(ids, packed, strict=True) if not nearly_holds(ball, point))
    if call.result:
        text += f" lies in every {balls.noun}. It is the witness."
    else:
        text += f" lies outside {_names(balls, blamed)}."
    curves = []
    if "normal" in call.names:
        curves = _sliced(
            balls, pair, *(call.names[name] for name in ("middle", "normal", "radius"))
        )
    return Step(text, lit, blamed, np.array(point[:dimension]), bool(call.result), curves)


def _sliced(balls: Scene, pair: tuple[int, int], middle: Any, normal: Any, radius: float) -> Any:
    normal = np.array(normal)
    curves = [circle_around(np.array(middle), normal, radius)]
    for row in set(range(len(balls))) - set(pair):
        height = (balls.centers[row] - middle) @ normal
        if (squared := balls.radii[row] ** 2 - height**2) > 0:
            curves.append(circle_around(balls.centers[row] - height * normal, normal, squared**0.5))
    return curves


def _region(balls: Scene, witness: Floats) -> Floats:
    parts = [witness[None]]
    parts += [
        c + r * sphere_points(balls.dimension)
        for c, r in zip(balls.centers, balls.radii, strict=True)
    ]
    if balls.dimension == 3 and len(balls) <= 12:
        parts += creases(balls.centers, balls.radii)
    points = np.concatenate(parts)
    for centre, radius in zip(balls.centers, balls.radii, strict=True):
        points = points[np.linalg.norm(points - centre, axis=1) <= radius * (1 + 1e-7)]
    return points
