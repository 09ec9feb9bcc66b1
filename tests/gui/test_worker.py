"""The worker's scheduling, with analyses whose timing the tests control."""

import queue
import sys
import threading
import time

import pytest
from PyQt6.QtCore import Qt

from gencech._analysis.session import ANALYSES, Analysis
from gencech._scene.scene import Scene
from gencech_gui.model.scheduling import Request, turns_for
from gencech_gui.model.worker import Worker

PARTS = "simplices", "holes", "totals"
PATIENCE = 20  # Only a failing test waits this long.


class Bench:
    """Each analysis answers with the number of disks, and can be held up or made to fail."""

    def __init__(self, monkeypatch):
        self.events, self.ran, self.held, self.costs = queue.SimpleQueue(), [], {}, {}
        self.clock = 0.0
        monkeypatch.setattr(time, "thread_time", lambda: self.clock)
        monkeypatch.setattr("gencech_gui.model.worker._freeze_heap", lambda dimension: None)
        for part in PARTS:
            monkeypatch.setitem(ANALYSES, part, self.analysis(part))
        self.worker, direct = Worker(), Qt.ConnectionType.DirectConnection
        self.worker.published.connect(self.published, direct)
        self.worker.halted.connect(self.events.put, direct)
        self.worker.progressed.connect(lambda text, _: self.events.put(text or "idle"), direct)

    def analysis(self, part, **timing):
        def find(work, progress):
            self.ran.append((part, n := len(work.scene)))
            if gate := self.held.get((part, n)):
                self.events.put("held")
                deadline = time.monotonic() + PATIENCE
                while not gate.wait(0.002) and time.monotonic() < deadline:
                    progress(0.5)
            self.clock += self.costs.get(part, 0.0)
            return 1 / 0 if n == 13 else n

        return Analysis(find, f"Finding {part}", (), (), 0 if part == "simplices" else 8, **timing)

    def published(self, generation, snapshot):
        self.events.put(tuple(getattr(snapshot, part) for part in PARTS))

    def hold(self, part, n):
        return self.held.setdefault((part, n), threading.Event())

    def ask(self, n, parts=PARTS, generation=0, playing=False):
        scene = n if isinstance(n, Scene) else Scene.of([[0, 0]] * n, 1)
        self.worker.request(Request(scene, None, generation, None, frozenset(parts), playing))
        return scene

    def until(self, last="idle"):
        """The snapshots and halts up to an event."""
        seen = list(iter(lambda: self.events.get(timeout=PATIENCE), last))
        return [event for event in seen if not str(event).startswith(("Finding", "idle"))]


@pytest.fixture
def bench(qapp, monkeypatch):
    bench = Bench(monkeypatch)
    yield bench
    bench.worker.close()


def test_a_new_scene_arrives_in_stages_and_quick_parts_then_come_together(bench):
    bench.ask(1)
    assert bench.until() == [(1, None, None), (1, 1, None), (1, 1, 1)]
    bench.ask(2)
    assert bench.until() == [(2, 2, 2)]
    bench.ask(3, generation=1)
    assert bench.until()[0] == (3, None, None)


def test_only_parts_that_are_wanted_and_out_of_date_are_found(bench):
    scene = bench.ask(1, ["holes"])
    bench.until()
    bench.ask(scene, ["holes", "totals"])
    bench.until()
    assert bench.ran == [("holes", 1), ("totals", 1)]


def test_the_newest_request_wins_and_simplices_under_way_are_finished(bench, monkeypatch):
    monkeypatch.setattr("gencech_gui.model.worker._PATIENCE", PATIENCE)
    gate = bench.hold("simplices", 1)
    bench.ask(1, ["simplices"])
    bench.until("held")
    for n in (2, 3, 4):
        bench.ask(n, ["simplices"])
    bench.until("Finding simplices")
    gate.set()
    assert bench.until() + bench.until() == [(1, None, None), (4, None, None)]


def test_long_work_gives_way_to_a_newer_request(bench):
    bench.hold("holes", 1)
    bench.ask(1)
    bench.until("held")
    bench.ask(2)
    assert bench.until() + bench.until() == [(2, None, None), (2, 2, None), (2, 2, 2)]


@pytest.mark.parametrize(("seconds", "waits"), [(0.5, True), (0.05, True), (0.001, False)])
def test_slow_parts_wait_for_a_pause_in_the_edits(bench, monkeypatch, seconds, waits):
    bench.costs["holes"] = seconds
    bench.ask(1, PARTS[:2])
    bench.until()
    monkeypatch.setitem(ANALYSES, "holes", bench.analysis("holes", rest=PATIENCE, pause=PATIENCE))
    for n in (2, 3):
        bench.ask(n, PARTS[:2])
        assert bench.until((n, 1 if waits else n, None)) == []
    assert (("holes", 2) not in bench.ran) == waits


def test_a_middling_part_gets_its_share_of_a_drag(bench, monkeypatch):
    bench.costs["holes"] = 0.005
    bench.ask(1, PARTS[:2])
    bench.until()
    monkeypatch.setitem(ANALYSES, "holes", bench.analysis("holes", pause=10 * PATIENCE))
    time.sleep(0.05)
    bench.ask(2, PARTS[:2])
    assert bench.until() == [(2, 1, None), (2, 2, None)]


def test_a_frame_of_a_playback_arrives_whole(bench):
    bench.costs["holes"] = 0.5
    for n in (1, 2):
        bench.ask(n, PARTS[:2], playing=True)
        assert bench.until() == [(n, n, None)]


def test_cancel_stops_the_work_and_a_new_request_resumes_it(bench):
    gate = bench.hold("holes", 1)
    scene = bench.ask(1)
    assert bench.until("Finding holes") == [(1, None, None), "held"]
    bench.worker.cancel()
    assert bench.until() == ["Analysis stopped"]
    gate.set()
    bench.ask(scene)
    assert bench.until()[-1] == (1, 1, 1) and bench.ran.count(("simplices", 1)) == 1


def test_a_failure_is_reported_and_the_next_request_starts_afresh(bench, monkeypatch):
    faults = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, *_: faults.append(kind))
    bench.ask(1)
    bench.until()
    bench.ask(13)
    (said,) = bench.until()
    assert said.startswith("The analysis failed") and faults == [ZeroDivisionError]
    bench.ask(2)
    assert bench.until()[0] == (2, None, None)


def test_closing_stops_the_work(bench):
    bench.hold("simplices", 1)
    bench.ask(1)
    bench.until("held")
    bench.worker.close()
    assert not bench.worker._thread.is_alive()
    assert bench.ran == [("simplices", 1)]


def test_in_a_drag_among_walls_hidden_simplices_wait_for_the_gaps():
    bare = Scene.of([[0, 0]], 2)
    walled = bare.with_keys(walls=[{"points": [[1, 0], [1, 1]]}])
    parts = frozenset({"covered", "simplices", "gaps", "holes"})

    def order(scene, gesture, visible):
        request = Request(scene, None, 0, gesture, parts, False, visible=visible)
        return [turn.part for turn in turns_for(request)]

    usual, hidden = ["covered", "simplices", "gaps", "holes"], parts - {"simplices"}
    assert order(walled, 1, hidden) == ["covered", "gaps", "holes", "simplices"]
    assert order(walled, 1, parts) == order(walled, None, hidden) == order(bare, 1, hidden) == usual
