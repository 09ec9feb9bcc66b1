"""The files that ship with the app."""

from importlib.resources import files
from pathlib import Path

FIRST_EXAMPLE = "sensor-field"


def icon_path() -> Path:
    return Path(str(files("gencech_assets") / "icon.svg"))


def thumbnail(name: str) -> Path:
    return Path(str(files("gencech_assets") / "thumbnails" / f"{name}.png"))


def title(name: str) -> str:
    """Return the words for a file's name, such as "3. Witnesses" for "03-witnesses"."""
    number, _, rest = name.partition("-")
    prefix = f"{int(number)}. " if number.isdecimal() else ("3D: " if number == "3d" else "")
    words = (rest if prefix else name).replace("-", " ").capitalize()
    return prefix + words.replace("rips", "Rips").replace("3d", "3D").replace("Wi fi", "Wi-Fi")


def lessons() -> dict[str, Path]:
    paths = Path(str(files("gencech_scenes") / "lessons")).glob("*.json")
    return {path.stem: path for path in sorted(paths)}


def is_lesson(path: Path) -> bool:
    return path.resolve() in map(Path.resolve, lessons().values())


def is_shipped(path: Path) -> bool:
    return path.resolve() in map(Path.resolve, (examples() | lessons()).values())


def examples() -> dict[str, Path]:
    """Return the example scenes by name, the 2D ones first."""
    paths = Path(str(files("gencech_scenes"))).glob("*.json")
    return {
        path.stem: path for path in sorted(paths, key=lambda p: (p.stem.startswith("3d"), p.stem))
    }
