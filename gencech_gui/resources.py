"""The files that ship with the app."""

from importlib.resources import files
from pathlib import Path

FIRST_EXAMPLE = "sensor-field"


def icon_path() -> Path:
    return Path(str(files("gencech_assets") / "icon.svg"))


def examples() -> dict[str, Path]:
    """The example scenes by name, the 2D ones first."""
    paths = Path(str(files("gencech_scenes"))).glob("*.json")
    return {
        path.stem: path for path in sorted(paths, key=lambda p: (p.stem.startswith("3d"), p.stem))
    }
