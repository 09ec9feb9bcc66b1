import gc

import pytest

from tests.display import application
from tests.gui.driver import Driver


@pytest.fixture(scope="session")
def qapp():
    return application()


@pytest.fixture
def app(qapp, qtbot, tmp_path):
    # An earlier window's OpenGL objects must not be collected in the middle of a frame.
    gc.collect()
    gc.freeze()  # What is left belongs to the libraries, and need not be scanned next time.
    driver = Driver(tmp_path / "settings.ini")
    driver.window.set_theme("light")
    yield driver
    driver.close()


@pytest.fixture
def trio(app):
    """Three disks around a hole, with room on every side."""
    app.load([[0, 0], [3.8, 0], [1.9, 3.3]], 2)
    app.keys("Ctrl+-")
    return app
