"""Planning with demand, sites, costs and links in the window."""

import pytest
from PyQt6.QtWidgets import QFileDialog, QPushButton

from gencech._render.theme import LIGHT
from gencech_gui import resources
from tests.gui.answers import Button, filling, named, pressing, typing
from tests.gui.driver import like, wait_until
from tests.gui.test_planning import ROOM, headline, pdf_text

TYPES = [
    {"name": "Access point", "radius": 2, "color": "#0072b2", "cost": 100, "purpose": "wifi"},
    {"name": "Camera", "radius": 9, "color": "#009e73", "cost": 30, "purpose": "video"},
]


def offered(app):
    wait_until(lambda: app.window.planner.proposals.proposal is not None)
    app.focus()
    return app.window.planner.proposals


def test_from_files_and_a_budget_to_a_bill(app, tmp_path):
    (tmp_path / "homes.csv").write_text("name,x,y,weight\nA,0,0,50\nB,5,0,30\nC,10,0,15\nD,5,9,5\n")
    (tmp_path / "roofs.csv").write_text("x,y\n0,1\n5,1\n10,1\n")
    app.load([[20, 0]], 1, units="m", stored={"planning": {"sensor_types": TYPES}})
    for part, name in (("demand", "homes.csv"), ("sites", "roofs.csv")):
        app.answering(app.window.menus.actions[f"load_{part}"].trigger, typing(tmp_path / name))
    assert headline(app) == "0% of demand covered"

    def ask(dialog):
        named(dialog, "Question")[0].setCurrentIndex(1)
        filling({"Amount": 50})(dialog)
        assert dialog.isVisible()  # That buys nothing.
        filling({"Amount": 250})(dialog)

    app.answering(lambda: app.keys("Ctrl+Shift+F"), ask)
    bar = offered(app)
    assert "cost 200, 80.0% of the demand" in bar.words.text() and "proven" in bar.words.text()
    assert bar.curve.data.tolist() == [[100, 0.5], [200, 0.8], [300, 0.95]]
    app.click((bar.curve.width() - 40, 15), widget=bar.curve)
    assert "95.0%" in bar.words.text() and len(app.scene) == 1
    app.push(bar.accept)
    assert headline(app) == "95.0% of demand covered"
    assert like(app.patch(5, 9), LIGHT.hole).any() and not like(app.patch(5, 0), LIGHT.hole).any()
    app.open_tab(1)
    app.settle()
    assert app.named("Holes").model().index(0, 0).data() == "Missed D"

    app.answering(app.window.menus.actions["project"].trigger, filling({"Client": "<b>Town"}))
    app.answering(lambda: app.keys("Ctrl+P"), typing(tmp_path / "a.pdf"))
    text = pdf_text(tmp_path / "a.pdf")
    assert all(x in text for x in ("For <b>Town", "95 of 100", "Total cost 300", "AP-03", "x (m)"))
    assert text.index("AP-02 50") < text.index("AP-03 30")
    app.answering(app.window.menus.actions["bill"].trigger, typing(tmp_path / "bill.csv"))
    assert (tmp_path / "bill.csv").read_text("utf-8-sig").split()[-1] == "Total,,,,,300.0"


def test_demand_is_clicked_weighed_and_removed(app):
    app.window.menus.actions["demand"].trigger()
    for point in ((0, 0), (2, 1)):
        app.click(app.at(*point))
    app.answering(lambda: app.click(app.at(2, 1)), filling({"Weight": 40}))
    assert app.scene.parts.demand.weights.tolist() == [1, 40]
    app.move(app.at(0, 0))
    app.keys("Del")
    assert app.scene.parts.demand.weights.tolist() == [40]


def test_one_purpose_is_counted_alone_and_a_lone_sensor_is_marked(app):
    kinds = [{"sensor_type": kind["name"]} for kind in TYPES]
    stored = {"field": ROOM, "planning": {"sensor_types": TYPES}}
    app.load([[2, 2], [5, 4]], [2, 9], attributes=kinds, stored=stored)
    assert headline(app) == "100% covered, no gaps"
    box = app.named("Purpose")
    box.setCurrentIndex(box.findData("wifi"))
    box.activated.emit(box.currentIndex())
    assert headline(app).startswith("15.7% covered") and app.scene.enabled.all()
    assert app.document.snapshot.failures.costly.tolist() == [0]
    app.window.planner.actions.choose_type(app.scene.parts.types["Camera"])
    app.window.menus.actions["fill"].trigger()
    app.push(offered(app).accept)
    assert set(app.scene.settings["sensor_type"][2:]) == {"Access point"}


def test_an_installed_sensor_is_locked(trio):
    trio.click(trio.at(0, 0))
    trio.keys("I")
    before = trio.scene
    trio.drag(trio.at(0, 0), trio.at(-1, 1))
    trio.keys("Del", "Right")
    assert trio.scene is before and "locked" in trio.said
    trio.keys("I", "Del")
    assert len(trio.scene) == 2


def test_links_are_drawn_and_shrinking_is_one_step(app):
    app.load([[2, 4], [5, 4], [9, 4]], 6, stored={"field": ROOM, "planning": {"link": 3.5}})
    assert "cut into 2 groups" in app.window.planner.summary.detail.text()
    assert like(app.patch(9, 4, reach=9), LIGHT.rips).any()
    assert not like(app.patch(2, 4, reach=9), LIGHT.rips).any()
    app.push(app.window.planner.panel.buttons["shrink"])
    assert "of the power" in offered(app).words.text()
    app.keys("Return")
    assert headline(app) == "100% covered, no gaps" and app.scene.radii.sum() < 14


def test_types_get_a_price_and_are_taken_from_another_scene(trio, monkeypatch):
    def take(dialog):
        (button,) = (x for x in dialog.findChildren(QPushButton) if "Take" in x.text())
        path = str(resources.examples()["office"])
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (path, ""))
        button.click()
        filling({"Cost": 50, "Purpose": "air"})(dialog)

    trio.answering(trio.window.menus.actions["types"].trigger, take)
    assert [(x.name, x.cost, x.purpose) for x in trio.scene.parts.types.values()] == [
        ("Ceiling", 120, ""),
        ("Desk", 50, "air"),
    ]


@pytest.mark.parametrize("text", ["x,y,weight\n1,1,-4\n", "x,y\n"])
def test_bad_demand_gets_a_message_and_changes_nothing(trio, tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    before, load = trio.scene, trio.window.menus.actions["load_demand"].trigger
    trio.answering(
        load, typing(tmp_path / "a.csv"), pressing(Button.Ok, "demand points cannot be read")
    )
    assert trio.scene is before
