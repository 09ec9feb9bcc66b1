"""Run the benchmarks: `python -m tests.benchmarks [NAME ...]`, with no name for all of them."""

import argparse
import subprocess
import sys

from tests.benchmarks import NAMES

parser = argparse.ArgumentParser("python -m tests.benchmarks")
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
names = parser.parse_args().names or NAMES
if unknown := [name for name in names if name not in NAMES]:
    parser.error(f"there is no benchmark {unknown[0]!r}; choose from {', '.join(NAMES)}")

subprocess.run([sys.executable, "-m", "gencech._runtime"], check=True)
for name in names:
    print(f"\n== {name} ==", flush=True)
    # A process each, so that none inherits another's heap or threads.
    code = f"from tests.benchmarks.{name} import main; main()"
    subprocess.run([sys.executable, "-c", code], check=True)
