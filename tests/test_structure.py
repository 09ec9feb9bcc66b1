"""What import-linter cannot see: circles through an `__init__`, and what importing does."""

import ast
import graphlib
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parents[1]


def printed_by(code, **options):
    return subprocess.check_output([sys.executable, "-c", code], text=True, **options).strip()


@pytest.fixture(scope="module")
def imports():
    """What each file imports, also inside functions and under TYPE_CHECKING."""
    graph = grimp.build_graph("gencech", "gencech_gui", cache_dir=None)
    return {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}


def test_no_file_imports_itself_by_any_way_round(imports):
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > 200


def test_a_package_is_used_only_through_its_init(imports):
    def package(name):
        return ".".join(name.split(".")[: 2 + name.startswith("gencech_gui.features")])

    def is_offered(module):
        parent, _, name = module.rpartition(".")
        source = Path(importlib.util.find_spec(parent).origin).read_text("utf-8")
        return re.search(rf"from {parent} import .*\b{name}\b", source)

    reaching_in = {
        (name, target)
        for name, targets in imports.items()
        for target in targets
        if package(name) != package(target) != target and not is_offered(target)
    }
    assert reaching_in == {("gencech.__main__", "gencech._cli.main")}


def test_scenes_files_snapshots_and_drawing_load_no_numba():
    code = "import sys; from gencech import _formats, _render, _scene, _snapshot;"
    assert printed_by(code + "print({'PyQt6', 'numba', 'scipy'} & set(sys.modules))") == "set()"


def test_a_script_draws_with_no_qt(tmp_path):
    code = "import sys, gencech; gencech.Scene([[0, 0]], 1).save('a.svg'); "
    code += "print('PyQt6' in sys.modules)"
    assert printed_by(code, cwd=tmp_path) == "False"
    assert "<circle" in (tmp_path / "a.svg").read_text("utf-8")


IMPORT_EVERYTHING = """
import importlib, os, pkgutil, sys
os.environ["NUMBA_CACHE_DIR"] = os.getcwd()  # With an empty cache, any use would compile.
from numba.core import event
import gencech
with event.install_recorder("numba:run_pass") as compiled:
    for module in pkgutil.walk_packages(gencech.__path__, "gencech."):
        if not module.name.endswith(("__main__", "_script")):
            importlib.import_module(module.name)
print(len(compiled.buffer), "gencech._geometry.predicates" in sys.modules)
"""


def test_importing_compiles_nothing(tmp_path):
    assert printed_by(IMPORT_EVERYTHING, cwd=tmp_path) == "0 True"


def test_names_spell_center_one_way():
    names = {
        getattr(node, key, None)
        for path in [*ROOT.glob("engine/**/*.py"), *ROOT.glob("gencech_gui/**/*.py")]
        for node in ast.walk(ast.parse(path.read_bytes()))
        for key in ("id", "attr", "arg", "name")
    }
    assert "center" in names
    assert [name for name in names if name and "centre" in name.lower()] == []


def test_help_loads_no_numpy():
    code = "import sys, contextlib; from gencech._cli.main import main\n"
    code += "with contextlib.suppress(SystemExit): main(['--help'])\n"
    assert printed_by(code + "print('numpy' in sys.modules)").endswith("False")
