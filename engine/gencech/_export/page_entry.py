"""What the web page is told of one scene: its texts, its balls, and how it can be shown."""

import hashlib
import json
from typing import Any

import numpy as np

from gencech._base import GROWTHS, Progress, SceneError, harmless
from gencech._export.figures import analyzed, usual_view
from gencech._export.page_replay import recorded
from gencech._export.svg import svg_element
from gencech._formats import write_scene
from gencech._lazy import shapely
from gencech._render import (
    COMPLEX,
    OVERLAY,
    SIDE_BY_SIDE,
    FigureOptions,
    as_html,
    as_inline_html,
    as_paragraphs,
    crowding_layers,
    usual_layers,
    view_figure,
)
from gencech._scene import Lesson, Scene, quantity_name

# The most balls that the page's own engine follows: in 2D, in 3D, and among walls.
LIVE_LIMITS = {"2": 60, "3": 24, "walls": 6}
_MOST_BALLS, _MOST_SEGMENTS = 2000, 40
_LAYERS = {"disks", "edges", "triangles", "higher", "witnesses", "holes", "rips", "labels"}
_KNOWN_AMONG_WALLS = {"groups", "holes", "voids", "balls", "edges", "triangles", "tetrahedra"}
_KNOWN_AMONG_WALLS |= {"moved", "resized"}


def entry_of(name: str, whole: Scene, progress: Progress) -> dict[str, Any]:
    scene = whole.taking(whole.counted().enabled)
    lesson = whole.parts.checked("lesson").lesson or Lesson(name)
    if len(scene) > _MOST_BALLS:
        raise SceneError(
            f"a web page holds at most {_MOST_BALLS:,} {scene.noun}s, and this has {len(scene):,}"
        )
    walls, field = _live_walls(scene), scene.parts.plane_field
    entry = _texts(whole, lesson) | _layers(scene, lesson, has_walls=bool(walls))
    entry |= {
        "scene": _stored(scene),
        "growth": lesson.start.growth,
        "law": GROWTHS[lesson.start.growth].formula,
        "time": lesson.start.scale,
        "view": next(
            (x for x in (SIDE_BY_SIDE, OVERLAY) if x in lesson.show and not walls), "cech"
        ),
        "walls": walls,
        "field": [ring.tolist() for ring in field.rings] if field else [],
        "limit": "",
    }
    if scene.parts.cell or not (scene.model.is_round or walls):
        options = FigureOptions(crop="scene")
        view = usual_view(scene, size=(720, 540), options=options, is_vector=True)
        entry["still"] = svg_element(view_figure(analyzed(view, progress)))
        what = "a periodic cell" if scene.parts.cell else "these walls or view cones"
        entry["limit"] = f"the page cannot follow {what}"
    elif len(scene) > (most := LIVE_LIMITS[str(scene.dimension)]):
        entry["replay"], entry["time"] = recorded(scene, lesson.start.growth, progress)
        entry["limit"] = (
            f"this scene has more than the {most} {scene.noun}s that the page can follow"
        )
    entry |= _judging(scene, lesson, entry)
    # A student's stored work belongs to this scene, and not to a later version of it.
    digest = hashlib.sha256(json.dumps([entry["title"], entry["scene"]]).encode())
    return entry | {"key": digest.hexdigest()[:16]}


def _texts(scene: Scene, lesson: Lesson) -> dict[str, Any]:
    description = scene.parts.stored.get("description")
    described = as_paragraphs(description) if isinstance(description, str) else ""
    return {
        "title": harmless(lesson.title),
        "text": as_html(lesson.text) if scene.parts.lesson else described,
        "task": as_inline_html(lesson.task),
        "success": as_inline_html(lesson.success),
    }


def _stored(scene: Scene) -> Any:
    """Return the scene's file, without the pictures and the cell, which the page cannot use."""
    light = scene.with_parts(floor_plan=None, underlay=None, logo=None, cell=None)
    return json.loads("".join(write_scene(light)))


def _live_walls(scene: Scene) -> list[Any]:
    """Return the walls as segments that do not cross, if they are opaque and few."""
    walls = scene.parts.walls
    if scene.dimension == 3 or not walls or walls.transmission.any():
        return []
    if len(scene) > LIVE_LIMITS["walls"] or len(walls) > _MOST_SEGMENTS:
        return []
    if (scene.cones.aperture < 360).any() or scene.parts.has_sheets:
        return []
    lines = shapely.get_parts(shapely.node(shapely.multilinestrings(walls.segments)))
    return [shapely.get_coordinates(line)[[0, -1]].tolist() for line in lines if line.length]


def _judging(scene: Scene, lesson: Lesson, entry: dict[str, Any]) -> dict[str, Any]:
    """Say, before a student tries, what cannot be done on the page."""
    asked = {each.quantity for each in lesson.conditions}
    needs_app = "intruders" in asked or bool(entry["walls"] and asked - _KNOWN_AMONG_WALLS)
    if "replay" in entry:
        needs_app |= bool(asked) and not entry["replay"]["can_be_solved"]
    needs_app |= bool(asked) and "still" in entry
    said = [f"Nothing can be moved here, because {entry['limit']}."] if entry["limit"] else []
    said += ["The page plays no motion."] if scene.parts.motion else []
    said += ["This task needs the GenCech app."] if needs_app else []
    return {
        "conditions": [
            x._asdict() | {"name": quantity_name(x.quantity, scene)} for x in lesson.conditions
        ],
        "mayGrow": lesson.lets_grow,
        "needsApp": needs_app,
        "notice": " ".join(said),
    }


def _layers(scene: Scene, lesson: Lesson, *, has_walls: bool) -> dict[str, Any]:
    shown = usual_layers(COMPLEX) - crowding_layers(scene)
    shown |= {"labels"} if np.any(scene.labels) else set()
    shown = shown if lesson.start.layers is None else frozenset(lesson.start.layers)
    offered = _LAYERS - ({"higher"} if scene.dimension == 2 else set())
    offered -= {"rips"} if has_walls else set()
    return {"shown": sorted(shown & _LAYERS), "offered": sorted(offered)}
