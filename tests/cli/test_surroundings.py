"""The commands on a full disk, in an odd folder, on a plain console, and under Ctrl+C."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

from gencech._cli.main import main
from gencech._export import WRITERS
from gencech_gui.resources import examples
from tests.checks import CASES

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX limits and signals")


def command(program, *arguments, first="", **options):
    """Run a program as its installed script does, which imports nothing from the working folder."""
    module = {"gencech": "gencech._cli.main", "gencech-gui": "gencech_gui.main"}[program]
    code = f"import sys\nfrom {module} import main\n{first}\nsys.exit(main())"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    words = [sys.executable, "-P", "-c", code, *map(str, arguments)]
    return subprocess.Popen(words, text=True, errors="replace", **pipes, **options)


def finished(process):
    out, err = process.communicate(timeout=200)
    return process.returncode, out, err


@posix_only
@pytest.mark.parametrize(
    "line",
    [
        *(
            f"gencech convert field.json x{suffix} --origin 8,47"
            for w in WRITERS
            for suffix in w.suffixes
        ),
        *(f"gencech-gui field.json --export x{suffix}" for suffix in (".png", ".svg", ".pdf")),
        *(f"gencech-gui void.json --export x{suffix}" for suffix in (".vtu", ".vtp")),
        "gencech-gui field.json --report x.pdf",
    ],
)
def test_a_full_disk_gives_one_message_and_keeps_the_old_file(tmp_path, line):
    for name, example in (("field", "orchard"), ("void", "3d-sealed-void")):
        (tmp_path / f"{name}.json").write_bytes(examples()[example].read_bytes())
    (target,) = (tmp_path / word for word in line.split() if word.startswith("x."))
    target.write_text("old")
    # Python would cut off its own byte code too, and not notice.
    limit = "import resource, sys; sys.dont_write_bytecode = True\n"
    limit += "resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))"
    status, _, err = finished(command(*line.split(), first=limit, cwd=tmp_path))
    assert (status, err.count("\n"), target.name in err) == (2, 1, True), err
    assert target.read_text() == "old" and len(list(tmp_path.iterdir())) == 3


@posix_only
def test_ctrl_c_during_exact_arithmetic_stops_quietly():
    # The first exact sum says so, which shows that the signal comes at the awkward time.
    first = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it.
from gencech._geometry import precision
exact, said = precision.exact_value, []
def telling(*question):
    said or said.append(print("exact", flush=True))
    return exact(*question)
precision.exact_value = telling"""
    process = command("gencech", "analyze", CASES / "ring200.json", first=first)
    assert process.stdout.readline() == "exact\n"
    time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert finished(process) == (130, "", "")


def test_the_solver_imports_nothing_from_the_working_folder(tmp_path):
    for name in ("random", "numpy", "pickle"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    arguments = "plan", examples()["orchard"], "--sleep", "--time-limit", "2", "-o", "a.json"
    status, _, err = finished(command("gencech", *arguments, cwd=tmp_path))
    assert (status, err, (tmp_path / "ran").exists()) == (0, "", False)


def test_a_console_without_accents_gets_plain_letters():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    status, out, _ = finished(
        command("gencech", "analyze", CASES / "utm_table.csv", env=environment)
    )
    assert status == 0 and "Cech" in out and "?" not in out


def test_an_escape_in_users_text_does_not_reach_the_terminal(tmp_path, capsys):
    ball = {"center": [0, 0], "radius": 1}
    scene = {"format": "gencech-scene", "version": 1, "dimension": 2, "balls": [ball]}
    (tmp_path / "a.json").write_text(json.dumps(scene | {"units": "m\x1b[2J\u202e"}))
    assert main(["analyze", str(tmp_path / "a.json")]) == 0
    assert main(["analyze", str(tmp_path / "\x1b[2J\u202e.json")]) == 2
    for printed in capsys.readouterr():
        assert "[2J" in printed and not set(printed) & {"\x1b", "\u202e"}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
@pytest.mark.parametrize(
    ("library", "package"), [("libxcb-icccm.so.4", "libxcb-icccm4"), ("libEGL.so.1", "libegl1")]
)
def test_a_missing_system_library_is_named(tmp_path, library, package):
    (tmp_path / library).write_bytes(b"")  # It is found first, and cannot be loaded.
    environment = os.environ | {"LD_LIBRARY_PATH": str(tmp_path), "QT_QPA_PLATFORM": "xcb"}
    status, _, err = finished(command("gencech-gui", env=environment))
    assert status == 2 and err.rstrip().endswith(f" {package}"), err
