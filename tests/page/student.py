"""Use the web page as a student does, with a mouse or with real touch events."""

import numpy as np

from gencech_gui import resources

LESSONS = list(resources.lessons().values())
PLAYGROUND = f"#{len(LESSONS) + 1}"
DESK = {"viewport": {"width": 1200, "height": 800}}
# The height is what a phone's browser leaves of its screen.
PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}
PHONE["device_scale_factor"] = 2


def saved(scene, folder):
    scene.save(path := folder / "a.html")
    return path


class Student:
    def __init__(self, page, *, touches):
        self.page = page
        self._screen = page.context.new_cdp_session(page) if touches else None
        self.settle()

    def settle(self):
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")

    def of_stage(self, code, *arguments):
        return self.page.evaluate(
            f"(given) => {{ const stage = gencech._stage; return {code} }}", *arguments
        )

    @property
    def balls(self):
        return self.of_stage("stage.work.scene.balls")

    @property
    def is_done(self):
        return self.page.is_visible("#success")

    @property
    def said(self):
        return self.page.inner_text("#said")

    def counts(self, row=1):
        return self.page.locator("#counts tr").nth(row).locator("td").all_inner_texts()

    def look(self):
        self.page.eval_on_selector("#stage", "(stage) => stage.scrollIntoView()")

    def at(self, *point):
        """The place on the screen of a point of the scene, in the first pane."""
        box = self.page.locator("#panes canvas").first.bounding_box()
        return np.add(self.of_stage("stage.camera.pixelOf(given)", point), (box["x"], box["y"]))

    def in_chart(self, chart, point):
        self.page.locator(chart).scroll_into_view_if_needed()
        code = "(svg, at) => { const p = new DOMPoint(...at).matrixTransform(svg.getScreenCTM());"
        return self.page.eval_on_selector(chart, f"{code} return [p.x, p.y] }}", point)

    def touch(self, kind, *places):
        points = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(places)]
        self._screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def tap(self, place):
        (self.page.touchscreen.tap if self._screen else self.page.mouse.click)(*place)
        self.settle()

    def drag(self, start, end):
        path = np.linspace(start, end, 5)
        if self._screen:
            self.touch("touchStart", start)
            for place in path[1:]:
                self.touch("touchMove", place)
            self.touch("touchEnd")
        else:
            self.page.mouse.move(*start)
            self.page.mouse.down()
            self.page.mouse.move(*end, steps=4)
            self.page.mouse.up()
        self.settle()

    def push(self, selector):
        (self.page.tap if self._screen else self.page.click)(selector)
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def grow(self, time):
        self.page.locator("#grow").fill(str(time))
        self.settle()

    def pixels(self):
        return self.page.locator("#panes").screenshot()
