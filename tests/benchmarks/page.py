"""Frames a second of a drag on the web page, in Chromium with its processor slowed four times."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import sync_playwright

import gencech
from tests import layouts
from tests.benchmarks.timing import duration, sized
from tests.page.student import PHONE, Student, saved

# The finger moves once in every frame that the browser shows.
_DRAG = """async ([x, y, frames]) => {
  const canvas = document.querySelector("#panes canvas");
  const send = (type, i) => canvas.dispatchEvent(new PointerEvent(type, {bubbles: true,
    pointerId: 1, clientX: x + 60 * Math.sin(i / 9), clientY: y + 60 * Math.sin(i / 13)}));
  const start = performance.now();
  for (let i = 1; i <= frames; i++) {
    send("pointermove", i);
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / 1000;
}"""
_LIFT = """(() => { const start = performance.now(); stage.work.barcode();
  return (performance.now() - start) / 1000 })()"""


def dragged(browser, scene):
    with TemporaryDirectory() as folder:
        page = browser.new_context(**PHONE).new_page()
        page.goto(saved(scene, Path(folder)).as_uri())
        student = Student(page, touches=False)
        student.look()
        page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
        middle = np.argmin(np.linalg.norm(scene.centers - scene.centers.mean(axis=0), axis=1))
        place, frames = student.at(*scene.centers[middle]), sized(300, 10)
        page.mouse.move(*place)
        page.mouse.down()
        page.evaluate(_DRAG, [*place, frames // 5])  # The browser compiles the code as it runs.
        seconds = page.evaluate(_DRAG, [*place, frames])
        assert not np.allclose([ball["center"] for ball in student.balls], scene.centers)
        bars = student.of_stage(_LIFT)
        page.close()
    return frames / seconds, bars


def main():
    if not (program := shutil.which("chromium")):
        print("Chromium is not installed.")
        return
    cases = {"50 disks": (50, 2, 1), "50 crowded disks": (50, 2, 2.5), "20 balls": (20, 3, 1)}
    cases["A pile of 50 disks"] = 50, 2, 100
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        for name, case in list(cases.items())[: sized(4, 1)]:
            scene = gencech.Scene(*layouts.scattered(np.random.default_rng(0), *case))
            rate, bars = dragged(browser, scene)
            print(f"{name}: {rate:.0f} frames a second, and {duration(bars)} for the barcode")
