"""Put off the imports that are slow. This is the only reason that any import waits.

Numba, SciPy, GUDHI and VTK each take tenths of a second or more to load. `--help`, reading a
file and opening the window need none of them, so they load when a name in them is first used.
"""

import ast
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any


class Deferred:
    """Stands for a library. Unlike importlib's LazyLoader, it is safe to share between threads."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # Tools that inspect a module must not load the library.
            raise AttributeError(name)
        return getattr(import_module(self._name), name)


ase_data = Deferred("ase.data")
ase_io = Deferred("ase.io")
charset_normalizer = Deferred("charset_normalizer")
contourpy = Deferred("contourpy")
edge_collapse = Deferred("gudhi.flag_filtration.edge_collapse")
dxf_audit = Deferred("ezdxf.audit")
dxf_clip = Deferred("ezdxf.xclip")
dxf_document = Deferred("ezdxf.document")
dxf_math = Deferred("ezdxf.math")
dxf_proxy = Deferred("ezdxf.proxygraphic")
dxf_render = Deferred("ezdxf.render")
dxf_loader = Deferred("ezdxf.lldxf.tagger")
dxf_recover = Deferred("ezdxf.recover")
dxf_path = Deferred("ezdxf.path")
dollar_math = Deferred("mdit_py_plugins.dollarmath")
ezdxf = Deferred("ezdxf")
gemmi = Deferred("gemmi")
gudhi = Deferred("gudhi")
latex = Deferred("latex2mathml.converter")
markdown_it = Deferred("markdown_it")
openpyxl = Deferred("openpyxl")
pillow = Deferred("PIL.Image")
pyproj = Deferred("pyproj")
scipy = Deferred("scipy")
shapely = Deferred("shapely")
unidecode = Deferred("unidecode")


def offer_lazily(package: str) -> Callable[[str], Any]:
    """Make a `__getattr__` that does a package's `TYPE_CHECKING` imports when they are needed."""
    module = sys.modules[package]
    statements = ast.walk(ast.parse(Path(str(module.__file__)).read_bytes()))
    imports = [each for each in statements if isinstance(each, ast.ImportFrom)]
    homes = {alias.name: str(each.module) for each in imports for alias in each.names}

    def find(name: str) -> Any:
        if not homes.get(name, "").startswith("gencech"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return vars(module).setdefault(name, getattr(import_module(homes[name]), name))

    return find
