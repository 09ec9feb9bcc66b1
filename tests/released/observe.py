"""What the public commands and Python calls give for a scene file, as JSON values.

`python -m tests.released.observe NAME` records this for every example scene. Run it on a release,
and `test_promises.py` holds every later version to the record.
"""

import contextlib
import csv
import inspect
import io
import json
import lzma
import os
import re
import sys
from importlib.metadata import entry_points
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import gencech

ROOT = Path(__file__).parents[2]
ATTRIBUTES = ("area", "volume", "balls", "point", "outline", "islands")


def plain(value):
    if isinstance(value, np.ndarray):
        return {"dtype": value.dtype.name, "shape": list(value.shape), "values": value.tolist()}
    if hasattr(value, "_asdict"):
        return {key: plain(part) for key, part in value._asdict().items()}
    if isinstance(value, list | tuple):
        return [plain(part) for part in value]
    names = [name for name in ATTRIBUTES if hasattr(value, name)]
    return {name: plain(getattr(value, name)) for name in names} if names else value


def run(program, *arguments):
    """The exit status of a command, and what it printed."""
    (entry,) = entry_points(group="console_scripts", name=program)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            status = entry.load()(list(arguments))
        except SystemExit as stop:
            status = stop.code
    return status, printed.getvalue()


def written(name, *arguments):
    status, printed = run("gencech", *arguments)
    text = Path(name).read_text("utf-8-sig") if status == 0 else ""
    if name.endswith("json"):
        return status, printed, json.loads(text or "null")
    rows = csv.reader(text.splitlines(), delimiter="\t" if name.endswith("tsv") else ",")
    return status, printed, [[number_or_text(cell) for cell in row] for row in rows]


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def restore_exports(released):
    """Write again the table and the map that a release exported, from its record."""
    rows = released["convert a.csv"][2]
    with Path("a.csv").open("w", encoding="utf-8-sig", newline="") as file:
        spelled = ([str(cell).removesuffix(".0") for cell in row] for row in rows)
        csv.writer(file).writerows(spelled)
    if (document := released["convert a.geojson --origin 8.5,47.25"][2]) is not None:
        Path("a.geojson").write_text(json.dumps(document), "utf-8")


def commands(scene, released):
    seen = {
        "analyze": run("gencech", "analyze", "in.json"),
        "analyze --json": json.loads(run("gencech", "analyze", "in.json", "--json")[1]),
    }
    conversions = ["a.json", "a.csv", "a.tsv", "a.geojson --origin 8.5,47.25"]
    conversions += ["b.json --analysis --max-dim 2"]
    conversions += ["b.csv --series"] if "motion" in scene else []
    for words in map(str.split, conversions):
        seen[" ".join(["convert", *words])] = written(words[0], "convert", "in.json", *words)
    if released:
        restore_exports(released)
    for name in ("a.csv", "a.geojson"):
        seen[f"read {name}"] = written("c.json", "convert", name, "c.json")
    if "field" in scene:
        seen["analyze --k 2"] = json.loads(
            run("gencech", "analyze", "in.json", "--k", "2", "--json")[1]
        )
        # A search may find another plan on another machine, so only what it achieves is kept.
        for goal in (["--fill"], ["--sleep", "--time-limit", "0"]):
            status, _, _ = written("d.json", "plan", "in.json", *goal, "-o", "d.json")
            field = json.loads(run("gencech", "analyze", "d.json", "--json")[1])["field"]
            seen[f"plan {goal[0]}"] = status, field["k_coverage"][: field["k"]]
    return seen


def complexes(centers, radii):
    cech, rips = (
        build(centers, radii, 3) for build in (gencech.cech_complex, gencech.rips_complex)
    )
    live = gencech.LiveComplex(centers, radii, 2)
    added = live.add(centers[0] + 0.25, radii[0])
    live.update(1, radius=1.5 * radii[1])
    live.remove(0)
    return {
        "repr": [repr(cech), repr(rips)],
        "counts": [cech.counts(), rips.counts(), gencech.simplex_counts(centers, radii)],
        "betti": [cech.betti(), rips.betti()],
        "simplices": [each.simplices(k) for each in (cech, rips) for k in range(4)],
        "witnesses": [[cech.witnesses(k), cech.witness_origins(k)] for k in range(4)],
        "holes": cech.holes(),
        "tunnels": cech.tunnels() if centers.shape[1] == 3 else None,
        "covered": cech.covered(),
        "gudhi": [cech.to_gudhi().num_simplices(), rips.to_gudhi().num_simplices()],
        "live": [added, live.snapshot().simplices(2), live.snapshot().betti()],
        "persistence": [
            gencech.persistence(centers, radii, kind, 1.4) for kind in ("cech", "rips")
        ],
    }


def planning(centers, radii, field):
    coverage = gencech.field_coverage(centers, radii, field, k=2)
    new = gencech.plan_fill(centers, radii, field, radius=2 * radii.max())
    sleep = gencech.plan_sleep(centers, radii, field, time_limit=0)
    seen = {
        "figures": [coverage.size, coverage.covered_fraction, coverage.k_coverage],
        "resolution": [coverage.resolution, sleep.resolution],
        "gaps": coverage.gaps(),
        "worst": coverage.worst(),
        "plans": [new.shape[1], sleep.awake.shape, sleep.at_least > 0, type(sleep.proven).__name__],
        "layout": gencech.generate_layout("hexagonal", field, 1, spacing=radii.max()),
    }
    if centers.shape[1] == 2:
        seen["weak"] = [coverage.sole_areas(), coverage.redundant(), coverage.critical()]
    return seen


def observe(text, released=None):
    """Everything that is promised about a scene file, and about a release's exports of it."""
    scene = json.loads(text)
    balls = [ball for ball in scene["balls"] if ball.get("enabled", True)]
    centers, radii = (
        np.array([ball[key] for ball in balls], float) for key in ("center", "radius")
    )
    with TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("in.json").write_text(text, "utf-8")
        seen = commands(scene, released)
    calls = complexes(centers, radii)
    if "field" in scene:
        calls |= planning(centers, radii, scene["field"])
    return json.loads(json.dumps(seen | {name: plain(value) for name, value in calls.items()}))


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in found
    ]


def surface():
    """Every public name with its parameters, and every command with its flags."""
    names = {}
    for name in gencech.__all__:
        thing = getattr(gencech, name)
        members = {name: thing}
        if inspect.isclass(thing):
            members = {f"{name}.{key}": getattr(thing, key) for key in dir(thing) if key[0] != "_"}
            members |= {name: thing.__init__} if name == "LiveComplex" else {}
        for key, member in members.items():
            names[key] = parameters(member) if inspect.isfunction(member) else []
    programs = [["gencech", name] for name in ("analyze", "barcode", "convert", "plan")]
    programs.append(["gencech-gui"])
    flags = {
        " ".join(words): sorted(set(re.findall(r"(?<!\w)--?[a-z][a-z-]*", run(*words, "-h")[1])))
        for words in programs
    }
    return {"names": names, "flags": flags}


if __name__ == "__main__":
    os.environ["COLUMNS"] = "1000"  # So that no flag is broken across lines.
    paths = sorted([*ROOT.glob("scenes/**/*.json"), *ROOT.glob("tests/**/version*-every-key.json")])
    texts = {path.stem: path.read_text("utf-8") for path in paths}
    scenes = {name: {"text": text, "seen": observe(text)} for name, text in texts.items()}
    record = json.dumps(surface() | {"scenes": scenes}).encode()
    Path(__file__).with_name(f"{sys.argv[1]}.json.xz").write_bytes(lzma.compress(record))
