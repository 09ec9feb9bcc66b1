"""GUDHI's ways to the same answers."""

import os
import shutil
import subprocess
from pathlib import Path

import gudhi
import numpy as np
from scipy.spatial import KDTree

from tests import oracle
from tests.benchmarks.timing import sized

NEEDED = "g++, libgudhi-dev, libcgal-dev and libeigen3-dev"


def compile_cech(dimension):
    """The C++ program, or None if it cannot be built here. It is kept, as that takes a minute."""
    source, level = Path(__file__).with_name("gudhi_cech.cpp"), sized("-O3", "-O0")
    program = source.parent / "__pycache__" / f"cech{dimension}{level}"
    if program.exists() and program.stat().st_mtime > source.stat().st_mtime:
        return program
    program.parent.mkdir(exist_ok=True)
    draft = program.with_suffix(f".{os.getpid()}")  # Another process may be at the same work.
    flags = f"-std=c++17 -march=native -DNDEBUG -DDIMENSION={dimension} -I/usr/include/eigen3"
    command = ["g++", level, *flags.split(), source, "-o", draft, "-lgmp", "-lmpfr"]
    built = shutil.which("g++") and subprocess.run(command, capture_output=True).returncode == 0
    return draft.replace(program) if built else None


def cech(program, centers, radius):
    """The seconds that construction took, without reading and printing, and the simplices."""
    rows = [[len(centers), radius], *centers.tolist()]
    text = "\n".join(" ".join(map(repr, row)) for row in rows)
    seconds, *lines = subprocess.check_output([program], input=text, text=True).splitlines()
    return float(seconds), {tuple(sorted(map(int, line.split()))) for line in lines}


def rips(centers, radius):
    pairs, tree = (
        KDTree(centers).query_pairs(2 * radius, output_type="ndarray"),
        gudhi.SimplexTree(),
    )
    tree.insert_batch(np.arange(len(centers))[None], np.zeros(len(centers)))
    tree.insert_batch(pairs.T, np.zeros(len(pairs)))
    tree.expansion(60)
    return tree


def alpha_betti(centers, radii):
    """In its quickest mode, which unlike the default is not safe from rounding."""
    alpha = gudhi.AlphaComplex(points=centers, weights=radii**2, precision="fast")
    return oracle.tree_betti(alpha.create_simplex_tree(0.0), centers.shape[1])
