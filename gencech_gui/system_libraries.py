"""The system's libraries that the window needs on Linux. `run.py` reads this before any set-up."""

from __future__ import annotations

import ctypes
import shutil

# What Qt and VTK load on Linux, and the Debian package that has it.
LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libICE.so.6": "libice6",
    "libSM.so.6": "libsm6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libXrender.so.1": "libxrender1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
}


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def lacking_packages() -> list[str]:
    return [package for library, package in LIBRARIES.items() if not loads(library)]


def advice(packages: list[str]) -> str:
    if shutil.which("apt-get") is None:
        return f"GenCech needs some system packages. Install your form of: {' '.join(packages)}"
    return (
        "GenCech needs some system packages. Run this, then start it again:\n"
        f"  sudo apt-get update && sudo apt-get install {' '.join(packages)}"
    )
