"""The residues of a molecule, as its atoms' labels name them."""

import re
from collections.abc import Sequence

# As in "A/MET 1/CA", which may end in an alternative position.
_BY_PATH = re.compile(r"([^/]*/\S+ -?\d+\w?)/\S+")
# As a PQR file has it: the atom, its residue, perhaps a chain, and a number.
_BY_FIELDS = re.compile(r"\S{1,4} ([A-Z][A-Z0-9]{0,3}) (?:([A-Za-z]) ?)?(-?\d+[A-Z]?)")


def residue_of(label: str) -> str | None:
    if found := _BY_PATH.fullmatch(label):
        return found[1]
    found = _BY_FIELDS.fullmatch(label)
    return found and f"{found[2] or ''}/{found[1]} {found[3]}"


def residue_sums(labels: Sequence[str], values: Sequence[float]) -> list[tuple[str, float]]:
    """Add up a value over each residue, in order. Every label must be an atom's."""
    sums: list[tuple[str, float]] = []
    for label, value in zip(labels, values, strict=True):
        if (name := residue_of(label)) is None:
            return []
        # Numbers repeat in a large file, so only a run of atoms is one residue.
        before = sums.pop()[1] if sums and sums[-1][0] == name else 0.0
        sums.append((name, before + value))
    return sums
