#!/usr/bin/env python3
"""Set GenCech up on first use, then start it.

python3 run.py [FILE] [OPTIONS]    open the app; --help lists the options
python3 run.py test [OPTIONS]      run the tests on every core; options go to pytest
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

from gencech_gui import system_libraries

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
# Compiling the engine needs only these, so it can start before the rest is installed.
ENGINE_LIBRARIES = "defusedxml", "gudhi", "numba", "scipy", "shapely"
# Without byte code on disk, each of the many processes would compile its imports anew.
WITH_BYTE_CODE = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}


def missing_packages(testing: bool) -> list[str]:
    packages = system_libraries.lacking_packages()
    lacking = {
        "python3-venv": not PYTHON.exists() and importlib.util.find_spec("ensurepip") is None,
        "libgl1-mesa-dri": not any(Path("/usr/lib").glob("*/dri/swrast_dri.so")),
        "fonts-dejavu-core": not any(Path("/usr/share/fonts").glob("**/*.[ot]tf")),
        "xvfb": testing and shutil.which("Xvfb") is None,
        "chromium": testing and shutil.which("chromium") is None,
        "node-typescript": testing and shutil.which("tsc") is None,
    }
    return packages + [package for package, lacks in lacking.items() if lacks]


def set_up_system(testing: bool) -> None:
    if sys.platform != "linux" or not (packages := missing_packages(testing)):
        return
    if shutil.which("apt-get") is None:
        print(f"If the app does not start, install your system's form of: {' '.join(packages)}")
        return
    as_root = []
    if os.geteuid() != 0:
        as_root = ["sudo", "-n"]
        if shutil.which("sudo") is None or not succeeds([*as_root, "true"], quiet=True):
            sys.exit(system_libraries.advice(packages))
    print(f"Installing system packages: {' '.join(packages)}", flush=True)
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    succeeds([*apt, "update"])  # One unreachable source should not stop the rest.
    require([*apt, "install", "--no-install-recommends", *packages])


def succeeds(command: list[str], quiet: bool = False) -> bool:
    return subprocess.run(command, capture_output=quiet, check=False).returncode == 0


def require(command: list[str]) -> None:
    if not succeeds(command):
        sys.exit(f"Set-up stopped, because this failed:\n  {' '.join(command)}")


def set_up(testing: bool) -> None:
    recipe = bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes() + Path(__file__).read_bytes()
    digest = hashlib.sha256(recipe).hexdigest()[:12]
    stamps = [ENVIRONMENT / f"ready-{kind}-{digest}" for kind in ("app", "test")[: 1 + testing]]
    if PYTHON.exists() and stamps[-1].exists():
        return
    if PYTHON.exists() and not succeeds([str(PYTHON), "-m", "pip", "--version"], quiet=True):
        shutil.rmtree(ENVIRONMENT)  # Left half made, or its Python is gone.
    set_up_system(testing)
    if not PYTHON.exists():
        require([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)])
    print("Installing GenCech into .venv. This happens once, and takes a few minutes.", flush=True)
    target = f"{ROOT}[test]" if testing else str(ROOT)
    install = [str(PYTHON), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
    if testing:  # Python compiles the few modules that are used when they are first imported.
        install.append("--no-compile")
    require([*install, *ENGINE_LIBRARIES])
    # The engine compiles while the rest installs. The first launch does whatever is left.
    warm_up = [str(PYTHON), "-m", "gencech._runtime"]
    with subprocess.Popen(warm_up, cwd=ROOT / "engine", env=WITH_BYTE_CODE):
        require([*install, "-e", target])
    for stamp in stamps:
        stamp.touch()


def run_tests(options: list[str]) -> int:
    # The windows' tests often wait, so one more process than there are cores keeps those busy.
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    in_parallel = [f"--numprocesses={min(cores + 1, 8)}", "--dist=worksteal"]
    command = [str(PYTHON), "-m", "pytest", *in_parallel, *options]
    return subprocess.call(command, cwd=ROOT, env=WITH_BYTE_CODE)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("GenCech needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    testing = arguments[:1] == ["test"]
    set_up(testing)
    if testing:
        return run_tests(arguments[1:])
    command = [str(PYTHON), "-m", "gencech_gui", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
