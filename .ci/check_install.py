"""Install the wheel, and then a git URL, into a clean environment, and use each from elsewhere."""

import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
LEFT_OUT = (".git", ".venv", "build", "*.egg-info", "__pycache__", ".*_cache")

ON_A_SERVER = """
import sys
sys.modules.update(dict.fromkeys(["PyQt6", "pyqtgraph", "pyvista", "vtkmodules"]))
import gencech
from pathlib import Path
assert Path(gencech.__file__).is_relative_to(sys.prefix)
assert Path(gencech.__file__).with_name("py.typed").exists()
assert gencech.cech_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).betti() == [1, 1]
assert len(gencech.persistence([[0, 0], [3, 0], [0, 4]], [1, 2, 3])[1]) == 1
assert gencech.field_coverage([[0, 0]], 2, [[0, 0], [1, 0], [0, 1]]).covered_fraction == 1
gencech.Scene([[0, 0]], 1).save("a.html")
assert "querySelector" in Path("a.html").read_text("utf-8")
"""
WITH_A_WINDOW = """
import sys
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QApplication
from gencech_gui import main, resources
from gencech_gui.app import launch

def look():
    (window,) = (each for each in QApplication.topLevelWidgets() if hasattr(each, "document"))
    if not (len(window.document.scene) and window.document.is_analyzed):
        return QTimer.singleShot(100, look)
    shipped = resources.examples() | resources.lessons()
    pictures = sum(resources.thumbnail(name).exists() for name in shipped)
    print(len(shipped), pictures, window.windowIcon().pixmap(32).width())
    window.close()

def start(started=launch.start_application):
    application = started()
    QTimer.singleShot(0, look)
    return application

launch.start_application = start
sys.exit(main.main([]))
"""


def run(*command: object, cwd: Path) -> str:
    hidden = ("PYTHONPATH", "DISPLAY", "WAYLAND_DISPLAY")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    environment |= dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(cwd))
    environment["QT_QPA_PLATFORM"] = "offscreen"
    words = [str(part) for part in command]
    return subprocess.check_output(words, cwd=cwd, env=environment, text=True, timeout=1500)


def use(programs: Path, folder: Path) -> None:
    python = programs / "python"
    (folder / "a.csv").write_text("lon,lat,r\n8.5,47.3,700\n8.51,47.3,700\n")
    report = json.loads(run(programs / "gencech", "analyze", "a.csv", "--json", cwd=folder))
    assert report["counts"] == [2, 1], report
    versions = [
        run(*command, "--version", cwd=folder).split()[-1]
        for command in ([python, "-m", "gencech"], [programs / "gencech-gui"])
    ]
    assert versions[0] == versions[1], versions
    run(python, "-c", ON_A_SERVER, cwd=folder)
    scenes = len(list((ROOT / "scenes").rglob("*.json")))
    seen = run(python, "-c", WITH_A_WINDOW, cwd=folder).split()
    assert seen == [str(scenes), str(scenes), "32"], seen


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        source, programs = folder / "source", folder / "environment" / "bin"
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(*LEFT_OUT))
        author = "-c", "user.name=GenCech", "-c", "user.email="
        for command in (("init", "-q"), ("add", "-A"), (*author, "commit", "-qm", "A copy")):
            run("git", *command, cwd=source)
        run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", source, cwd=folder)
        venv.create(programs.parent, with_pip=True)
        pip = programs / "python", "-m", "pip", "-q", "--disable-pip-version-check"
        for target in (next(folder.glob("gencech-*.whl")), f"git+{source.as_uri()}"):
            run(*pip, "install", target, cwd=folder)
            use(programs, folder)
            run(*pip, "uninstall", "-y", "gencech", cwd=folder)
    print("The wheel and the git URL both install and run.")


if __name__ == "__main__":
    main()
